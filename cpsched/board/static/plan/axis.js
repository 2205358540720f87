// Between the plan's axis and pixels. Days and breaks get room of their own.

import { timeNumber } from "./model.js";

/** @import {Outline} from "../types.js" */

/** In pixels: of a short thing, of the heading of a day, of a break, of one with a name, and between two labels. */
const DOWN = { thing: 58, day: 32, pause: 14, named: 22, label: 26 };
const ACROSS = { thing: 50, day: 24, pause: 8, named: 20, label: 46 };
const SHORT = 0.25; // this share of the things may be shorter than a short one
const [ONE_LINE, LONGEST] = [18, 30_000]; // pixels: for the shortest thing if that is near, and for the whole axis

export class Axis {
  /**
   * @param {Outline} outline
   * @param {boolean} isAcross whether time runs to the right
   * @param {number} room in pixels, which a short plan is stretched towards
   * @param {number} zoom
   */
  constructor({ times, things }, isAcross, room, zoom) {
    const sizes = isAcross ? ACROSS : DOWN;
    const lengths = things
      .map((thing) => thing.length)
      .filter(Boolean)
      .sort((a, b) => a - b);
    const total = times.length ? times[times.length - 1].end - times[0].start : 1;
    const usual = sizes.thing / (lengths[Math.floor(lengths.length * SHORT)] ?? 60);
    const readable = isAcross ? usual : Math.max(usual, Math.min(2 * usual, ONE_LINE / (lengths[0] ?? 60)));
    this.times = times;
    this.labelSize = sizes.label;
    this.scale = Math.min(LONGEST / total, zoom * Math.max(readable, Math.min(1.5 * readable, (0.85 * room) / total)));
    /** @type {{at: number, size: number, day: string, name: string}[]} those that are no day's heading are breaks */
    this.bands = [];
    this.size = 0;
    this.starts = times.map((time, number) => {
      const isNewDay = time.day !== (times[number - 1]?.day ?? "");
      const size = isNewDay ? sizes.day : time.follows_break ? sizes[time.break_name ? "named" : "pause"] : 0;
      if (size) this.bands.push({ at: this.size, size, day: isNewDay ? time.day : "", name: time.break_name });
      const start = this.size + size;
      this.size = start + (time.end - time.start) * this.scale;
      return start;
    });
  }

  /**
   * @param {number} point
   * @param {number} number of its time
   */
  pixel(point, number) {
    const { start, end } = this.times[number];
    return this.starts[number] + (Math.min(Math.max(point, start), end) - start) * this.scale;
  }

  /**
   * @param {number} start
   * @param {number} end
   */
  stretch(start, end) {
    const from = this.pixel(start, timeNumber(start));
    return { "--at": `${from}px`, "--size": `${Math.max(8, this.pixel(end, timeNumber(end - 1)) - from)}px` };
  }

  /** @param {number} pixel */
  pointAt(pixel) {
    const number = Math.max(
      0,
      this.starts.findLastIndex((start) => start <= pixel),
    );
    const { start, end } = this.times[number];
    return Math.min(end - 1, start + Math.max(0, Math.floor((pixel - this.starts[number]) / this.scale)));
  }

  /** The numbers of the times that get a label and a line: the first after a band, and then as many round ones as fit. */
  labelled() {
    const fits = (/** @type {number} */ minutes) => minutes * this.scale >= this.labelSize;
    const round = fits(15) ? /:(00|15|30|45)$/ : fits(30) ? /:[03]0$/ : /:00$/;
    const hasRound = this.times.some((time) => round.test(time.label));
    let free = Number.NEGATIVE_INFINITY;
    return [...this.times.keys()].filter((number) => {
      const { start, end, label, follows_break } = this.times[number];
      const isWanted = !number || follows_break || fits(end - start) || !hasRound || round.test(label);
      if (!isWanted || (this.starts[number] < free && !follows_break)) return false;
      free = this.starts[number] + this.labelSize * 0.6;
      return true;
    });
  }
}

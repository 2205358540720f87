// Lanes by time, with each thing as long as it lasts. Time runs down; in the compact view, to the right.

import { fill, h, set } from "../dom.js";
import { state } from "../store.js";
import { Axis } from "./axis.js";
import { arrange, cardOf, echoOf } from "./cards.js";
import { model, outline, timeAt } from "./model.js";
import { isFree, signOf } from "./offers.js";

/** @import {Aside, Position, Spot} from "../types.js" */
/** @import {Layout} from "./board.js" */
/** @import {Offer, Offers} from "./offers.js" */

const SHORT_CARD = 34; // pixels; it has room for one line
const THIN_LANE = 28; // the same, in the compact view
const SIGN_SIZE = 16; // pixels; free places get a shade and a sign each, unless they are smaller

/**
 * Things that overlap lie side by side.
 * @param {Position[]} positions of one lane, in the order of time
 */
function shareOut(positions) {
  /** @type {{position: Position, side: number, ends: number[]}[]} */
  const shares = [];
  /** @type {number[]} */
  let ends = [];
  for (const position of positions) {
    if (ends.every((end) => end <= position.start)) ends = [];
    const free = ends.findIndex((end) => end <= position.start);
    const side = free < 0 ? ends.length : free;
    ends[side] = position.end;
    shares.push({ position, side, ends });
  }
  return shares;
}

/**
 * @template {Spot} T
 * @param {Iterable<T>} spots
 */
function byLane(spots) {
  const lanes = outline().lanes.map(() => /** @type {T[]} */ ([]));
  for (const spot of spots) lanes[spot.lanes[0]].push(spot);
  return lanes.map((own) => own.sort((a, b) => a.start - b.start || b.end - a.end));
}

/** @implements {Layout} */
export class Timeline {
  /**
   * @param {boolean} isAcross
   * @param {number} zoom
   * @param {HTMLElement} frame
   */
  constructor(isAcross, zoom, frame) {
    const { lanes, times, closed } = outline();
    const axis = new Axis(outline(), isAcross, isAcross ? frame.clientWidth : frame.clientHeight, zoom);
    this.axis = axis;
    this.isAcross = isAcross;
    /** @type {Offer[][]} by lane */
    this.offers = [];
    this.cursor = h("div", { class: "cursor" });
    const shut = byLane(closed);
    this.lanes = lanes.map(({ name, note }, number) => {
      const [shades, cards, asides] = [h("div", { class: "shades" }), h("div"), h("div")];
      const closures = shut[number].map((spot) => h("div", { class: "closed", ...axis.stretch(spot.start, spot.end) }));
      const head = h(
        "div",
        { class: "head", title: [name, note].filter(Boolean).join(", ") },
        h("b", {}, name),
        h("small", {}, note),
      );
      return {
        head,
        shades,
        cards,
        asides,
        element: h("div", { class: "lane", role: "group", "aria-label": name }, closures, asides, cards, shades),
      };
    });
    const ticks = axis.labelled().map((number) => ({ label: times[number].label, at: `${axis.starts[number]}px` }));
    const bands = axis.bands.map(({ at, size, day, name }) =>
      h(
        "div",
        { class: day ? "band day" : "band", "data-day": day || null, "--at": `${at}px`, "--size": `${size}px` },
        h("b", {}, day, name && h("small", {}, name)),
      ),
    );
    const lines = ticks.map(({ at }) => h("div", { class: "line", "--at": at }));
    this.field = h(
      "div",
      { class: "lanes" },
      lines,
      this.lanes.map((lane) => lane.element),
      bands,
    );
    this.element = h(
      "div",
      {
        class: `timeline ${isAcross ? "across" : "down"}`,
        "--length": `${axis.size}px`,
        "--ruler": times.some((time) => time.label.length > 6) ? "84px" : "52px",
      },
      h("div", { class: "corner" }),
      h(
        "div",
        { class: "heads" },
        this.lanes.map((lane) => lane.head),
      ),
      h(
        "div",
        { class: "ruler" },
        ticks.map(({ label, at }) => h("span", { "--at": at }, label)),
      ),
      this.field,
    );
    this.element.classList.toggle("thin", frame.clientHeight < THIN_LANE * lanes.length);
  }

  /** @param {((thing: number) => boolean) | null} wanted if given, lanes without such a thing are hidden */
  place(wanted) {
    const asides = byLane(state.plan?.asides ?? []);
    byLane(model.positions.values()).forEach((positions, number) => {
      const lane = this.lanes[number];
      const cards = shareOut(positions).map(({ position, side, ends }) => {
        const stretch = this.axis.stretch(position.start, position.end);
        cardOf(position.thing).classList.toggle(
          "short",
          (position.end - position.start) * this.axis.scale < SHORT_CARD,
        );
        return set(cardOf(position.thing), { ...stretch, "--side": side, "--sides": ends.length });
      });
      arrange(lane.cards, cards);
      fill(
        lane.asides,
        asides[number].map((aside) => this.asideOf(aside)),
      );
      lane.head.hidden = lane.element.hidden = Boolean(wanted && !positions.some(({ thing }) => wanted(thing)));
    });
  }

  /** @param {Aside} aside */
  asideOf({ thing, note, start, end }) {
    const element = thing === null ? h("div", { class: "between", title: note }, note) : echoOf(thing, note);
    return set(element, { ...this.axis.stretch(start, end), "--side": 0, "--sides": 1 });
  }

  /** @param {Offer[]} offers of one lane */
  shadesOf(offers) {
    /** @type {{first: Offer, end: number, isMixed: boolean}[]} */
    const runs = [];
    for (const offer of offers) {
      const run = runs.at(-1);
      const isSmall = (offer.end - offer.start) * this.axis.scale < SIGN_SIZE * (this.isAcross ? 2.5 : 1);
      const isAlike = run?.first.outcome.tone === offer.outcome.tone && run.first.grade === offer.grade;
      const follows =
        run?.end === offer.start && !timeAt(offer.start).follows_break && !offer.isHere && !run.first.isHere;
      if (run && (isSmall || !isFree(offer.outcome)) && isAlike && follows) {
        run.isMixed ||= run.first.outcome.amount !== offer.outcome.amount;
        run.end = offer.end;
      } else runs.push({ first: offer, end: offer.end, isMixed: false });
    }
    return runs.map(({ first, end, isMixed }) => {
      const size = (end - first.start) * this.axis.scale;
      const isRoomy = size >= SIGN_SIZE * (this.isAcross ? 2.5 : 1);
      const sign =
        first.isHere || size < SIGN_SIZE / 2
          ? ""
          : signOf(isRoomy && !isMixed ? first.outcome : { ...first.outcome, amount: 0 });
      const tone = { "data-tone": first.isHere ? "here" : first.outcome.tone, "data-grade": first.grade };
      return h("div", { class: "shade", ...tone, ...this.axis.stretch(first.start, end) }, sign);
    });
  }

  /** @param {Offers | null} offers */
  shade(offers) {
    this.offers = byLane(offers?.all ?? []);
    this.lanes.forEach((lane, number) => {
      fill(lane.shades, this.shadesOf(this.offers[number]));
    });
  }

  /**
   * @param {number} x
   * @param {number} y
   */
  pointAt(x, y) {
    const { left, top } = this.field.getBoundingClientRect();
    return this.axis.pointAt(this.isAcross ? x - left : y - top);
  }

  /**
   * The smallest that holds the point, or else the nearest.
   * @param {number} lane
   * @param {number} point
   */
  nearest(lane, point) {
    const distance = (/** @type {Offer} */ { start, end }) =>
      Math.max(0, start - point, point - end + 1) - 1 / (1 + end - start);
    return this.offers[lane]?.reduce(
      (best, own) => (distance(own) < distance(best) ? own : best),
      this.offers[lane][0],
    );
  }

  /** @type {Layout["grip"]} */
  grip(thing, x, y) {
    const position = model.positions.get(thing);
    const isFixed = outline().things[thing].fixed_start !== null;
    return position && !isFixed ? Math.max(0, timeAt(this.pointAt(x, y)).start - position.start) : 0;
  }

  /** @type {Layout["offerAt"]} */
  offerAt(x, y, grip) {
    const lane = this.lanes.findIndex(({ element }) => {
      const box = element.getBoundingClientRect();
      return box.left <= x && x < box.right && box.top <= y && y < box.bottom;
    });
    return this.nearest(lane, this.pointAt(x, y) - grip);
  }

  /** @type {Layout["step"]} */
  step(offer, right, down) {
    const [later, aside] = this.isAcross ? [right, down] : [down, right];
    const own = this.offers[offer.lanes[0]];
    if (later) return own[own.indexOf(offer) + later];
    let lane = offer.lanes[0] + aside;
    while (this.lanes[lane]?.element.hidden) lane += aside;
    return this.nearest(lane, offer.start);
  }

  /**
   * @param {number} thing
   * @param {Offer} offer
   */
  endOf(thing, offer) {
    const { fixed_start, length } = outline().things[thing];
    return fixed_start === null ? offer.start + length : offer.end;
  }

  /** @type {Layout["point"]} */
  point(thing, offer) {
    if (!offer) return void this.cursor.remove();
    set(
      fill(this.cursor, !offer.isHere && h("b", {}, outline().things[thing].name)),
      this.axis.stretch(offer.start, this.endOf(thing, offer)),
    );
    return this.lanes[offer.lanes[0]].element.appendChild(this.cursor);
  }

  /** @type {Layout["inTheWay"]} */
  inTheWay(thing, offer, under) {
    const end = this.endOf(thing, offer);
    const overlaps = (/** @type {Spot} */ own) =>
      own.lanes[0] === offer.lanes[0] && own.start < end && offer.start < own.end;
    const things = [...model.positions.values(), ...(state.plan?.asides ?? [])]
      .filter((own) => own.thing !== thing && overlaps(own))
      .flatMap((own) => own.thing ?? []);
    return things.sort((a, b) => Number(b === under) - Number(a === under));
  }
}

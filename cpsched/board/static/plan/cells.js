// A box for each time, in which its things lie in a heap: day by day, or in a table with a column for each lane.

import { closest, fill, h, set } from "../dom.js";
import { arrange, cardOf } from "./cards.js";
import { model, outline } from "./model.js";
import { neighbour } from "./neighbours.js";
import { signOf } from "./offers.js";

/** @import {Time} from "../types.js" */
/** @import {Layout} from "./board.js" */
/** @import {Offer, Offers} from "./offers.js" */
/** @typedef {{element: HTMLElement, cards: HTMLElement, tint: HTMLElement, offer?: Offer}} Cell */

const ANY = -1; // the lane of the cell that stands for a whole time

/**
 * @param {number} start
 * @param {number} lane
 */
const keyOf = (start, lane) => `${start} ${lane}`;

/** @param {Time[]} times */
function days(times) {
  /** @type {Time[][]} */
  const found = [];
  for (const time of times) {
    if (time.day && found.at(-1)?.[0].day === time.day) found.at(-1)?.push(time);
    else found.push([time]);
  }
  return found;
}

/** @implements {Layout} */
export class Cells {
  /**
   * @param {boolean} byLane
   * @param {boolean} isCompact
   */
  constructor(byLane, isCompact) {
    this.byLane = byLane;
    /** @type {Map<string, Cell>} */
    this.cells = new Map();
    /** @type {HTMLElement[][]} the head and the cells of each lane */
    this.columns = [];
    /** @type {HTMLElement | undefined} */
    this.pointed = undefined;
    this.element = byLane ? this.table() : this.calendar();
    this.element.classList.toggle("compact", isCompact);
    for (const { start, lanes } of outline().closed)
      this.cells.get(keyOf(start, lanes[0]))?.element.classList.add("shut");
  }

  /**
   * @param {Time} time
   * @param {number} lane
   */
  cell(time, lane) {
    const [cards, tint] = [h("div", { class: "heap" }), h("div", { class: "tint" })];
    const head = lane === ANY && h("header", {}, h("b", {}, time.label), h("small", {}, time.note));
    const label = [time.day, time.label, outline().lanes[lane]?.name].filter(Boolean).join(", ");
    const element = h(
      "div",
      { class: "cell", role: "group", "aria-label": label, "data-key": keyOf(time.start, lane) },
      tint,
      head,
      cards,
    );
    this.cells.set(keyOf(time.start, lane), { element, cards, tint });
    this.columns[lane]?.push(element);
    return element;
  }

  calendar() {
    const { times, things } = outline();
    const day = (/** @type {Time[]} */ own) =>
      h(
        "section",
        { "data-day": own[0].day || null },
        own[0].day && h("h3", {}, own[0].day),
        own.map((time) => this.cell(time, ANY)),
      );
    const abreast = Math.max(1, Math.min(8, Math.round(Math.sqrt(things.length / times.length) * 0.8)));
    const slots = Math.max(...days(times).map((own) => own.length)) + Number(Boolean(times[0].day));
    return h("div", { class: "calendar", "--abreast": abreast, "--rows": slots }, days(times).map(day));
  }

  table() {
    const { times, lanes } = outline();
    this.columns = lanes.map(({ name, note }) => [
      h("div", { class: "head", title: name }, h("b", {}, name), h("small", {}, note)),
    ]);
    const row = (/** @type {Time} */ time) =>
      h(
        "div",
        { class: "cells" },
        [ANY, ...lanes.keys()].map((lane) => this.cell(time, lane)),
      );
    const heads = h(
      "div",
      { class: "cells heads" },
      h("div", { class: "corner" }),
      this.columns.map(([head]) => head),
    );
    const day = (/** @type {Time[]} */ own) =>
      h(
        "section",
        { "data-day": own[0].day || null },
        own[0].day && h("h3", {}, h("span", {}, own[0].day)),
        own.map(row),
      );
    return h("div", { class: "by-lane" }, heads, days(times).map(day));
  }

  /** @type {Layout["place"]} */
  place(wanted) {
    /** @type {Map<string, HTMLElement[]>} */
    const heaps = new Map([...this.cells.keys()].map((key) => [key, []]));
    const used = new Set();
    for (const { thing, start, lanes } of [...model.positions.values()].sort((a, b) => a.thing - b.thing)) {
      const [first = ANY, ...further] = this.byLane ? lanes : [];
      heaps.get(keyOf(start, first))?.push(cardOf(thing));
      for (const lane of further) {
        const echo = h(
          "div",
          { class: "card echo", "data-thing": thing },
          h("b", {}, outline().things[thing].name),
          h("small", {}, "its further room"),
        );
        heaps.get(keyOf(start, lane))?.push(echo);
      }
      if (wanted?.(thing)) for (const lane of lanes) used.add(lane);
    }
    for (const [key, { cards }] of this.cells) arrange(cards, heaps.get(key) ?? []);
    this.columns.forEach((column, lane) => {
      for (const element of column) element.hidden = Boolean(wanted && !used.has(lane));
    });
  }

  /** @param {Offer} offer */
  cellOf(offer) {
    return this.cells.get(keyOf(offer.start, this.byLane && offer.lanes.length === 1 ? offer.lanes[0] : ANY));
  }

  /**
   * A whole time gets the best of its offers, which come best first.
   * @param {Offers | null} offers
   */
  shade(offers) {
    for (const cell of this.cells.values()) cell.offer = undefined;
    for (const offer of offers ? [...(offers.here ? [offers.here] : []), ...offers.all] : []) {
      for (const cell of [this.cellOf(offer), this.cells.get(keyOf(offer.start, ANY))]) if (cell) cell.offer ??= offer;
    }
    for (const { tint, offer } of this.cells.values()) {
      const sign = offer && h("span", { class: "sign" }, offer.isHere ? "here" : signOf(offer.outcome));
      set(fill(tint, sign), { "data-tone": offer?.isHere ? "here" : offer?.outcome.tone, "data-grade": offer?.grade });
    }
  }

  grip() {
    return 0;
  }

  /** @type {Layout["offerAt"]} */
  offerAt(x, y) {
    return this.cells.get(closest(document.elementFromPoint(x, y), ".cell")?.dataset.key ?? "")?.offer;
  }

  /** @type {Layout["step"]} */
  step(offer, right, down) {
    const others = [...this.cells.values()].filter((cell) => cell.offer && this.cellOf(cell.offer) === cell);
    const from = this.cellOf(offer)?.element;
    const next =
      from &&
      neighbour(
        from,
        others.map((cell) => cell.element),
        right,
        down,
      );
    return others.find((cell) => cell.element === next)?.offer;
  }

  /** @type {Layout["point"]} */
  point(_thing, offer) {
    this.pointed?.classList.remove("pointed");
    this.pointed = offer && this.cellOf(offer)?.element;
    this.pointed?.classList.add("pointed");
    return this.pointed;
  }

  /** @type {Layout["inTheWay"]} */
  inTheWay(thing, offer, under) {
    const inside = [...model.positions.values()].filter((own) => own.thing !== thing && own.start === offer.start);
    if (inside.some((own) => own.thing === under)) return [/** @type {number} */ (under)];
    const isFull = this.byLane && offer.outcome.tone === "taken";
    return inside
      .filter((own) => isFull && own.lanes.some((lane) => offer.lanes.includes(lane)))
      .map((own) => own.thing);
  }
}

// The plan in a form to look things up in, and what this tab has selected and filtered.

import { state, tell, watch } from "../store.js";
import { plain } from "../words.js";

/** @import {Outline, Position, Spot, Time} from "../types.js" */

const MANY_LANES = 12; // from which on the view starts compact
const MANY_THINGS = 400;

export const model = {
  /** @type {Map<number, Position>} */
  positions: new Map(),
  /** @type {Set<number>} */
  pinned: new Set(),
  /** @type {Set<number>} */
  marked: new Set(),
  /** @type {number | null} */
  selected: null,
  /** The figure whose causes are shown, if any. */
  figure: "",
};

export const filter = {
  query: "",
  group: "",
  /** @type {{name: string, things: number[]} | null} */
  person: null,
  /**
   * Those that a figure, or one of its causes, is about.
   * @type {Set<number> | null}
   */
  concerned: null,
  hidesLanes: false,
};

export const view = { isCompact: false, byLane: false, zoom: 1 };

/** @type {string[]} */
let searchTexts = [];

/** For code that runs only while there is one. */
export const outline = () => /** @type {Outline} */ (state.outline);

/** @param {number | null} thing */
export function select(thing) {
  if (model.selected === thing) return;
  model.selected = thing;
  tell("selection");
}

/** @param {Partial<typeof filter>} change */
export function setFilter(change) {
  Object.assign(filter, change);
  tell("filter");
}

export const hasOwnFilter = () => Boolean(filter.query.trim() || filter.group || filter.person);

/**
 * @param {Set<number> | null} [concerned]
 * @returns {((thing: number) => boolean) | null} null if nothing is filtered
 */
export function matcher(concerned = filter.concerned) {
  if (!hasOwnFilter() && !concerned) return null;
  const { things } = outline();
  const words = plain(filter.query).split(/\s+/).filter(Boolean);
  const own = filter.person && new Set(filter.person.things);
  if (words.length && !searchTexts.length) searchTexts = things.map((t) => plain(`${t.name} ${t.note} ${t.group}`));
  return (thing) =>
    (!filter.group || things[thing].group === filter.group) &&
    (!own || own.has(thing)) &&
    (!concerned || concerned.has(thing)) &&
    words.every((word) => searchTexts[thing].includes(word));
}

/**
 * The number of the time that holds this point of the axis, or else of the nearest.
 * @param {number} point
 */
export function timeNumber(point) {
  const { times } = outline();
  let [low, high] = [0, times.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (times[middle].start <= point) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** @param {number} point */
export const timeAt = (point) => outline().times[timeNumber(point)];

/**
 * @param {Spot} spot
 * @param {string} [clock] if it is more exact than the label of its time
 */
export function placeInWords(spot, clock) {
  const { day, label } = timeAt(spot.start);
  const lanes = spot.lanes.map((lane) => outline().lanes[lane].name).join(" + ");
  return [day, clock ?? label, lanes].filter(Boolean).join(" · ");
}

/** @param {number} thing */
export function positionInWords(thing) {
  const position = model.positions.get(thing);
  if (!position) return outline().is_choice ? "Not shown" : "Not placed";
  return placeInWords(position, outline().layout === "timeline" ? position.note : undefined);
}

/** @type {{path: string, names: string[]}} */
let earlier = { path: "", names: [] };

/** When the same input is read again, the view stays, and so does the selection if its name is still there. */
function takeOutline() {
  if (!state.outline) return;
  const { things, lanes, layout } = state.outline;
  const names = things.map((thing) => thing.name);
  if (earlier.path !== state.input?.path) {
    Object.assign(view, {
      isCompact: layout === "timeline" ? lanes.length > MANY_LANES : things.length > MANY_THINGS,
      byLane: false,
      zoom: 1,
    });
    Object.assign(filter, { query: "", group: "", hidesLanes: false });
    earlier.names = [];
  }
  const selected = model.selected === null ? -1 : names.indexOf(earlier.names[model.selected]);
  Object.assign(model, { selected: selected < 0 ? null : selected, figure: "" });
  Object.assign(filter, {
    person: null,
    concerned: null,
    group: things.some((t) => t.group === filter.group) ? filter.group : "",
  });
  earlier = { path: state.input?.path ?? "", names };
  searchTexts = [];
}

function takePlan() {
  model.positions = new Map(state.plan?.positions.map((position) => [position.thing, position]));
  model.pinned = new Set(state.plan?.pinned);
  model.marked = new Set(state.plan?.marked);
}

export function startModel() {
  watch(["outline"], takeOutline);
  watch(["plan"], takePlan);
}

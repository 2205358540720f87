// What has no place, beside the plan.

import { button, byId, fill, h, options } from "../dom.js";
import { state } from "../store.js";
import { number } from "../words.js";
import { arrange, cardOf } from "./cards.js";
import { matcher, model, outline } from "./model.js";

const AT_ONCE = 60;

const [title, heap, foot] = [h("h3", { id: "tray-title" }), h("div", { class: "heap" }), h("div")];
const onAir = h("select", { "aria-label": "On air at", onchange: () => showTray() });
let shown = AT_ONCE;

export function resetTray() {
  const { times, things } = outline();
  const choices = times.map((time) => /** @type {[string, string]} */ ([String(time.start), `On at ${time.label}`]));
  fill(onAir, options([["", "At any time"], ...choices], ""));
  onAir.hidden = !things.some((thing) => thing.fixed_start !== null);
  fill(byId("tray"), h("header", { class: "row" }, title, onAir), h("div", { class: "scroll" }, heap, foot));
  shown = AT_ONCE;
}

/** @param {number} thing */
function isOnAir(thing) {
  const { fixed_start, length } = outline().things[thing];
  if (fixed_start === null) return true;
  const { times } = outline();
  const [from, until] = onAir.value
    ? [Number(onAir.value), Number(onAir.value) + 1]
    : [times[0].start, times[times.length - 1].end];
  return fixed_start < until && from < fixed_start + length;
}

function showMore() {
  shown += 4 * AT_ONCE;
  showTray();
}

export function showTray() {
  const { things, is_choice } = outline();
  const matches = matcher(null);
  const covered = new Set(matches ? [] : state.plan?.covered); // a search finds those too
  const unplaced = [...things.keys()].filter((own) => !model.positions.has(own) && !covered.has(own) && isOnAir(own));
  const wanted = matches ? unplaced.filter(matches) : unplaced;
  const listed = wanted.slice(0, shown);
  const selected = model.selected;
  if (selected !== null && !model.positions.has(selected) && !listed.includes(selected)) listed.unshift(selected);
  const amount =
    wanted.length < unplaced.length ? `${number(wanted.length)} of ${number(unplaced.length)}` : number(wanted.length);
  fill(title, is_choice ? "Not shown " : "Not placed ", h("span", { class: "soft" }, amount));
  arrange(heap, listed.map(cardOf));
  const empty = !unplaced.length && h("p", { class: "soft" }, "Drag one here to take it off the plan.");
  fill(foot, wanted.length > shown && button("Show more", showMore, { class: "small" }), empty);
}

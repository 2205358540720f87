// Changes to the plan, each with a word on what was done and a way back.

import { button, fill, h } from "../dom.js";
import { choose, toast } from "../messages.js";
import { act, question, state } from "../store.js";
import { capital, count, listing } from "../words.js";
import { model, outline } from "./model.js";

/** @import {Move} from "../types.js" */
/** @import {Offer} from "./offers.js" */

export async function undo() {
  const label = state.undo;
  if (label && (await act("undo"))) toast(`Undone: ${label}`);
}

export async function redo() {
  const label = state.redo;
  if (label && (await act("redo"))) toast(`Done again: ${label}`);
}

/** @param {Move} move */
export async function make(move) {
  const before = state.plan?.fault_count ?? 0;
  if (!(await act("move", move))) return false;
  const more = (state.plan?.fault_count ?? 0) - before;
  const faults = more > 0 ? ` That breaks ${count(more, "rule")}.` : "";
  toast(`Done: ${state.undo}.${faults}`, { action: button("Undo", undo, { class: "small" }) });
  return true;
}

/** @param {number} thing */
export const togglePin = (thing) =>
  (model.positions.has(thing) || model.pinned.has(thing)) &&
  make({ kind: model.pinned.has(thing) ? "unpin" : "pin", things: [thing] });

/** @param {number} thing */
export const unplace = (thing) => model.positions.has(thing) && make({ kind: "unplace", things: [thing] });

/**
 * @param {number} thing
 * @param {Offer} offer
 * @param {number[]} [displaced]
 * @returns {Move}
 */
export const putting = (thing, { start, end, lanes }, displaced = []) => ({
  kind: "put",
  things: [thing, ...displaced],
  spot: { start, end, lanes },
});

/**
 * What a move would do. It is filled in once the server has tried it.
 * @param {Move} move
 */
function trialOf(move) {
  const text = h("span", {}, "…");
  question("trial", move).then((/** @type {{faults: string[], changes: string[], moved: number} | null} */ trial) => {
    if (!trial) return;
    const [first, ...more] = trial.faults;
    const changes = trial.changes.join(", ");
    if (first) fill(text, h("span", { class: "bad" }, `✕ ${first}`, more.length > 0 && ` And ${more.length} more.`));
    else if (move.kind === "put" && move.things.length > 1 && !outline().is_choice)
      fill(text, "Breaks no rule, but what is taken off then needs a place.");
    else fill(text, `Breaks no rule. ${capital(changes || "no figure changes")}.`);
    if (trial.moved > 2) text.prepend(`It moves ${count(trial.moved, outline().nouns.thing)}. `);
  });
  return text;
}

/**
 * Asks what is meant by a drop onto other things.
 * @param {number} thing
 * @param {Offer} offer
 * @param {number[]} others
 */
export async function dropOnto(thing, offer, others) {
  const { things, is_choice } = outline();
  const names = listing(others.map((other) => things[other].name));
  const [own, first] = [model.positions.get(thing), others[0]];
  const canSwap = own && !model.pinned.has(first) && (!is_choice || own.lanes[0] !== offer.lanes[0]);
  const canDisplace = !others.some((other) => model.pinned.has(other));
  /** @type {[string, Move][]} */
  const moves = [];
  if (canSwap) moves.push([`Swap with ${things[first].name}`, { kind: "swap", things: [thing, first] }]);
  if (canDisplace) moves.push([`Put it here, and take off ${names}`, putting(thing, offer, others)]);
  moves.push(["Put it here anyway", putting(thing, offer)]);
  const answers = moves.map(([label, move]) => ({ label, about: trialOf(move), value: move }));
  const title = canDisplace
    ? `What to do with ${things[thing].name}?`
    : `What to do with ${things[thing].name}? Something there is pinned.`;
  const chosen = await choose(title, answers);
  return chosen ? make(chosen) : false;
}

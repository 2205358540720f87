// The one button that solves, re-plans and stops; and undo and redo beside it.

import { button, byId, fill, h, icon, options, set } from "../dom.js";
import { clearToast } from "../messages.js";
import { currentPage, go } from "../navigation.js";
import { act, isSearching, state, watch } from "../store.js";
import { model } from "./model.js";
import { redo, undo } from "./moves.js";

/** @type {[seconds: string, label: string][]} */
const LIMITS = [
  ["10", "10 s"],
  ["30", "30 s"],
  ["60", "1 min"],
  ["300", "5 min"],
  ["1800", "30 min"],
];

const limit = h("select", { "aria-label": "Time for the search", title: "Time for the search" }, options(LIMITS, "10"));
const main = button("", () => (isSearching() ? act("stop") : solve()), { id: "solve", class: "primary" });
const back = button(icon("undo"), undo);
const forth = button(icon("redo"), redo);

/** @param {boolean} keep */
function search(keep) {
  clearToast();
  go("plan");
  return act("solve", { seconds: Number(limit.value), keep });
}

const solve = () => search(false);
export const mend = () => search(true);

let shownLabel = "";

function show() {
  byId("controls").hidden = !state.plan || currentPage() === "start";
  const replanning = model.pinned.size ? "Re-plan the rest" : "Re-plan";
  const label = isSearching()
    ? state.search?.is_stopping
      ? "Stopping…"
      : "Stop"
    : model.positions.size
      ? replanning
      : "Solve";
  if (label !== shownLabel) fill(main, icon(isSearching() ? "stop" : "play"), label);
  shownLabel = label;
  main.title = isSearching() ? "The best plan so far is kept" : "All but what is pinned may move";
  limit.disabled = isSearching();
  for (const [own, verb, what] of /** @type {const} */ ([
    [back, "Undo", state.undo],
    [forth, "Redo", state.redo],
  ])) {
    const title = what ? `${verb}: ${what}` : verb;
    set(own, { title, "aria-label": title, disabled: !what || isSearching() });
  }
}

export function startSolving() {
  fill(byId("controls"), h("div", { class: "joined" }, back, forth), limit, main);
  watch(["plan", "search", "undo", "redo", "page"], show);
}

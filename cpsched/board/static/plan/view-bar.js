// Above the plan: the way to each day, and the choice of view.

import { all, button, byId, fill, h, options, refill, set } from "../dom.js";
import { state, tell, watch } from "../store.js";
import { dayInSight, scrollToDay } from "./board.js";
import { view } from "./model.js";

const MOST_DAY_BUTTONS = 4;
const [ZOOM, MOST_ZOOM] = [Math.SQRT2, 4];

/** @param {HTMLElement[]} buttons */
const joined = (buttons) => h("div", { class: "joined" }, buttons);

/** @param {string} day */
function dayButton(day) {
  const short = day.replace(/^(\w{3})\w*day (\d+) (\w{3}).*/, "$1 $2 $3"); // as in Sat 15 May
  return button(short, () => scrollToDay(day), { "data-day": day });
}

/** @param {string[]} days */
function dayMenu(days) {
  const menu = h("select", { "aria-label": "Go to a day", onchange: () => scrollToDay(menu.value) });
  const choices = days.map((day) => /** @type {[string, string]} */ ([day, day]));
  return fill(menu, options(choices, ""));
}

function showDays() {
  const days = [...new Set(state.outline?.times.map((time) => time.day))];
  const isNeeded = days.length > 1 && state.outline?.layout === "timeline";
  fill(byId("days"), isNeeded && (days.length > MOST_DAY_BUTTONS ? dayMenu(days) : joined(days.map(dayButton))));
}

function markDay() {
  const day = byId("days").hasChildNodes() ? dayInSight() : "";
  for (const own of all(byId("days"), "button")) set(own, { "aria-pressed": String(own.dataset.day === day) });
  for (const menu of all(byId("days"), "select")) Object.assign(menu, { value: day });
}

/** @param {Partial<typeof view>} change */
function changeView(change) {
  Object.assign(view, change);
  tell("view");
}

/**
 * @param {string} label
 * @param {boolean} isOn
 * @param {Partial<typeof view>} change
 */
const toggle = (label, isOn, change) =>
  button(label, () => changeView(change), { "aria-pressed": String(isOn), "data-key": label });

/**
 * @param {string} sign
 * @param {string} title
 * @param {number} factor
 */
function zoomButton(sign, title, factor) {
  const zoom = Math.min(MOST_ZOOM, Math.max(1 / MOST_ZOOM, view.zoom * factor));
  return button(sign, () => changeView({ zoom }), { title, "aria-label": title, "data-key": title });
}

function showViews() {
  if (!state.outline) return;
  const { layout, lanes, nouns } = state.outline;
  const byDay = toggle("By day", !view.byLane, { byLane: false });
  const byLane = toggle(`By ${nouns.lane}`, view.byLane, { byLane: true });
  refill(
    byId("views"),
    layout === "days" && lanes.length > 0 && joined([byDay, byLane]),
    layout === "timeline" && joined([zoomButton("−", "Zoom out", 1 / ZOOM), zoomButton("+", "Zoom in", ZOOM)]),
    toggle("Compact", view.isCompact, { isCompact: !view.isCompact }),
  );
}

export function startViewBar() {
  watch(["outline"], showDays);
  watch(["outline", "view"], showViews);
  watch(["outline", "view", "page"], markDay);
  byId("board").addEventListener("scroll", markDay, { passive: true });
}

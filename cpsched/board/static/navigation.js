// Which page is shown, and where on it a link leads.

import { state, tell } from "./store.js";

/** @import {Cell} from "./types.js" */
/** @typedef {"start" | "input" | "rules" | "plan" | "publish"} Page */
/** @typedef {{cell?: Cell, setting?: string, thing?: number}} Goal */

/** @type {Page[]} */
export const PAGES = ["start", "input", "rules", "plan", "publish"];

/** @type {Goal} */
let goal = {};

/** A page that has nothing to show gives way to the one that says why. */
export function currentPage() {
  const wanted = PAGES.find((page) => `#${page}` === location.hash);
  if (!state.input) return "start";
  if (!state.plan && wanted !== "start" && wanted !== "rules") return "input";
  return wanted ?? (state.plan?.positions.length ? "plan" : "input");
}

/**
 * @param {Page} page
 * @param {Goal} [wanted] on that page
 */
export function go(page, wanted = {}) {
  goal = wanted;
  if (location.hash !== `#${page}`) history.pushState(null, "", `#${page}`);
  tell("page");
}

/** It is given out once. */
export function takeGoal() {
  const taken = goal;
  goal = {};
  return taken;
}

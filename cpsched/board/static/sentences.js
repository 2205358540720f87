// A message in which settings, choices, cells and things can be clicked.

import { button } from "./dom.js";
import { go } from "./navigation.js";
import { act } from "./store.js";

/** @import {Part} from "./types.js" */

/** @param {Part} part */
function piece({ text, setting, choice, cell, thing }) {
  if (choice) return button(text, () => act("choose", choice), { class: "inline" });
  if (setting) return button(text, () => go("rules", { setting }), { class: "link" });
  if (cell) return button(text, () => go("input", { cell }), { class: "link", title: `Go to row ${cell.row}` });
  return thing === undefined ? text : button(text, () => go("plan", { thing }), { class: "link" });
}

/** @param {Part[]} parts */
export const sentence = (parts) => parts.map(piece);

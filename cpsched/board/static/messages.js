// Short messages, and questions in a dialog.

import { button, byId, closer, fill, h, icon } from "./dom.js";

/** @import {Child} from "./dom.js" */

const TOAST_TIME = 5000; // milliseconds; an error stays until it is closed, or the next message comes
let timer = 0;

export const clearToast = () => fill(byId("toast"));

/**
 * @param {string} text
 * @param {{isError?: boolean, action?: HTMLElement}} [more]
 */
export function toast(text, { isError = false, action } = {}) {
  clearTimeout(timer);
  const content = [isError && icon("alert"), h("span", {}, text), action, closer(clearToast)];
  fill(byId("toast"), h("div", { class: isError ? "error" : "", role: isError && "alert" }, content));
  if (!isError) timer = setTimeout(clearToast, TOAST_TIME);
}

/**
 * For screen readers alone.
 * @param {string} text
 */
export const speak = (text) => fill(byId("spoken"), text);

/**
 * @param {string} title
 * @param {(close: () => void) => Child[]} content
 * @returns {Promise<void>} once it is closed
 */
export function showDialog(title, content) {
  const dialog = h("dialog", { "aria-label": title });
  const close = () => dialog.close();
  document.body.append(fill(dialog, h("h2", {}, title), content(close), closer(close)));
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.addEventListener("close", () => {
      dialog.remove();
      resolve();
    });
  });
}

/**
 * @template T
 * @param {string} title
 * @param {{label: string, about: Child, value: T}[]} answers
 * @returns {Promise<T | null>} null if none was chosen
 */
export async function choose(title, answers) {
  /** @type {T | null} */
  let chosen = null;
  await showDialog(title, (close) =>
    answers.map(({ label, about, value }) => {
      const take = () => {
        chosen = value;
        close();
      };
      return button([h("b", {}, label), h("span", { class: "soft" }, about)], take, { class: "option" });
    }),
  );
  return chosen;
}

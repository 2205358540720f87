// The card of each thing. It is made once, and moves between the plan and the tray.

import { closest, fill, h, icon, set } from "../dom.js";
import { model, outline, positionInWords } from "./model.js";

// In degrees. Any number of groups get colours far apart, and none gets red, which is for broken rules.
const [FIRST_HUE, HUES, HUE_STEP] = [32, 288, 110];

/** @type {Map<number, HTMLElement>} */
const cards = new Map();
/** @type {Map<string, number>} */
const hues = new Map();
/** @type {WeakMap<HTMLElement, string>} */
const drawnAs = new WeakMap();

export function forgetCards() {
  cards.clear();
  hues.clear();
  for (const { group } of outline().things) {
    if (group && !hues.has(group)) hues.set(group, FIRST_HUE + ((183 + HUE_STEP * hues.size) % HUES));
  }
}

/** @param {EventTarget | null} target */
export function thingAt(target) {
  const card = closest(target, "[data-thing]");
  return card ? Number(card.dataset.thing) : null;
}

export const madeCards = () => cards.entries();

/**
 * @param {HTMLElement} card
 * @param {number} thing
 */
function draw(card, thing) {
  const { name, note, facts, group } = outline().things[thing];
  const position = model.positions.get(thing);
  const [isPinned, isMarked] = [model.pinned.has(thing), model.marked.has(thing)];
  const signature = [position?.start, position?.lanes, position?.note, isPinned, isMarked].join();
  if (drawnAs.get(card) === signature) return;
  drawnAs.set(card, signature);
  const hasOwnTimes = position && outline().layout === "timeline";
  const first = hasOwnTimes
    ? [position.note, group]
    : [facts[0], position ? position.note : outline().is_choice ? facts[1] : group];
  const marks =
    (isMarked || isPinned) && h("span", { class: "marks" }, isMarked && icon("alert"), isPinned && icon("pin"));
  const line = (/** @type {string} */ text) => text && h("small", {}, text);
  fill(card, marks, h("b", {}, name), line(note), line(first.filter(Boolean).join(" · ")));
  const states = [isPinned && "pinned", isMarked && "breaks a rule"];
  const label = [name, note, group, positionInWords(thing), ...states].filter(Boolean).join(", ");
  set(card, { "aria-label": label, title: label });
  card.classList.toggle("pinned", isPinned);
  card.classList.toggle("marked", isMarked);
}

/** @param {number} thing */
export function cardOf(thing) {
  let card = cards.get(thing);
  if (!card) {
    const hue = hues.get(outline().things[thing].group);
    card = h("div", {
      class: hue === undefined && hues.size ? "card grey" : "card",
      role: "button",
      tabindex: -1,
      "data-thing": thing,
      "--hue": hue,
    });
    cards.set(thing, card);
  }
  draw(card, thing);
  return card;
}

/**
 * A further card, for a thing that is in several lanes. It can be picked like the first.
 * @param {number} thing
 * @param {string} note
 */
export function echoOf(thing, note) {
  const own = outline().things[thing];
  const properties = { class: "card echo", "data-thing": thing, "--hue": hues.get(own.group), title: own.name };
  return h("div", properties, h("b", {}, own.name), h("small", {}, own.note), h("small", {}, note));
}

/**
 * Leaves alone a container that has just these already, as most have after one move.
 * @param {Element} container
 * @param {Element[]} wanted
 */
export function arrange(container, wanted) {
  const now = container.children;
  if (now.length !== wanted.length || wanted.some((own, at) => own !== now[at])) container.replaceChildren(...wanted);
}

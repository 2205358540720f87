// The keyboard.

import { all, byId, closest, h } from "../dom.js";
import { showDialog, speak } from "../messages.js";
import { focusOn, isBoardShown, layout } from "./board.js";
import { cardOf, thingAt } from "./cards.js";
import { toggleCauses } from "./causes.js";
import { aimAt, drop, held, letGo, pickUp, swapWith } from "./hand.js";
import { model, outline, select, timeAt } from "./model.js";
import { redo, togglePin, undo, unplace } from "./moves.js";
import { neighbour } from "./neighbours.js";

/** @import {Held} from "./hand.js" */
/** @typedef {(() => unknown) | undefined} Command undefined leaves a key to the browser */

/** @type {Record<string, [right: number, down: number]>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const TAKING = ["Enter", " "];
const STEERING = [...TAKING, ...Object.keys(ARROWS), "PageUp", "PageDown", "n", "N"];

const KEYS = [
  ["Tab", "Into the plan, its details, and what has no place"],
  ["Arrows", "To the next thing; with one in hand, to the next place"],
  ["Enter or Space", "Pick it up, and put it down"],
  ["N, Shift+N", "With one in hand: the next best place, and the one before"],
  ["Page Up, Page Down", "With one in hand: another day"],
  ["Esc", "Put it back"],
  ["S", "Swap it with another"],
  ["P", "Pin it, or unpin it"],
  ["Delete", "Take it off the plan"],
  ["Ctrl+Z, Ctrl+Shift+Z", "Undo, and redo"],
  ["/", "Search. Enter goes to the next match"],
];

function showKeys() {
  const rows = KEYS.flatMap(([keys, what]) => [h("dt", {}, h("kbd", {}, keys)), h("dd", {}, what)]);
  showDialog("Keys", () => [h("dl", {}, rows)]);
}

/**
 * The place in the same lane, and as far into the day, on the next day or the one before.
 * @param {Held} own
 * @param {number} days
 */
function onAnotherDay({ aim, offers }, days) {
  if (!aim || !offers) return undefined;
  const firsts = outline().times.filter((time, at, times) => time.day !== times[at - 1]?.day);
  const today = firsts.findLastIndex((time) => time.start <= aim.start);
  const other = firsts[today + days];
  if (!other) return undefined;
  const start = other.start + aim.start - firsts[today].start;
  const distance = (/** @type {typeof aim} */ offer) =>
    2 * Math.abs(offer.start - start) + Number(offer.lanes[0] !== aim.lanes[0]);
  return offers.all
    .filter((offer) => timeAt(offer.start).day === other.day)
    .sort((a, b) => distance(a) - distance(b))[0];
}

/**
 * @param {Held} own
 * @param {string} key
 */
function placeFor(own, key) {
  if (!own.aim || !own.offers) return undefined;
  if (key in ARROWS) return layout().step(own.aim, ...ARROWS[key]);
  if (key.startsWith("Page")) return onAnotherDay(own, key === "PageDown" ? 1 : -1);
  const { free } = own.offers;
  if (!free.length) speak("No place is free.");
  return free[Math.max(0, free.indexOf(own.aim) + (key === "n" ? 1 : -1))];
}

/**
 * It waits for the places, so that no key is lost that comes before they do.
 * @param {Held} own
 * @param {string} key
 */
async function steer(own, key) {
  await own.shaded;
  if (held !== own) return;
  own.aim ??= own.offers?.here ?? own.offers?.all[0];
  if (TAKING.includes(key)) {
    aimAt(own.aim, null);
    drop(null);
  } else aimAt(placeFor(own, key) ?? own.aim, null);
}

/**
 * A swap is with something on the plan, so then the arrows also lead out of the tray.
 * @param {number} thing
 * @param {string} arrow
 */
function goToNeighbour(thing, arrow) {
  const card = cardOf(thing);
  const part = (held ? null : closest(card, "#tray")) ?? byId("board");
  const others = all(part, ".card[role=button]");
  const next = part.contains(card) ? neighbour(card, others, ...ARROWS[arrow]) : others[0];
  focusOn(thingAt(next ?? null) ?? thing);
}

/** @param {number} thing */
async function takeOff(thing) {
  await unplace(thing);
  focusOn(thing);
}

/**
 * @param {number} thing
 * @param {string} key
 * @returns {Command}
 */
function onCard(thing, key) {
  if (key in ARROWS) return () => goToNeighbour(thing, key);
  if (TAKING.includes(key)) return () => (held ? swapWith(thing) : pickUp(thing, "moving"));
  if (held) return undefined;
  if (key.toLowerCase() === "s") return () => pickUp(thing, "swapping");
  if (key.toLowerCase() === "p") return () => togglePin(thing);
  return key === "Delete" || key === "Backspace" ? () => takeOff(thing) : undefined;
}

/** Ends one thing at a time: a move, the selection, or the causes of a figure. */
function back() {
  if (held) {
    const { thing } = held;
    letGo();
    speak("It stays where it was.");
    focusOn(thing);
  } else if (model.selected !== null) select(null);
  else if (model.figure) toggleCauses(model.figure);
}

/**
 * @param {KeyboardEvent} event
 * @returns {Command}
 */
function commandFor({ key, target, ctrlKey, metaKey, altKey, shiftKey }) {
  const own = held;
  if (closest(target, "dialog, select, input:not([type=checkbox])") || altKey) return undefined;
  if (key === "?") return showKeys;
  if (!isBoardShown()) return undefined;
  if (ctrlKey || metaKey) return { z: shiftKey ? redo : undo, y: redo }[key.toLowerCase()];
  if (key === "/") return () => byId("search").focus();
  if (key === "Escape") return back;
  if (own?.mode === "moving") {
    return STEERING.includes(key) && !closest(target, "button, a") ? () => steer(own, key) : undefined;
  }
  const thing = thingAt(target) ?? (target === document.body ? model.selected : null);
  return thing === null || own?.mode === "dragging" ? undefined : onCard(thing, key);
}

export function startKeys() {
  addEventListener("keydown", (event) => {
    const command = commandFor(event);
    if (!command) return;
    event.preventDefault();
    command();
  });
  byId("show-keys").addEventListener("click", showKeys);
  byId("plan-page").addEventListener("focusin", ({ target }) => {
    const isByKeyboard = target instanceof Element && target.matches(".card:focus-visible");
    if (isByKeyboard && held?.mode !== "moving") select(thingAt(target));
  });
}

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

/** @type {Record<string, [right: number, down: number]>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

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
  ["/", "Search. Enter then goes to each match"],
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
 * Keys that come before the places do are not lost.
 * @param {Held} own
 * @param {string} key
 */
function whileMoving(own, key) {
  const isDrop = key === "Enter" || key === " ";
  if (!isDrop && !(key in ARROWS) && !["PageUp", "PageDown", "n", "N"].includes(key)) return false;
  own.shaded.then(() => {
    if (held !== own) return;
    own.aim ??= own.offers?.here ?? own.offers?.all[0];
    aimAt((isDrop ? undefined : placeFor(own, key)) ?? own.aim, null);
    if (isDrop) drop(null);
  });
  return true;
}

/**
 * @param {number} thing
 * @param {string} key
 */
function onCard(thing, key) {
  if (key in ARROWS) {
    const part = closest(cardOf(thing), "#board, #tray") ?? byId("board");
    const others = all(held ? byId("board") : part, ".card[role=button]");
    const next = neighbour(cardOf(thing), others, ...ARROWS[key]) ?? (part.contains(others[0]) ? undefined : others[0]);
    focusOn(thingAt(next ?? null) ?? thing);
  } else if (key === "Enter" || key === " ") held ? swapWith(thing) : pickUp(thing, "moving");
  else if (held) return false;
  else if (key.toLowerCase() === "s") pickUp(thing, "swapping");
  else if (key.toLowerCase() === "p") togglePin(thing);
  else if (key === "Delete" || key === "Backspace") Promise.resolve(unplace(thing)).then(() => focusOn(thing));
  else return false;
  return true;
}

function onEscape() {
  const thing = held?.thing;
  letGo();
  if (thing === undefined) return model.selected === null && model.figure ? toggleCauses(model.figure) : select(null);
  speak("It stays where it was.");
  focusOn(thing);
}

/**
 * @param {KeyboardEvent} event
 * @returns {unknown} whether it was one of ours
 */
function handle({ key, target, ctrlKey, metaKey, altKey, shiftKey }) {
  if (closest(target, "dialog, select, input:not([type=checkbox])") || altKey) return false;
  if (key === "?") return showKeys() ?? true;
  if (!isBoardShown()) return false;
  if (ctrlKey || metaKey) {
    const letter = key.toLowerCase();
    return letter === "z" ? (shiftKey ? redo() : undo()) : letter === "y" && redo();
  }
  if (key === "/") return byId("search").focus() ?? true;
  if (key === "Escape") return onEscape() ?? true;
  if (held?.mode === "moving") return !closest(target, "button, a") && whileMoving(held, key);
  const thing = thingAt(target) ?? (target === document.body ? model.selected : null);
  return thing !== null && held?.mode !== "dragging" && onCard(thing, key);
}

export function startKeys() {
  addEventListener("keydown", (event) => handle(event) && event.preventDefault());
  byId("show-keys").addEventListener("click", showKeys);
  byId("plan-page").addEventListener("focusin", ({ target }) => {
    const isByKeyboard = target instanceof Element && target.matches(".card:focus-visible");
    if (isByKeyboard && held?.mode !== "moving") select(thingAt(target));
  });
}

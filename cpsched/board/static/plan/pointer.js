// Selecting, dragging and dropping with a mouse, a pen or a finger.

import { byId, closest } from "../dom.js";
import { isSearching } from "../store.js";
import { layout, scrollToDay } from "./board.js";
import { thingAt } from "./cards.js";
import { aimAt, drop, held, letGo, pickUp, swapWith } from "./hand.js";
import { select } from "./model.js";
import { offersFor } from "./offers.js";

const SLACK = 5; // pixels that a press may move and still be a click
const EDGE = 36; // pixels from the plan's edge, within which a drag scrolls it
const TICK = 25; // milliseconds
const SPEED = 24; // pixels a tick

/** @type {{thing: number, x: number, y: number, grip: number, isDrag: boolean} | null} */
let press = null;
let at = { x: 0, y: 0 };

function aim() {
  const target = document.elementFromPoint(at.x, at.y);
  const day = closest(target, "#days [data-day]")?.dataset.day;
  if (day && held?.mode === "dragging") scrollToDay(day);
  const isOnPlan = closest(target, "#board") && !closest(target, ".heads, .ruler, .corner");
  const offer = isOnPlan ? layout().offerAt(at.x, at.y, press?.grip ?? 0) : undefined;
  aimAt(offer, { ...at, isOverTray: Boolean(closest(target, "#tray")) });
}

/** The sticky heads count as the edge, so that the first row and column can be reached without scrolling. */
function scrollAtEdges() {
  if (held?.mode !== "dragging") return;
  const board = byId("board");
  const { left, right, top, bottom } = board.getBoundingClientRect();
  /** @type {(point: number, low: number, high: number) => number} */
  const push = (point, low, high) =>
    point < low + EDGE ? (point - low - EDGE) / EDGE : Math.max(0, point - high + EDGE) / EDGE;
  if (left <= at.x && at.x <= right && top <= at.y && at.y <= bottom) {
    const [x, y] = [push(at.x, left, right), push(at.y, top, bottom)];
    if (x || y) {
      board.scrollBy(SPEED * x, SPEED * y);
      aim();
    }
  }
  setTimeout(scrollAtEdges, TICK);
}

/** @param {PointerEvent} event */
function onDown(event) {
  const thing = thingAt(event.target);
  if (event.button !== 0 || thing === null || held) return;
  press = {
    thing,
    x: event.clientX,
    y: event.clientY,
    grip: layout().grip(thing, event.clientX, event.clientY),
    isDrag: false,
  };
  if (!isSearching()) offersFor(thing);
}

/** @param {PointerEvent} event */
function onMove(event) {
  const hasMoved = at.x !== event.clientX || at.y !== event.clientY;
  at = { x: event.clientX, y: event.clientY };
  if (press && !press.isDrag && Math.hypot(at.x - press.x, at.y - press.y) > SLACK) {
    press.isDrag = true;
    pickUp(press.thing, "dragging");
    held?.shaded.then(() => held?.mode === "dragging" && aim());
    scrollAtEdges();
  }
  const isAiming = held?.mode === "dragging" || (held?.mode === "moving" && closest(event.target, "#board, #tray"));
  if (isAiming && hasMoved) aim();
}

/** @param {MouseEvent} event */
async function dropAt(event) {
  const [own, point] = [held, { x: event.clientX, y: event.clientY }];
  await own?.shaded;
  if (!own || held !== own) return;
  at = point;
  aim();
  drop(thingAt(document.elementFromPoint(at.x, at.y)));
}

/** @param {PointerEvent} event */
async function onUp(event) {
  const own = press;
  if (own?.isDrag && held?.mode === "dragging") await dropAt(event);
  // The click that follows a drag is none.
  setTimeout(() => {
    if (press === own) press = null;
  });
}

/** @param {MouseEvent} event */
function onClick(event) {
  if (press?.isDrag || !closest(event.target, "#board, #tray") || closest(event.target, "button, select")) return;
  const thing = thingAt(event.target);
  press = null;
  if (held?.mode === "moving") dropAt(event);
  else if (held?.mode === "swapping" && thing !== null) swapWith(thing);
  else if (held) letGo();
  else select(thing);
}

export function startPointer() {
  const page = byId("plan-page");
  page.addEventListener("pointerdown", onDown);
  page.addEventListener("click", onClick);
  addEventListener("pointermove", onMove);
  addEventListener("pointerup", onUp);
  addEventListener("pointercancel", () => {
    press = null;
    if (held?.mode === "dragging") letGo();
  });
}

// The plan on the page: it chooses a layout, and keeps the cards in step with the plan, the filters and the selection.

import { all, byId, closest, fill } from "../dom.js";
import { currentPage, takeGoal } from "../navigation.js";
import { isSearching, state, watch } from "../store.js";
import { cardOf, forgetCards, madeCards, thingAt } from "./cards.js";
import { Cells } from "./cells.js";
import { filter, hasOwnFilter, matcher, model, outline, select, view } from "./model.js";
import { Timeline } from "./timeline.js";
import { resetTray, showTray } from "./tray.js";

/** @import {Position} from "../types.js" */
/** @import {Offer, Offers} from "./offers.js" */

/**
 * @typedef {object} Layout
 * @property {HTMLElement} element
 * @property {(wanted: ((thing: number) => boolean) | null) => void} place lanes without a wanted thing are hidden
 * @property {(offers: Offers | null) => void} shade
 * @property {(thing: number, x: number, y: number) => number} grip how far from its start a thing is held
 * @property {(x: number, y: number, grip: number) => Offer | undefined} offerAt
 * @property {(offer: Offer, right: number, down: number) => Offer | undefined} step
 * @property {(thing: number, offer?: Offer) => HTMLElement | undefined} point marks where a thing would land
 * @property {(thing: number, offer: Offer, under: number | null) => number[]} inTheWay the likeliest to be meant first
 */

const FLASH = 2500; // milliseconds
const MOST_FLASHES = 60; // of cards that have moved; more would only flicker

/** @type {Layout | null} */
let current = null;
let drawnFor = "";
/** @type {Map<number, Position>} */
let earlier = new Map();

/** For code that runs only while the plan is shown. */
export const layout = () => /** @type {Layout} */ (current);

export const isBoardShown = () => currentPage() === "plan" && current !== null;

/** Tab leads to one card of the plan, and to one of the tray. */
function markCards() {
  const matches = matcher();
  const echoes = [...byId("board").querySelectorAll(".lane .echo")].map(
    (echo) => /** @type {[number, HTMLElement]} */ ([thingAt(echo), echo]),
  );
  for (const [thing, card] of [...madeCards(), ...echoes]) {
    card.classList.toggle("dim", Boolean(matches && !matches(thing)));
    card.classList.toggle("match", Boolean(matches?.(thing)));
    card.classList.toggle("selected", thing === model.selected);
    if (card.tabIndex === 0) card.tabIndex = -1;
  }
  for (const part of [byId("board"), byId("tray")]) {
    const choices = [".selected", ".match", "[role=button]"].map((kind) => part.querySelector(`.card${kind}`));
    choices.find(Boolean)?.setAttribute("tabindex", "0");
  }
}

/** A search counts as one change. */
function flashMoved() {
  if (isSearching()) return;
  const hasMoved = (/** @type {Position} */ { thing, start, lanes }) =>
    earlier.get(thing)?.start !== start || earlier.get(thing)?.lanes.join() !== lanes.join();
  const moved = earlier.size ? [...model.positions.values()].filter(hasMoved) : [];
  const cards = moved.length <= MOST_FLASHES ? moved.map(({ thing }) => cardOf(thing)) : [];
  for (const card of cards) {
    card.classList.add("moved");
    setTimeout(() => card.classList.remove("moved"), FLASH);
  }
  earlier = model.positions;
}

/** @returns {boolean} whether the layout was made anew */
function lay() {
  const wanted = [outline().serial, view.isCompact, view.byLane, view.zoom].join();
  if (drawnFor === wanted) return false;
  if (!drawnFor.startsWith(`${outline().serial},`)) {
    forgetCards();
    resetTray();
    earlier = new Map();
  }
  drawnFor = wanted;
  const frame = byId("board");
  const [across, down] = [frame.scrollLeft / frame.scrollWidth, frame.scrollTop / frame.scrollHeight];
  current =
    outline().layout === "days"
      ? new Cells(view.byLane, view.isCompact)
      : new Timeline(view.isCompact, view.zoom, frame);
  fill(frame, current.element).classList.toggle("sideways", current.element.matches(".across"));
  frame.scrollTo(across * frame.scrollWidth, down * frame.scrollHeight);
  return true;
}

/** @param {number} thing */
export function reveal(thing) {
  const card = cardOf(thing);
  const [own, frame] = [card, closest(card, "#board, #tray") ?? card].map((part) => part.getBoundingClientRect());
  const isInSight =
    own.left < frame.right && own.right > frame.left && own.top < frame.bottom && own.bottom > frame.top;
  const where = isInSight ? "nearest" : "center";
  card.scrollIntoView({ block: where, inline: where });
}

/** @param {number} thing */
export function focusOn(thing) {
  select(thing);
  reveal(thing);
  cardOf(thing).focus({ preventScroll: true });
}

/** @param {string} day */
export function scrollToDay(day) {
  const start = all(byId("board"), "[data-day]").find((own) => own.dataset.day === day);
  const isAcross = current?.element.classList.contains("across");
  start?.scrollIntoView(isAcross ? { inline: "start", block: "nearest" } : { block: "start", inline: "nearest" });
}

/** The last that has begun in the first part of what is in sight. */
export function dayInSight() {
  const frame = byId("board").getBoundingClientRect();
  const hasBegun = (/** @type {HTMLElement} */ start) => {
    const { left, top } = start.getBoundingClientRect();
    return byId("board").matches(".sideways")
      ? left < frame.left + frame.width / 2
      : top < frame.top + frame.height / 2;
  };
  const starts = all(byId("board"), "[data-day]");
  return (starts.findLast(hasBegun) ?? starts[0])?.dataset.day ?? "";
}

function draw() {
  if (currentPage() !== "plan" || !state.outline) return;
  const focused = thingAt(document.activeElement);
  const isNew = lay();
  layout().place(filter.hidesLanes && hasOwnFilter() ? matcher() : null);
  showTray();
  markCards();
  flashMoved();
  if (focused !== null && focused === model.selected) cardOf(focused).focus({ preventScroll: true });
  if (isNew && model.selected !== null) reveal(model.selected);
  const { thing } = takeGoal();
  if (thing !== undefined) focusOn(thing);
}

export function startBoard() {
  watch(["outline", "plan", "notice", "view", "filter", "page"], draw);
  watch(["selection"], () => {
    if (!isBoardShown()) return;
    if (model.selected !== null && !cardOf(model.selected).isConnected) showTray();
    markCards();
  });
}

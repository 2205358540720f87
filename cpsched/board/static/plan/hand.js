// The thing in hand, however it was picked up: its places are shaded, and one of them is aimed at.

import { byId } from "../dom.js";
import { clearToast, speak, toast } from "../messages.js";
import { isSearching, refresh, state, tell, watch } from "../store.js";
import { focusOn, layout } from "./board.js";
import { cardOf } from "./cards.js";
import { model, outline, select } from "./model.js";
import { dropOnto, make, putting, unplace } from "./moves.js";
import { isFree, offersFor } from "./offers.js";

/** @import {Offer, Offers} from "./offers.js" */

/**
 * @typedef {object} Held
 * @property {number} thing
 * @property {"dragging" | "moving" | "swapping"} mode
 * @property {Promise<void>} shaded
 * @property {Offers | null} offers
 * @property {Offer | undefined} aim
 * @property {HTMLElement | undefined} mark of the aim, on the plan
 * @property {{x: number, y: number, isOverTray: boolean} | null} pointer if that aims, and not the keyboard
 */

/** @type {Held | null} */
export let held = null;

/**
 * @param {Offer | undefined} offer
 * @param {Held["pointer"]} pointer
 */
export function aimAt(offer, pointer) {
  if (!held) return;
  if (offer !== held.aim) held.mark = layout().point(held.thing, offer);
  Object.assign(held, { aim: offer, pointer });
  byId("tray").classList.toggle("receiving", Boolean(pointer?.isOverTray));
  if (!pointer) held.mark?.scrollIntoView({ block: "nearest", inline: "nearest" });
  tell("hand");
}

export function letGo() {
  if (!held) return;
  layout().point(held.thing);
  layout().shade(null);
  byId("plan-page").querySelector(".held")?.classList.remove("held");
  byId("tray").classList.remove("receiving");
  held = null;
  tell("hand");
}

/**
 * @param {Held} own
 * @returns {Promise<void>} once it is shaded for the current plan, which may change in the meantime
 */
async function shade(own) {
  const plan = state.plan;
  const offers = await offersFor(own.thing);
  if (held !== own) return;
  if (!offers) await refresh();
  if (state.plan !== plan) return own.shaded;
  if (!offers) return letGo();
  own.offers = offers;
  layout().shade(offers);
  const first = offers.here ?? offers.all[0];
  const isFixed = outline().things[own.thing].fixed_start !== null;
  if (own.mode === "moving" || (isFixed && !offers.here)) aimAt(first, null);
}

/**
 * @param {number} thing
 * @param {Held["mode"]} mode
 */
export function pickUp(thing, mode) {
  letGo();
  if (isSearching()) return toast("A search is running. Stop it first; it keeps its best plan.");
  clearToast();
  held = { thing, mode, shaded: Promise.resolve(), offers: null, aim: undefined, mark: undefined, pointer: null };
  if (mode !== "swapping") held.shaded = shade(held);
  cardOf(thing).classList.add("held");
  if (mode === "dragging") select(thing);
  else focusOn(thing);
  tell("hand");
}

/** @param {number | null} under the thing that the pointer is over */
export async function drop(under) {
  if (!held) return;
  const { thing, aim, pointer } = held;
  const others = aim && !isFree(aim.outcome) ? layout().inTheWay(thing, aim, under) : [];
  letGo();
  if (pointer?.isOverTray) await unplace(thing);
  else if (!aim || aim.isHere) speak("It stays where it was.");
  else if (others.length) await dropOnto(thing, aim, others);
  else await make(putting(thing, aim));
  if (model.selected === thing && !held) focusOn(thing);
}

/** @param {number} other */
export async function swapWith(other) {
  const thing = held?.thing ?? other;
  letGo();
  if (other !== thing) await make({ kind: "swap", things: [thing, other] });
  focusOn(thing);
}

export function startHand() {
  watch(["outline", "view", "page"], letGo);
  watch(["plan", "search"], () => {
    if (isSearching()) letGo();
    else if (held && held.mode !== "swapping") held.shaded = shade(held);
  });
}

// The places for one thing, with what each would break or cost.

import { question, state } from "../store.js";
import { shortNumber } from "../words.js";
import { model, outline, placeInWords } from "./model.js";

/** @import {OffersAnswer, Outcome, Spot, Tone} from "../types.js" */

/**
 * `grade` is from 0 to 2: among the places that are worse, the third that it belongs to.
 * @typedef {Spot & {outcome: Outcome, grade: number, isHere: boolean}} Offer
 * @typedef {{thing: number, all: Offer[], free: Offer[], here: Offer | undefined, faults: string[]}} Offers
 */

/** @type {Record<Tone, {sign: string, words: string}>} */
export const TONES = {
  better: { sign: "▲", words: "Better" },
  same: { sign: "=", words: "As good" },
  worse: { sign: "▼", words: "Worse" },
  taken: { sign: "○", words: "Taken" },
  breaks: { sign: "✕", words: "Breaks a rule" },
};

/** @param {{tone: Tone}} outcome */
export const isFree = ({ tone }) => tone !== "taken" && tone !== "breaks";

/**
 * As short as it can be said.
 * @param {Outcome} outcome
 */
export const signOf = ({ tone, amount }) => TONES[tone].sign + (amount ? ` ${shortNumber(amount)}` : "");

/**
 * The places of a thing that needs one are held against the best of them.
 * @param {number} thing
 * @param {Tone} tone
 */
export function toneInWords(thing, tone) {
  const isNeedy = !model.positions.has(thing) && !outline().is_choice;
  if (isNeedy && isFree({ tone })) return tone === "same" ? "One of the best" : "Worse than the best";
  return TONES[tone].words;
}

/**
 * @param {number} thing
 * @param {Offer} offer
 */
export function offerInWords(thing, offer) {
  const { fixed_start, length, facts } = outline().things[thing];
  if (fixed_start === null) return placeInWords(offer);
  const minutes = offer.end - offer.start;
  return placeInWords(offer, minutes < length ? `${minutes} minutes of ${facts[0]}` : facts[0]);
}

/**
 * @param {number} thing
 * @param {OffersAnswer} answer
 * @returns {Offers}
 */
function decode(thing, { outcomes, faults }) {
  const position = model.positions.get(thing);
  const isFixed = outline().things[thing].fixed_start !== null;
  const losses = outcomes.flatMap(([own]) => (own.tone === "worse" ? own.amount : [])).sort((a, b) => a - b);
  const thirds = [1, 2].map((third) => losses[Math.floor((losses.length * third) / 3)]);
  const all = outcomes.flatMap(([outcome, spots]) => {
    const grade = thirds.filter((edge) => outcome.amount > edge).length;
    return spots.map(([start, end, lanes]) => {
      const isAtItsTime = position?.start === start && (!isFixed || position.end === end);
      const isHere = isAtItsTime && position.lanes.toSorted().join() === lanes.toSorted().join();
      return { start, end, lanes, outcome, isHere, grade };
    });
  });
  const free = all.filter((offer) => !offer.isHere && isFree(offer.outcome));
  return { thing, all, free, here: all.find((offer) => offer.isHere), faults };
}

/** @type {{key: string, answer: Promise<Offers | null>} | null} */
let last = null;

/**
 * The last answer is kept, as a thing is mostly pressed, then selected, and then picked up.
 * @param {number} thing
 */
export function offersFor(thing) {
  const key = `${state.plan?.serial} ${thing}`;
  if (last?.key !== key) {
    const answer = question("offers", { thing }).then((own) => {
      if (!own && last?.key === key) last = null;
      return own && decode(thing, own);
    });
    last = { key, answer };
  }
  return last.answer;
}

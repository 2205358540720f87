// The selected thing: what it is, what it breaks, and where else it could go.

import { button, byId, closer, fill, h, icon, refill } from "../dom.js";
import { isSearching, question, state, watch } from "../store.js";
import { capital, count } from "../words.js";
import { focusOn } from "./board.js";
import { pickUp } from "./hand.js";
import { model, outline, positionInWords, select } from "./model.js";
import { make, putting, togglePin, unplace } from "./moves.js";
import { offerInWords, offersFor, signOf, TONES } from "./offers.js";
import { mend } from "./solving.js";

/** @import {Advice, Move, Tone} from "../types.js" */
/** @import {Offers} from "./offers.js" */

const MOST_PLACES = 4;
const PAUSE = 150; // milliseconds, so that the server is not asked about each thing that the arrows pass
const LARGE_PLAN = 300; // things; in a larger one, a search for swaps could hold up the next move, so it waits for a click

let turn = 0; // an answer counts only if nothing was shown since it was asked for

/** @param {number} milliseconds */
const sleep = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

/**
 * @param {{sign: string, tone: Tone, title: string, lines: string[]}} place
 * @param {Move} move
 */
function suggestion({ sign, tone, title, lines }, move) {
  const content = [
    h("span", { class: "verdict", "data-tone": tone, title: TONES[tone].words }, sign),
    h("span", {}, title, h("small", {}, lines.slice(0, 3).join(", "))),
  ];
  return h(
    "li",
    {},
    button(content, () => make(move).then(() => focusOn(move.things[0])), { class: "cause" }),
  );
}

/** @param {Offers} offers */
function bestPlaces({ thing, free, faults }) {
  const isFixed = outline().things[thing].fixed_start !== null;
  const atOtherTimes = new Map();
  for (const offer of free) {
    const key = isFixed || free.length <= MOST_PLACES ? offer : offer.start;
    if (atOtherTimes.size < MOST_PLACES && !atOtherTimes.has(key)) atOtherTimes.set(key, offer);
  }
  const better = free.filter((offer) => offer.outcome.tone === "better").length;
  const comparison = faults.length
    ? ", and would mend that"
    : `; ${better ? count(better, "is", "are") : "none is"} better`;
  const summary = `${count(free.length, "place is", "places are")} free${model.positions.has(thing) ? comparison : ""}`;
  const items = [...atOtherTimes.values()].map((offer) =>
    suggestion(
      { ...offer.outcome, sign: signOf(offer.outcome), title: offerInWords(thing, offer) },
      putting(thing, offer),
    ),
  );
  return [h("h4", {}, summary), h("ol", {}, items)];
}

/**
 * @param {number} thing
 * @param {Advice} advice
 */
function swaps(thing, { reasons, swaps }) {
  const items = swaps.map((swap, number) =>
    suggestion(
      { ...swap, sign: TONES[swap.tone].sign, title: capital(swap.how) },
      { kind: "advice", things: [thing], number },
    ),
  );
  return [h("ol", {}, items), ...reasons.map((reason) => h("p", { class: "soft" }, reason))];
}

/**
 * Mending alone would mostly just move it back.
 * @param {number} thing
 */
async function holdAndMend(thing) {
  if (model.pinned.has(thing) || (await togglePin(thing))) mend();
}

/**
 * @param {number} thing
 * @param {HTMLElement} faults
 * @param {HTMLElement} places
 */
async function advise(thing, faults, places) {
  const own = turn;
  await sleep(PAUSE);
  const offers = own === turn ? await offersFor(thing) : null;
  if (!offers || own !== turn) return;
  if (offers.faults.length) {
    const list = h(
      "ul",
      { class: "notes" },
      offers.faults.slice(0, 5).map((fault) => h("li", { class: "refusal" }, icon("alert"), h("p", {}, fault))),
    );
    fill(
      faults,
      list,
      model.positions.has(thing) && button("Pin it here, and mend the rest", () => holdAndMend(thing)),
    );
  }
  if (offers.free.length) return void fill(places, bestPlaces(offers));
  const title = h("h4", {}, model.positions.has(thing) ? "No other place is free" : "No place is free");
  const lookForSwaps = async () => {
    fill(places, title, h("p", { class: "soft" }, "Looking for swaps…"));
    const advice = await question("advice", { thing });
    if (advice) fill(places, title, swaps(thing, advice));
  };
  if (model.positions.size > LARGE_PLAN)
    fill(places, title, button("Look for swaps", lookForSwaps, { class: "small" }));
  else lookForSwaps();
}

/** @param {number} thing */
function actions(thing) {
  const [isPlaced, isPinned] = [model.positions.has(thing), model.pinned.has(thing)];
  /** @type {(label: string, key: string, action: () => unknown) => HTMLElement} */
  const action = (label, key, onclick) =>
    button(label, onclick, { class: "small", title: `Key: ${key}`, "data-key": key, disabled: isSearching() });
  return h(
    "div",
    { class: "row" },
    action(isPlaced ? "Move" : "Place", "Enter", () => pickUp(thing, "moving")),
    action("Swap", "S", () => pickUp(thing, "swapping")),
    (isPlaced || isPinned) && action(isPinned ? "Unpin" : "Pin", "P", () => togglePin(thing)),
    isPlaced && action("Unplace", "Delete", () => unplace(thing)),
  );
}

function welcome() {
  const { thing } = outline().nouns;
  const text = `Drag ${/^[aeiou]/.test(thing) ? "an" : "a"} ${thing} to see what every place would break or cost, or click one for its details. Pin what has to stay, and re-plan the rest.`;
  fill(byId("welcome"), h("p", { class: "soft" }, text));
}

function show() {
  const [section, thing] = [byId("details"), model.selected];
  turn += 1;
  section.hidden = thing === null;
  if (!state.outline) return;
  if (thing === null) return welcome();
  const { name, note, facts, group } = outline().things[thing];
  const [faults, places] = [h("div", { class: "stack" }), h("div")];
  refill(
    section,
    h(
      "header",
      { class: "row" },
      h("h3", { class: "grow" }, name),
      closer(() => select(null)),
    ),
    h("p", { class: "soft" }, [note, group, ...facts].filter(Boolean).join(" · ")),
    h("p", {}, positionInWords(thing), model.pinned.has(thing) && [" ", h("b", {}, icon("pin"), "Pinned")]),
    actions(thing),
    faults,
    places,
  );
  if (!isSearching()) advise(thing, faults, places);
}

export function startDetails() {
  watch(["selection", "plan", "notice"], show);
  watch(["selection"], () => byId("inspector").scrollTo(0, 0));
}

// What causes a figure, or breaks a rule: as a list beside the plan, and lit up on it.

import { button, byId, closer, h, refill } from "../dom.js";
import { isSearching, question, state, watch } from "../store.js";
import { count, number } from "../words.js";
import { reveal } from "./board.js";
import { filter, model, select, setFilter } from "./model.js";
import { mend } from "./solving.js";

/** @import {Cause} from "../types.js" */
/** @typedef {{causes: Cause[], count: number, things: number[]}} Causes */

export const FAULTS = "faults";

/** @param {string} figure */
export function toggleCauses(figure) {
  model.figure = model.figure === figure ? "" : figure;
  select(null);
  setFilter({ concerned: null });
  show().then((found) => {
    const [first] = found?.causes[0]?.things ?? [];
    if (first !== undefined) reveal(first);
  });
}

/** @param {number[]} things */
function light(things) {
  setFilter({ concerned: things.length ? new Set(things) : null });
  if (things.length) reveal(things[0]);
}

/** @param {Cause} cause */
function item({ sentence, things, amount }) {
  const content = [amount !== undefined && h("b", {}, number(amount)), h("span", {}, sentence)];
  return h(
    "li",
    {},
    button(content, () => light(things), { class: "cause", "data-key": sentence }),
  );
}

/** @returns {Promise<Causes | null>} */
async function find() {
  const plan = state.plan;
  if (!plan || model.figure !== FAULTS) return question("causes", { figure: model.figure });
  return { causes: plan.faults, count: plan.fault_count, things: plan.marked };
}

async function show() {
  const [section, name] = [byId("causes"), model.figure];
  const figure = state.plan?.figures.find((own) => own.name === name);
  section.hidden = (!figure && name !== FAULTS) || isSearching();
  if (section.hidden) return void (filter.concerned && setFilter({ concerned: null }));
  const found = await find();
  if (!found || model.figure !== name) return;
  const title = figure ? `${number(figure.value)} ${figure.words}` : `${count(found.count, "rule")} broken`;
  const more = found.count - found.causes.length;
  const mending = !figure && !state.plan?.is_valid && button("Mend with the fewest moves", mend, { class: "primary" });
  refill(
    section,
    h(
      "header",
      { class: "row" },
      h("h3", { class: "grow" }, title),
      closer(() => toggleCauses(name)),
    ),
    mending,
    found.count ? h("ol", {}, found.causes.map(item)) : h("p", { class: "soft" }, "There is nothing to show."),
    more > 0 && h("p", { class: "soft" }, `And ${number(more)} more.`),
  );
  setFilter({ concerned: found.things.length ? new Set(found.things) : null });
  return found;
}

export const startCauses = () => watch(["plan", "notice"], show);

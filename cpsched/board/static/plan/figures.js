// The figures above the plan. Each shows how the last change moved it, and leads to its causes.

import { button, byId, h, icon, refill } from "../dom.js";
import { isSearching, state, watch } from "../store.js";
import { count, number, signed } from "../words.js";
import { FAULTS, toggleCauses } from "./causes.js";
import { model, outline } from "./model.js";

/** @import {Figure, Plan} from "../types.js" */

/** @type {{outline: number, shown: Plan | null, before: Plan | null}} */
const plans = { outline: 0, shown: null, before: null };

/**
 * @param {string} name
 * @param {import("../dom.js").Child[]} content
 * @param {string} [kind]
 */
function tile(name, content, kind = "") {
  const properties = { class: `figure ${kind}`, "data-key": name, "aria-pressed": String(model.figure === name) };
  return button(content, () => toggleCauses(name), properties);
}

/** @param {Figure} figure */
function figureTile({ name, value, words, more_is_better }) {
  const before = plans.before?.figures.find((own) => own.name === name)?.value ?? value;
  const change = Math.round(100 * (value - before)) / 100;
  const judgement = change > 0 === more_is_better ? "better" : "worse";
  const delta =
    change !== 0 &&
    h(
      "small",
      { class: judgement, title: `The last change made it ${judgement}` },
      `(${signed(change)})`,
      h("span", { class: "unseen" }, ` ${judgement}`),
    );
  return tile(name, [h("span", {}, h("b", {}, number(value)), " ", delta), h("span", { class: "soft" }, ` ${words}`)]);
}

/** @param {Plan} plan */
function rulesTile(plan) {
  const unplaced = outline().is_choice ? 0 : outline().things.length - plan.positions.length;
  const missing = unplaced ? `${number(unplaced)} not placed` : "";
  if (plan.fault_count) {
    return tile(
      FAULTS,
      [
        h("b", {}, icon("alert"), `${count(plan.fault_count, "rule")} broken`),
        h("span", {}, ` ${missing || "Show what"}`),
      ],
      "bad",
    );
  }
  const words = h("span", { class: "soft" }, ` ${missing || (outline().is_choice ? "" : "and all is placed")}`);
  if (!plan.is_valid) return tile(FAULTS, [h("b", {}, icon("alert"), "Not complete"), words], "warning");
  return tile(FAULTS, [h("b", {}, icon("tick"), "Keeps every rule"), words], "good");
}

/** A search counts as one change, however many plans it has shown. */
function remember() {
  if (plans.outline !== state.outline?.serial)
    Object.assign(plans, { outline: state.outline?.serial, shown: null, before: null });
  if (isSearching()) plans.before = plans.shown;
  else if (plans.shown !== state.plan) Object.assign(plans, { before: plans.shown, shown: state.plan });
  // Figures fall with each thing that is taken off, which makes no plan better.
  const [was, is] = [plans.before, state.plan].map((plan) => plan?.positions.length);
  if (!was || (was !== is && !outline().is_choice)) plans.before = null;
}

function show() {
  const plan = state.plan;
  if (!plan) return;
  remember();
  const none = h("p", { class: "no-plan" }, h("b", {}, "No plan yet."), " Solve, or drag things in by hand.");
  refill(
    byId("figures"),
    plan.positions.length || plan.fault_count ? [rulesTile(plan), ...plan.figures.map(figureTile)] : none,
  );
}

export const startFigures = () => watch(["plan", "filter", "notice"], show);

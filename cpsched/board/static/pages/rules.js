// The settings as a form. Each field is saved as soon as it is left.

import { all, button, byId, fill, h, icon, set } from "../dom.js";
import { currentPage, takeGoal } from "../navigation.js";
import { act, attempt, question, state, watch } from "../store.js";
import { fileButton, sendFiles } from "../uploads.js";
import { capital } from "../words.js";
import { editor } from "./fields.js";

/** @import {Field, Form} from "../types.js" */

let shownSerial = 0;
let saves = 0; // under way; the form is not drawn again for its own, which would take the focus away
let shownKeys = "";

/** @param {Field} field */
function fileField(field) {
  const attach = (/** @type {File[]} */ files) => sendFiles("attach", files, { key: field.key });
  const remove = () => act("set_value", { key: field.key, value: null });
  const current = Boolean(field.value) && button([String(field.value), icon("cross")], remove, { class: "small" });
  return h("span", { class: "row" }, current, fileButton("Choose a file…", attach, { name: field.label }));
}

/** @param {Field} field */
function fieldRow(field) {
  const status = h("p", { class: "status", role: "status" });
  const save = async () => {
    saves += 1;
    try {
      await attempt("set_value", { key: field.key, value: own?.read() });
      set(fill(status, icon("tick"), "Saved"), { class: "status good" });
    } catch (error) {
      const cause = error instanceof Error ? error.message : "";
      set(fill(status, icon("alert"), `Not saved: ${cause}`), { class: "status bad" });
    }
    saves -= 1;
    shownSerial = state.input?.serial ?? 0;
    draw();
  };
  const own = field.input === "file" ? null : editor(field, field.value, save);
  const words = h("div", {}, h("b", {}, field.label), field.hint && h("p", { class: "soft" }, field.hint));
  const properties = {
    class: `field ${field.input}`,
    "data-setting": field.key,
    role: "group",
    "aria-label": field.label,
  };
  return h(
    "div",
    properties,
    words,
    h("div", {}, own?.element ?? fileField(field), status, h("ul", { class: "notes" })),
  );
}

const isOutdated = () => shownSerial !== state.input?.serial;

/** Building anew loses what is being typed, so that is decided only once the answer is here. */
async function draw() {
  /** @type {Form | null} */
  const form = await question("form");
  const keys = form?.sections.flatMap((section) => section.fields.map((field) => field.key)).join() ?? "";
  if (!form) return;
  if (isOutdated() || keys !== shownKeys) build(form);
  shownKeys = keys;
  showWarnings(form);
}

/** @param {Form} form */
function showWarnings(form) {
  const fields = form.sections.flatMap((section) => section.fields);
  all(byId("rules-page"), "[data-setting] .notes").forEach((list, at) => {
    fill(
      list,
      (fields[at].warnings ?? []).map((text) =>
        h("li", { class: "warning" }, icon("alert"), h("p", {}, capital(text))),
      ),
    );
  });
}

/** @param {Form} form */
function build(form) {
  shownSerial = state.input?.serial ?? 0;
  const files = form.files.flatMap((file, at) => [at ? " and " : "", h("span", { class: "path" }, file)]);
  const where = form.files.length
    ? h("p", { class: "soft" }, "As you leave a field, it is saved in ", files, ", which the command reads too.")
    : h("p", { class: "soft" }, "The file of settings cannot be read. The page Input says what to mend in it.");
  const sections = form.sections.map(({ title, fields }) =>
    h("section", { class: "panel" }, h("h3", {}, title), fields.map(fieldRow)),
  );
  fill(
    byId("rules-page"),
    h("div", { class: "narrow stack" }, h("header", {}, h("h2", {}, "Rules and settings"), where), sections),
  );
}

async function show() {
  if (currentPage() !== "rules" || saves) return;
  const { setting } = takeGoal();
  if (isOutdated()) await draw();
  const field = all(byId("rules-page"), ".field").find((own) => own.dataset.setting === setting);
  field?.scrollIntoView({ block: "center" });
  if (field) all(field, "input, select")[0]?.focus();
}

export const startRulesPage = () => watch(["page", "input"], show);

// The input as it was read, and the ways to overrule that.

import { button, byId, h, icon, refill } from "../dom.js";
import { currentPage, takeGoal } from "../navigation.js";
import { act, question, state, watch } from "../store.js";
import { fileButton, openPlan, sendFiles } from "../uploads.js";
import { capital, count } from "../words.js";
import { noteItem, SheetView } from "./table.js";

/** @import {Choice, Input, Tables} from "../types.js" */

/** @type {SheetView[]} */
let sheets = [];
let shownSerial = 0;

/** @param {Input} input */
function heading(input) {
  const follows = `Edit ${input.is_folder ? "its files" : "it"} in any program: the board notices each save.`;
  const place = h(
    "p",
    { class: "soft" },
    input.is_copy && `The board works on a copy${input.is_folder ? " in the folder" : ","} `,
    h("span", { class: "path" }, input.path),
    `. ${follows}`,
  );
  const title = input.is_refused ? `${input.name} cannot be read yet` : capital(input.counts);
  const update = (/** @type {File[]} */ files) => sendFiles("update_input", files);
  const actions = [
    input.is_copy && fileButton("Replace or add files…", update, { multiple: true }),
    !input.is_refused && fileButton("Open an earlier plan…", openPlan),
  ];
  return h(
    "header",
    { class: "page-head" },
    h("div", { class: "grow" }, h("h2", {}, title), place),
    h("div", { class: "row" }, actions),
  );
}

/** @param {Choice[]} choices */
function choiceList(choices) {
  const chip = (/** @type {Choice} */ choice) => {
    const [role, ...name] = choice.text.split("=");
    const text = `${capital(choice.option === "table" ? "sheet" : choice.option)} “${name.join("=")}”: ${role.split(".").at(-1)}`;
    const takeBack = () => act("choose", { ...choice, takes_back: true });
    return button([text, icon("cross")], takeBack, { class: "small", "aria-label": `Take back: ${text}` });
  };
  return choices.length ? h("div", { class: "row" }, h("b", {}, "Your choices"), choices.map(chip)) : null;
}

/** @param {Tables["guide"]} guide */
function guideLists(guide) {
  const list = (/** @type {[string, Record<string, unknown>[]]} */ [title, entries]) => {
    const head = h(
      "tr",
      {},
      Object.keys(entries[0]).map((name) => h("th", { scope: "col" }, capital(name))),
    );
    const rows = entries.map((entry) =>
      h(
        "tr",
        {},
        Object.values(entry).map((value) => h("td", {}, [value].flat().join(", "))),
      ),
    );
    const table = h("table", { class: "sheet" }, h("thead", {}, head), h("tbody", {}, rows));
    const box = h("div", { class: "sheet-box", tabindex: 0, role: "group", "aria-label": title }, table);
    return h("section", { class: "panel" }, h("h3", {}, capital(title)), box);
  };
  return h(
    "div",
    { class: "lists" },
    Object.entries(guide)
      .filter(([, entries]) => entries.length)
      .map(list),
  );
}

/**
 * What is about no table; and a way to each table that has a warning.
 * @param {Tables} answer
 */
function overview({ notes, tables }) {
  const general = notes
    .filter((note) => note.table === null || note.level === "refusal")
    .map((note) => {
      const [row, column] = note.cells[0] ?? [0, null];
      const sheet = note.table === null ? null : sheets[note.table];
      return noteItem(
        note,
        sheet ? button("Show", () => sheet.goTo({ table: sheet.number, row, column }), { class: "small" }) : false,
      );
    });
  const ways = tables.map((table, number) => {
    const warnings = notes.filter((note) => note.table === number && note.level !== "note").length;
    const badge =
      warnings > 0 && h("span", { class: "badge", title: count(warnings, "warning") }, icon("alert"), warnings);
    return button([table.name, badge], () => sheets[number].element.scrollIntoView({ behavior: "smooth" }), {
      class: "small",
    });
  });
  const isClean = notes.every((note) => note.level === "note");
  const clean =
    isClean &&
    h("li", { class: "fine" }, icon("tick"), "It was read with no warning. Look at the Rules, or Solve right away.");
  return [h("ul", { class: "notes" }, clean, general), ways.length > 1 && h("div", { class: "row" }, ways)];
}

/** @type {HTMLElement} */
const head = h("div");

async function show() {
  const input = state.input;
  if (!input || currentPage() !== "input") return;
  const { cell } = takeGoal();
  refill(head, heading(input));
  /** @type {Tables | null} */
  const answer = shownSerial === input.serial ? null : await question("tables");
  // An answer that came meanwhile may have been drawn, and be in use.
  if (shownSerial !== input.serial) {
    if (!answer) return;
    shownSerial = input.serial;
    const about = (/** @type {number} */ number) => answer.notes.filter((note) => note.table === number);
    sheets = answer.tables.map((table, number) => new SheetView(number, table, answer.kinds, about(number)));
    const content = [head, ...overview(answer), choiceList(answer.choices), ...sheets.map((sheet) => sheet.element)];
    refill(byId("input-page"), h("div", { class: "wide stack" }, content, guideLists(answer.guide)));
  }
  if (cell) sheets[cell.table]?.goTo(cell);
}

export const startInputPage = () => watch(["page", "input"], show);

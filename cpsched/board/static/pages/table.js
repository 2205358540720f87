// One sheet as it was read: a menu over each column, and marks on the cells that a note is about.

import { all, button, fill, h, icon, options, set } from "../dom.js";
import { sentence } from "../sentences.js";
import { act, question } from "../store.js";
import { capital, count } from "../words.js";

/** @import {Cell, Column, Note, Rows, Table} from "../types.js" */

const IGNORE = "ignore";
const JOINED = "+";

/** @param {Note} note */
const textOf = (note) => note.parts.map((part) => part.text).join("");

/**
 * @param {Note} note
 * @param {HTMLElement | false} [action]
 */
export function noteItem(note, action) {
  const level = { refusal: "Refused", warning: "Warning", note: "Note" }[note.level];
  const text = h("p", { class: "grow" }, h("span", { class: "unseen" }, `${level}: `), sentence(note.parts));
  return h("li", { class: note.level }, icon(note.level === "note" ? "info" : "alert"), text, action);
}

/**
 * The empty value leaves the choice to us.
 * @param {{current: string, isChosen: boolean, likely?: string[], choices: [string, string][]}} menu
 */
function roleOptions({ current, isChosen, likely = [], choices }) {
  const chosen = isChosen ? current || IGNORE : "";
  const own = h("option", { value: "" }, isChosen ? "Let cpsched decide" : capital(current || "not used"));
  const group = (/** @type {string} */ label, /** @type {typeof choices} */ some) =>
    some.length ? h("optgroup", { label }, options(some, chosen)) : null;
  return [
    own,
    group(
      "Could also be",
      choices.filter(([role]) => likely.includes(role)),
    ),
    group(
      "Take it for",
      choices.filter(([role]) => !likely.includes(role)),
    ),
    ...options([[IGNORE, "Ignore it"]], chosen),
  ];
}

export class SheetView {
  /**
   * @param {number} number
   * @param {Table} table
   * @param {string[]} kinds
   * @param {Note[]} notes that are about it
   */
  constructor(number, table, kinds, notes) {
    this.number = number;
    this.table = table;
    this.notes = notes;
    this.body = h("tbody");
    this.pager = h("div", { class: "row" });
    const columns = table.columns.map((column) => this.columnHead(column));
    const grid = h("table", { class: "sheet" }, h("thead", {}, h("tr", {}, h("td"), columns)), this.body);
    const hidden = table.column_count - table.columns.length;
    this.element = h(
      "section",
      { class: "panel", "aria-label": table.name },
      this.heading(kinds),
      notes.length
        ? h(
            "ul",
            { class: "notes" },
            notes.map((note) => this.note(note)),
          )
        : null,
      h("div", { class: "sheet-box", tabindex: 0, role: "group", "aria-label": `Rows of ${table.name}` }, grid),
      hidden ? h("p", { class: "soft" }, `${count(hidden, "further column")} not shown`) : null,
      this.pager,
    );
    this.showRows(table.page);
  }

  /** @param {string[]} kinds */
  heading(kinds) {
    const { name, kind, is_chosen, why, row_count } = this.table;
    const choices = kinds.map((own) => /** @type {[string, string]} */ ([own, capital(own)]));
    const menu = h("select", {
      "aria-label": `What ${name} is`,
      "data-key": `table ${name}`,
      class: kind ? "role" : "",
    });
    fill(menu, roleOptions({ current: kind, isChosen: is_chosen, choices }));
    menu.addEventListener("change", () => act("set_role", { table: this.number, role: menu.value }));
    const about = [count(row_count, "row"), why].filter(Boolean).join(" · ");
    return h("header", { class: "row" }, h("h3", {}, name), menu, h("span", { class: "soft" }, about));
  }

  /** @param {Note} note */
  note(note) {
    const [first] = note.cells;
    const show = () => this.goTo({ table: this.number, row: first[0], column: first[1] });
    return noteItem(note, Boolean(first) && button(`Row ${first[0]}`, show, { class: "small" }));
  }

  /** @param {Column} column */
  columnMenu(column) {
    const { roles, joinable, columns, name } = this.table;
    /** @type {[string, string][]} */
    const choices = roles.map((role) => [
      role,
      capital(role.replace(/^(.*) ticks$/, "ticks, with a $1 as the header")),
    ]);
    for (const role of joinable.filter((own) => own !== column.role)) {
      const others = columns.filter((own) => own.role === role).map((own) => own.header || own.letter);
      choices.push([JOINED + role, `Part of the ${role}'s name, with the column “${others.join("” and “")}”`]);
    }
    const label = `Role of ${column.header || `column ${column.letter}`}`;
    const menu = h("select", { "aria-label": label, "data-key": `${name} ${column.letter}`, disabled: !roles.length });
    fill(menu, roleOptions({ current: column.role, isChosen: column.is_chosen, likely: column.otherwise, choices }));
    menu.addEventListener("change", () => {
      const [joins, role] = [menu.value.startsWith(JOINED), menu.value.replace(JOINED, "")];
      act("set_role", { table: this.number, column: column.index, role, joins });
    });
    return set(menu, { class: column.role ? "role" : "" });
  }

  /** @param {Column} column */
  columnHead(column) {
    const warning = this.notes.find((note) => note.level !== "note" && note.columns.includes(column.index));
    const header = h("b", { title: warning && textOf(warning) }, warning && icon("alert"), column.header);
    const name = h("div", {}, h("span", { class: "soft" }, column.letter), " ", header);
    return h("th", { scope: "col", class: warning?.level }, name, this.columnMenu(column), h("small", {}, column.why));
  }

  /**
   * @param {"th" | "td"} tag
   * @param {number} row
   * @param {Column | null} column
   * @param {string} text
   */
  cell(tag, row, column, text) {
    const index = column?.index ?? null;
    const note = this.notes.find((own) => own.cells.some(([at, within]) => at === row && within === index));
    const mark = note && icon(note.level === "note" ? "info" : "alert");
    const kind = note?.level ?? (column && !column.role && "unused");
    return h(tag, { class: kind, title: note ? textOf(note) : text, "data-cell": `${row} ${index}` }, mark, text);
  }

  /** @param {Rows} page */
  showRows({ rows, earlier, later }) {
    const line = (/** @type {Rows["rows"][0]} */ { number, cells }) => {
      const own = this.table.columns.map((column) => this.cell("td", number, column, cells[column.index] ?? ""));
      return h("tr", {}, this.cell("th", number, null, String(number)), own);
    };
    fill(this.body, rows.map(line));
    const turn = (/** @type {string} */ label, /** @type {number | null} */ row) =>
      button(label, () => this.goTo({ table: this.number, row: row ?? 0, column: null }), {
        class: "small",
        disabled: !row,
      });
    fill(this.pager, earlier || later ? [turn("Earlier rows", earlier), turn("Later rows", later)] : []);
  }

  /** @param {Cell} cell */
  async goTo({ row, column }) {
    const page = await question("rows", { table: this.number, around: row });
    if (page) this.showRows(page);
    const [found] = all(this.body, `[data-cell="${row} ${column}"], [data-cell="${row} null"]`).reverse();
    found?.parentElement?.classList.add("found");
    (found ?? this.element).scrollIntoView({ block: "center", inline: "nearest" });
    if (found) set(found, { tabindex: -1 }).focus({ preventScroll: true });
  }
}

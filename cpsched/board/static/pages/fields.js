// An editor for each kind of field. It calls `changed` once the user has finished an edit, and `read` gives its value.

import { button, fill, h, icon, options, set } from "../dom.js";

/** @import {Field} from "../types.js" */
/** @typedef {{element: HTMLElement, read: () => unknown}} Editor */
/** @typedef {(field: Field, value: unknown, changed: () => void) => Editor} Maker */

const MOST_COLUMNS = 4;

let lists = 0;

/**
 * A file can spell hours as a list, a table or `false`.
 * @param {unknown} value
 */
const asText = (value) =>
  value === false ? "closed" : value instanceof Object ? Object.values(value).join("-") : String(value ?? "");

/**
 * @param {Field} field
 * @param {unknown} value
 */
function textBox(field, value) {
  const list = field.suggestions.length ? h("datalist", { id: `list-${++lists}` }) : null;
  if (list)
    fill(
      list,
      field.suggestions.map((suggestion) => h("option", { value: suggestion })),
    );
  const inputmode = field.input === "number" && "numeric";
  const properties = {
    value: asText(value),
    placeholder: field.example,
    list: list?.id,
    inputmode,
    autocomplete: "off",
  };
  const input = h("input", { type: "text", "aria-label": field.label, ...properties });
  return { input, element: h("span", { class: `box ${field.input}` }, input, list) };
}

/** @type {Maker} */
function text(field, value, changed) {
  const { input, element } = textBox(field, value);
  set(input, { onchange: changed });
  const isNumber = () => field.input === "number" && /^\s*-?\d+(\.\d+)?\s*$/.test(input.value);
  return { element, read: () => (isNumber() ? Number(input.value) : input.value.trim() || null) };
}

/** @type {Maker} */
function flag(field, value, changed) {
  const input = h("input", { type: "checkbox", checked: Boolean(value), "aria-label": field.label, onchange: changed });
  return { element: input, read: () => input.checked };
}

/** @type {Maker} */
function choice(field, value, changed) {
  const choices = ["", ...field.suggestions].map((own) => /** @type {[string, string]} */ ([own, own || "(not set)"]));
  const chosen = typeof value === "boolean" ? (value ? "yes" : "no") : asText(value);
  const menu = h("select", { "aria-label": field.label, onchange: changed }, options(choices, chosen));
  return { element: menu, read: () => menu.value || null };
}

/** @type {Maker} */
function list(field, value, changed) {
  /** @type {unknown[]} */
  let items = value == null ? [] : [value].flat();
  const chips = h("span", { class: "chips" });
  const { input, element } = textBox({ ...field, example: field.example || "Add, then Enter" }, "");
  const keep = (/** @type {unknown[]} */ kept) => {
    items = kept;
    showChips();
    changed();
  };
  const chip = (/** @type {unknown} */ item) => {
    const remove = () => {
      keep(items.filter((own) => own !== item));
      input.focus();
    };
    return button([String(item), icon("cross")], remove, { class: "small", "aria-label": `Remove ${item}` });
  };
  const showChips = () => fill(chips, items.map(chip));
  input.addEventListener("change", () => {
    const added = input.value.trim();
    input.value = "";
    if (added && !items.includes(added)) keep([...items, added]);
  });
  showChips();
  return { element: h("span", { class: "list-field" }, chips, element), read: () => (items.length ? items : null) };
}

/**
 * A dot in a key leads into a table.
 * @param {any} record
 * @param {string} key
 */
const valueAt = (record, key) => key.split(".").reduce((inner, name) => inner?.[name], record);

/**
 * @param {any} record
 * @param {string[]} names
 * @param {unknown} value
 * @returns {Record<string, unknown>}
 */
const withValue = (record, [name, ...inner], value) => ({
  ...record,
  [name]: inner.length ? withValue(record?.[name], inner, value) : value,
});

/**
 * The parts that have no column of their own. Its summary names those that are set.
 * @param {Field[]} parts
 * @param {Editor[]} editors
 */
function further(parts, editors) {
  const line = (/** @type {Field} */ part, /** @type {number} */ at) =>
    h(
      "div",
      { class: `field ${part.input}`, role: "group", "aria-label": part.label },
      h("div", {}, part.label),
      h("div", {}, editors[at].element),
    );
  const used = parts
    .filter((_, at) => !["null", "[]", "{}"].includes(JSON.stringify(editors[at].read())))
    .map((part) => part.label);
  return h("details", {}, h("summary", {}, ["More", ...used].join(" · ")), parts.map(line));
}

/**
 * A row keeps the keys that the form has no column for. One that is being filled in is not saved yet.
 * @param {Field} field
 * @param {Record<string, unknown>[]} values
 * @param {() => void} changed
 */
function table(field, values, changed) {
  /** @type {Map<Element, () => Record<string, unknown> | null>} */
  const readers = new Map();
  const columns = field.parts.slice(0, MOST_COLUMNS);
  const grid = h(
    "table",
    {},
    h(
      "thead",
      {},
      h(
        "tr",
        {},
        columns.map((part) => h("th", { scope: "col" }, part.label)),
      ),
    ),
  );
  const needed = columns.filter((part) => !part.is_optional);

  const add = (/** @type {Record<string, unknown>} */ value) => {
    const read = () => {
      const own = field.parts.reduce((so, part, at) => withValue(so, part.key.split("."), editors[at].read()), value);
      return needed.every((part) => own[part.key] !== null) ? own : null;
    };
    const editors = field.parts.map((part) => editor(part, valueAt(value, part.key), () => read() && changed()));
    const remove = () => {
      readers.delete(row);
      row.remove();
      more.focus();
      changed();
    };
    const remover = button(icon("cross"), remove, { class: "quiet", "aria-label": "Remove this row" });
    const raise = () => {
      if (row.previousElementSibling?.tagName !== "TBODY") return;
      row.previousElementSibling.before(row);
      changed();
    };
    const raiser = field.is_ranked && button("↑", raise, { class: "quiet", "aria-label": "Move this row up" });
    const cells = editors.slice(0, MOST_COLUMNS).map((own) => h("td", {}, own.element));
    const rest = editors.length > MOST_COLUMNS && further(field.parts.slice(MOST_COLUMNS), editors.slice(MOST_COLUMNS));
    const row = h(
      "tbody",
      {},
      h("tr", {}, cells, h("td", {}, h("span", { class: "row" }, raiser, remover))),
      rest && h("tr", {}, h("td", { colspan: MOST_COLUMNS }, rest)),
    );
    readers.set(row, read);
    return grid.appendChild(row);
  };
  const addEmpty = () => {
    const row = add({});
    if (field.is_ranked) grid.querySelector("thead")?.after(row);
    row.querySelector("input")?.focus();
  };
  const more = button("Add", addEmpty, {
    class: "small",
    "aria-label": `Add: ${field.label}`,
  });
  for (const value of values) add(value);
  const element = h("div", { class: "table-field" }, grid, more);
  const read = () => [...grid.children].map((row) => readers.get(row)?.() ?? null).filter((own) => own !== null);
  return { element, read };
}

/** @type {Maker} */
const rows = (field, value, changed) => table(field, Array.isArray(value) ? value : [], changed);

/** @type {Maker} */
function pairs(field, value, changed) {
  const own = table(
    field,
    Object.entries(value ?? {}).map(([name, value]) => ({ name, value })),
    changed,
  );
  return { element: own.element, read: () => Object.fromEntries(own.read().map((row) => [row.name, row.value])) };
}

/** @type {Record<string, Maker>} */
const MAKERS = { text, number: text, flag, choice, list, pairs, rows };

/** @type {Maker} */
export const editor = (field, value, changed) => MAKERS[field.input](field, value, changed);

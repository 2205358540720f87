// Above the plan: its days, the search, the filters, and the choice of view.

import { all, button, byId, fill, h, options, refill, set } from "../dom.js";
import { question, state, tell, watch } from "../store.js";
import { capital, count, plain } from "../words.js";
import { dayInSight, focusOn, reveal, scrollToDay } from "./board.js";
import { filter, hasOwnFilter, matcher, model, outline, setFilter, view } from "./model.js";
import { make } from "./moves.js";

const MOST_DAY_BUTTONS = 4;
const [ZOOM, MOST_ZOOM] = [Math.SQRT2, 4];

const [result, views] = [h("div", { class: "row", role: "status" }), h("div", { class: "row" })];

/** In the order of time, and what has no place last. */
function matches() {
  const wanted = matcher();
  const start = (/** @type {number} */ thing) => model.positions.get(thing)?.start ?? Number.MAX_SAFE_INTEGER;
  return wanted ? [...outline().things.keys()].filter(wanted).sort((a, b) => start(a) - start(b)) : [];
}

/** @param {Partial<typeof filter>} change */
function narrow(change) {
  setFilter(change);
  const [first] = matches();
  if (first !== undefined) reveal(first);
}

function days() {
  const names = [...new Set(outline().times.map((time) => time.day))];
  if (names.length < 2 || outline().layout === "days") return null;
  if (names.length <= MOST_DAY_BUTTONS) {
    return h(
      "div",
      { class: "joined" },
      names.map((day) =>
        button(day.replace(/^(\w{3})\w*day (\d+) (\w{3}).*/, "$1 $2 $3"), () => scrollToDay(day), { "data-day": day }),
      ),
    );
  }
  const menu = h("select", { class: "days", "aria-label": "Go to a day", onchange: () => scrollToDay(menu.value) });
  return fill(
    menu,
    options(
      names.map((day) => [day, day]),
      "",
    ),
  );
}

function searchBox() {
  const input = h("input", {
    id: "search",
    type: "search",
    value: filter.query,
    placeholder: "Search",
    "aria-label": "Search",
    autocomplete: "off",
  });
  input.addEventListener("input", () => narrow({ query: input.value }));
  input.addEventListener("keydown", (event) => {
    const found = event.key === "Enter" ? matches() : [];
    if (!found.length) return;
    event.preventDefault();
    focusOn(found[(found.indexOf(model.selected ?? -1) + 1) % found.length]);
  });
  return input;
}

function groupMenu() {
  const { things, nouns } = outline();
  const groups = [...new Set(things.map((thing) => thing.group))].filter(Boolean).sort((a, b) => a.localeCompare(b));
  const menu = h("select", { "aria-label": capital(nouns.group), onchange: () => narrow({ group: menu.value }) });
  const choices = ["", ...groups].map(
    (group) => /** @type {[string, string]} */ ([group, group || `All ${nouns.group}s`]),
  );
  return groups.length ? fill(menu, options(choices, filter.group)) : null;
}

/** The server is asked as the user types, as there can be a million students. */
function personBox() {
  const noun = capital(outline().nouns.person);
  const list = h("datalist", { id: "people" });
  const input = h("input", {
    id: "person",
    type: "search",
    list: list.id,
    placeholder: noun,
    "aria-label": noun,
    autocomplete: "off",
  });
  input.addEventListener("input", async () => {
    const query = input.value;
    /** @type {NonNullable<typeof filter.person>[] | null} */
    const people = query.trim() ? await question("people", { query }) : [];
    if (!people || query !== input.value) return;
    fill(
      list,
      people.map(({ name }) => h("option", { value: name })),
    );
    const isSure = people.length === 1 || plain(people[0]?.name ?? "") === plain(query);
    narrow({ person: !query.trim() ? null : isSure ? people[0] : people.length ? null : { name: "", things: [] } });
  });
  return noun ? [input, list] : null;
}

function clear() {
  setFilter({ query: "", group: "", person: null });
  build();
  byId("search").focus();
}

function showResult() {
  if (!state.outline) return;
  const { nouns, lanes, layout } = outline();
  const found = hasOwnFilter() ? matches() : null;
  const placed = found?.filter((thing) => model.positions.has(thing)) ?? [];
  const kind = placed.every((thing) => model.pinned.has(thing)) ? "unpin" : "pin";
  const hiding = h("input", {
    type: "checkbox",
    checked: filter.hidesLanes,
    "data-key": "hide",
    onchange: () => narrow({ hidesLanes: hiding.checked }),
  });
  const hasLanes = lanes.length > 2 && (layout === "timeline" || view.byLane);
  const content = found && [
    h(
      "span",
      {},
      count(found.length, nouns.thing),
      filter.person && (filter.person.name ? ` of ${filter.person.name}` : `: there is no such ${nouns.person}`),
    ),
    hasLanes && h("label", { class: "tick" }, hiding, `Only their ${nouns.lane}s`),
    placed.length > 0 &&
      button(`${capital(kind)} these`, () => make({ kind, things: placed }), { class: "small", "data-key": "pin" }),
    button("Clear", clear, { class: "small quiet" }),
  ];
  refill(result, content);
}

function showViews() {
  if (!state.outline) return;
  /** @type {(label: string, isOn: boolean, change: Partial<typeof view>) => HTMLElement} */
  const toggle = (label, isOn, change) => {
    const press = () => {
      Object.assign(view, change);
      tell("view");
    };
    return button(label, press, { "aria-pressed": String(isOn), "data-key": label });
  };
  const { layout, lanes, nouns } = outline();
  const kinds = [
    toggle("By day", !view.byLane, { byLane: false }),
    toggle(`By ${nouns.lane}`, view.byLane, { byLane: true }),
  ];
  const zoom = (/** @type {number} */ factor) => ({
    zoom: Math.min(MOST_ZOOM, Math.max(1 / MOST_ZOOM, view.zoom * factor)),
  });
  const zooms = [
    set(toggle("−", false, zoom(1 / ZOOM)), { "aria-pressed": null, "aria-label": "Zoom out", title: "Zoom out" }),
    set(toggle("+", false, zoom(ZOOM)), { "aria-pressed": null, "aria-label": "Zoom in", title: "Zoom in" }),
  ];
  const hasKinds = layout === "days" && lanes.length > 0;
  refill(
    views,
    hasKinds && h("div", { class: "joined" }, kinds),
    layout === "timeline" && h("div", { class: "joined" }, zooms),
    toggle("Compact", view.isCompact, { isCompact: !view.isCompact }),
  );
}

function build() {
  if (state.outline)
    fill(
      byId("filter-bar"),
      days(),
      searchBox(),
      groupMenu(),
      personBox(),
      result,
      h("span", { class: "grow" }),
      views,
    );
}

function markDay() {
  const day = state.outline?.layout === "timeline" ? dayInSight() : "";
  for (const own of all(byId("filter-bar"), "[data-day]"))
    set(own, { "aria-pressed": String(own.dataset.day === day) });
  for (const menu of all(byId("filter-bar"), "select.days")) Object.assign(menu, { value: day });
}

export function startFilterBar() {
  byId("board").addEventListener("scroll", markDay, { passive: true });
  watch(["outline"], build);
  watch(["outline", "view"], showViews);
  watch(["plan", "filter", "view"], showResult);
  watch(["outline", "view", "page"], markDay);
}

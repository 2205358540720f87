// Above the plan: the search and the filters.

import { button, byId, fill, h, options, refill } from "../dom.js";
import { isSearching, question, state, watch } from "../store.js";
import { capital, count, plain } from "../words.js";
import { focusOn, reveal } from "./board.js";
import { filter, hasOwnFilter, matcher, model, outline, setFilter, view } from "./model.js";
import { make } from "./moves.js";

const result = h("div", { class: "row", role: "status" });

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

function build() {
  if (state.outline) fill(byId("filters"), searchBox(), groupMenu(), personBox(), result);
}

/** What a person attends changes with the plan. */
function followPerson() {
  if (filter.person?.name && !isSearching()) {
    const { name } = filter.person;
    question("people", { query: name }).then((people) => {
      if (people?.length && filter.person?.name === name) setFilter({ person: people[0] });
    });
  }
}

export function startFilterBar() {
  watch(["outline"], build);
  watch(["plan", "filter", "view"], showResult);
  watch(["plan", "notice"], followPerson);
}

// The plan in every format, and what has changed since it was last published.

import { button, byId, h, icon, refill } from "../dom.js";
import { choose, clearToast, toast } from "../messages.js";
import { currentPage, go } from "../navigation.js";
import { sentence } from "../sentences.js";
import { download } from "../server.js";
import { act, isSearching, question, report, state, watch } from "../store.js";
import { capital, count, number } from "../words.js";

/** @import {Format, Paper, Published} from "../types.js" */

const personal = h("input", { type: "checkbox", "data-key": "personal" });
const person = h("input", { type: "text", id: "person", "data-key": "person", autocomplete: "off" });

/**
 * @param {string} name of the question
 * @param {object} body
 */
async function save(name, body) {
  toast("Writing the file…");
  await download(name, { plan: state.plan?.serial, ...body }).then(clearToast, report);
}

/**
 * @param {Format | Paper} entry
 * @param {string} suffix
 * @param {() => void} get
 */
function downloadRow({ name, about, refusal }, suffix, get) {
  const properties = { disabled: refusal.length > 0, "aria-label": `Download ${name}`, "data-key": name };
  const words = h(
    "div",
    { class: "grow" },
    h("b", {}, name),
    h("p", { class: "soft" }, refusal.length ? ["Not for this input: ", ...sentence(refusal)] : about),
  );
  return h("li", {}, words, button([icon("down"), suffix], get, properties));
}

/** @param {Format} format */
const formatRow = (format) =>
  downloadRow(format, format.suffix, () => save("plan_file", { suffix: format.suffix, public: !personal.checked }));

/** @param {Paper[]} papers */
function handouts(papers) {
  const rows = papers.map((paper) => downloadRow(paper, ".html", () => save("papers_file", { kind: paper.kind })));
  const getter = (/** @type {string} */ suffix, /** @type {string} */ label) =>
    button([icon("down"), label], () => save("person_file", { person: person.value, suffix }), { "data-key": label });
  return h(
    "section",
    { class: "panel stack" },
    h("h3", {}, "Papers for the day"),
    h("p", { class: "soft" }, "They name people. Open one in a browser, and print it."),
    h("ul", { class: "formats" }, rows),
    h("label", { for: "person" }, h("b", {}, "For one student or member of staff")),
    h("div", { class: "row" }, person, getter(".ics", "Their calendar"), getter(".html", "Their slip or rota")),
  );
}

/** @param {Format[]} formats */
function downloads(formats) {
  const noun = state.outline?.nouns.person;
  const whose =
    noun === "student"
      ? "Who sits what and where, their arrangements, and duties."
      : "Who attends what. Speakers are always named.";
  const about = h(
    "span",
    {},
    h("b", {}, "Include personal data"),
    h("p", { class: "soft" }, `${whose} Leave it out of all that goes public.`),
  );
  const choice = noun && h("label", { class: "tick" }, personal, about);
  return h(
    "section",
    { class: "panel" },
    h("h3", {}, "Download the plan"),
    choice,
    h("ul", { class: "formats" }, formats.map(formatRow)),
  );
}

/**
 * @param {string} title
 * @param {string[]} headers
 * @param {string[][]} rows
 * @param {number} total
 */
function listed(title, headers, rows, total) {
  const head = h(
    "thead",
    {},
    h(
      "tr",
      {},
      headers.map((header) => h("th", { scope: "col" }, header)),
    ),
  );
  const body = h(
    "tbody",
    {},
    rows.map((row) =>
      h(
        "tr",
        {},
        row.map((cell) => h("td", {}, cell || "–")),
      ),
    ),
  );
  const box = h(
    "div",
    { class: "sheet-box", tabindex: 0, role: "group", "aria-label": title },
    h("table", { class: "sheet wrapped" }, head, body),
  );
  const more =
    total > rows.length &&
    h("p", { class: "soft" }, `And ${number(total - rows.length)} more, which the download has.`);
  return rows.length ? [h("h4", {}, title), box, more] : [];
}

/** @param {Published} published */
async function mark(published) {
  const sure = {
    label: "Mark as published",
    about: "The list of changes and of whom to tell starts again.",
    value: true,
  };
  const hasNews = published.change_count || published.tell_count;
  if (hasNews && !(await choose("Has everybody been told?", [sure]))) return;
  if (await act("publish")) show();
}

/** @param {Published} published */
function changes(published) {
  const { time, path, refusal, change_count, tell_count } = published;
  const hasNews = change_count > 0 || tell_count > 0;
  const marker = button("Mark this plan as published", () => mark(published), { class: "primary", "data-key": "mark" });
  if (!time) {
    const about = "Once you hand a plan out, mark it. Every later change is then listed here, with whom to tell.";
    return h(
      "section",
      { class: "panel stack" },
      h("h3", {}, "Not published yet"),
      h("p", {}, about),
      h("div", {}, marker),
    );
  }
  const moved = published.changes.map((own) => [own.name, capital(own.kind), own.before, own.after]);
  const told = published.tell.map((own) => [own.person, own.name, own.before, own.after]);
  const getter = (/** @type {string} */ suffix) =>
    button([icon("down"), `Changes as ${suffix}`], () => save("changes_file", { suffix, public: false }));
  return h(
    "section",
    { class: "panel stack" },
    h(
      "h3",
      {},
      refusal
        ? "The published plan cannot be read"
        : hasNews
          ? "Since it was published"
          : "Nothing has changed since it was published",
    ),
    h("p", { class: "soft" }, refusal || [`The plan of ${time} is kept in `, h("span", { class: "path" }, path)]),
    listed(count(change_count, "change"), ["What", "Change", "Was", "Is now"], moved, change_count),
    listed(
      `${count(published.people_count, "person", "people")} to tell`,
      ["Who", "About", "Was", "Is now"],
      told,
      tell_count,
    ),
    (hasNews || refusal) &&
      h("div", { class: "row" }, hasNews && [getter(".xlsx"), getter(".csv")], h("span", { class: "grow" }), marker),
  );
}

function caution() {
  const plan = state.plan;
  const trouble = plan?.positions.length ? "This plan breaks a rule, or is not complete." : "There is no plan yet.";
  const way = button("To the plan", () => go("plan"), { class: "small" });
  const isFine = plan?.is_valid && plan.positions.length;
  const note = isFine
    ? h("li", { class: "fine" }, icon("tick"), "This plan keeps every rule.")
    : h("li", { class: "warning" }, icon("alert"), h("p", { class: "grow" }, trouble), way);
  return h("ul", { class: "notes" }, note);
}

async function show() {
  if (currentPage() !== "publish") return;
  const page = byId("publish-page");
  if (isSearching())
    return refill(
      page,
      h("p", { class: "narrow soft" }, "A search is running. Its plan can go out once it has ended."),
    );
  /** @type {{formats: Format[], papers: Paper[], published: Published} | null} */
  const answer = await question("outputs");
  if (!answer) return;
  const beside = h(
    "div",
    { class: "stack" },
    changes(answer.published),
    answer.papers.length > 0 && handouts(answer.papers),
  );
  const columns = h("div", { class: "columns" }, downloads(answer.formats), beside);
  refill(page, h("div", { class: "wide stack" }, caution(), columns));
}

export const startPublishPage = () => watch(["page", "plan", "notice"], show);

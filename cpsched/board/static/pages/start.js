// The first page: files, an example, a template, or an input from an earlier time.

import { button, byId, fill, h, icon } from "../dom.js";
import { currentPage, go } from "../navigation.js";
import { act, question, state, watch } from "../store.js";
import { fileButton, openFiles } from "../uploads.js";

const PROBLEMS = [
  {
    name: "conference",
    title: "A conference",
    about: "When and where each session runs, so that people get to what they care about.",
    takes: "Sheets of sessions, rooms and times; a frab schedule; an AKPlanning export.",
  },
  {
    name: "academic",
    title: "Papers in sessions",
    about: "An academic conference, where each room holds one track at a time, under its chair.",
    takes: "Sheets of papers, periods and rooms; a workbook of CoSPLib.",
  },
  {
    name: "exam",
    title: "Exams",
    about: "A timetable with no clashes, and each student's exams spread apart.",
    takes: "Who sits what, with sheets of slots and rooms if you have them.",
  },
  {
    name: "tv",
    title: "TV screens",
    about: "What each screen in a bar, café or gym shows, out of all its channels.",
    takes: "An XMLTV guide, with your venue's settings if you have them.",
  },
];

/** @param {{example?: string, template?: string, earlier?: string}} what */
async function open(what) {
  if (await act("open_input", what)) go(state.plan?.positions.length ? "plan" : "input");
}

/** @param {typeof PROBLEMS[0]} problem */
function problemCard({ name, title, about, takes }) {
  const example = button("Try an example", () => open({ example: name }), { "aria-label": `Try an example: ${title}` });
  const template = button("Template", () => open({ template: name }), {
    class: "quiet",
    "aria-label": `Template: ${title}`,
  });
  const text = [h("h3", {}, title), h("p", {}, about), h("p", { class: "soft grow" }, takes)];
  return h("article", { class: "panel" }, text, h("div", { class: "row" }, example, template));
}

/** @param {{name: string, path: string}[]} inputs */
function earlierList(inputs) {
  const entry = (/** @type {typeof inputs[0]} */ { name, path }) =>
    button([h("b", {}, name), h("span", { class: "soft" }, path)], () => open({ earlier: path }), { class: "option" });
  return inputs.length ? [h("h2", {}, "Carry on with"), ...inputs.map(entry)] : [];
}

async function show() {
  /** @type {{home: string, earlier: {name: string, path: string}[]} | null} */
  const answer = currentPage() === "start" ? await question("start") : null;
  if (!answer) return;
  const zone = h(
    "div",
    { class: "drop-zone" },
    icon("up"),
    h("h2", {}, "Drop your spreadsheet or guide here"),
    fileButton("Choose files", openFiles, { multiple: true, class: "primary" }),
    h(
      "p",
      { class: "soft" },
      "Nothing leaves this computer. The board works on a copy, in ",
      h("span", { class: "path" }, answer.home),
    ),
  );
  const problems = h("div", { class: "tiles" }, PROBLEMS.map(problemCard));
  fill(byId("start-page"), h("div", { class: "narrow" }, zone, problems, earlierList(answer.earlier)));
}

export const startStartPage = () => watch(["page"], show);

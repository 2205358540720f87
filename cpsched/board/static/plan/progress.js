// A search's progress as a plot, and the news that is no trouble.

import { byId, closer, h, refill, svg } from "../dom.js";
import { sentence } from "../sentences.js";
import { state, watch } from "../store.js";
import { number } from "../words.js";

/** @import {Search} from "../types.js" */

const [WIDTH, HEIGHT, MARGIN] = [280, 72, 5];
const STEEP = 3; // beyond this ratio the scale is logarithmic, or the first plan would flatten all later ones

let dismissed = 0; // the serial of a notice

/** @param {Search} search */
function plot({ points, seconds, limit, is_running }) {
  const values = points.map(([, value]) => value);
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const span = Math.max(is_running ? limit : 0, seconds, 0.1);
  const x = (/** @type {number} */ time) => MARGIN + ((WIDTH - 2 * MARGIN) * time) / span;
  const scale = low > 0 && high > STEEP * low ? Math.log : Number;
  const height = (/** @type {number} */ value) =>
    high > low ? (scale(high) - scale(value)) / (scale(high) - scale(low)) : 0.5;
  const y = (/** @type {number} */ value) => MARGIN + (HEIGHT - 2 * MARGIN) * height(value);
  const [[began, first], last] = [points[0], values[values.length - 1]];
  const line = `M${x(began)} ${y(first)}${points.map(([time, value]) => `H${x(time)}V${y(value)}`).join("")}H${x(seconds)}`;
  const words = `${first === last ? "" : `From ${number(first)} to `}${number(last)} ${state.plan?.figures[0]?.words ?? ""}`;
  const drawing = svg(
    "svg",
    { class: "plot", viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: "img", "aria-label": `Progress: ${words}` },
    svg("path", { class: "area", d: `${line}V${HEIGHT}H${x(began)}z` }),
    svg("path", { d: line }),
    svg("circle", { cx: x(seconds), cy: y(last), r: 3.5 }),
  );
  return [drawing, h("p", { class: "soft caption" }, words)];
}

/** @param {Search} search */
function running({ is_compiling, keeps, seconds, limit, points }) {
  const title = is_compiling ? "Getting the search ready…" : keeps ? "Mending…" : "Searching…";
  const clock = !is_compiling && h("span", { class: "soft" }, `${Math.min(limit, Math.floor(seconds))} of ${limit} s`);
  const about = is_compiling
    ? "The first time, this can take a minute. Until then, the plan is only a rough one."
    : "No plan keeps every rule yet.";
  return [
    h("header", { class: "row" }, h("h3", { class: "grow" }, title), clock),
    (is_compiling || !points.length) && h("p", { class: "soft" }, about),
  ];
}

function show() {
  const [section, search] = [byId("progress"), state.search];
  const news = state.notice?.tone === "news" && state.notice.serial !== dismissed ? state.notice : null;
  const dismiss = () => {
    dismissed = news?.serial ?? 0;
    show();
  };
  section.hidden = !search?.is_running && !news;
  section.classList.toggle("ended", !search?.is_running);
  const hasPlot =
    search?.points.length &&
    (search.is_running || (!search.keeps && new Set(search.points.map(([, value]) => value)).size > 1));
  refill(
    section,
    search?.is_running && running(search),
    news && h("header", { class: "row" }, h("h3", { class: "grow", role: "status" }, news.title), closer(dismiss)),
    hasPlot ? plot(search) : null,
    news &&
      h(
        "ul",
        {},
        news.lines.map((line) => h("li", {}, sentence(line))),
      ),
  );
}

export const startProgress = () => watch(["search", "notice"], show);

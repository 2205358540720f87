// What is around every page: the steps, the banners, and where the plan is saved.

import { all, button, byId, closer, fill, h, icon, refill, set } from "./dom.js";
import { clearToast } from "./messages.js";
import { currentPage, PAGES } from "./navigation.js";
import { mend } from "./plan/solving.js";
import { sentence } from "./sentences.js";
import { connection, isSearching, state, tell, watch } from "./store.js";
import { count } from "./words.js";

let dismissed = 0; // the serial of a notice

function showPage() {
  const [page, input] = [currentPage(), state.input];
  if (input && !location.hash) history.replaceState(null, "", `#${page}`);
  byId("loading").hidden = true;
  for (const name of PAGES) byId(`${name}-page`).hidden = name !== page;
  byId("steps").hidden = byId("open-another").hidden = !input;
  for (const link of all(byId("steps"), "a")) {
    const needsPlan = ["#plan", "#publish"].includes(link.getAttribute("href") ?? "");
    set(link, { "aria-current": link.getAttribute("href") === `#${page}` && "page" });
    set(link, { "aria-disabled": needsPlan && !state.plan && "true" });
  }
  const title = input?.title || input?.name;
  document.title = title ? `${title} · cpsched` : "cpsched";
  set(fill(byId("title"), title || "cpsched"), { title: input?.path });
  const warnings = input?.warning_count ?? 0;
  const badge = fill(byId("warning-count"), icon("alert"), input?.is_refused ? "" : warnings);
  set(badge, {
    hidden: !warnings && !input?.is_refused,
    title: input?.is_refused ? "Refused" : count(warnings, "warning"),
  });
}

function lostBanner() {
  const command = h("code", {}, `cpsched open "${state.input?.path ?? "INPUT"}"`);
  const text = h(
    "p",
    {},
    h("b", {}, "The board has ended."),
    " What it showed as saved is in its files. To go on, start it as before, or with ",
    command,
  );
  return h("div", { class: "banner", role: "alert" }, icon("alert"), text);
}

/** The page Input has it among its notes. */
function refusalBanner() {
  if (!state.input?.is_refused || currentPage() !== "rules") return null;
  const text = h("p", {}, h("b", {}, "The input cannot be read yet. "), sentence(state.input.refusal));
  return h("div", { class: "banner", role: "alert" }, icon("alert"), text);
}

function showBanners() {
  const notice = state.notice?.tone === "trouble" && state.notice.serial !== dismissed ? state.notice : null;
  const dismiss = () => {
    dismissed = notice?.serial ?? 0;
    showBanners();
  };
  const lines = notice?.lines.length
    ? h(
        "ul",
        {},
        notice.lines.map((line) => h("li", {}, sentence(line))),
      )
    : null;
  const mending = notice?.offers_mending && button("Mend with the fewest moves", mend, { class: "primary" });
  const text = h("div", { class: "grow" }, h("b", {}, notice?.title), lines);
  const banner = notice && h("div", { class: "banner", role: "alert" }, icon("alert"), text, mending, closer(dismiss));
  refill(byId("banners"), connection.isLost ? lostBanner() : currentPage() !== "start" && (banner ?? refusalBanner()));
}

/** "Saved" stands only while the file holds just what the page shows. */
function savingInWords() {
  const saving = state.saving;
  if (!saving || !state.plan) return [];
  const path = h("span", { class: "path" }, saving.path);
  if (isSearching()) return [icon("clock"), "When the search ends, its best plan is saved in ", path];
  if (connection.actions) return [icon("clock"), "Working…"];
  if (saving.state === "unsaved") return [icon("info"), "Each change will be saved in ", path];
  if (saving.state === "saving") return [icon("clock"), "Saving in ", path];
  const notes = saving.notes.length ? h("b", { class: "warning" }, icon("alert"), saving.notes.join(" ")) : null;
  return saving.state === "failed"
    ? [h("b", { class: "bad" }, "Not saved."), notes]
    : [icon("tick"), "Saved in ", path, notes];
}

export function startShell() {
  watch(["input", "outline", "page"], showPage);
  watch(["notice", "input", "connection", "page"], showBanners);
  watch(["saving", "search", "connection", "outline"], () => fill(byId("saving"), savingInWords()));
  addEventListener("hashchange", () => {
    clearToast();
    tell("page");
  });
  addEventListener("beforeunload", (event) => state.saving?.state === "failed" && event.preventDefault());
}

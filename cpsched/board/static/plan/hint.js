// While something is in hand: the reason beside the place that is aimed at, and what the shades mean.

import { all, byId, fill, h, set } from "../dom.js";
import { speak } from "../messages.js";
import { watch } from "../store.js";
import { held } from "./hand.js";
import { model, outline } from "./model.js";
import { offerInWords, TONES, toneInWords } from "./offers.js";

/** @import {Held} from "./hand.js" */

const GAP = 16; // pixels

/** @param {Held} own */
function content({ thing, aim, pointer }) {
  const name = h("b", {}, outline().things[thing].name);
  if (pointer?.isOverTray && model.positions.has(thing)) return [name, h("p", {}, "Let go to take it off the plan.")];
  if (!aim) return [name];
  const { tone, lines } = aim.outcome;
  const words = aim.isHere ? "It is here now" : `${TONES[tone].sign} ${toneInWords(thing, tone)}`;
  const verdict = h("p", { class: "verdict", "data-tone": aim.isHere ? "here" : tone }, words);
  return [
    name,
    h("p", { class: "soft" }, offerInWords(thing, aim)),
    verdict,
    h(
      "ul",
      {},
      lines.map((line) => h("li", {}, line)),
    ),
  ];
}

/**
 * On whichever side has room.
 * @param {HTMLElement} hint
 * @param {{left: number, right: number, top: number}} beside
 */
function place(hint, beside) {
  const { offsetWidth: width, offsetHeight: height } = hint;
  const left = beside.right + GAP + width < innerWidth ? beside.right + GAP : beside.left - GAP - width;
  const top = Math.min(beside.top, innerHeight - height - 3 * GAP);
  set(hint, { "--left": `${Math.max(4, left)}px`, "--top": `${Math.max(4, top)}px` });
}

function showHint() {
  const hint = byId("hint");
  const [pointer, mark] = [held?.pointer, held?.mark];
  const beside = pointer ? { left: pointer.x, right: pointer.x, top: pointer.y + GAP } : mark?.getBoundingClientRect();
  hint.hidden = !held || !beside;
  if (!held || !beside) return;
  place(fill(hint, content(held)), beside);
  if (!pointer)
    speak(
      all(hint, "p, li")
        .map((line) => line.textContent)
        .join(". "),
    );
}

function showLegend() {
  const legend = byId("legend");
  const mode = held?.mode ?? "";
  if (legend.dataset.mode === mode) return;
  set(legend, { "data-mode": mode, hidden: !held });
  byId("saving").hidden = Boolean(held);
  const shades = Object.entries(TONES).map(([tone, { sign, words }]) =>
    h("span", { class: "verdict", "data-tone": tone }, `${sign} ${words}`),
  );
  const keys =
    mode === "moving"
      ? "Click a place; or arrows, N for the next best, and Enter. Esc puts it back."
      : "Esc puts it back.";
  const swapping = "Choose the one to swap with: click it, or arrows and Enter. Esc ends this.";
  if (mode === "swapping") speak(swapping);
  fill(legend, mode === "swapping" ? h("b", {}, swapping) : [...shades, h("span", { class: "soft" }, keys)]);
}

export function startHint() {
  watch(["hand"], showHint);
  watch(["hand"], showLegend);
}

// A tab for each day, and a filter that lists its matches from all days. Without scripts, every day shows.
(() => {
  const all = (selector, within = document) => [...within.querySelectorAll(selector)];
  const plain = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
  const [filter, track, programme] = ["filter", "track", "programme"].map((id) => document.getElementById(id));
  const [tabs, days] = [all("[role=tab]"), all(".day")];
  const texts = new Map(all("td.session").map((cell) => [cell, plain(cell.textContent)]));
  let chosen = 0;

  function update() {
    const words = plain(filter.value).split(/\s+/).filter(Boolean);
    const filtering = words.length > 0 || Boolean(track?.value);
    let matches = 0;
    for (const [cell, text] of texts) {
      const fits = words.every((word) => text.includes(word)) && (!track?.value || cell.dataset.track === track.value);
      cell.classList.toggle("out", !fits);
      matches += fits;
    }
    for (const part of all(".day, .day tbody tr")) {
      part.classList.toggle("out", filtering && !part.querySelector("td.session:not(.out)"));
    }
    programme.classList.toggle("listed", filtering);
    days.forEach((day, at) => day.classList.toggle("other-day", !filtering && at !== chosen));
    tabs.forEach((tab, at) => tab.setAttribute("aria-selected", !filtering && at === chosen));
    document.getElementById("matches").textContent = filtering ? `${matches} of ${texts.size} sessions` : "";
  }

  tabs.forEach((tab, at) => tab.addEventListener("click", () => {
    chosen = at;
    filter.value = "";
    if (track) track.value = "";
    update();
  }));
  for (const control of [filter, track]) control?.addEventListener("input", update);
  document.querySelector(".controls").hidden = false;
  update();
})();

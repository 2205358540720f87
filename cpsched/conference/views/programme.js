// A tab for each day, and a filter that lists its matches from all days. Without scripts, every day shows.
(() => {
  const all = (/** @type {string} */ selector) =>
    /** @type {HTMLElement[]} */ ([...document.querySelectorAll(selector)]);
  const plain = (/** @type {string} */ text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
  const [filter] = /** @type {HTMLInputElement[]} */ (all("#filter"));
  const track = /** @type {HTMLSelectElement | undefined} */ (all("#track")[0]);
  const [[programme], [result], [controls]] = ["#programme", "#matches", ".controls"].map(all);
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
      matches += Number(fits);
    }
    for (const part of all(".day, .day tbody tr")) {
      part.classList.toggle("out", filtering && !part.querySelector("td.session:not(.out)"));
    }
    programme.classList.toggle("listed", filtering);
    for (const [at, day] of days.entries()) day.classList.toggle("other-day", !filtering && at !== chosen);
    for (const [at, tab] of tabs.entries()) tab.setAttribute("aria-selected", String(!filtering && at === chosen));
    result.textContent = filtering ? `${matches} of ${texts.size} sessions` : "";
  }

  for (const [at, tab] of tabs.entries()) {
    tab.addEventListener("click", () => {
      chosen = at;
      filter.value = "";
      if (track) track.value = "";
      update();
    });
  }
  for (const control of [filter, track]) control?.addEventListener("input", update);
  for (const button of all("[data-print]")) {
    button.addEventListener("click", () => {
      document.body.dataset.only = button.dataset.print;
      print();
    });
  }
  addEventListener("afterprint", () => delete document.body.dataset.only);
  controls.hidden = false;
  update();
})();

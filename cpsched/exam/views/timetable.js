// Shows only the exams that match the search. Several searches, with commas between them, make one's own timetable.
(() => {
  const search = /** @type {HTMLInputElement} */ (document.getElementById("search"));
  const found = /** @type {HTMLElement} */ (document.getElementById("found"));
  const plain = (/** @type {string} */ text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
  const joined = (/** @type {string} */ text) => plain(text).replace(/[\s.-]/g, "");
  const all = (/** @type {string} */ selector) =>
    /** @type {HTMLElement[]} */ ([...document.querySelectorAll(selector)]);
  const rows = all(".day tbody tr");
  const keys = rows.map((row) => joined(row.querySelector(".exam")?.textContent ?? ""));

  search.addEventListener("input", () => {
    const queries = search.value.split(/[,;]/).filter((query) => query.trim());
    const words = queries.map((query) => query.trim().split(/\s+/).map(joined));
    for (const [at, row] of rows.entries()) {
      row.hidden = words.length > 0 && !words.some((own) => own.every((word) => keys[at].includes(word)));
    }
    for (const day of all(".day")) day.hidden = !day.querySelector("tbody tr:not([hidden])");
    const shown = rows.filter((row) => !row.hidden).length;
    found.textContent = !words.length ? "" : shown ? `${shown} of ${rows.length} exams.` : "No exam matches.";
  });
})();

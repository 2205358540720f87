// Shows the agendas of the people whose name holds the query. Names go in as text, never as markup.
(() => {
  const byId = (/** @type {string} */ id) => /** @type {HTMLElement} */ (document.getElementById(id));
  const agendas = JSON.parse(byId("agendas").textContent);
  /** @type {string[]} */
  const entries = agendas.entries;
  /** @type {[name: string, agenda: number[], missed?: number[]][]} */
  const people = agendas.people;
  const [search, found] = [/** @type {HTMLInputElement} */ (byId("search")), byId("found")];
  const plain = (/** @type {string} */ text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase().trim();
  const keys = people.map(([name]) => plain(name));
  /** @type {(parent: HTMLElement, tag: string, text: string) => HTMLElement} */
  const add = (parent, tag, text) =>
    Object.assign(parent.appendChild(document.createElement(tag)), { textContent: text });
  const SHOWN = 5;

  search.addEventListener("input", () => {
    const query = plain(search.value);
    found.replaceChildren();
    if (!query) return;
    const exact = people.filter((_, at) => keys[at] === query);
    const matches = exact.length ? exact : people.filter((_, at) => keys[at].includes(query));
    for (const [name, agenda, missed] of matches.slice(0, SHOWN)) {
      add(found, "h3", name);
      const list = add(found, "ul", "");
      for (const entry of agenda) add(list, "li", entries[entry]);
      if (!agenda.length) add(list, "li", "Nothing is scheduled.");
      for (const entry of missed || []) add(list, "li", `Missed: ${entries[entry]}`).className = "soft";
    }
    if (!matches.length) add(found, "p", "Nobody matches.");
    if (matches.length > SHOWN) add(found, "p", `${matches.length - SHOWN} more match; keep typing.`);
  });
})();

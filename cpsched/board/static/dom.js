// Making elements. Text always goes in as text: nothing on the board is ever parsed as markup.

/** @typedef {Node | string | number | false | null | undefined} Child */

const SVG = "http://www.w3.org/2000/svg";

/** @param {(Child | Child[])[]} children */
const present = (children) =>
  children
    .flat()
    .filter((child) => child || child === 0)
    .map((child) => (child instanceof Node ? child : String(child)));

/**
 * A name that starts with `on` adds a listener, one that starts with `--` sets a style, and any other an attribute.
 * @template {Element & ElementCSSInlineStyle} E
 * @param {E} element
 * @param {Record<string, unknown>} properties
 */
export function set(element, properties) {
  for (const [name, value] of Object.entries(properties)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), /** @type {EventListener} */ (value));
    else if (name.startsWith("--")) element.style.setProperty(name, value == null ? null : String(value));
    else if (value === false || value == null) element.removeAttribute(name);
    else element.setAttribute(name, value === true ? "" : String(value));
  }
  return element;
}

/**
 * @template {Element} E
 * @param {E} element
 * @param {...(Child | Child[])} children
 */
export function fill(element, ...children) {
  element.replaceChildren(...present(children));
  return element;
}

/**
 * Like `fill`, and the focus stays with the element that has the same `data-key`.
 * @param {Element} element
 * @param {...(Child | Child[])} children
 */
export function refill(element, ...children) {
  const focused = document.activeElement;
  const key = focused instanceof HTMLElement && element.contains(focused) ? focused.dataset.key : undefined;
  fill(element, ...children);
  if (key)
    all(element, "[data-key]")
      .find((own) => own.dataset.key === key)
      ?.focus({ preventScroll: true });
}

/**
 * @template {keyof HTMLElementTagNameMap} T
 * @param {T} tag
 * @param {Record<string, unknown>} [properties]
 * @param {...(Child | Child[])} children
 */
export function h(tag, properties = {}, ...children) {
  return fill(set(document.createElement(tag), properties), ...children);
}

/**
 * @param {keyof SVGElementTagNameMap} tag
 * @param {Record<string, unknown>} properties
 * @param {...(Child | Child[])} children
 */
export function svg(tag, properties, ...children) {
  return fill(set(document.createElementNS(SVG, tag), properties), ...children);
}

/** @param {string} name of a symbol in index.html */
export const icon = (name) => svg("svg", { class: "icon", "aria-hidden": "true" }, svg("use", { href: `#${name}` }));

/**
 * @param {Child | Child[]} content
 * @param {() => unknown} onclick
 * @param {Record<string, unknown>} [properties]
 */
export const button = (content, onclick, properties = {}) =>
  h("button", { type: "button", onclick, ...properties }, content);

/** @param {() => unknown} onclick */
export const closer = (onclick) => button(icon("cross"), onclick, { class: "quiet close", "aria-label": "Close" });

/**
 * @param {[value: string, label: string][]} choices
 * @param {string} chosen
 */
export const options = (choices, chosen) =>
  choices.map(([value, label]) => h("option", { value, selected: value === chosen }, label));

/** @param {string} id of an element in index.html */
export const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/**
 * @param {ParentNode} parent
 * @param {string} selector
 */
export const all = (parent, selector) => /** @type {HTMLElement[]} */ ([...parent.querySelectorAll(selector)]);

/**
 * @param {EventTarget | null} target
 * @param {string} selector
 */
export const closest = (target, selector) =>
  target instanceof Element ? /** @type {HTMLElement | null} */ (target.closest(selector)) : null;

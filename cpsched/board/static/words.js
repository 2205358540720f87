// Numbers and names as people read them.

const NUMBERS = new Intl.NumberFormat("en", { maximumFractionDigits: 2 });
const SHORT_NUMBERS = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 3 });
const LISTS = new Intl.ListFormat("en-GB");

/** @param {number} value */
export const number = (value) => NUMBERS.format(value).replace("-", "−");

/** @param {number} value */
export const shortNumber = (value) => (value < 1000 ? number(value) : SHORT_NUMBERS.format(value));

/** @param {number} value */
export const signed = (value) => (value > 0 ? "+" : "") + number(value);

/**
 * @param {number} amount
 * @param {string} noun
 */
export const count = (amount, noun, plural = `${noun}s`) => `${number(amount)} ${amount === 1 ? noun : plural}`;

/** @param {string[]} names */
export const listing = (names) =>
  LISTS.format(names.length > 3 ? [...names.slice(0, 2), `${names.length - 2} more`] : names);

/** @param {string} text */
export const capital = (text) => text.charAt(0).toUpperCase() + text.slice(1);

/**
 * The form in which text is searched.
 * @param {string} text
 */
export const plain = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase().trim();

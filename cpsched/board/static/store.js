// The server's state as this tab last heard it, and the one queue through which it is changed.

import { toast } from "./messages.js";
import { ask, Refusal, Unreachable } from "./server.js";

/** @import {State} from "./types.js" */
/** @typedef {keyof State | "connection" | "selection" | "filter" | "view" | "hand" | "page"} Topic */

const BUSY_POLL = 200; // milliseconds, while a search runs or a plan is saved
const IDLE_POLL = 800;

/** @type {State} */
const NOTHING = {
  input: null,
  outline: null,
  plan: null,
  notice: null,
  search: null,
  undo: "",
  redo: "",
  saving: null,
};

export const state = { ...NOTHING };
export const connection = { isLost: false, actions: 0 };

/** @type {{topics: Topic[], listener: () => void}[]} */
const watchers = [];
/** @type {Promise<unknown>} */
let queue = Promise.resolve();

/**
 * Listeners are called in the order in which they were added.
 * @param {Topic[]} topics
 * @param {() => void} listener
 */
export function watch(topics, listener) {
  watchers.push({ topics, listener });
}

/** @param {...Topic} topics */
export function tell(...topics) {
  for (const watcher of watchers) if (watcher.topics.some((topic) => topics.includes(topic))) watcher.listener();
}

/** @param {Record<keyof State, unknown> | null} answer in which a number stands for a part that has not changed */
function take(answer) {
  /** @type {Topic[]} */
  const changed = [];
  for (const part of /** @type {(keyof State)[]} */ (Object.keys(NOTHING))) {
    const value = (answer ?? NOTHING)[part];
    const isLarge = part === "outline" || part === "plan";
    if (typeof value === "number" || value === state[part]) continue;
    if (!isLarge && JSON.stringify(value) === JSON.stringify(state[part])) continue;
    Object.assign(state, { [part]: value });
    changed.push(part);
  }
  tell(...changed);
}

/** @param {boolean} isLost */
function noteConnection(isLost) {
  if (connection.isLost !== isLost) {
    connection.isLost = isLost;
    tell("connection");
  }
}

/**
 * Requests take turns, so that an older state never replaces a newer.
 * @param {string} name
 * @param {object} body
 */
function request(name, body) {
  const turn = queue.then(async () => {
    const known = [state.outline, state.plan, state.notice].flatMap((part) => part?.serial ?? []);
    try {
      take(await ask(name, { plan: state.plan?.serial, input: state.input?.serial, known, ...body }));
      noteConnection(false);
    } catch (error) {
      noteConnection(error instanceof Unreachable);
      throw error;
    }
  });
  queue = turn.catch(() => {});
  return turn;
}

export const refresh = () => request("look", {}).catch(report);

/** @param {unknown} error */
export function report(error) {
  if (error instanceof Refusal) toast(error.message, { isError: true });
  else if (!(error instanceof Unreachable)) throw error;
}

/**
 * Has the server do something. Rejects if it refuses.
 * @param {string} name of a function in `actions.py`
 * @param {object} [body]
 */
export async function attempt(name, body = {}) {
  connection.actions += 1;
  tell("connection");
  try {
    await request(name, body);
  } catch (error) {
    await refresh();
    throw error;
  } finally {
    connection.actions -= 1;
    tell("connection");
  }
}

/**
 * The same, and a refusal is shown.
 * @param {string} name
 * @param {object} [body]
 * @returns {Promise<boolean>} whether it was done
 */
export async function act(name, body = {}) {
  try {
    await attempt(name, body);
    return true;
  } catch (error) {
    if (error instanceof Unreachable) toast(error.message, { isError: true });
    report(error);
    return false;
  }
}

/**
 * Asks about the current plan or input.
 * @param {string} name of a function in `questions.py`
 * @param {object} [body]
 * @returns {Promise<any>} null if there is no answer, or the plan has changed since
 */
export async function question(name, body = {}) {
  const asked = { plan: state.plan?.serial, input: state.input?.serial };
  try {
    const answer = await ask(name, { ...asked, ...body });
    return asked.input === state.input?.serial && (asked.plan === state.plan?.serial || isSearching()) ? answer : null;
  } catch (error) {
    if (!(error instanceof Refusal && error.isOutdated)) report(error);
    return null;
  }
}

export const isSearching = () => Boolean(state.search?.is_running);

/** The server looks at the files whenever it is asked, so this is also how a saved spreadsheet is noticed. */
export function keepPolling() {
  let last = performance.now();
  let isWaiting = false;
  setInterval(async () => {
    const pause = isSearching() || state.saving?.state === "saving" ? BUSY_POLL : IDLE_POLL;
    if (isWaiting || document.hidden || performance.now() < last + pause) return;
    isWaiting = true;
    await refresh().finally(() => {
      isWaiting = false;
      last = performance.now();
    });
  }, BUSY_POLL / 4);
}

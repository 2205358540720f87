// Files that are dropped on the page, or chosen in a dialog.

import { h } from "./dom.js";
import { choose, clearToast, toast } from "./messages.js";
import { currentPage, go } from "./navigation.js";
import { Refusal, upload } from "./server.js";
import { act, state } from "./store.js";
import { listing } from "./words.js";

/**
 * @param {string} action that takes the files
 * @param {File[]} files
 * @param {object} [more]
 */
export async function sendFiles(action, files, more = {}) {
  toast(`Reading ${listing(files.map((file) => file.name))}…`);
  try {
    const batch = await upload(files);
    const isDone = await act(action, { batch, ...more });
    if (isDone) clearToast();
    return isDone;
  } catch (error) {
    const cause = "The file could not be sent. Is it larger than the limit, or has the board ended?";
    toast(error instanceof Refusal ? error.message : cause, { isError: true });
    return false;
  }
}

/**
 * @param {File[]} files
 * @param {string} [name] of the folder that they came in
 */
export async function openFiles(files, name) {
  if (await sendFiles("open_input", files, { name })) go("input");
}

/** @param {File[]} files */
export async function openPlan(files) {
  if (await sendFiles("open_plan", files)) go("plan");
}

/**
 * A button that opens the system's dialog.
 * @param {string} label
 * @param {(files: File[]) => unknown} onChosen
 * @param {{multiple?: boolean, class?: string, name?: string}} [more]
 */
export function fileButton(label, onChosen, more = {}) {
  const input = h("input", { type: "file", class: "unseen", multiple: more.multiple, "aria-label": more.name });
  input.addEventListener("change", () => {
    const files = [...(input.files ?? [])];
    input.value = "";
    if (files.length) onChosen(files);
  });
  return h("label", { class: `button ${more.class ?? ""}` }, label, input);
}

/** @param {FileSystemDirectoryEntry} folder */
async function filesIn(folder) {
  const reader = folder.createReader();
  /** @type {() => Promise<FileSystemEntry[]>} a browser hands over only so many at a time */
  const next = () => new Promise((resolve, reject) => reader.readEntries(resolve, reject));
  const entries = [];
  for (let some = await next(); some.length; some = await next()) entries.push(...some);
  const wanted = entries.filter((entry) => entry.isFile && !/^[.~]/.test(entry.name));
  /** @type {(entry: FileSystemEntry) => Promise<File>} */
  const read = (entry) =>
    new Promise((resolve, reject) => /** @type {FileSystemFileEntry} */ (entry).file(resolve, reject));
  return Promise.all(wanted.map(read));
}

/** @param {DataTransfer} dropped */
async function takeDrop(dropped) {
  const entry = dropped.items.length === 1 ? dropped.items[0].webkitGetAsEntry() : null;
  const folder = entry?.isDirectory ? /** @type {FileSystemDirectoryEntry} */ (entry) : null;
  const files = folder ? await filesIn(folder) : [...dropped.files];
  if (!state.input || currentPage() === "start") return openFiles(files, folder?.name);
  const newer = {
    label: "A newer version of this input",
    about: "Or a further table, or its settings. The plan stays, and can be mended.",
    value: () => sendFiles("update_input", files),
  };
  const plan = {
    label: "A plan for this input",
    about: "It replaces the plan; Undo brings that back.",
    value: () => openPlan(files),
  };
  const other = {
    label: "Another input",
    about: "This one is closed, with all of it saved.",
    value: () => openFiles(files, folder?.name),
  };
  const answers = [...(state.input.is_copy ? [newer] : []), ...(state.plan && files.length === 1 ? [plan] : []), other];
  const chosen = await choose(
    `What is ${listing(files.map((file) => file.name))}?`,
    /** @type {typeof other[]} */ (answers),
  );
  return chosen?.();
}

export function acceptDrops() {
  const hasFiles = (/** @type {DragEvent} */ event) => event.dataTransfer?.types.includes("Files");
  document.addEventListener("dragover", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    document.body.classList.add("dropping");
  });
  document.addEventListener("dragleave", (event) => event.relatedTarget || document.body.classList.remove("dropping"));
  document.addEventListener("drop", (event) => {
    document.body.classList.remove("dropping");
    if (!hasFiles(event) || !event.dataTransfer) return;
    event.preventDefault();
    takeDrop(event.dataTransfer);
  });
}

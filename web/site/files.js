// The page's files: those that the user brings in by dialog or drop, and those that go out as downloads.

import * as page from "./page.js";
import * as storage from "./storage.js";

/** The program has at most 4 GB, and holds a file several times over while it reads it. */
const MOST_BYTES = 256 * 2 ** 20;
const MOST_FILES = 1000;
const STORE = "files";

/** @type {Map<string, Uint8Array>} */
const files = new Map();
/**
 * Unsaved work may name the files that came with it, so they are kept here for as long as there is any.
 * @type {IDBDatabase | undefined}
 */
let database;
/** @type {Set<string>} */
const stored = new Set();
/** @type {string[] | undefined} */
let chosen;
/** @type {string[]} */
let dropped = [];

/**
 * @template T
 * @param {IDBRequest<T>} request
 * @returns {Promise<T>}
 */
function result(request) {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

export async function restore() {
  try {
    const opening = indexedDB.open("muster", 1);
    opening.onupgradeneeded = () => opening.result.createObjectStore(STORE, { keyPath: "path" });
    database = await result(opening);
    const table = database.transaction(STORE, "readwrite").objectStore(STORE);
    if (!storage.hasUnsavedWork()) table.clear();
    for (const { path, bytes } of await result(table.getAll())) {
      files.set(path, bytes);
      stored.add(path);
    }
  } catch {
    // Where storage is refused, the editor says that it can keep no copy.
  }
}

/**
 * @param {string} path
 * @param {Uint8Array} bytes
 */
function keep(path, bytes) {
  files.set(path, bytes);
  stored.delete(path);
}

/** Call it before unsaved work is stored. */
export function store() {
  if (!storage.hasUnsavedWork()) stored.clear();
  const transaction = database?.transaction(STORE, "readwrite");
  for (const [path, bytes] of files) {
    if (!stored.has(path)) transaction?.objectStore(STORE).put({ path, bytes });
    stored.add(path);
  }
  // Left to itself it commits only when the page is idle again, and a reload may come first.
  transaction?.commit();
}

/** @param {string} path */
export function read(path) {
  return files.get(path);
}

/** @param {string} path */
export function size(path) {
  return files.get(path)?.length;
}

export function paths() {
  return [...files.keys()];
}

/**
 * @param {string} path
 * @param {Uint8Array} bytes They lie in the program's memory.
 */
export function download(path, bytes) {
  const copy = bytes.slice();
  keep(path, copy);
  const link = document.createElement("a");
  link.download = path.slice(path.lastIndexOf("/") + 1);
  link.href = URL.createObjectURL(new Blob([copy], { type: "application/octet-stream" }));
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** @typedef {{ path: string, file: File }} Offered */

/**
 * Takes all of them or none, and returns their paths.
 * @param {() => Promise<Offered[]>} list
 */
async function bringIn(list) {
  try {
    const offered = await list();
    if (offered.reduce((sum, { file }) => sum + file.size, 0) > MOST_BYTES) {
      throw new Error(`they are over the limit of ${MOST_BYTES / 2 ** 20} MB`);
    }
    const contents = await Promise.all(offered.map(({ file }) => file.arrayBuffer()));
    // Unsaved work may name a file of the same name that came earlier.
    let folder = "";
    for (let copy = 2; offered.some(({ path }) => files.has(folder + path)); copy++) folder = `${copy}/`;
    offered.forEach(({ path }, index) => keep(folder + path, new Uint8Array(contents[index])));
    return offered.map(({ path }) => folder + path);
  } catch (error) {
    page.ask(`The files cannot be read: ${error instanceof Error ? error.message : error}`, "Close", page.showPicture);
    return [];
  }
}

/**
 * With all that is in the folders among them.
 * @param {FileSystemEntry[]} entries
 */
async function listEntries(entries) {
  /** @type {Offered[]} */
  const offered = [];
  for (let entry; (entry = entries.pop());) {
    if (entry.name.startsWith(".")) continue;
    if (entry.isFile) {
      const file = await new Promise(/** @type {FileSystemFileEntry} */ (entry).file.bind(entry));
      offered.push({ path: entry.fullPath.slice(1), file });
    } else {
      const reader = /** @type {FileSystemDirectoryEntry} */ (entry).createReader();
      for (let batch; (batch = await new Promise(reader.readEntries.bind(reader))).length > 0;) entries.push(...batch);
    }
    if (offered.length > MOST_FILES) throw new Error(`there are more than ${MOST_FILES}`);
  }
  return offered;
}

/** @param {FileList | null} list */
function listFiles(list) {
  return [...(list ?? [])].map((file) => ({ path: file.name, file }));
}

const chooser = /** @type {HTMLInputElement} */ (document.getElementById("chooser"));

/** @param {string} accept */
export function choose(accept) {
  chosen = undefined;
  Object.assign(chooser, { accept, value: "" });
  try {
    chooser.showPicker();
  } catch {
    // A frame from another site may only click.
    chooser.click();
  }
}

export function takeChosen() {
  return chosen;
}

export function takeDropped() {
  return dropped.splice(0);
}

chooser.addEventListener("change", async () => (chosen = await bringIn(async () => listFiles(chooser.files))));
chooser.addEventListener("cancel", () => (chosen = []));
// If the browser has refused to open its dialog, it says nothing.
addEventListener("pointerdown", () => (chosen ??= chooser.value ? undefined : []), true);

addEventListener("dragover", (event) => event.preventDefault());
addEventListener("drop", async (event) => {
  event.preventDefault();
  const transfer = /** @type {DataTransfer} */ (event.dataTransfer);
  const entries = [...transfer.items].flatMap((item) => item.webkitGetAsEntry() ?? []);
  const hasFolder = entries.some((entry) => entry.isDirectory);
  dropped = await bringIn(async () => (hasFolder ? listEntries(entries) : listFiles(transfer.files)));
});

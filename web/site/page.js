// What the page shows besides the program's picture, and its link. All text goes in as text, never as HTML.

import { noteAddress } from "./storage.js";

/** @type {(id: string) => any} */
const element = (id) => document.getElementById(id);
/** @type {HTMLCanvasElement} */
const picture = element("picture");

/** A public screen has nobody to press a button. */
const RESTART_AFTER_MS = 10_000;
/** @type {Record<string, string>} */
const PREPARING = {
  en: "Preparing the scene…",
  de: "Die Szene wird vorbereitet …",
  es: "Preparando la escena…",
  fr: "Préparation de la scène…",
};

const parameters = () => [location.search, location.hash].flatMap((part) => [...new URLSearchParams(part.slice(1))]);
/** @param {string[]} names */
const parameter = (...names) => parameters().find(([name]) => names.includes(name))?.[1];

export function linkParameters() {
  return parameters().flat();
}

/** @param {string | undefined} bundledName */
export function setLink(bundledName) {
  const kept = parameters().filter(([name]) => ["lang", "language", "mute"].includes(name));
  const link = new URL(location.pathname, location.href);
  link.search = String(new URLSearchParams(bundledName ? [["scene", bundledName], ...kept] : kept));
  history.replaceState(null, "", link);
  noteAddress();
}

/** @param {string} title */
export function setTitle(title) {
  document.title = title;
}

export function isTouched() {
  return matchMedia("(pointer: coarse)").matches;
}

export function isEmbedded() {
  return window !== window.top;
}

/** @param {string} text */
export function log(text) {
  console.info("%s", text);
}

let hasStopped = false;

/**
 * @param {string} message
 * @param {{ cause?: string, label?: string, action?: () => void }} [more]
 */
function cover(message, { cause = "", label = "", action } = {}) {
  if (hasStopped) return;
  element("cover").hidden = false;
  element("progress").hidden = Boolean(action);
  element("message").textContent = message;
  Object.assign(element("cause"), { textContent: cause.slice(0, 2000), hidden: !cause });
  Object.assign(element("action"), { textContent: label, hidden: !action, onclick: action });
}

/**
 * @param {string} message
 * @param {number} [share] Of the whole, if that is known.
 */
export function showProgress(message, share) {
  cover(message);
  if (share === undefined) element("progress").removeAttribute("value");
  else element("progress").value = share;
}

export function showPreparing() {
  showProgress(PREPARING[parameter("lang", "language") ?? ""] ?? PREPARING.en);
}

export function showPicture() {
  element("cover").hidden = !hasStopped;
  if (!isEmbedded()) picture.focus();
}

/**
 * @param {string} message
 * @param {string} label
 * @param {() => void} action
 */
export function ask(message, label, action) {
  cover(message, { label, action });
}

/**
 * The first reason stays, since later ones follow from it.
 * @param {string} message
 * @param {string} [cause]
 */
export function stop(message, cause) {
  const reload = () => location.reload();
  cover(message, { cause, label: "Reload", action: reload });
  hasStopped = true;
  document.exitPointerLock?.();
  if (document.fullscreenElement) document.exitFullscreen();
  if (parameter("public") !== undefined) setTimeout(reload, RESTART_AFTER_MS);
}

/** @param {string} cause */
export function fail(cause) {
  stop("Muster has stopped. A large scene may need more memory than a browser gives. Unsaved work is kept.", cause);
}

/** @param {string} cause */
export function refuseLink(cause) {
  const action = () => (setLink(undefined), location.replace(location.pathname));
  cover("This link cannot be opened.", { cause, label: "To the start screen", action });
}

/**
 * @param {string} ending
 * @param {string} note
 */
export function share(ending, note) {
  const link = new URL(location.pathname + ending, location.href);
  element("link").value = link.href;
  element("share-note").textContent = note || "The link itself holds the run. Nothing is uploaded.";
  element("copy").textContent = "Copy";
  element("share").showModal();
  element("link").select();
}

element("copy").addEventListener("click", () => {
  element("link").select();
  // Unlike the newer clipboard, this also works in a frame and without HTTPS.
  if (document.execCommand("copy")) element("copy").textContent = "Copied";
});
element("share").addEventListener("close", () => picture.focus());

let hasLostPointerLock = false;
let hasLostFullScreen = false;

export function takeLostPointerLock() {
  const hasLost = hasLostPointerLock;
  hasLostPointerLock = false;
  return hasLost;
}

export function takeLostFullScreen() {
  const hasLost = hasLostFullScreen;
  hasLostFullScreen = false;
  return hasLost;
}

for (const type of ["pointerlockchange", "pointerlockerror"]) {
  document.addEventListener(type, () => (hasLostPointerLock = !document.pointerLockElement));
}
document.addEventListener("fullscreenchange", () => (hasLostFullScreen = !document.fullscreenElement));

picture.addEventListener("webglcontextlost", () =>
  stop("The browser has taken the graphics card away from this page. Reload it to go on; unsaved work is kept."),
);
addEventListener("error", ({ error }) => error instanceof WebAssembly.RuntimeError && fail(String(error)));
// A link that differs only after the # does not load the page again by itself.
addEventListener("hashchange", () => location.reload());

// The program would keep every key and every turn of the wheel from the browser.
addEventListener(
  "keydown",
  (event) => {
    const isShortcut = (event.ctrlKey || event.metaKey) && /^([lprtw\d=+-]|Tab)$/i.test(event.key);
    if (isShortcut || ["F6", "F12"].includes(event.code)) event.stopPropagation();
  },
  true,
);
addEventListener("wheel", (event) => isEmbedded() && !document.hasFocus() && event.stopPropagation(), true);

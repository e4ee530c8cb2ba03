// Unsaved work and best results, which outlast the page. A browser may refuse all storage, as in a course page's frame.

const PREFIX = "muster:/";
const RESUMED = "muster:resumed";

/**
 * @template T
 * @param {() => T} use
 * @returns {T | undefined}
 */
function ifAllowed(use) {
  try {
    return use();
  } catch {
    return undefined;
  }
}

/** @param {string} key */
export function read(key) {
  return ifAllowed(() => localStorage.getItem(key));
}

/**
 * @param {string} key
 * @param {string} text
 */
export function write(key, text) {
  localStorage.setItem(key, text);
}

/** @param {string} key */
export function remove(key) {
  ifAllowed(() => localStorage.removeItem(key));
}

export function keys() {
  return ifAllowed(() => Object.keys(localStorage).filter((key) => key.startsWith(PREFIX))) ?? [];
}

export function hasUnsavedWork() {
  return keys().some((key) => key.startsWith(`${PREFIX}unsaved/`));
}

/** @param {string} key */
export function setResumed(key) {
  ifAllowed(() => sessionStorage.setItem(RESUMED, key));
}

export function resumed() {
  const [navigation] = /** @type {PerformanceNavigationTiming[]} */ (performance.getEntriesByType("navigation"));
  return navigation?.type === "reload" ? ifAllowed(() => sessionStorage.getItem(RESUMED)) : undefined;
}

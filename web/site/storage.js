// Unsaved work and best results, which outlast the page. A browser may refuse all storage, as in a course page's frame.

const PREFIX = "muster:/";
const RESUMED = "muster:resumed";

/** That of what is open. The user may have typed another since. */
let ownAddress = location.href;

export function noteAddress() {
  ownAddress = location.href;
}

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
  ifAllowed(() => sessionStorage.setItem(RESUMED, JSON.stringify({ key, address: ownAddress })));
}

/** The work to go on with after a reload, unless the address has come to name something else. */
export function resumed() {
  const [navigation] = /** @type {PerformanceNavigationTiming[]} */ (performance.getEntriesByType("navigation"));
  const { key, address } = ifAllowed(() => JSON.parse(sessionStorage.getItem(RESUMED) ?? "{}")) ?? {};
  const isTheSame = address === location.href || location.search + location.hash === "";
  return navigation?.type === "reload" && isTheSame ? key : undefined;
}

// How fast the ship's crowd runs in the browser, how much memory the page takes, and how long it ever stands still.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { DIST, serve } from "./tests/site.js";

const SCENE = process.argv[2] ?? "cruise-ship";
const WATCHED_MS = 60_000;

/** @param {number} bytes */
const megabytes = (bytes) => `${(bytes / 1e6).toFixed(1)} MB`;

const files = readdirSync(DIST, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
const sizes = files.map((file) => gzipSync(readFileSync(join(file.parentPath, file.name))).length);
console.log(`the site, compressed: ${megabytes(sizes.reduce((sum, size) => sum + size))}`);

const site = await serve();
try {
  // A link that is refused leaves the program loaded, with no window.
  const idle = await (await site.tab()).open("?scene=?");
  const { summary, seconds } = await idle.summary(`?scene=${SCENE}`);
  const times = (summary.time_s / seconds).toFixed(1);
  console.log(
    `${SCENE}, with its start-up: ${summary.time_s.toFixed(0)} s in ${seconds.toFixed(1)} s, ${times} times real time`,
  );
  await idle.close();

  const tab = await (await site.tab()).open(`?scene=${SCENE}`);
  const longest = await tab.page.evaluate(async (watchedMs) => {
    let longest = 0;
    const note = (/** @type {PerformanceEntry} */ task) => (longest = Math.max(longest, task.duration));
    new PerformanceObserver((tasks) => tasks.getEntries().forEach(note)).observe({ type: "longtask" });
    await new Promise((resume) => setTimeout(resume, watchedMs));
    return longest;
  }, WATCHED_MS);
  const bytes = megabytes(await tab.programBytes());
  console.log(`after a minute in the window: ${bytes} of memory; the longest task took ${longest.toFixed(0)} ms`);
} finally {
  await site.close();
}

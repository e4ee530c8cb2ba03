// Checks the browser, fetches the program and starts it.

import * as background from "./background.js";
import * as files from "./files.js";
import * as page from "./page.js";
import init from "./muster.js";

const MEGABYTE = 1e6;

function hasWebGL2() {
  const context = document.createElement("canvas").getContext("webgl2");
  context?.getExtension("WEBGL_lose_context")?.loseContext();
  return context !== null;
}

/** @returns {Promise<WebAssembly.Module>} */
async function fetchProgram() {
  const response = await fetch(new URL("muster.wasm.gzip", import.meta.url));
  if (!response.ok || !response.body) throw new Error(`the server answered ${response.status} ${response.statusText}`);
  const total = Number(response.headers.get("Content-Length"));
  let loaded = 0;
  const counter = new TransformStream({
    transform(chunk, output) {
      loaded += chunk.length;
      const megabytes = [loaded, total].filter(Boolean).map((bytes) => (bytes / MEGABYTE).toFixed(1));
      page.showProgress(`${megabytes.join(" / ")} MB`, total ? loaded / total : undefined);
      output.enqueue(chunk);
    },
  });
  const program = response.body.pipeThrough(counter).pipeThrough(new DecompressionStream("gzip"));
  return WebAssembly.compileStreaming(new Response(program, { headers: { "Content-Type": "application/wasm" } }));
}

/**
 * A browser that imitates a phone gives the imitated pixel ratio, but the true pixels. The program would draw its panels
 * too large, so it is left to work the pixels out from the ratio, as it does in browsers that do not tell them.
 */
async function distrustImitatedPixels() {
  /** @type {ResizeObserverEntry[]} */
  const [{ devicePixelContentBoxSize, contentRect }] = await new Promise((resolve) => {
    new ResizeObserver((entries, observer) => (observer.disconnect(), resolve(entries))).observe(document.body);
  });
  if (Math.abs(devicePixelContentBoxSize?.[0].inlineSize - contentRect.width * devicePixelRatio) > 2) {
    Reflect.deleteProperty(ResizeObserverEntry.prototype, "devicePixelContentBoxSize");
  }
}

async function start() {
  page.showProgress("");
  try {
    const [program] = await Promise.all([fetchProgram(), files.restore(), distrustImitatedPixels()]);
    page.showPreparing();
    const exports = await init({ module_or_path: program });
    background.start(exports.run_background_work, page.fail);
  } catch (error) {
    page.stop("Muster could not be loaded. Check the connection, and try again.", String(error));
  }
}

if (!hasWebGL2()) {
  page.stop(
    "Muster needs WebGL2, which this browser lacks or has switched off. " +
      "Turn on hardware acceleration in its settings, or try another browser.",
  );
} else if (!background.canSuspend) {
  page.ask(
    "This browser is too old to calculate in the background. The page would stand still while a scene loads " +
      "or a chart is made, which can take minutes. Please update it.",
    "Start anyway",
    start,
  );
} else {
  start();
}

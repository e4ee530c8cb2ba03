// The built site on loopback, in headless Chromium.

import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { chromium } from "playwright-core";

export const DIST = join(import.meta.dirname, "../dist");
export const PICTURES = process.env.MUSTER_PICTURES ?? join(import.meta.dirname, "../../target/web-pictures");
export const PHONE = { viewport: { width: 390, height: 780 }, deviceScaleFactor: 2, hasTouch: true, isMobile: true };
const PATIENCE_MS = 180_000;

/** With the README's own server, which sends no special headers. */
export async function serve() {
  const server = spawn("python3", ["-u", "-m", "http.server", "0", "--bind", "127.0.0.1", "--directory", DIST], {
    stdio: ["ignore", "pipe", "ignore"],
  });
  const [line] = await once(server.stdout, "data");
  const origin = `http://127.0.0.1:${/port (\d+)/.exec(String(line))[1]}`;
  const browser = await chromium.launch({
    executablePath: process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim(),
    args: ["--disable-quic"],
  });
  return {
    origin,
    /** A browser profile of its own, with one tab. */
    async tab(options = {}) {
      const context = await browser.newContext({ viewport: { width: 1280, height: 720 }, ...options });
      context.setDefaultTimeout(PATIENCE_MS);
      return new Tab(await context.newPage(), origin);
    },
    async close() {
      await browser.close();
      server.kill();
    },
  };
}

export class Tab {
  lines = [];
  errors = [];
  requests = [];

  constructor(page, origin) {
    Object.assign(this, { page, origin });
    page.on("console", (line) => {
      // Bevy logs its errors as styled lines.
      (line.type() === "error" || line.text().startsWith("%cERROR") ? this.errors : this.lines).push(line.text());
    });
    page.on("pageerror", (error) => this.errors.push(String(error)));
    page.on("request", (request) => this.requests.push(`${request.method()} ${request.url()}`));
  }

  /** Waits for the picture, or for a message in its place. */
  async open(link) {
    await this.page.goto(new URL(link, this.origin).href);
    return this.settled();
  }

  async settled() {
    await this.page.waitForFunction(() => document.querySelector("#cover[hidden], #action:not([hidden])"));
    await this.frames();
    return this;
  }

  frames(count = 4) {
    return this.page.evaluate(async (count) => {
      while (count-- > 0) await new Promise(requestAnimationFrame);
    }, count);
  }

  async click(x, y) {
    await this.page.mouse.move(x, y);
    await this.frames(2);
    await this.page.mouse.down();
    await this.frames(2);
    await this.page.mouse.up();
    await this.frames();
  }

  async tap(x, y) {
    await this.page.touchscreen.tap(x, y);
    await this.frames(6);
  }

  async drag(from, to) {
    await this.page.mouse.move(...from);
    await this.frames(2);
    await this.page.mouse.down();
    for (const share of [0, 0.5, 1]) {
      await this.page.mouse.move(...from.map((start, axis) => start + share * (to[axis] - start)));
      await this.frames(2);
    }
    await this.page.mouse.up();
    await this.frames();
  }

  async press(...keys) {
    for (const key of keys) {
      await this.page.keyboard.press(key);
      await this.frames();
    }
  }

  /** Returns the name and the path of what an action downloads. */
  async download(action) {
    const [download] = await Promise.all([this.page.waitForEvent("download"), action()]);
    const name = download.suggestedFilename();
    const path = `${await download.path()}-${name}`;
    await download.saveAs(path);
    return { name, path };
  }

  async until(isMet) {
    for (const deadline = Date.now() + PATIENCE_MS; !(await isMet()); await this.frames()) {
      if (Date.now() > deadline) throw new Error(`gave up waiting for ${isMet}`);
    }
  }

  /** What stands in place of the picture. */
  message() {
    return this.page.locator("#cover").innerText();
  }

  snap(name) {
    mkdirSync(PICTURES, { recursive: true });
    return this.page.screenshot({ path: join(PICTURES, `${name}.png`), scale: "css" });
  }

  /** Runs what a link names to its end, with no picture, in a program that has no window. */
  summary(link) {
    return this.page.evaluate(async (link) => {
      const program = await import(new URL("muster.js", document.querySelector("script").src));
      const { search, hash } = new URL(link, location.href);
      const parameters = [search, hash].flatMap((part) => [...new URLSearchParams(part.slice(1))].flat());
      const began = performance.now();
      const summary = JSON.parse(program.summary_of_link(parameters));
      return { summary, seconds: (performance.now() - began) / 1000 };
    }, link);
  }

  /** A program's memory never shrinks, so this is its peak. */
  programBytes() {
    return this.page.evaluate(async () => {
      const program = await import(new URL("muster.js", document.querySelector("script").src));
      return (await program.default()).memory.buffer.byteLength;
    });
  }

  /** As from the desktop, with names and texts. */
  async drop(files) {
    await this.page.evaluate((files) => {
      const dataTransfer = new DataTransfer();
      Object.entries(files).forEach(([name, text]) => dataTransfer.items.add(new File([text], name)));
      dispatchEvent(new DragEvent("drop", { dataTransfer }));
    }, files);
  }

  async titled(words) {
    await this.until(async () => (await this.page.title()).includes(words));
    await this.frames();
  }

  /** In the same profile. */
  async another() {
    return new Tab(await this.page.context().newPage(), this.origin);
  }

  close() {
    return this.page.context().close();
  }
}

/** What the desktop's program prints for `muster run … --json`, and its warnings. */
export function runOnDesktop(...words) {
  const { stdout, stderr } = spawnSync(process.env.MUSTER ?? "muster", ["run", ...words, "--json"], {
    encoding: "utf8",
  });
  if (!stdout) throw new Error(stderr);
  return { summary: JSON.parse(stdout), warnings: stderr };
}

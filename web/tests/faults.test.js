// Each fault gets a plain message.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { deflateSync } from "node:zlib";
import { serve } from "./site.js";

const site = await serve();
after(site.close);

async function messageAfter(prepare, link = "?scene=one-room") {
  const tab = await site.tab();
  await prepare(tab.page);
  const message = await (await tab.open(link)).message();
  await tab.close();
  return message;
}

test("no WebGL2", async () => {
  const without = (page) => page.addInitScript(() => (HTMLCanvasElement.prototype.getContext = () => null));
  assert.match(await messageAfter(without), /needs WebGL2/);
});

test("a program that is missing, or cut short", async () => {
  for (const answer of [{ status: 404 }, { body: Buffer.from([0x1f, 0x8b, 8, 0]) }]) {
    const spoil = (page) => page.route("**/*.gzip", (route) => route.fulfill(answer));
    assert.match(await messageAfter(spoil), /could not be loaded/);
  }
});

test("a browser that cannot work in the background is told so, and may start all the same", async () => {
  const tab = await site.tab();
  await tab.page.addInitScript(() => delete WebAssembly.Suspending);
  assert.match(await (await tab.open("?scene=one-room")).message(), /too old/);
  await tab.page.getByText("Start anyway").click();
  await tab.titled("One room");
  await tab.close();
});

test("a browser that refuses all storage still runs", async () => {
  const tab = await site.tab();
  await tab.page.addInitScript(() => {
    const get = () => {
      throw new DOMException("Access is denied", "SecurityError");
    };
    ["localStorage", "sessionStorage", "indexedDB"].forEach((name) => Object.defineProperty(window, name, { get }));
  });
  await tab.open("?scene=one-room");
  await tab.press("F5", "o");
  await tab.click(500, 300);
  await tab.snap("no-storage");
  assert.equal((await tab.download(() => tab.press("Control+s"))).name, "one-room.ron");
  assert.deepEqual(tab.errors, []);
  await tab.close();
});

test("a lost context", async () => {
  const tab = await (await site.tab()).open("?scene=one-room");
  await tab.page.evaluate(() => picture.getContext("webgl2").getExtension("WEBGL_lose_context").loseContext());
  await tab.page.getByText("taken the graphics card away").waitFor();
  await tab.snap("lost-context");
  await Promise.all([tab.page.waitForEvent("load"), tab.page.getByRole("button", { name: "Reload" }).click()]);
  assert.ok(await (await tab.settled()).page.locator("#cover").isHidden());
  await tab.close();
});

test("a bad link names its fault, stays text, and leads to the start screen", async () => {
  const packed = (text) => `#run=${deflateSync(text).toString("base64url")}`;
  const markup = "<img src=x onerror=alert(1)>";
  const tab = await site.tab();
  for (const [link, cause] of [
    [packed("(version: 1, scene: Whole(Scene(version: 1)))").slice(0, -9), "damaged or cut short"],
    [`#run=${"A".repeat(500_000)}`, "more than a link may"],
    [packed(" ".repeat(5_000_000)), "more than a link may"],
    [packed("(version: 7)"), "version 1, not 7"],
    ["?scene=one-rom", "one-room"],
    ["?scene=one-room&seed=three", "'three'"],
    ["?scene=one-room&camera=drone", "there is no camera `drone`"],
    [`?scene=${encodeURIComponent(markup)}`, markup],
  ]) {
    await tab.page.goto("about:blank");
    const message = await (await tab.open(link)).message();
    assert.ok(message.includes("This link cannot be opened") && message.includes(cause), message);
  }
  await tab.snap("bad-link");
  assert.equal(await tab.page.locator("img").count(), 1);
  await tab.page.getByText("To the start screen").click();
  await tab.titled("Cruise ship");

  await tab.open(`?scene=one-room&set=${encodeURIComponent(`name="${markup}"`)}`);
  assert.equal(await tab.page.title(), `Muster: ${markup}`);
  assert.deepEqual(tab.errors, []);
  await tab.close();
});

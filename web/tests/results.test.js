import assert from "node:assert/strict";
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { DIST, runOnDesktop, serve } from "./site.js";

const site = await serve();
after(site.close);

test("the site is at most 15 MB, as a server sends it that compresses nothing", () => {
  const sizes = readdirSync(DIST, { recursive: true }).map((name) => statSync(join(DIST, name)).size);
  assert.ok(sizes.reduce((sum, size) => sum + size) <= 15e6);
});

test("one seed gives the desktop's summary, with its state hash", async () => {
  // A link that is refused leaves the program loaded, with no window.
  const tab = await (await site.tab()).open("?scene=?");
  const models = ["social-force", "panic", "floor-field", "disc", "flow"];
  for (const { scene, ...flags } of [
    ...models.map((model) => ({ scene: "two-boats", model, people: 80, seed: 5 })),
    { scene: "two-corridors", seed: 11 },
    { scene: "gallery", seed: "18446744073709551557" },
    { scene: "cruise-ship", duration: 60 },
    { scene: "museum-fire", duration: 30 },
  ]) {
    const words = Object.entries(flags).map(([name, value]) => `--${name}=${value}`);
    const { summary } = await tab.summary(`?${new URLSearchParams({ scene, ...flags })}`);
    assert.deepEqual(summary, runOnDesktop(scene, ...words).summary, `${scene} ${words}`);
  }
});

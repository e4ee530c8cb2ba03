// What a student or a visitor does. Places on the screen are those of a page of 1280x720, or of the phone.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { PHONE, runOnDesktop, serve } from "./site.js";

const site = await serve();
after(site.close);

const FIXTURES = join(import.meta.dirname, "../../tests/fixtures");
const SHARE = [1235, 703];
const text = (download) => readFileSync(download.path, "utf8");
const replayOf = (tab) => tab.download(() => tab.press("Control+s"));

/** Every one must end with no error in the console, and with nothing asked of any server but the site's own files. */
function using(name, options, use) {
  test(name, async () => {
    const tab = await site.tab(options);
    try {
      await use(tab);
      assert.deepEqual(tab.errors, []);
      const own = new RegExp(`^GET (blob:)?${site.origin}/`);
      assert.deepEqual(
        tab.requests.filter((request) => !own.test(request)),
        [],
      );
    } finally {
      await tab.close();
    }
  });
}

async function share(tab) {
  await tab.click(...SHARE);
  const link = await tab.page.getByLabel("The link").inputValue();
  await tab.page.getByText("Close").click();
  return link;
}

/** The desktop warns if it does not reach the state that the replay was saved in. */
function replayedOnDesktop(replay) {
  const { summary, warnings } = runOnDesktop(replay.path);
  assert.doesNotMatch(warnings, /computed differently/);
  return summary;
}

async function drawRoom(tab) {
  await tab.press("l");
  await tab.click(630, 39);
  await tab.press("r");
  await tab.drag([350, 200], [750, 500]);
  await tab.press("d");
  await tab.click(750, 350);
  await tab.press("c");
  await tab.click(500, 350);
}

using("the start screen opens the museum, and goes on drawing while that loads", {}, async (tab) => {
  await tab.page.goto(site.origin);
  await tab.page.locator("#progress").waitFor();
  await tab.snap("loading");
  await tab.settled();
  await tab.snap("start");
  await tab.click(560, 228);
  let pictures = 0;
  await tab.until(async () => ++pictures && (await tab.page.title()) === "Muster: Museum");
  assert.ok(pictures > 1, "the page stood still");
  assert.match(tab.page.url(), /\?scene=museum$/);
  await tab.frames();
  await tab.snap("museum");
});

using("a lesson's slider changes the run, and its chart is made and downloaded", {}, async (tab) => {
  await tab.open("?scene=faster-is-slower&paused");
  assert.match(await share(tab), /\?scene=faster-is-slower$/);
  await tab.drag([125, 534], [250, 534]);
  await tab.until(async () => (await share(tab)).includes("#run="));
  assert.match(text(await replayOf(tab)), /speed: Fixed\(6\.5\)/);

  await tab.press("Space");
  await tab.click(135, 656);
  await tab.snap("lesson-begun");
  await tab.until(() => tab.lines.some((line) => line.includes("Time to empty")));
  await tab.snap("lesson");
  const names = [];
  tab.page.on("download", (download) => names.push(download.suggestedFilename()));
  const table = await tab.download(() => tab.click(578, 489));
  assert.ok(text(table).split("\n").length > 7, text(table));
  await tab.until(() => names.length === 2);
  assert.deepEqual(names, ["faster-is-slower-1.csv", "faster-is-slower-1.svg"]);
});

using("two runs stand side by side, and a picture of them is downloaded", {}, async (tab) => {
  await tab.open("?scene=two-corridors&versus-set=seed=4&overlay=trails");
  await tab.frames(60);
  await tab.snap("two-runs");
  const picture = readFileSync((await tab.download(() => tab.press("F2"))).path);
  assert.deepEqual([picture.readUInt32BE(16), picture.readUInt32BE(20)], [1280, 720]);
  assert.ok(picture.length > 100_000, "it is blank");
});

using("the visitor walks, and the walk plays the same on the desktop", {}, async (tab) => {
  await tab.open("?scene=cruise-ship");
  await tab.press("3");
  await tab.page.keyboard.down("w");
  await tab.frames(30);
  await tab.page.keyboard.up("w");
  await tab.snap("walking");
  const replay = await replayOf(tab);
  const places = [...text(replay).matchAll(/MoveVisitor.*?position: \((.*?), (.*?)\)/g)].map((it) => it.slice(1));
  const [first, last] = [places[0], places.at(-1)];
  assert.ok(Math.hypot(last[0] - first[0], last[1] - first[1]) > 0.3, `from ${first} to ${last}`);
  assert.equal(replayedOnDesktop(replay).people, 1200);
});

using("a room is drawn, outlasts a reload, and is downloaded, run and shared", {}, async (tab) => {
  await tab.open("?scene=one-room");
  await drawRoom(tab);
  await tab.page.reload();
  await tab.settled();
  await tab.snap("editor");
  const scene = await tab.download(() => tab.press("Control+s"));
  const { summary } = runOnDesktop(scene.path);
  assert.deepEqual([scene.name, summary.people, summary.evacuated], ["untitled.ron", 90, 90]);
  assert.deepEqual(await tab.page.evaluate(() => localStorage.length), 1);

  await tab.press("F5");
  await tab.titled("untitled");
  await tab.press("b");
  await tab.click(600, 250);
  await tab.frames(20);
  const [link, replay] = [await share(tab), await replayOf(tab)];
  const blocked = replayedOnDesktop(replay);
  assert.notEqual(blocked.state_hash, summary.state_hash);

  const other = await (await site.tab()).open(link);
  await other.snap("shared");
  assert.equal(replayedOnDesktop(await replayOf(other)).state_hash, blocked.state_hash);
  await other.close();
});

using("a link comes before unsaved work, and may be copied from a page's source", {}, async (tab) => {
  await tab.open("?scene=one-room&amp;people=7&amp;Seed=3&amp;lang=it");
  assert.match(text(await replayOf(tab)), /seed: 3,/);
  const link = await share(tab);
  await drawRoom(tab);
  await tab.page.evaluate((link) => history.replaceState(null, "", link), link);
  await tab.page.reload();
  await tab.settled();
  assert.equal(replayedOnDesktop(await replayOf(tab)).people, 7);
});

using("two tabs that go on from the same unsaved work each keep their own", {}, async (tab) => {
  await tab.open("?scene=one-room");
  await drawRoom(tab);
  const other = await (await tab.another()).open("/");
  await other.snap("unsaved");
  await other.click(640, 86);
  for (const [each, x] of [
    [other, 450],
    [tab, 600],
  ]) {
    await each.page.bringToFront();
    await each.press("o");
    await each.click(x, 300);
  }
  assert.equal(await tab.page.evaluate(() => new Set(Object.values(localStorage)).size), 2);
});

using("files come in by the dialog and by a drop, with what they include", {}, async (tab) => {
  await tab.open("?scene=one-room&paused");
  tab.page.on("filechooser", (chooser) => chooser.setFiles(join(FIXTURES, "plans/room.dxf")));
  await tab.frames();
  await tab.press("Control+o");
  await tab.until(async () => {
    await tab.frames();
    await tab.snap("import");
    await tab.press("Enter");
    return (await tab.page.title()).includes("Muster: room");
  });
  const expected = runOnDesktop(join(FIXTURES, "plans/room.dxf")).summary.state_hash;
  assert.equal(replayedOnDesktop(await replayOf(tab)).state_hash, expected);

  const hall = `Scene(version: 1, name: "Halle Süd", floors: [Floor(parts: [Part(include: "a part.ron")],
    exits: [Exit(name: "Out", area: Rect(0, 0, 1, 1))], crowds: [Crowd(area: Rect(2, 2, 7, 5), count: 13)])])`;
  await tab.drop({ "hall.ron": hall });
  await tab.until(() => tab.lines.some((line) => /a part\.ron.*drop it together/s.test(line)));
  await tab.snap("missing-file");
  await tab.drop({ "a part.ron": "Part(walkable: [Rect(0, 0, 7.3, 5.1)])", "hall.ron": hall });
  await tab.titled("Halle Süd");

  // Unsaved work still has the file that it includes after a reload.
  await tab.press("F5", "o");
  await tab.click(600, 350);
  await tab.page.reload();
  await tab.settled();
  await tab.press("F5");
  await tab.titled("Halle Süd");
  assert.equal(replayedOnDesktop(await replayOf(tab)).evacuated, 13);
});

using("sound begins with the first touch, and not under mute", {}, async (tab) => {
  await tab.page.addInitScript(() => {
    const start = AudioBufferSourceNode.prototype.start;
    AudioBufferSourceNode.prototype.start = function (when) {
      window.loudest = this.buffer.getChannelData(0).reduce((a, b) => Math.max(a, b), window.loudest ?? 0);
      start.call(this, when);
    };
  });
  const loudest = () => tab.page.evaluate(() => window.loudest);
  await tab.open("?scene=one-room&camera=follow&mute");
  await tab.press("x");
  await tab.frames(10);
  assert.equal(await loudest(), undefined);
  await tab.open("?scene=one-room&camera=follow");
  await tab.frames(10);
  assert.equal(await loudest(), undefined);
  await tab.press("x");
  await tab.until(async () => (await loudest()) > 0.01);
});

using("it runs in a frame of a course page, and leaves that where it is", {}, async (tab) => {
  const frame = `<iframe src="/?scene=herding&lang=fr" width="900" height="560" allow="fullscreen"></iframe>`;
  const body = `<link rel="icon" href="data:,"><h1>Week 3</h1>${frame}<p style="height: 2000px">`;
  await tab.page.route("**/course", (route) => route.fulfill({ contentType: "text/html", body }));
  await tab.page.goto(`${site.origin}/course`);
  await tab.page.frameLocator("iframe").locator("#cover").waitFor({ state: "hidden" });
  await tab.snap("embedded");
  await tab.page.mouse.move(600, 250);
  await tab.page.mouse.wheel(0, 100);
  await tab.until(() => tab.page.evaluate(() => scrollY > 0));
});

using("on a phone, a lesson is chosen and a drill is walked by touch", PHONE, async (tab) => {
  await tab.open("/");
  await tab.snap("phone-start");
  await tab.tap(110, 309);
  await tab.tap(200, 390);
  await tab.titled("Faster is slower");
  await tab.snap("phone-lesson");

  await tab.open("?scene=hostel-at-night");
  await tab.tap(195, 742);
  const before = await tab.snap("phone-drill");
  await tab.tap(195, 520);
  await tab.frames(40);
  assert.notDeepEqual(await tab.snap("phone-drill-later"), before);
});

using("a link makes a public screen in another language, which takes no files", PHONE, async (tab) => {
  await tab.open("?scene=cruise-ship&public&lang=de&utm_source=poster");
  await tab.drop({ "other.ron": "nonsense" });
  await tab.frames(10);
  await tab.snap("phone-public");
  assert.deepEqual(
    tab.lines.filter((line) => line.includes("other.ron")),
    [],
  );
});

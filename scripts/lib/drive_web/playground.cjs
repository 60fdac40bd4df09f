// The editor, its links and its downloads.
const assert = require("node:assert/strict");
const fs = require("node:fs");
const { PNG } = require("pngjs");
const { link, linkedFile, shot, isPressed, until, count, green, red, loudest, drag, click, withControl, started } = require("./actions.cjs");

// Positions in a window of 1280×720 with no message. The panel is drawn on a canvas, so it has no selectors.
const BOLT_AREA = { x: 150, y: 250, width: 500, height: 260 };
const AT = {
  caster: [153, 382],
  export: [165, 64],
  more: [1238, 119],
  load: [1205, 145],
  glowWidth: [1090, 222],
  widest: [1170, 222],
  glowWidthNumber: [1200, 222],
  firstBar: [1054, 213],
  error: { x: 910, y: 132, width: 360, height: 30 },
};

async function load(page, name, contents) {
  const chooser = page.waitForEvent("filechooser");
  await click(page, AT.more);
  await click(page, AT.load);
  await (await chooser).setFiles({ name, mimeType: "text/plain", buffer: Buffer.from(contents) });
}

async function copiedLink(page) {
  await page.evaluate(() => navigator.clipboard.writeText(""));
  await page.click("#copy");
  return page.evaluate(() => navigator.clipboard.readText());
}

async function open(page, address) {
  await page.goto(address);
  await started(page);
  if (await page.isVisible("#close")) await page.click("#close");
}

async function styles(page, index) {
  await page.goto(index);
  await started(page);
  await shot(page, "playground");
  assert.match(linkedFile(await copiedLink(page)), /layers/);

  await page.goto(index + link("style", "(look: (core_width: 5))"));
  await until("a link turns on reduced flashing", () => isPressed(page, "#reduced"));
  await page.click("#close");

  // A browser has its own shader compiler, so each kind of drawing gets a turn.
  for (const [name, style, matches] of [
    ["pixel art", 'look: (glow_color: "#0f0", core_color: "#0f0"), pixels: (size: 4)', green],
    ["a flat bolt", 'look: (flat: true, core_width: 12, glow_width: 30, glow_color: "#f00")', red],
    ["a hard core with keys", 'base: "void", look: (along: (glow_gradient: [(0, "#0f0"), (1, "#0f4")]))', green],
    ["a grown bolt", 'base: "grown", animation: (sustain: 1), look: (glow_color: "#f00")', red],
    ["Additive", 'look: (blend: Additive, glow_color: "#0f0")', green],
    ["Alpha", 'look: (blend: Alpha, glow_color: "#f00")', red],
    ["Max", 'look: (blend: Max, glow_color: "#0f0")', green],
  ]) {
    await open(page, index + link("style", `(${style})`));
    await until(`${name} draws`, async () => (await count(page, BOLT_AREA, matches)) > 1500);
    await shot(page, name);
  }
}

async function files(page) {
  const [narrow, linked] = [await count(page, BOLT_AREA, green), () => linkedFile(page.url())];
  await drag(page, AT.glowWidth, AT.widest);
  await until("a slider changes the picture", async () => (await count(page, BOLT_AREA, green)) > 2 * narrow);
  await until("the link follows it", () => /glow_width:2\d\d/.test(linked()));
  const tuned = linked();

  const download = page.waitForEvent("download");
  await withControl(page, "s");
  assert.equal((await download).suggestedFilename(), "my.lightning.ron");
  const saved = fs.readFileSync(await (await download).path());
  await withControl(page, "z");
  await until("Ctrl+Z undoes the drag", () => linked() !== tuned);
  await load(page, "my.lightning.ron", saved);
  await until("a saved file loads again", () => linked() === tuned);
  await load(page, "broken.lightning.ron", "(branches: (chance: 30))");
  await until("a broken file is refused", async () => (await count(page, AT.error, red)) > 1000);
  await shot(page, "refused");
  assert.equal(linked(), tuned);

  await drag(page, AT.caster, [450, 130]);
  await until("the caster can be dragged", async () => (await count(page, { x: 420, y: 105, width: 60, height: 50 }, (r, g) => g > 120)) > 300);
}

async function sound(page, index) {
  await open(page, index + link("effect", '(layers: [(name: "hum", play: Sound(kind: Hum), duration: 600)])'));
  await page.click("header strong");
  await until("an effect hums once the page has been clicked", async () => (await loudest(page)) > 0.01);
  await page.keyboard.press("m", { delay: 600 });
  await until("M mutes it, also after a click on the header", async () => (await loudest(page)) === 0 && (await isPressed(page, "#muted")));
}

async function links(page, index) {
  const message = page.locator("#message");
  await open(page, index + link("style", '(look: (glow_color: "#0f0"))'));
  await click(page, AT.glowWidthNumber);
  await withControl(page, "a");
  await page.evaluate(() => navigator.clipboard.writeText("-5"));
  await withControl(page, "v");
  await until("a pasted value with an error has no link", async () => (await copiedLink(page)) === "" && /no link.*glow_width/.test(await message.textContent()));

  for (const [fragment, why] of [
    [link("style", '(look: (glow_color: "<img src=x>"))'), "<img src=x>"],
    [link("effect", '(layers: [(name: "bolt", play: Strike())])').slice(0, -8), "could not be read"],
    [`#effect=${"A".repeat(40000)}`, "32768"],
  ]) {
    await page.goto(index + fragment);
    await until(`a bad link says ${why}`, async () => (await message.textContent()).includes(why));
    assert.equal(await message.locator("*").count(), 0);
  }
  await shot(page, "bad link");
}

async function effects(page, index) {
  const spell = '(layers: [(name: "a: b", play: Lightning, duration: 0.1, style: (animation: (lifetime: 0.1), look: (glow_color: "#f00")))])';
  await open(page, index + link("effect", spell));
  await until("a link holds an effect", async () => linkedFile(await copiedLink(page)).includes('"a: b"'));
  const downloads = {};
  page.on("download", (file) => (downloads[file.suggestedFilename()] = file.path()));
  await click(page, AT.export);
  await until("Export downloads three files", () => Object.keys(downloads).length === 3);
  const [sheet, json, gif] = await Promise.all(["sheet.png", "sheet.json", "animation.gif"].map(async (name) => fs.readFileSync(await downloads[name])));
  fs.writeFileSync("out/web-check/sheet.png", sheet);
  const { data, width } = PNG.sync.read(sheet);
  assert(data.filter((red, at) => at % 4 === 0 && red > 200 && data[at + 3] > 100).length > 1000, "the sheet has the bolt");
  assert.equal(JSON.parse(json).meta.size.w, width);
  assert.equal(gif.subarray(0, 3).toString(), "GIF");

  await drag(page, AT.firstBar, [AT.firstBar[0] + 60, AT.firstBar[1]]);
  await until("a layer is dragged on the timeline", () => linkedFile(page.url()).includes("delay"));
  const edited = linkedFile(page.url());
  await page.evaluate(() => document.querySelector("canvas").getContext("webgl2").getExtension("WEBGL_lose_context").loseContext());
  await page.getByText("Try again").click();
  await page.waitForLoadState();
  await started(page);
  await until("a reload after a lost context keeps the work", async () => linkedFile(await copiedLink(page)) === edited);
  assert(await page.evaluate(() => Object.values(localStorage).some((draft) => draft.includes("delay"))));
}

module.exports = async (page, site) => {
  for (const part of [styles, files, sound, links, effects]) await part(page, `${site}/index.html`);
};

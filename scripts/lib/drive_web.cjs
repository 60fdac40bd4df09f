// Uses the site as a visitor would, and fails on any error in the browser's console.
const assert = require("node:assert/strict");
const fs = require("node:fs");
const http = require("node:http");
const path = require("node:path");
const { chromium } = require("playwright-core");
const { PNG } = require("pngjs");

const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css" };
const TIMEOUT = 1000 * (process.env.PATIENCE_SECONDS ?? 90);
const VIEWPORT = { width: 1280, height: 720 };
// Positions in the window, which has this size. The panel is drawn on a canvas, so it has no selectors.
const BOLT_AREA = { x: 150, y: 170, width: 780, height: 320 };
const AT = {
  leftEnd: [121, 322],
  tesla: [529, 578],
  save: [968, 194],
  load: [1012, 194],
  glowWidth: [988, 512],
  widest: [1062, 512],
  status: { x: 950, y: 205, width: 325, height: 20 },
};

const server = http.createServer((request, response) => {
  const file = path.join("out/web", path.normalize(new URL(request.url, "http://127.0.0.1").pathname));
  if (!fs.existsSync(file) || !fs.statSync(file).isFile()) return response.writeHead(404).end();
  const body = fs.readFileSync(file);
  const type = TYPES[path.extname(file)] ?? "application/octet-stream";
  response.writeHead(200, { "Content-Type": type, "Content-Length": body.length }).end(body);
});

const link = (preset) => `#style=${Buffer.from(preset).toString("base64url")}`;
const linkedStyle = (page) => Buffer.from(page.url().split("#style=")[1] ?? "", "base64url").toString();
const frames = (page, count) =>
  page.evaluate(async (count) => {
    while (count--) await new Promise(requestAnimationFrame);
  }, count);

async function until(what, condition) {
  for (const deadline = Date.now() + TIMEOUT; !(await condition()); ) {
    assert(Date.now() < deadline, `never happened: ${what}`);
    await new Promise((resume) => setTimeout(resume, 200));
  }
  console.log(`ok: ${what}`);
}

async function count(page, clip, matches, path) {
  const { data } = PNG.sync.read(await page.screenshot({ clip, path }));
  let found = 0;
  for (let at = 0; at < data.length; at += 4) found += matches(data[at], data[at + 1], data[at + 2]);
  return found;
}
const green = (r, g, b) => g > 80 && g > 2 * r && g > 2 * b;
const red = (r, g, b) => r > 80 && r > 2 * g && r > 2 * b;
const blue = (r, g, b) => b > 110 && b > 1.4 * r;

// The largest sample that the page hands to the browser in its next few blocks of sound.
const loudest = (page) =>
  page.evaluate(
    () =>
      new Promise((resolve) => {
        const { copyToChannel } = AudioBuffer.prototype;
        let [peak, blocks] = [0, 0];
        AudioBuffer.prototype.copyToChannel = function (samples, ...rest) {
          peak = samples.reduce((peak, sample) => Math.max(peak, Math.abs(sample)), peak);
          if (++blocks === 6) finish(peak);
          return copyToChannel.call(this, samples, ...rest);
        };
        const timer = setTimeout(() => finish(NaN), 20000);
        function finish(result) {
          clearTimeout(timer);
          AudioBuffer.prototype.copyToChannel = copyToChannel;
          resolve(result);
        }
      }),
  );

// A software renderer is slow, so each part of a gesture gets frames of its own.
async function drag(page, from, to) {
  for (const action of [() => page.mouse.move(...from), () => page.mouse.down(), () => page.mouse.move(...to), () => page.mouse.up()]) {
    await action();
    await frames(page, 2);
  }
}

// To egui, a press that lasts several slow frames is no click.
async function click(page, position) {
  await page.mouse.move(...position);
  await frames(page, 2);
  await page.mouse.click(...position);
}

async function load(page, name, contents) {
  const chooser = page.waitForEvent("filechooser");
  await click(page, AT.load);
  await (await chooser).setFiles({ name, mimeType: "text/plain", buffer: Buffer.from(contents) });
}

async function playground(page, site) {
  const shot = (name) => page.screenshot({ path: `out/web-check/${name}.png` });
  await page.goto(`${site}/index.html`);
  await until("the playground draws", async () => (await count(page, BOLT_AREA, blue)) > 3000);
  await shot("playground");

  await page.goto(`${site}/index.html${link("(look: (core_width: 5))")}`);
  await until("a link turns on reduced flashing", async () => /reduced flashing/.test(await page.textContent("#message")));

  // A browser has its own shader compiler, so each kind of drawing gets a turn.
  for (const [name, style, matches] of [
    ["pixel art", 'look: (glow_color: "#0f0", core_color: "#0f0"), pixels: (size: 4)', green],
    ["a flat bolt", 'look: (flat: true, core_width: 12, glow_width: 30, glow_color: "#f00")', red],
    ["a hard core with keys", 'base: "void", look: (along: (glow_color: [(0, "#0f0"), (1, "#0f4")]))', green],
    ["a grown bolt", 'base: "grown", animation: (hold: 1), look: (glow_color: "#f00")', red],
    ["Additive", 'look: (blend: Additive, glow_color: "#0f0")', green],
    ["Alpha", 'look: (blend: Alpha, glow_color: "#f00")', red],
    ["Max", 'look: (blend: Max, glow_color: "#0f0")', green],
  ]) {
    await page.goto(`${site}/index.html${link(`(${style})`)}`);
    await until(`${name} draws`, async () => (await count(page, BOLT_AREA, matches)) > 3000);
    await shot(name.replaceAll(" ", "-"));
  }

  const narrow = await count(page, BOLT_AREA, green);
  await drag(page, AT.glowWidth, AT.widest);
  await until("a slider changes the picture", async () => (await count(page, BOLT_AREA, green)) > 2 * narrow);
  await until("the link follows it", () => /glow_width:2\d\d/.test(linkedStyle(page)));
  const [tuned, tunedLink] = [linkedStyle(page), page.url()];

  const download = page.waitForEvent("download");
  await click(page, AT.save);
  assert.equal((await download).suggestedFilename(), "my.lightning.ron");
  const saved = fs.readFileSync(await (await download).path());
  await click(page, AT.tesla);
  await until("the gallery picks a style", () => linkedStyle(page).includes("#b84dff"));

  await load(page, "broken.lightning.ron", "(branches: (chance: 30))");
  await until("a broken file is refused", async () => (await count(page, AT.status, red)) > 30);
  await shot("refused");
  assert(linkedStyle(page).includes("#b84dff"));
  await load(page, "my.lightning.ron", saved);
  await until("a saved file loads again", () => linkedStyle(page) === tuned);

  await page.goto("about:blank");
  await page.goto(tunedLink);
  await until("a link restores its style", async () => (await count(page, BOLT_AREA, green)) > 2 * narrow);
  const corner = { x: 420, y: 50, width: 60, height: 50 };
  await drag(page, AT.leftEnd, [450, 75]);
  await until("an end can be dragged", async () => (await count(page, corner, (r, g) => g > 120)) > 300);

  await until("the bolt hums once the page has been clicked", async () => (await loudest(page)) > 0.01);
  await page.keyboard.press("m", { delay: 600 });
  await until("M mutes it", async () => (await loudest(page)) === 0);

  const message = page.locator("#message");
  for (const [fragment, why] of [[link('(look: (glow_color: "<img src=x>"))'), "<img src=x>"], [`#style=${"A".repeat(9000)}`, "8192"]]) {
    await page.goto(`${site}/index.html${fragment}`);
    await until(`a bad link says ${why}`, async () => (await message.textContent()).includes(why));
    assert.equal(await message.locator("*").count(), 0);
    await until("and has the default style", async () => (await count(page, BOLT_AREA, blue)) > 3000);
  }
  await shot("bad-link");
}

async function demo(page) {
  const cavern = { x: 300, y: 110, width: 800, height: 520 };
  const beam = (r, g, b) => b > 170 && b > 1.3 * r && b > 1.2 * g;
  await page.getByText("Play the demo").click();
  await page.locator("#loading").waitFor({ state: "hidden" });
  await frames(page, 3);
  // Any key takes over from the autopilot, which would fire by itself.
  await page.keyboard.press("x", { delay: 600 });
  await frames(page, 3);
  assert((await count(page, cavern, beam)) < 1000, "it holds its fire");
  await page.keyboard.down("Space");
  await until("the demo fires on Space", async () => (await count(page, cavern, beam, "out/web-check/demo.png")) > 1500);
}

async function main() {
  await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
  const site = `http://127.0.0.1:${server.address().port}`;
  const browser = await chromium.launch({
    executablePath: process.env.CHROMIUM,
    args: ["--use-angle=swiftshader", "--enable-unsafe-swiftshader", "--disable-background-networking"],
  });
  const errors = [];
  const page = await browser.newPage({ viewport: VIEWPORT });
  try {
    page.setDefaultTimeout(TIMEOUT);
    page.on("pageerror", (error) => errors.push(error.message));
    // Bevy prints its errors through `console.log`.
    page.on("console", (line) => (line.type() === "error" || /ERROR|GL_INVALID/.test(line.text())) && errors.push(line.text()));
    await playground(page, site);
    await demo(page);

    await page.addInitScript(() => (HTMLCanvasElement.prototype.getContext = () => null));
    await page.goto(`${site}/index.html`);
    await until("it says so where there is no WebGL2", async () => (await page.textContent("#message")).includes("WebGL2"));
  } catch (error) {
    await page.screenshot({ path: "out/web-check/failure.png" });
    throw error;
  } finally {
    errors.forEach((error) => console.error(`in the console: ${error}`));
    await browser.close();
    server.close();
  }
  assert.equal(errors.length, 0, "the console has errors");
  console.log("The site works.");
}

main().catch((error) => {
  console.error(error);
  process.exit(1);
});

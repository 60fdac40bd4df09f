// Looks at a page, and works it as a visitor does.
const assert = require("node:assert/strict");
const { PNG } = require("pngjs");

const TIMEOUT = 1000 * (process.env.PATIENCE_SECONDS ?? 90);

const link = (kind, file) => `#${kind}=${Buffer.from(file).toString("base64url")}`;
const linkedFile = (address) => Buffer.from(address.split(/#\w+=/)[1] ?? "", "base64url").toString();
const shot = (page, name) => page.screenshot({ path: `out/web-check/${name.replaceAll(" ", "-")}.png` });
const isPressed = async (page, button) => (await page.getAttribute(button, "aria-pressed")) === "true";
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
  await frames(page, 3);
}

// bevy_egui forgets a modifier that is pressed and released within one frame.
async function withControl(page, key) {
  await page.keyboard.down("Control");
  await frames(page, 2);
  await page.keyboard.press(key);
  await frames(page, 3);
  await page.keyboard.up("Control");
}

async function started(page) {
  await page.locator("#loading").waitFor({ state: "hidden" });
  await frames(page, 4);
}

module.exports = { TIMEOUT, link, linkedFile, shot, isPressed, frames, until, count, green, red, blue, loudest, drag, click, withControl, started };

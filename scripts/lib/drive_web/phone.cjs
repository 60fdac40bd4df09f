// A shared link and the demo, on a phone.
const assert = require("node:assert/strict");
const { link, linkedFile, shot, isPressed, frames, until, count, green, started } = require("./actions.cjs");

// Positions in a window of 390×800 with no message.
const STAGE = { x: 0, y: 80, width: 390, height: 300 };
const GLOW_WIDTH = [[190, 562], [275, 562]];

async function touch(page, steps) {
  page.touches ??= await page.context().newCDPSession(page);
  for (const [type, point] of steps) {
    await page.touches.send("Input.dispatchTouchEvent", { type, touchPoints: point ? [{ x: point[0], y: point[1] }] : [] });
    await frames(page, 3);
  }
}
const hold = (page, from, to) => touch(page, [["touchStart", from], ["touchMove", from], ["touchMove", to]]);
const lift = (page) => touch(page, [["touchEnd"]]);
const swipe = (page, from, to) => hold(page, from, to).then(() => lift(page));

// The ship flies up the screen, and nothing else at the sides is as pale as its hull.
async function demo(page) {
  await page.getByRole("link", { name: "Demo" }).tap();
  await page.waitForURL(/spaceship/);
  await started(page);
  const pale = (r, g, b) => r > 150 && g > 160 && b > 175;
  for (const [side, x, from, to] of [["left", 30, 380, 10], ["right", 280, 10, 380]]) {
    await hold(page, [from, 400], [to, 400]);
    await until(`a finger flies the ship to the ${side}`, async () => (await count(page, { x, y: 450, width: 80, height: 210 }, pale)) > 80);
    await shot(page, "phone demo");
    await lift(page);
  }
  await page.tap("#reduced");
  await frames(page, 3);
  assert(await isPressed(page, "#reduced"));
}

module.exports = async (page, site) => {
  await page.goto(`${site}/index.html${link("style", '(look: (glow_color: "#0f0"))')}`);
  await started(page);
  await shot(page, "phone with message");
  const [message, canvas] = await Promise.all(["aside", "canvas"].map((it) => page.locator(it).boundingBox()));
  assert(message.y + message.height <= canvas.y + 1, "the message covers nothing");
  assert.equal(await page.evaluate(() => document.querySelector("header").scrollWidth), 390);
  await page.tap("#close");
  await page.tap("#reduced");
  await until("a button ends reduced flashing", async () => !(await isPressed(page, "#reduced")));
  await until("the bolt is in view above the panel", async () => (await count(page, STAGE, green)) > 500);
  await shot(page, "phone");
  await swipe(page, ...GLOW_WIDTH);
  await until("a finger moves a slider", () => /glow_width:2\d\d/.test(linkedFile(page.url())));
  await page.touchscreen.tap(150, 459);
  await frames(page, 3);
  await page.touchscreen.tap(150, 459);
  await until("a text field opens the keyboard", () => page.evaluate(() => document.activeElement.matches("input")));
  const nearTop = { x: 150, y: 90, width: 80, height: 50 };
  await swipe(page, [66, 215], [190, 110]);
  await until("a finger drags the caster", async () => (await count(page, nearTop, green)) > 200);
  await demo(page);
};

// A shared link, opened on a phone.
const assert = require("node:assert/strict");
const { link, linkedFile, shot, isPressed, frames, until, count, green, started } = require("./actions.cjs");

// Positions in a window of 390×800 with no message.
const STAGE = { x: 0, y: 80, width: 390, height: 300 };
const GLOW_WIDTH = [[190, 547], [290, 547]];

async function swipe(page, from, to) {
  const session = await page.context().newCDPSession(page);
  for (const [type, point] of [["touchStart", from], ["touchMove", from], ["touchMove", to], ["touchEnd"]]) {
    await session.send("Input.dispatchTouchEvent", { type, touchPoints: point ? [{ x: point[0], y: point[1] }] : [] });
    await frames(page, 3);
  }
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
  const nearTop = { x: 150, y: 90, width: 80, height: 50 };
  await swipe(page, [66, 215], [190, 110]);
  await until("a finger drags the caster", async () => (await count(page, nearTop, green)) > 200);
};

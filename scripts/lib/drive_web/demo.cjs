// The demo, and the settings that both pages share. The browser prefers reduced motion.
const assert = require("node:assert/strict");
const { isPressed, frames, until, count, started } = require("./actions.cjs");

const CAVERN = { x: 300, y: 110, width: 800, height: 520 };
const beam = (r, g, b) => b > 170 && b > 1.3 * r && b > 1.2 * g;

module.exports = async (page, site) => {
  const press = async (key) => {
    await page.keyboard.press(key, { delay: 600 });
    await frames(page, 3);
  };
  await page.goto(`${site}/spaceship.html`);
  await started(page);
  await page.evaluate(() => addEventListener("keydown", (event) => (window.lastKey = event), { capture: true }));
  for (const key of ["Control+r", "F5", "Shift+Tab"]) {
    await press(key);
    assert(!(await page.evaluate(() => lastKey.defaultPrevented)) && (await isPressed(page, "#reduced")), `${key} is the browser's`);
  }
  assert(await page.evaluate(() => !!document.activeElement.closest("header")), "the keyboard reaches the header");
  await page.click("header strong");
  await press("r");
  await press("m");

  // Any other key takes over from the autopilot, which would fire by itself.
  await press("x");
  await until("it holds its fire", async () => (await count(page, CAVERN, beam)) < 1000);
  await page.keyboard.down("Space");
  await until("the demo fires on Space", async () => (await count(page, CAVERN, beam, "out/web-check/demo.png")) > 1500);
  await page.keyboard.up("Space");

  await page.getByRole("link", { name: "Playground" }).click();
  await page.waitForURL(/index/);
  await started(page);
  await until("the other page remembers both settings", async () => !(await isPressed(page, "#reduced")) && (await isPressed(page, "#muted")));
};

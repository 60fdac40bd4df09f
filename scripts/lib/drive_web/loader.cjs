// Downloads that fail.
const assert = require("node:assert/strict");
const fs = require("node:fs");
const { until } = require("./actions.cjs");

const PROGRAM = "playground.wasm.lzma";
const half = (file) => ({ body: fs.readFileSync(`out/web/${file}`).subarray(0, fs.statSync(`out/web/${file}`).size / 2) });
const script = (answer) => ({ ...answer, contentType: "text/javascript" });

module.exports = async (page, site) => {
  const says = (...words) => async () => {
    const text = await page.textContent("#loading p");
    return words.every((word) => text.includes(word));
  };
  // The test can then skip the wait for a stalled download.
  await page.clock.install();
  for (const [file, answer, cause] of [
    ["page.js", { status: 404 }, "missing"],
    ["page.js", script(half("page.js")), "cut short"],
    ["loader.js", script({ body: "" }), "cut short"],
    ["unpack.js", { status: 404 }, "missing"],
    ["unpack.js", script(half("unpack.js")), "cut short"],
    ["unpack_bg.wasm", half("unpack_bg.wasm"), "cut short"],
    [PROGRAM, { status: 404 }, "404"],
    [PROGRAM, half(PROGRAM), "cut short"],
    [PROGRAM, { body: "" }, "empty"],
    [PROGRAM, { body: "<!doctype html><p>Welcome" }, "web page"],
    [PROGRAM, null, "stalled"],
  ]) {
    await page.route(`**/${file}`, (route) => answer && route.fulfill(answer));
    await page.goto(`${site}/index.html`, { waitUntil: answer ? "load" : "networkidle", timeout: 3000 }).catch(() => {});
    if (!answer) await page.clock.fastForward(31000);
    await until(`${file} is named with the cause "${cause}"`, says(file, cause));
    assert(await page.getByText("Try again").isVisible());
    await page.unrouteAll({ behavior: "ignoreErrors" });
  }
  await page.addInitScript(() => (HTMLCanvasElement.prototype.getContext = () => null));
  await page.getByText("Try again").click();
  await until("it says so where there is no WebGL2", says("WebGL2"));
};

// Uses the site as a visitor would, and fails on any error in the browser's console. Arguments name the parts to run.
const assert = require("node:assert/strict");
const fs = require("node:fs");
const http = require("node:http");
const path = require("node:path");
const { chromium } = require("playwright-core");
const { TIMEOUT, shot } = require("./actions.cjs");

const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css" };
const DESKTOP = { viewport: { width: 1280, height: 720 }, permissions: ["clipboard-read", "clipboard-write"] };
// Each part is a new visitor, with a browser like this.
const PARTS = {
  playground: DESKTOP,
  phone: { viewport: { width: 390, height: 800 }, hasTouch: true, isMobile: true },
  demo: { ...DESKTOP, reducedMotion: "reduce" },
  loader: DESKTOP,
};

const server = http.createServer((request, response) => {
  const file = path.join("out/web", path.normalize(new URL(request.url, "http://127.0.0.1").pathname));
  if (!fs.existsSync(file) || !fs.statSync(file).isFile()) return response.writeHead(404).end();
  const body = fs.readFileSync(file);
  const type = TYPES[path.extname(file)] ?? "application/octet-stream";
  response.writeHead(200, { "Content-Type": type, "Content-Length": body.length }).end(body);
});

async function visit(browser, site, part) {
  const [page, errors] = [await browser.newPage(PARTS[part]), []];
  page.setDefaultTimeout(TIMEOUT);
  // Errors are expected from a failed download, and from a program whose context is lost.
  const note = async (error) => (await page.getByText("Try again").isVisible().catch(() => true)) || part === "loader" || errors.push(error);
  page.on("pageerror", (error) => note(error.message));
  // Bevy prints its errors through `console.log`.
  page.on("console", (line) => (line.type() === "error" || /ERROR|GL_INVALID/.test(line.text())) && note(line.text()));
  try {
    await require(`./${part}.cjs`)(page, site);
  } catch (error) {
    await shot(page, "failure");
    throw error;
  } finally {
    errors.forEach((error) => console.error(`in the console: ${error}`));
    await page.close();
  }
  assert.equal(errors.length, 0, "the console has errors");
}

async function main() {
  await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
  const site = `http://127.0.0.1:${server.address().port}`;
  const browser = await chromium.launch({
    executablePath: process.env.CHROMIUM,
    args: ["--use-angle=swiftshader", "--enable-unsafe-swiftshader", "--disable-background-networking"],
  });
  try {
    for (const part of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS)) await visit(browser, site, part);
  } finally {
    await browser.close();
    server.close();
  }
  console.log("The site works.");
}

main().catch((error) => {
  console.error(error);
  process.exit(1);
});

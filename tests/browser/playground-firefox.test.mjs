// The playground in a stock Firefox, which Puppeteer drives through WebDriver BiDi.
import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { checkExamples } from "./playground-examples.mjs";
import { launchFirefox, root, serve } from "./support.mjs";

const PATIENCE_MILLISECONDS = 90_000;

function says(frame, selector, pattern) {
  const matches = (selector, source) => new RegExp(source).test(document.querySelector(selector)?.textContent);
  return frame.waitForFunction(matches, { polling: 20 }, selector, pattern.source);
}

function hasPixel(x, y, colour) {
  const picture = [...document.querySelectorAll("#stage canvas")].at(-1);
  return String(picture?.getContext("2d").getImageData(x, y, 1, 1).data.slice(0, 3)) === String(colour);
}

function visitor(page) {
  return {
    async run(name) {
      await page.select("#picker", `example=${name}`);
      await says(page, "#status", /Ready/);
      await page.click("#run");
    },
    async answer(line) {
      await says(page, "#status", /Waiting for input/);
      await page.keyboard.type(`${line}\n`);
    },
    untilPixel: (...pixel) => page.waitForFunction(hasPixel, { polling: 20 }, ...pixel),
    async stop() {
      await page.click("#stop");
      await says(page, "#status", /Stopped/);
    },
    async result() {
      await says(page, "#status", /Finished|error|Exited|Did not compile|live/);
      return page.$eval("#output", (output) => output.textContent);
    },
    async usePage(text, reply) {
      const frame = await (await page.$("#stage iframe")).contentFrame();
      await frame.$eval("input", (input) => input.select());
      await frame.type("input", text);
      await says(frame, "body", reply);
    },
  };
}

test("every example runs in Firefox", async (context) => {
  const server = await serve(join(root, "www/dist"), { prefix: "/some/class/" });
  context.after(server.close);
  const browser = await launchFirefox();
  context.after(() => browser.close());
  const page = await browser.newPage();
  const faults = [];
  page.on("pageerror", (fault) => faults.push(fault.message));
  page.setDefaultTimeout(PATIENCE_MILLISECONDS);
  await page.goto(server.url);
  await says(page, "#status", /Ready/);
  await checkExamples(visitor(page));
  assert.deepEqual(faults, []);
});

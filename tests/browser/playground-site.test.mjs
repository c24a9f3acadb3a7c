// The tour and the reference.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { examiner } from "./accessibility.mjs";
import { playgroundTests } from "./playground.mjs";
import { root } from "./support.mjs";

const test = playgroundTests();
const TOMATO = [255, 99, 71];

async function follow(page, name) {
  const [opened] = await Promise.all([page.waitForEvent("popup"), page.getByRole("link", { name }).click()]);
  await opened.getByRole("heading", { level: 1 }).waitFor();
  return opened;
}

async function assertFitsPhone(page) {
  await page.setViewportSize({ width: 390, height: 800 });
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 390);
}

test("each example of the tour opens in the playground, and gives what the tour says", async (playground, page) => {
  const tour = await follow(page, "Tour");
  const examples = await tour.locator("figure").evaluateAll((figures) =>
    figures.map((figure) => ({
      source: figure.querySelector(".example").textContent,
      link: figure.querySelector("a").href,
      result: figure.querySelector(".result")?.textContent,
    })),
  );
  const { examine, found } = examiner(tour);
  await assertFitsPhone(tour);
  await examine("the tour");
  assert.deepEqual(found, []);
  await tour.close();

  assert.ok(examples.length >= 9);
  for (const { source, link, result } of examples) {
    await page.goto(link);
    await playground.says(playground.editor, source.split("\n").at(-1).trim());
    assert.equal((await playground.text()).trimEnd(), source);
    await playground.click("Run");
    assert.equal(await playground.result(), result ?? "");
    if (result === undefined) await playground.untilPixel(80, 100, TOMATO);
  }
});

test("the reference finds names, words and libraries", async (playground, playgroundPage) => {
  const page = await follow(playgroundPage, "Reference");
  const { libraries, entries } = JSON.parse(readFileSync(join(root, "www/generated/reference.json"), "utf8"));
  const search = page.getByRole("searchbox");
  const items = page.getByRole("listitem");
  const summary = page.getByRole("status");
  const { examine, found } = examiner(page);
  await playground.says(summary, `${libraries.length} libraries`);
  assert.equal(await items.count(), libraries.length);

  await page.keyboard.type("map");
  assert.match(await items.first().textContent(), /^\(map .*in every script.*\(scheme base\)/);
  await search.fill("String Append");
  assert.match(await items.first().textContent(), /^\(string-append /);
  await examine("results");
  await search.fill("largest integer divides");
  assert.match(await items.first().textContent(), /^\(gcd /);
  await search.fill("<img src=x> [*");
  assert.equal(await summary.textContent(), "No entries.");

  await search.fill("xcons");
  await page.getByRole("link", { name: "(srfi 1)" }).click();
  const count = entries.filter((entry) => entry.libraries.includes("(srfi 1)")).length;
  await playground.says(summary, `${count} entries in (srfi 1)`);
  await page.getByRole("button", { name: "Show more" }).press("Enter");
  assert.equal(await items.count(), count);
  await page.goBack();
  await playground.says(items.first(), "(xcons ");
  await page.reload();
  await playground.says(items.first(), "(xcons ");
  await assertFitsPhone(page);
  assert.deepEqual(found, []);
});

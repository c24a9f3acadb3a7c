// The site without a network, and across releases. One visitor goes through these tests in order.
import assert from "node:assert/strict";
import { readFileSync, readdirSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { writeRelease } from "../../www/build/release.mjs";
import { Playground } from "./playground.mjs";
import { launchChromium, root, scratchFolder, serve } from "./support.mjs";

const DRAFT = '(display "my draft")';
const dist = join(root, "www/dist");
const hosted = join(scratchFolder(), "site");
const isRelease = (name) => name.startsWith("release-");

/** Hosts the built site as a release whose playground has this title. Gives the release's folder. */
function publish(title) {
  const built = readdirSync(dist).find(isRelease);
  const files = new Map(readdirSync(join(dist, built)).map((name) => [name, readFileSync(join(dist, built, name))]));
  for (const name of readdirSync(dist).filter((name) => name.endsWith(".html"))) {
    const page = readFileSync(join(dist, name), "utf8").replaceAll(`${built}/`, "");
    files.set(name, page.replace("<title>Schwa playground", `<title>${title}`));
  }
  writeRelease(files, readFileSync(join(dist, "service-worker.js"), "utf8").replace(/.*\n/, ""), hosted);
  return readdirSync(hosted).find(isRelease);
}

let browser, context, server, playground, page, first;
before(async () => {
  first = publish("first");
  [browser, server] = await Promise.all([launchChromium(), serve(hosted, { prefix: "/a class/of 2027/" })]);
  context = await browser.newContext();
  context.setDefaultTimeout(90_000);
  page = await context.newPage();
  playground = new Playground(page, server.url);
});
after(async () => {
  await browser.close();
  server.close();
});

/** Runs `action` while the host drops every connection. */
async function withoutHost(action) {
  server.setDown(true);
  await action().finally(() => server.setDown(false));
}

/** Has the browser look for a release, and gives the state in which the new worker ends. */
function update() {
  return page.evaluate(async () => {
    const { installing } = await (await navigator.serviceWorker.ready).update();
    while (!/activated|redundant/.test(installing.state)) await new Promise((go) => (installing.onstatechange = go));
    return installing.state;
  });
}

const storedReleases = () => page.evaluate(async () => (await caches.keys()).map((name) => name.split(" ").at(-1)));

test("after one visit, all of the site works with no host", async () => {
  await playground.open();
  await playground.write(DRAFT);
  await page.waitForFunction(() => navigator.serviceWorker.controller);
  assert.equal(await playground.notice.textContent(), "");
  await withoutHost(async () => {
    await page.goto(`${server.url}reference.html#q=vector-map`);
    await page.getByRole("heading", { name: "vector-map" }).first().waitFor();
    await page.getByRole("link", { name: "Tour" }).click();
    await page.getByRole("link", { name: "Open in the playground" }).first().click();
    await playground.says(playground.editor, /expt 2 100/);
    await playground.open("index.html?from=class");
    assert.equal(await playground.text(), DRAFT);
    await playground.click("Run");
    assert.equal(await playground.result(), "my draft");
  });
});

test("a release that is only half uploaded is not stored", async () => {
  const half = publish("half");
  renameSync(join(hosted, half, "printer.wasm"), join(hosted, "elsewhere"));
  assert.equal(await update(), "redundant");
  renameSync(join(hosted, "elsewhere"), join(hosted, half, "printer.wasm"));
  writeFileSync(join(hosted, "tour.html"), `<script src="${first}/tour.js"></script>`);
  assert.equal(await update(), "redundant");
  await withoutHost(() => playground.open());
  assert.equal(await page.title(), "first");
});

test("an open tab keeps its own release, and is offered the new one", async () => {
  const second = publish("second");
  await page.evaluate(() => document.dispatchEvent(new Event("visibilitychange")));
  await playground.says(playground.notice, /A new release is ready/);
  assert.deepEqual(await storedReleases(), [first, second]);
  // The host no longer has this release's printer.
  await playground.tab("WAT");
  await playground.says(page.locator("#inspector"), /\(module/);

  await withoutHost(async () => {
    await Promise.all([page.waitForEvent("load"), playground.click("Reload")]);
    await playground.says(playground.status, /Ready/);
  });
  assert.equal(await page.title(), "second");
  assert.equal(await playground.text(), DRAFT);
  const fetched = await page.evaluate(() => performance.getEntriesByType("resource").map(({ name }) => name));
  assert.deepEqual([...new Set(String(fetched).match(/release-\w+/g))], [second]);
});

test("a visit gets a new release at once, and unused ones are dropped", { timeout: 180_000 }, async () => {
  const third = publish("third");
  await playground.open();
  assert.equal(await page.title(), "third");
  assert.equal(await playground.text(), DRAFT);
  while (String(await storedReleases()) !== third) await page.evaluate(() => new Promise(requestAnimationFrame));
  assert.equal(await playground.notice.textContent(), "");
});

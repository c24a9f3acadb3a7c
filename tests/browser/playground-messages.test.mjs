// How errors, warnings and the compiler's stages read in the page, on a phone too.
import assert from "node:assert/strict";
import { playgroundTests } from "./playground.mjs";

const test = playgroundTests();
const WARNINGS = Array.from({ length: 12 }, (_, index) => `(define (f${index}) (missing-${index}))`).join("\n");

/** Where some text of an element is on screen, and whether all that encloses it lets it be seen. */
function whereIs(locator, text) {
  return locator.evaluate((root, text) => {
    const walker = document.createTreeWalker(root, NodeFilter.SHOW_TEXT);
    while (walker.nextNode() && !walker.currentNode.data.includes(text));
    const node = walker.currentNode;
    const range = new Range();
    range.setStart(node, node.data.indexOf(text));
    range.setEnd(node, node.data.indexOf(text) + text.length);
    const { left, right, top, bottom } = range.getBoundingClientRect();
    const shows = (x, y) => document.elementFromPoint(x, y)?.contains(node) ?? false;
    return { left: Math.round(left), top, isSeen: shows(left + 1, top + 3) && shows(right - 1, bottom - 3) };
  }, text);
}

test(
  "on a phone nothing is clipped, carets stay under their code, and warnings leave room for the error",
  async (playground, page) => {
    await playground.write(`${WARNINGS}\n(if)\n${WARNINGS.replaceAll("(f", "(g")}`);
    await page.getByRole("button", { name: /1 error/ }).waitFor();
    await page.getByRole("button", { name: "Delete draft" }).waitFor();
    const clipped = await page.locator(".bar, .pane-head").evaluateAll((bars) =>
      bars.flatMap((bar) => {
        const { right } = bar.getBoundingClientRect();
        const controls = [...bar.querySelectorAll("button, label, a, select")];
        return controls.filter((control) => control.getBoundingClientRect().right > right).map((it) => it.outerHTML);
      }),
    );
    assert.deepEqual(clipped, []);
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 390);

    await playground.click("Run");
    assert.match(await playground.result(), /^error: /);
    assert.ok((await whereIs(playground.output, "error: ")).isSeen);
    assert.match(await playground.run(`${WARNINGS}\n(car 5)`), /^error: car/);
    assert.ok((await whereIs(playground.output, "error: car")).isSeen);
    await page.getByText("12 warnings: `missing-0` is not defined").click();
    await page.getByRole("link", { name: "program.scm:12:16" }).click();
    await playground.says(playground.editor.locator(".failed"), "missing-11");

    await playground.run(`(display (list ${"'padding ".repeat(12)}(lambda) 'more))`);
    await playground.output.getByRole("group", { name: "Excerpt" }).waitFor();
    const code = await whereIs(playground.output, "(lambda)");
    const carets = await whereIs(playground.output, "^^^^^^^^");
    assert.deepEqual([code.isSeen, carets.isSeen], [true, true]);
    assert.ok(Math.abs(carets.left - code.left) <= 1);
    assert.ok(carets.top > code.top && carets.top < code.top + 25);
  },
  { viewport: { width: 390, height: 800 }, isMobile: true, hasTouch: true },
);

test("hints name no flag, and their advice works", async (playground, page) => {
  const missing = await playground.run("(import (scheme base) (scheme write) (mine)) (display one)");
  assert.match(missing, /Put a `define-library` above the program/);
  assert.doesNotMatch(missing, /`-/);
  await page.locator(".cm-lintRange-error").hover();
  await playground.says(page.locator(".cm-diagnostic"), /add a file in the Files tab\.$/);
  const library = "(define-library (mine) (export one) (import (scheme base)) (begin (define one 1)))";
  assert.equal(await playground.run(`${library} (import (scheme base) (scheme write) (mine)) (display one)`), "1");
  assert.match(await playground.run('(load "../common.scm")'), /no such file.*\n.* add it in the Files tab/);
  assert.match(await playground.run("(DISPLAY 1)"), /start the program with `#!fold-case`/);
  assert.equal(await playground.run("#!fold-case (DISPLAY 1)"), "1");
});

test("the stages show a procedure that nothing calls, and the download leaves it out", async (playground, page) => {
  await playground.write("(define (fib n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))");
  for (const [tab, name] of Object.entries({ Optimized: "Optimized IR", Flow: "Flow graphs", WAT: "WAT" })) {
    await playground.tab(tab);
    await playground.says(page.getByRole("textbox", { name }), "fib");
  }
  const [download] = await Promise.all([page.waitForEvent("download"), playground.click("Download .wasm")]);
  const bytes = Buffer.concat(await (await download.createReadStream()).toArray());
  assert.ok(WebAssembly.validate(bytes) && !bytes.includes("fib"));
});

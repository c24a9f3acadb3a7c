// Inspection, pictures, the page preview and the examples.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { checkExamples } from "./playground-examples.mjs";
import { playgroundTests } from "./playground.mjs";
import { schwa, scratchFolder } from "./support.mjs";

const test = playgroundTests();
const CANVAS = "(import (scheme base) (scheme write) (schwa canvas))";
const JS = `(import (scheme base) (scheme write) (schwa js))
  (define document (js-global "document"))
  (define button (js-call document "createElement" "button"))
  (js-set! button "textContent" "Press")
  (js-call (js-get document "body") "append" button)`;

test("shows each stage, and source and Wasm highlight each other", async (playground, page) => {
  await playground.write(`; é😀
(define-syntax unless-small (syntax-rules () ((_ n e) (if (< n 2) n e))))
(define (fib n) (unless-small n (+ (fib (- n 1))
(fib (- n 2)))))
(display (fib 20))`);
  for (const [tab, name] of [
    ["Expanded", "Expanded source"],
    ["Optimized", "Optimized IR"],
    ["Flow", "Flow graphs"],
    ["WAT", "WAT"],
  ]) {
    await playground.tab(tab);
    const listing = page.getByRole("textbox", { name });
    await playground.says(listing, "fib");
    assert.doesNotMatch(await listing.textContent(), /unless-small/);
  }
  await playground.editor.press("Control+End");
  for (const key of ["ArrowUp", "Home", ...Array(7).fill("ArrowRight")]) await page.keyboard.press(key);
  const linkedSource = async () => (await playground.editor.locator(".linked").allTextContents()).join("");
  assert.equal(await linkedSource(), "(- n 2)");
  const instruction = page
    .locator("#listing .linked .tok-operator")
    .filter({ hasText: /i(32|64)\.(sub|add)/ })
    .first();
  // The listing draws only what is in view, and a poll of the same place may come first.
  for (let pages = 0; pages < 100 && !(await instruction.count()); pages++) {
    await page.locator("#listing .cm-scroller").evaluate((scroller) => {
      scroller.scrollTop += scroller.clientHeight;
      return new Promise((drawn) => requestAnimationFrame(() => requestAnimationFrame(drawn)));
    });
  }
  await instruction.waitFor();
  await instruction.evaluate((token) => token.scrollIntoView({ block: "center" }));
  const { x, y } = await instruction.boundingBox();
  await playground.editor.press("Control+Home");
  assert.equal(await linkedSource(), "");
  await page.mouse.click(x + 8, y + 8);
  await playground.editor.locator(".linked").first().waitFor();
  assert.equal(await linkedSource(), "(- n 2)");
});

test("shows the module's size, the times and the heap", async (playground, page) => {
  await playground.picker.selectOption("example=heap");
  await playground.click("Run");
  await playground.result();
  await playground.says(page.locator("#figures"), /Module[\d.]+ KB\s*Compile[\d.]+ m?s\s*Run[\d.]+ m?s/);
  await playground.tab("Heap");
  await page.getByRole("img", { name: /Heap over the run: \d\d+ collections, peak [\d.]+ MB/ }).waitFor();
});

test("the downloaded module runs outside the browser", async (playground, page) => {
  await playground.write("(display (expt 2 100))");
  const [download] = await Promise.all([page.waitForEvent("download"), playground.click("Download .wasm")]);
  const file = join(scratchFolder(), download.suggestedFilename());
  await download.saveAs(file);
  assert.equal(spawnSync(schwa, ["run", file], { encoding: "utf8" }).stdout, String(2n ** 100n));
  await playground.write("(if)");
  await playground.click("Download .wasm");
  await playground.says(playground.notice, /nothing to download/);
});

test("draws shapes, colours and pixels in order", async (playground) => {
  const output = await playground.run(`${CANVAS}
    (open-canvas 100 100) (clear-canvas 'navy)
    (do ((i 0 (+ i 1))) ((= i 1000)) (draw-pixel (remainder i 100) (quotient i 100) (rgb 1 2 3)))
    (draw-pixel 99 9 (rgb 201 202 203 0.5))
    (fill-rectangle 0 0 10 20 "#ff6347")
    (fill-circle 50 50 21/2 (hsl 120 1 0.5))
    (draw-circle 50 50 20 (hsl -60 1 0.5) 4)
    (draw-rectangle 80 80 10 10 #x123456 2)
    (draw-line 0 30 20 30 'white 4)
    (fill-polygon '((0 80) (20 100) (0 100)) (hsl 30 1 0.25))
    (draw-text "█" 30 95 'yellow 20)
    (draw-pixel +nan.0 -5 'red) (draw-pixel 100 98 'red) (draw-pixel 98.5 99 "red")`);
  assert.equal(output, "");
  for (const [x, y, colour] of [
    [5, 5, [255, 99, 71]],
    [50, 5, [1, 2, 3]],
    [99, 9, [101, 102, 103]],
    [50, 50, [0, 255, 0]],
    [70, 50, [255, 0, 255]],
    [80, 85, [0x12, 0x34, 0x56]],
    [85, 85, [0, 0, 128]],
    [10, 30, [255, 255, 255]],
    [2, 97, [128, 64, 0]],
    [35, 88, [255, 255, 0]],
    [98, 99, [255, 0, 0]],
    [0, 99, [128, 64, 0]],
  ]) {
    assert.deepEqual(await playground.pixel(x, y), colour, `at ${x}, ${y}`);
  }
});

test("the picture is whole while the program waits for input", async (playground) => {
  await playground.start(`${CANVAS} (do ((x 0 (+ x 1))) ((= x 100)) (draw-pixel x 0 'lime)) (read-line)`);
  await playground.says(playground.status, "Waiting for input");
  await playground.untilPixel(99, 0, [0, 255, 0]);
});

test("bad arguments to the canvas are conditions", async (playground) => {
  const calls = [
    "(clear-canvas 'blurple)",
    "(open-canvas 0 10)",
    "(fill-circle 1 1 -1 0)",
    "(draw-pixel 'x 0 0)",
    "(fill-polygon '(1) 0)",
  ];
  const tries = calls.map((call) => `(guard (e (#t (display (error-object-message e)) (newline))) ${call})`);
  const lines = (await playground.run(`${CANVAS} ${tries.join(" ")}`)).trim().split("\n");
  assert.deepEqual(
    lines.map((line) => line.split(": expected")[0]),
    calls.map((call) => /[\w-]+/.exec(call)[0]),
  );
});

test("an animation shows frame after frame, and its last stays after Stop", async (playground, page) => {
  await playground.start(
    `${CANVAS} (open-canvas 4 4) (let loop ((n 0)) (clear-canvas n) (next-frame) (loop (min 20 (+ n 1))))`,
  );
  await playground.untilPixel(1, 1, [0, 0, 20]);
  await playground.stop();
  assert.equal(await page.getByRole("img", { name: "Picture" }).isVisible(), true);
  assert.equal(await playground.run("(display 1)"), "1");
  assert.equal(await page.getByRole("img", { name: "Picture" }).count(), 0);
});

test("a (schwa js) program gets a live page, with the REPL", async (playground, page) => {
  await playground.run(`${JS} (define presses 0)
    (js-call button "addEventListener" "click"
      (lambda (event) (set! presses (+ presses 1)) (display "pressed\\n") (when (= presses 2) (car presses))))`);
  const button = page.frameLocator("iframe").getByRole("button", { name: "Press" });
  await button.click();
  await playground.says(playground.output, "pressed");
  await button.click();
  await playground.says(playground.output, /car.*program\.scm:/s);
  assert.equal(await playground.enter("presses"), "2");
  await playground.stop();
  assert.equal(await page.locator("iframe").count(), 0);
});

test("JavaScript has no access to the playground's origin", async (playground) => {
  const attempt = (code) => `(display (guard (e (#t "refused ")) ${code}))`;
  const output = await playground.run(`${JS} (display (js-global "origin")) (display " ")
    ${attempt('(js-get (js-global "parent") "document")')} ${attempt('(js-global "localStorage")')}`);
  assert.equal(output, "null refused refused ");
  // Outside the frame, neither eval nor the REPL reaches JavaScript.
  assert.equal(await playground.run(attempt(`(eval '(js-global "origin") (environment '(schwa js)))`)), "refused ");
  assert.match(
    await playground.enter('(import (schwa js)) (js-global "origin")'),
    /import \(schwa js\) in the program/,
  );
});

test("Stop ends a page that loops, at its top level or in a handler", async (playground, page) => {
  const loop = '(display "looping\\n") (let loop () (loop))';
  const handler = `(js-call (js-global "window") "setTimeout" (lambda () ${loop}) 0)`;
  for (const code of [loop, handler]) {
    await playground.start(`${JS} ${code}`);
    await playground.says(playground.output, "looping");
    await playground.stop();
    assert.equal(await page.locator("iframe").count(), 0);
    assert.equal(await playground.run(`${JS} (display "again")`), "again");
  }
});

test("every example runs", (playground, page) =>
  checkExamples({
    async run(name) {
      await playground.picker.selectOption(`example=${name}`);
      await playground.click("Run");
    },
    async answer(line) {
      await playground.says(playground.status, "Waiting for input");
      await page.keyboard.type(`${line}\n`);
    },
    untilPixel: (...pixel) => playground.untilPixel(...pixel),
    stop: () => playground.stop(),
    result: () => playground.result(),
    async usePage(text, reply) {
      const frame = page.frameLocator("iframe");
      await frame.getByRole("textbox").fill(text);
      await playground.says(frame.locator("body"), reply);
    },
  }));

// axe-core's verdict on each state of the page, light and dark.
import assert from "node:assert/strict";
import { examiner } from "./accessibility.mjs";
import { playgroundTests } from "./playground.mjs";

const test = playgroundTests();

const MIXED = `(define (unused) (missing))
(call-with-output-file "a.txt" (lambda (port) (write 1 port)))
(display "text") ; a comment
(let ((ring (list 1 "two" (vector 3)))) (set-cdr! (cddr ring) ring) ring)
(paint wave) (paint rogers)
(do ((i 0 (+ i 1))) ((= i 40)) (make-vector 20000))
(car 5)`;

test("no state of the page has a serious fault of accessibility", async (playground, page) => {
  const { examine, found } = examiner(page);
  await examine("at first");
  await playground.run(MIXED);
  await page.getByText(/^1 warning:/).click();
  await playground.enter("(list 1 2)");
  await playground.enter("(car 1)");
  await examine("after a run");

  await playground.output.getByRole("button", { name: "Show boxes and pointers" }).click();
  await page.getByText("In words").click();
  await examine("a diagram");
  await page.keyboard.press("Escape");
  await playground.click("Help");
  await examine("help");
  await page.keyboard.press("Escape");

  await playground.tab("Heap");
  await playground.click("Share");
  await playground.says(playground.notice, /link/i);
  await examine("the heap, and a notice");
  await playground.tab("Files");
  await playground.start("(display 1) (read-line)");
  await playground.says(playground.status, "Waiting for input");
  await examine("files, and waiting for input");

  await playground.tab("WAT");
  await playground.says(page.getByRole("textbox", { name: "WAT" }), "Your program");
  await playground.editor.press("Control+Home");
  await page.keyboard.press("Control+f");
  await examine("WAT, and the search panel");
  await page.keyboard.press("Escape");

  await playground.tab("REPL");
  await playground.write("(define (f x) (cons x (car x)))\n(f (list 1))");
  await playground.editor.press("F9");
  await page.getByRole("button", { name: "Step", exact: true }).click();
  await playground.says(playground.status, "Paused");
  for (let steps = 0; steps < 6; steps++) await playground.click("Into");
  await examine("the stepper");

  await playground.run('(import (scheme base) (schwa js)) (js-global "document")');
  await playground.editor.press("Control+End");
  await page.keyboard.type(" (vector-f");
  await page.getByRole("listbox").waitFor();
  await examine("a live page, and completions");
  assert.deepEqual(found, []);
});

test(
  "nor has the page on a phone",
  async (playground, page) => {
    const { examine, found } = examiner(page);
    await playground.run(`(display (list ${"'padding ".repeat(12)}(lambda)))`);
    await playground.output.getByRole("group", { name: "Excerpt" }).waitFor();
    await examine("a rejected program");
    await playground.click("Help");
    await examine("help");
    assert.deepEqual(found, []);
  },
  { viewport: { width: 390, height: 800 }, isMobile: true, hasTouch: true },
);

// The stepper. Every test but the one of the gutter works it by keyboard alone.
import assert from "node:assert/strict";
import { playgroundTests } from "./playground.mjs";

const test = playgroundTests();

const FACTORIAL = `(define (fact n)
  (if (= n 0)
      1
      (* n (fact (- n 1)))))
(fact 3)`;

const LOOP = `(define (sum n total)
  (if (= n 0)
      total
      (sum (- n 1) (+ total n))))`;

class Stepper {
  constructor(playground) {
    this.playground = playground;
    this.page = playground.page;
    this.panel = this.page.getByRole("region", { name: "Stepper" });
    this.sentence = this.panel.locator("[aria-live=polite]");
    this.counter = this.panel.locator(".hint");
  }

  /** Gives what is said of the first step. */
  async start(source, breakpoints = []) {
    await this.playground.write(source);
    for (const line of breakpoints) await this.toggleBreakpoint(line);
    await this.page.keyboard.press("Control+Shift+Enter");
    await this.playground.says(this.counter, /^Step 1$/);
    return this.sentence.textContent();
  }

  async toggleBreakpoint(line) {
    await this.playground.editor.press("Control+Home");
    for (let at = 1; at < line; at++) await this.page.keyboard.press("ArrowDown");
    await this.page.keyboard.press("F9");
  }

  /** Presses each key, and gives what is said after each. */
  async all(keys) {
    const said = [];
    for (const key of keys) {
      const before = await this.counter.textContent();
      await this.page.keyboard.press(key);
      await this.playground.says(this.counter, new RegExp(`^(?!${before}$)`));
      said.push(await this.sentence.textContent());
    }
    return said;
  }

  async press(keys) {
    return (await this.all(keys)).at(-1);
  }

  /** Steps into everything, to the end. */
  async rest() {
    const said = [];
    while (!/finished|failed/.test(said.at(-1))) said.push(await this.press("i"));
    return said;
  }

  variables() {
    return this.panel.getByRole("list", { name: "Local variables" }).getByRole("listitem").allTextContents();
  }

  calls() {
    return this.panel.getByRole("list", { name: "Calls in progress" }).getByRole("listitem").allTextContents();
  }

  async highlighted() {
    return (await this.page.locator("#editor .step").allTextContents()).join("");
  }
}

test("into, over, out and back show the expression, its value, the variables and the calls", async (playground, page) => {
  const fetched = [];
  page.on("request", (request) => fetched.push(request.url()));
  const stepper = new Stepper(playground);
  assert.equal(await stepper.start(FACTORIAL), "Line 5: about to evaluate (fact 3).");
  assert.ok(fetched.some((url) => /panel[^/]*\.js$/.test(url)), "the panel is fetched only when it is wanted");
  assert.equal(await playground.status.textContent(), "Paused");
  assert.deepEqual(await stepper.all("iii"), [
    "In the call (fact 3). Line 2: about to evaluate (if (= n 0) 1 (* n (fact (- n 1)))).",
    "Line 2: about to evaluate (= n 0).",
    "Line 2: (= n 0) gives #f.",
  ]);
  assert.equal(await stepper.highlighted(), "(= n 0)");
  assert.equal(await page.locator("#editor .step-value").getAttribute("data-value"), "#f");
  assert.equal(await playground.text(), FACTORIAL);
  assert.equal(await stepper.press("ii"), "Line 4: about to evaluate (fact (- n 1)).");
  assert.equal(await stepper.press("o"), "Line 4: (fact (- n 1)) gives 2.");

  assert.equal(await stepper.press("b"), "In the call (fact 2). Line 4: (* n (fact (- n 1))) gives 2, and so does (fact 2).");
  assert.match(await stepper.counter.textContent(), /1 step ago/);
  assert.equal(await stepper.press("bbbb"), "In the call (fact 0). Line 3: 1 gives 1, and so does (fact 0).");
  assert.deepEqual(await stepper.calls(), ["(fact 0)", "(fact 1)", "(fact 2)", "(fact 3)", "top level"]);
  assert.deepEqual(await stepper.variables(), ["n 0"]);
  await page.getByRole("button", { name: "(fact 2)" }).press("Enter");
  assert.deepEqual(await stepper.variables(), ["n 2"]);
  assert.equal(await stepper.highlighted(), "(fact (- n 1))");

  assert.deepEqual(await stepper.all("uu"), [
    "Line 4: (fact (- n 1)) gives 1.",
    "Line 4: (* n (fact (- n 1))) gives 1, and so does (fact 1).",
  ]);
  assert.equal(await stepper.press("c"), "The program has finished.");
  assert.equal(await playground.result(), "6\n");
  assert.equal(await stepper.press("b"), "Line 5: (fact 3) gives 6.");
  await page.keyboard.press("Escape");
  assert.equal(await stepper.panel.isVisible(), false);
  assert.equal(await stepper.highlighted(), "");
  assert.equal(await page.evaluate(() => document.activeElement.id), "step");
  assert.equal(await playground.enter("(fact 5)"), "120");
});

test("a tail call replaces its caller, and only the latest steps are kept", async (playground, page) => {
  const stepper = new Stepper(playground);
  await stepper.start(`${LOOP}\n(sum 2 0)\n(sum 5000 0)`, [1]);
  assert.match(await stepper.press("cc"), /^The tail call \(sum 1 2\) replaces \(sum 2 0\)\. Breakpoint at line 2/);
  assert.deepEqual(await stepper.calls(), ["(sum 1 2) replaced (sum 2 0)", "top level"]);
  await playground.editor.press("F9");
  await stepper.toggleBreakpoint(3);
  await page.getByRole("button", { name: "Into" }).focus();
  assert.match(await stepper.press("cc"), /Breakpoint at line 3: total gives 12502500/);
  assert.deepEqual(await stepper.calls(), ["(sum 0 12502500) replaced (sum 1 12502499) and 4,999 before it", "top level"]);
  assert.deepEqual(await stepper.variables(), ["n 0", "total 12502500"]);
  // Through the page's own button, since each press from here would be a round trip.
  const kept = await page.getByRole("button", { name: "Back" }).evaluate(async (back) => {
    const counter = document.querySelector("#stepper .hint");
    let steps = 0;
    for (; back.ariaDisabled === "false"; steps++) {
      const shown = new Promise((resolve) => new MutationObserver((_, observer) => resolve(observer.disconnect())).observe(counter, { childList: true }));
      back.click();
      await shown;
    }
    return steps;
  });
  assert.ok(kept >= 1000 && kept < 2000, `${kept} steps were kept`);
});

test("the gutter's breakpoints follow edits, and an endless run can be paused and stopped", async (playground, page) => {
  const stepper = new Stepper(playground);
  await playground.write("(define (spin turns)\n  (display \"\")\n  (spin (+ turns 1)))\n(spin 0)");
  const lineNumber = (number) => page.locator("#editor .cm-lineNumbers").getByText(String(number), { exact: true });
  await lineNumber(3).click();
  await playground.editor.press("Control+Home");
  await page.keyboard.press("Enter");
  assert.equal(await page.locator("#editor .breakpoint").textContent(), "4");
  await playground.click("Step");
  await playground.says(stepper.counter, "Step 1");
  assert.match(await stepper.press("c"), /Breakpoint at line 4: about to evaluate \(spin/);
  await lineNumber(4).click();
  await playground.click("Continue");
  await playground.click("Pause");
  await playground.says(playground.status, "Paused");
  assert.match((await stepper.variables())[0], /^turns \d+$/);
  await playground.click("Stop");
  await playground.says(playground.status, "Stopped");
  assert.equal(await stepper.panel.isVisible(), false);
  assert.equal(await playground.enter("spin"), "#<procedure spin>");
});

test("variables have their source names, and earlier steps show data as it was", async (playground, page) => {
  const stepper = new Stepper(playground);
  await stepper.start(
    `(define (f items . more)
  (define size (length items))
  (let-values (((a b) (values 1 2)))
    (let ((items (or #f (list a b))))
      (set-car! items 'changed)
      (set! size 0)
      items)))
(f '(x) 7 8)`,
    [7],
  );
  await stepper.press("c");
  assert.deepEqual(await stepper.variables(), ["⇒ (changed 2)", "more (7 8)", "size 0", "a 1", "b 2", "items (changed 2)"]);
  assert.deepEqual(await stepper.calls(), ["(f (x) 7 8)", "top level"]);
  assert.equal(await stepper.panel.getByRole("button", { name: "Show boxes and pointers" }).count(), 3);
  assert.equal(await stepper.press("bbbb"), "Line 5: about to evaluate (set-car! items 'changed).");
  assert.deepEqual(await stepper.variables(), ["more (7 8)", "size 1", "a 1", "b 2", "items (1 2)"]);
  await playground.click("Run");
  assert.equal(await playground.result(), "(changed 2)\n");
  assert.equal(await page.locator("#stepper").isVisible(), false);
});

test("macros are stepped at their uses, and through the templates of the program's own", async (playground) => {
  const stepper = new Stepper(playground);
  await stepper.start(`(define-syntax twice
  (syntax-rules ()
    ((_ e) (let ((once e)) (list once once)))))
(define (double n) (* 2 n))
(define-macro (early n) (double n))
(twice (+ 1 (early 2)))
(guard (e (#t (list 'caught e))) (raise 'oops))`);
  assert.deepEqual(await stepper.all("iii"), [
    "Line 6: about to evaluate (+ 1 (early 2)).",
    "Line 6: (+ 1 (early 2)) gives 5.",
    "Line 3: about to evaluate (list once once).",
  ]);
  assert.deepEqual(await stepper.variables(), ["once 5"]);
  assert.deepEqual(await stepper.rest(), [
    "Line 3: (list once once) gives (5 5).",
    "Line 6: (twice (+ 1 (early 2))) gives (5 5).",
    "Line 7: about to evaluate (guard (e (#t (list 'caught e))) (raise 'oops)).",
    "In the call (guard). Line 7: about to evaluate (raise 'oops).",
    "Line 7: #t gives #t.",
    "Line 7: about to evaluate (list 'caught e).",
    "Line 7: (list 'caught e) gives (caught oops).",
    "Line 7: (guard (e (#t (list 'caught e))) (raise 'oops)) gives (caught oops).",
    "The program has finished.",
  ]);
});

test("a continuation leaves calls and comes back into them", async (playground) => {
  const stepper = new Stepper(playground);
  await stepper.start(
    `(define again #f)
(define (mark x)
  (+ x (call/cc (lambda (k) (set! again k) 0))))
(list (mark 10))
(again 5)`,
    [5],
  );
  assert.equal(await stepper.press("c"), "Breakpoint at line 5: about to evaluate (again 5).");
  assert.match(await stepper.press("o"), /Line 4: \(list \(mark 10\)\) gives \(15\)/);
  assert.match(await stepper.press("bbb"), /\(call\/cc .* gives 5/);
  assert.deepEqual(await stepper.calls(), ["(mark 10)", "top level"]);
  assert.deepEqual(await stepper.variables(), ["x 10"]);
  await stepper.press("c");
  assert.equal(await playground.result(), "(10)\n(15)\n");
});

test("a program with import is stepped up to its error, and back from it", async (playground) => {
  const stepper = new Stepper(playground);
  await stepper.start(`(import (scheme base) (scheme write))
(define-record-type point (make-point x) point? (x point-x))
(define (firsts lists) (map (lambda (items) (car (cdr items))) lists))
(map (lambda (p) (point-x p)) (list (make-point 1) (make-point 2)))
(display "so far")
(firsts '((1 2) (3)))`);
  assert.equal(await stepper.press("oo"), 'Line 5: about to evaluate (display "so far").');
  assert.equal(await stepper.press("bb"), "In the call (λ #<point x: 2>). Line 4: (point-x p) gives 2, and so does (λ #<point x: 2>).");
  assert.equal(await stepper.press("c"), "In the call (λ (3)). Line 3: (car (cdr items)) failed: car: expected a pair, but got ()");
  assert.equal(await stepper.highlighted(), "(car (cdr items))");
  assert.deepEqual(await stepper.calls(), ["(λ (3))", "(firsts ((1 2) (3)))", "top level"]);
  assert.deepEqual(await stepper.variables(), ["lists ((1 2) (3))", "items (3)"]);
  assert.match(await playground.result(), /^so far\nerror: car.*program.scm:3:45/s);
  assert.equal(await stepper.press("b"), "Line 3: (cdr items) gives ().");
});

test("a stepped program reads input, and one that does not compile is not stepped", async (playground, page) => {
  const stepper = new Stepper(playground);
  await stepper.start("(read-line)");
  await page.keyboard.press("i");
  await playground.says(playground.status, "Waiting for input");
  await page.keyboard.type("<b>\n");
  await playground.says(stepper.sentence, 'Line 1: (read-line) gives "<b>".');
  assert.equal(await stepper.press("i"), "The program has finished.");
  await playground.write("(if)");
  await page.keyboard.press("Control+Shift+Enter");
  await playground.says(playground.status, "Did not compile");
  assert.equal(await stepper.panel.isVisible(), false);
});

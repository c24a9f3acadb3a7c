// Running, stopping, input, files, errors and the REPL.
import assert from "node:assert/strict";
import { playgroundTests } from "./playground.mjs";

const test = playgroundTests();

async function assertStillWorks(playground, source) {
  assert.equal(await playground.text(), source);
  assert.equal(await playground.run("(display (* 6 7))"), "42");
}

test("a script shows the value of each expression, apart from its output and linked to its form", async (playground, page) => {
  const output = await playground.run(`486 (define (square x) (* x x))
(display "text")
(square
  21)
(values "a" '(1 . 2)) (values) (set! square 1) car
(let ((ring (list 1))) (set-cdr! ring ring) ring)`);
  assert.equal(output, '486\ntext\n441\n"a"\n(1 . 2)\n#<procedure car>\n#0=(1 . #0#)\n');
  assert.equal(await playground.output.locator(".value").count(), 6);
  assert.equal(await playground.output.getByRole("button", { name: "Show boxes and pointers" }).count(), 2);
  await playground.editor.press("Control+Home");
  await page.keyboard.type("\n");
  await playground.output.getByRole("link", { name: "From line 3" }).click();
  assert.equal(await page.evaluate(() => getSelection().toString()), "(square\n  21)");

  assert.match(await playground.run("(iota 100000)"), /^\(0 1 2 [\d ]{19000,20000}\.\.\.\n$/);
  assert.equal(await playground.run("#lang sicp\n(inc 1)"), "2\n");
  assert.equal(await playground.output.locator(".value").count(), 1);
  assert.equal(await playground.run("(import (scheme base)) (+ 1 2)"), "");
  assert.equal(await playground.enter("(list 1 2)"), "(1 2)");
  assert.equal(await playground.history.getByRole("button", { name: "Show boxes and pointers" }).count(), 1);
});

test("output appears as it is written, and Stop says where the program was and keeps its definitions", async (playground, page) => {
  for (const header of ["", "(import (scheme base) (scheme write)) "]) {
    await playground.start(`${header}(define turns 0)
(define (spin)
  (set! turns (+ turns 1))
  (spin))
(begin (display "one\\n") (display "before") (spin) (display "after"))`);
    await playground.says(playground.output, /one\s+before/);
    assert.equal(await playground.status.textContent(), "Running…");
    await playground.stop();
    assert.equal(await playground.status.textContent(), "Stopped");
    assert.match(await playground.output.textContent(), /^one\nbefore\nStopped\n {2}at program.scm:[2-4]:\d+ in spin\n/);
    assert.equal(await page.locator("#editor .failed").count(), 1);
    assert.equal(await playground.enter("(positive? turns)"), "#t");
  }
  assert.equal(await page.evaluate(() => crossOriginIsolated), false);
});

test("Stop keeps the definitions of a program that waits, and no handler hears of it", async (playground) => {
  const waits = ["(read-line)", "(thread-sleep! 1000)", "(let loop () (next-frame) (loop))"];
  for (const wait of waits) {
    await playground.start(`(import (srfi 18) (schwa canvas)) (define kept 7) (define p (make-parameter 1))
(parameterize ((p 2)) (guard (e (#t (display "caught"))) (display "waiting\\n") ${wait}))`);
    await playground.says(playground.output, "waiting");
    await playground.stop();
    assert.match(await playground.output.textContent(), /^waiting\nStopped\n {2}at program.scm:2/);
    assert.equal(await playground.enter("(list kept (p))"), "(7 1)");
  }
});

test("a pause in the middle of a line changes nothing that is printed", async (playground) => {
  const source = `(display "a") (fresh-line) (fresh-line)
    (do ((i 0 (+ i 1))) ((= i 300000))) (write (make-list 5000 'word))`;
  assert.equal(await playground.run(source), `a\n(${Array(5000).fill("word").join(" ")})`);
});

test("an error starts on a line of its own, and one in the REPL leaves the run's status", async (playground) => {
  assert.match(await playground.run('(display "a") (car 5)'), /^a\nerror: car/);
  assert.equal(await playground.enter("1"), "1");
  assert.equal(await playground.status.textContent(), "Ended in an error");
  await playground.run("(define x 1)");
  assert.match(await playground.enter('(display "a") (car x)'), /^a\nerror: car/);
  assert.match(await playground.enter("(if)"), /^error/);
  assert.equal(await playground.status.textContent(), "Finished");
});

test("Run replaces a program that is still running", async (playground) => {
  await playground.start('(let loop () (display "old\\n") (loop))');
  await playground.says(playground.output, "old");
  assert.equal(await playground.run('(display "new")'), "new");
});

test("long output arrives whole", async (playground) => {
  const expected = Array.from({ length: 10_000 }, (_, line) => `${line} é😀\n`).join("");
  assert.equal(await playground.run('(do ((i 0 (+ i 1))) ((= i 10000)) (display i) (display " é😀\\n"))'), expected);
});

test("endless output keeps only its end, with or without newlines", async (playground) => {
  for (const text of ["line\\n", "no newline "]) {
    const source = `(let loop () (display "${text}") (loop))`;
    await playground.start(source);
    await playground.says(playground.output, /^Earlier output was dropped/);
    await playground.stop();
    assert.ok((await playground.output.textContent()).length < 500_000);
    await assertStillWorks(playground, source);
  }
});

test("an endless syntax-rules macro is refused", async (playground) => {
  const source = "(define-syntax more (syntax-rules () ((_ x) (more (x x))))) (more 1)";
  assert.match(await playground.run(source), /error.*(expan|macro)/s);
  await assertStillWorks(playground, source);
});

test("an endless define-macro can be stopped, and checking recovers", async (playground, page) => {
  const source = "(define-macro (spin) (let loop () (loop))) (spin)";
  await playground.start(source);
  await playground.says(playground.status, "Running…");
  // The second press does not wait for the program to answer.
  await page.keyboard.press("Control+.");
  await page.keyboard.press("Control+.");
  await playground.says(playground.output, "Stopped by force");
  await page.getByRole("button", { name: "1 error" }).waitFor();
  await assertStillWorks(playground, source);
  await playground.write("(oops)");
  await page.getByRole("button", { name: "1 warning" }).waitFor();
});

test("an exhausted heap is a plain error", async (playground) => {
  const source = "(define (grow) (cons (make-vector 10000 0) (grow))) (display (length (grow)))";
  assert.match(await playground.run(source), /out of memory/i);
  await assertStillWorks(playground, source);
});

test("deep recursion runs, and deep nesting compiles or is refused plainly", async (playground) => {
  assert.equal(
    await playground.run("(define (f n) (if (= n 0) 0 (+ 1 (f (- n 1))))) (display (f 1000000))"),
    "1000000",
  );
  const nested = (depth) => `(define (f x) ${"(+ 1 ".repeat(depth)}x${")".repeat(depth)}) (display (f 0))`;
  assert.equal(await playground.run(nested(200)), "200");
  assert.match(await playground.run(nested(20_000)), /^error: .*nest/);
  assert.equal(await playground.run("(display 1)"), "1");
});

test("markup in output, errors and diagnostics stays text", async (playground, page) => {
  const markup = "<img src=x onerror=alert(1)>";
  const output = await playground.run(`(display "${markup}\\n") (define (f) |${markup}|) (error "${markup}")`);
  assert.equal(output.split(markup).length, 3, output);
  assert.ok((await page.locator("#warnings").textContent()).includes(markup));
  assert.equal(await playground.enter(`"${markup}"`), `"${markup}"`);
  assert.equal(await page.locator("main img[src=x], header img[src=x]").count(), 0);
});

test("a program that reads waits for each typed line", async (playground, page) => {
  await playground.start('(display "Name? ") (write (read-line)) (write (read)) (write (read))');
  await playground.says(playground.status, "Waiting for input");
  assert.equal(await playground.output.textContent(), "Name? ");
  for (const line of ["Ada é", "(1", "2)"]) {
    await page.keyboard.type(`${line}\n`);
    await playground.says(playground.status, "Waiting for input");
  }
  await playground.click("End of input");
  assert.match(await playground.result(), /^Name\? Ada é\n"Ada é"\(1\n2\)\n\(1 2\)#<eof/);
  await playground.start("(read-line)");
  await playground.says(playground.status, "Waiting for input");
  await playground.stop();
  assert.equal(await page.getByRole("textbox", { name: "Input line" }).isVisible(), false);
});

test("files live in memory from run to run, and can be added and removed", async (playground, page) => {
  await playground.run('(with-output-to-file "a.scm" (lambda () (write \'(define a 5))))');
  await page.locator("#file-chooser").setInputFiles({
    name: "twice.sld",
    mimeType: "text/plain",
    buffer: Buffer.from(
      "(define-library (twice) (export twice) (import (scheme base)) (begin (define (twice x) (* 2 x))))",
    ),
  });
  await playground.tab("Files");
  await playground.says(page.locator("#file-list"), /a\.scm.*twice\.sld/);
  assert.equal(
    await playground.run('(import (scheme base) (scheme write) (twice)) (include "a.scm") (display (twice a))'),
    "10",
  );
  await playground.click("Remove a.scm");
  assert.equal(await playground.run('(display (file-exists? "a.scm"))'), "#f");
});

test("an error links to its line, also after an edit above it", async (playground, page) => {
  const output = await playground.run('(define (first x)\n  (car x))\n(display (first (string-length "ab")))');
  assert.match(output, /car.*2/s);
  await playground.editor.press("Control+Home");
  await page.keyboard.type("\n\n");
  await playground.output.getByRole("link", { name: "program.scm:2:3" }).first().click();
  assert.equal(await page.locator("#editor .cm-activeLine.failed").textContent(), "  (car x))");
  assert.match(await playground.run("(display 1)\n(let ((x)) x)"), /^error/);
  await playground.output
    .getByRole("link", { name: /program.scm:2/ })
    .first()
    .waitFor();
});

test("an exit status shows, after the output", async (playground) => {
  assert.equal(await playground.run('(display "bye") (exit 3)'), "bye");
  assert.equal(await playground.status.textContent(), "Exited with status 3");
});

test("the REPL sees the last run's definitions and macros, and outlives errors", async (playground, page) => {
  assert.equal(await playground.enter("(+ 1 2)"), "3");
  await playground.run(`(define base 10) (define (add x) (+ x base))
    (define-syntax twice (syntax-rules () ((_ e) (list e e)))) (car '())`);
  assert.equal(await playground.enter("(twice (add 1))"), "(11 11)");
  assert.match(await playground.enter("(vector-ref (vector) 0)"), /vector-ref/);
  assert.match(await playground.enter("(if)"), /error/);
  assert.equal(await playground.enter("(define base 20) (add 1)"), "21");
  await page.keyboard.press("ArrowUp");
  await playground.says(page.getByRole("textbox", { name: "REPL entry" }), "(define base 20) (add 1)");
  await page.keyboard.press("ArrowDown");
  await page.keyboard.type("(let loop () (loop))\n");
  await playground.stop();
  assert.match(await playground.history.textContent(), /Stopped\n {2}at entry \d+:1:\d+/);
  assert.equal(await playground.enter("(add 2)"), "22");
});

test("eval and define-macro work in a program and in the REPL", async (playground) => {
  const source = `(define (double x) (* 2 x))
    (define-macro (at-compile-time n) (double n))
    (display (at-compile-time 4))
    (display ((eval '(lambda (f) (f 5)) (environment '(scheme base))) double))
    (display (guard (e (#t 'caught)) (eval '(if) (environment '(scheme base)))))`;
  assert.equal(await playground.run(source), "810caught");
  assert.equal(await playground.enter("(define-macro (quad n) (double (double n))) (quad 3)"), "12");
  assert.equal(await playground.enter("(eval '(double 8) (interaction-environment))"), "16");
});

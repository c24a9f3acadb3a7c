// Hover and completion.
import assert from "node:assert/strict";
import { examiner } from "./accessibility.mjs";
import { playgroundTests } from "./playground.mjs";

const test = playgroundTests();

const PROGRAM = `(import (scheme base) (prefix (srfi 1) list:))
;; Gives <b>twice</b> the \`amount\`.
(define (double amount) (* 2 amount))
(let ((é "😀") (car 1)) (double car))
(list:fold + 0 (vector->list #(1)))`;

test("the pointer and the keyboard show what a name means", async (playground, page) => {
  const card = page.locator(".card");
  const { examine, found } = examiner(page);
  await playground.write(PROGRAM);
  await playground.editor.getByText("vector->list").hover();
  await playground.says(card, /^\(vector->list vector .*\)\w.*\.\(scheme base\)/);
  await examine("a hover");
  await page.mouse.move(0, 0);
  await playground.editor.getByText("double", { exact: true }).last().hover();
  await playground.says(card, "(double amount)Gives <b>twice</b> the amount.Defined in your program");
  await page.mouse.move(0, 0);
  await card.waitFor({ state: "detached" });

  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  await press("Control+End", "Home", "ArrowRight", "ArrowRight", "F1");
  await playground.says(card, /^\(fold .*\(srfi 1\)/);
  await playground.says(page.locator("#editor .cm-announced"), /^\(fold .* From \(srfi 1\)\.$/);
  await press("Escape");
  await card.waitFor({ state: "detached" });
  // This car is the let's.
  await press("ArrowUp", "End", "ArrowLeft", "ArrowLeft", "ArrowLeft", "Control+k");
  await playground.says(card, "carDefined in your program");
  // Away from a name, it describes the call.
  await press("Control+End", "ArrowLeft", "ArrowLeft", "F1");
  await playground.says(card, /^\(vector->list /);
  assert.deepEqual(found, []);
});

test("completion describes the names in scope, in the editor and the REPL", async (playground, page) => {
  const card = page.locator(".card");
  const { examine, found } = examiner(page);
  await playground.write(";; Says hello.\n(define (greet whom) whom)\n");
  await page.keyboard.type("(string-app");
  await playground.says(page.getByRole("option", { name: /^string-append/ }), /^string-appendstring \.\.\./);
  await page.keyboard.press("ArrowDown");
  await playground.says(card, /^\(string-append .*\(scheme base\)/);
  await examine("completions");
  await page.keyboard.press("Enter");
  assert.equal((await playground.text()).split("\n").at(-1), "(string-append)");

  await playground.enter("(define greeted 0)");
  await page.keyboard.type("(gree");
  await page.getByRole("option", { name: "greeted" }).waitFor();
  await page.keyboard.press("ArrowDown");
  await playground.says(card, "(greet whom)Says hello.");
  assert.deepEqual(found, []);
});

test("without the reference, names still complete and show their library", async (playground, page) => {
  await page.route("**/reference.json", (route) => route.abort());
  await playground.write("");
  await page.keyboard.type("(vector-fil");
  await page.getByRole("option", { name: "vector-fill!" }).waitFor();
  await page.keyboard.press("ArrowDown");
  await playground.says(page.locator(".card"), /^vector-fill!\(/);
});

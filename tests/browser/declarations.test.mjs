// The types and comments of a library's declarations.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";

import { buildText, typeCheck } from "./build.mjs";

const LIBRARY = `
(define-library (typed)
  (export (rename area rectangle-area) blank? shout total pad lenient later limit)
  (import (scheme base) (schwa js))
  (begin
    ;; The area of a rectangle.
    (define (area width height) (* width height))
    ;; Ends */ export const injected: 1; /* here,
    ;; and is not @deprecated.
    (define (blank? text) (= (string-length text) 0))
    (define (shout text) (string-append text "!"))
    (define (total numbers) (if (null? numbers) 0.0 (+ (inexact (car numbers)) (total (cdr numbers)))))
    (define (pad a b bytes) (bytevector-length bytes))
    (define (lenient text) (guard (e (#t 0)) (string-length text)))
    (define (later promise) (js-await promise) "done")
    ;; The most that fits.
    (define limit 10)))`;

test("declarations have the types that inference knows, and the comments as text", async () => {
  const { folder } = await buildText(LIBRARY);
  const declarations = readFileSync(join(folder, "main.d.ts"), "utf8");
  assert.match(declarations, /\/\*\* The area of a rectangle\. \*\/\n {2}readonly rectangleArea:/);
  assert.match(declarations, /\/\*\* The most that fits\. \*\/\n {2}readonly "limit": number;/);
  assert.doesNotMatch(declarations, /Ends \*\/|@deprecated/);
  typeCheck(
    folder,
    `import load from "./main.js";
    const { rectangleArea, isBlank, shout, total, pad, lenient, later } = (await load()).exports;
    const area: number = rectangleArea(2, 3) + total([1, 2]) + pad(0, "any", new Uint8Array(1));
    const large: bigint = rectangleArea(2n ** 60n, area);
    const answer: boolean = isBlank(shout(\`\${large}\`));
    later(lenient(answer)).then(() => rectangleArea.deep({}, {}));
    // @ts-expect-error: not a number
    rectangleArea("2", 3);
    // @ts-expect-error: the result is no string
    const text: string = rectangleArea(2, 3);
    // @ts-expect-error: not a string
    isBlank(5);
    // @ts-expect-error: the result is a boolean
    isBlank(text).length;
    // @ts-expect-error: not a list
    total(1);
    // @ts-expect-error: not bytes
    pad(0, 0, "text");`,
  );
});

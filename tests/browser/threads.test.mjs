// Threads that wait without blocking their host.
import assert from "node:assert/strict";
import { test } from "node:test";

import { buildText } from "./build.mjs";

const LIBRARY = `
(define-library (waiting)
  (export sleep-until await-beside-worker wait-for-signal signal)
  (import (scheme base) (schwa js) (srfi 18))
  (begin
    (define (spawn thunk) (thread-start! (make-thread thunk)))

    (define (sleep-until done?)
      (thread-join! (spawn (lambda () (do () ((done?) "woke") (thread-sleep! 0.001))))))

    (define (await-beside-worker promise resolve)
      (let ((waiter (spawn (lambda () (js-await promise)))))
        (spawn (lambda () (thread-sleep! 0.001) (resolve "from the worker")))
        (thread-join! waiter)))

    (define signalled (make-condition-variable))
    (define (wait-for-signal name)
      (mutex-unlock! (make-mutex) signalled +inf.0)
      name)
    (define (signal) (condition-variable-broadcast! signalled))))`;

const { load } = await buildText(LIBRARY, { name: "waiting.sld" });
const { exports: scheme } = await load();

test("the host's timers run while a thread sleeps", async () => {
  let hasFired = false;
  setTimeout(() => (hasFired = true), 5);
  assert.equal(await scheme["sleep-until"](() => hasFired), "woke");
});

test("other threads run while one awaits a promise", async () => {
  let resolve;
  const promise = new Promise((settle) => (resolve = settle));
  assert.equal(await scheme["await-beside-worker"](promise, resolve), "from the worker");
});

test("each call that waits gets its own answer", async () => {
  const answers = ["a", "b", "c"].map((name) => scheme["wait-for-signal"](name));
  scheme.signal();
  assert.deepEqual(await Promise.all(answers), ["a", "b", "c"]);
});

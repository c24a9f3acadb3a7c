// Errors, continuations and waiting, across the boundary with JavaScript.
import assert from "node:assert/strict";
import { join } from "node:path";
import { before, describe, test } from "node:test";

import { buildFixture, MODES, runProgram } from "./build.mjs";
import { root } from "./support.mjs";

const through = (callback) => callback();

function thrownBy(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  assert.fail("nothing was thrown");
}

for (const flags of MODES) {
  describe(`control at ${flags.join(" ")}`, () => {
    const stress = flags.includes("--gc-stress");
    let load, SchemeError, scheme;
    before(async () => {
      ({ load, SchemeError } = await buildFixture("control.scm", flags));
      ({ exports: scheme } = await load({ maxHeap: 64 * 2 ** 20 }));
    });

    test("(schwa js)", async () => {
      const program = await buildFixture("js.scm", [...flags, "-I", join(root, "tests/lib")]);
      assert.match((await runProgram(program.load)).stdout, /^\d+ passed, 0 failed\n$/);
    });

    test("an uncaught error is an Error with the Scheme backtrace", () => {
      const error = thrownBy(() => scheme["first-of"](42));
      assert.ok(error instanceof SchemeError && error instanceof Error);
      assert.match(error.message, /^car: .*42/);
      assert.match(error.report, /control\.scm:6:/);
      assert.match(error.stack, /first-of[^]*control\.test\.mjs/);
      assert.deepEqual(thrownBy(() => scheme.throw([1, "two"])).condition, [1, "two"]);
      assert.throws(() => scheme["first-of"](), SchemeError);
      assert.equal(scheme["first-of"]([1]), 1);
    });

    test("an uncaught error leaves dynamic-wind and parameterize", () => {
      assert.throws(scheme["fail-in-wind"], { message: 'failed 1 "two"' });
      assert.deepEqual(scheme["take-log"](), ["wind in", "wind out"]);
      assert.equal(scheme.setting(), "default");
    });

    test("a JavaScript exception is a condition", () => {
      for (const [thrown, message] of [[new TypeError("boom"), "boom"], ["text", "text"], [undefined, "undefined"]]) {
        const fail = () => {
          throw thrown;
        };
        assert.deepEqual(scheme.catch(fail), ["js", message, thrown]);
        const error = thrownBy(() => scheme["with-setting"](0, fail));
        assert.deepEqual([error.message, error.cause], [message, thrown]);
      }
    });

    test("a condition passes through JavaScript as itself, unless JavaScript catches it", () => {
      assert.equal(scheme["catch-same"](through), true);
      assert.ok(scheme["catch-same"](thrownBy) instanceof SchemeError);
      const error = thrownBy(() => scheme["with-setting"](0, () => scheme["first-of"](42)));
      assert.match(error.report, /control\.scm:6:/);
    });

    test("a callback sees its caller's parameters", () => {
      assert.equal(scheme["with-setting"]("inner", () => scheme.setting()), "inner");
      assert.equal(scheme.setting(), "default");
    });

    test("a jump out of a callback unwinds the JavaScript in between", () => {
      const steps = [];
      const result = scheme.escape((callback) => {
        try {
          callback();
          steps.push("after");
        } finally {
          steps.push("finally");
        }
      });
      assert.deepEqual([result, steps], ["escaped", ["finally"]]);
      assert.deepEqual(scheme["take-log"](), ["outer in", "inner in", "inner out", "outer out"]);
    });

    test("JavaScript cannot cancel such a jump", () => {
      assert.equal(scheme.escape(thrownBy), "escaped");
      assert.equal(scheme.escape((callback) => scheme["with-setting"](1, () => thrownBy(callback))), "escaped");
      assert.equal(scheme.setting(), "default");
      scheme["take-log"]();
    });

    test("such jumps do not pile up frames", () => {
      assert.equal(scheme["escape-often"](1000, through), 1000);
    });

    test("a continuation outlives the call that captured it", () => {
      assert.deepEqual([1, 2, 3].map(() => scheme["next-number"]()), [1, 2, 3]);
    });

    test("a callback cannot return twice to one JavaScript frame", () => {
      assert.throws(() => scheme.reenter(through), /cannot return again/);
      assert.equal(scheme.setting(), "default");
    });

    test("js-await makes the call give a promise", async () => {
      assert.deepEqual(await scheme.wait(Promise.resolve(5)), [5, "default"]);
      assert.equal(await scheme.wait(Promise.reject(new Error("no"))), "rejected: no");
    });

    test("js-await in a callback suspends only the callback", async () => {
      const [promise] = scheme["with-setting"]("outer", () => [scheme.wait(Promise.resolve(1))]);
      assert.equal(scheme.setting(), "default");
      assert.deepEqual(await promise, [1, "outer"]);
      assert.equal(scheme.setting(), "default");
    });

    test("waiting calls keep their own parameters, and run no wind thunks", async () => {
      let release;
      const slow = scheme["wait-in-wind"]("slow", new Promise((resolve) => (release = resolve)));
      assert.deepEqual(await scheme["wait-in-wind"]("quick", Promise.resolve(1)), [1, "quick"]);
      release(2);
      assert.deepEqual(await slow, [2, "slow"]);
      assert.deepEqual(scheme["take-log"](), ["slow in", "quick in", "quick out", "slow out"]);
    });

    test("an exhausted heap is an error, and the instance lives on", () => {
      assert.throws(scheme.exhaust, { name: "SchemeError", message: "out of memory" });
      assert.equal(scheme.setting(), "default");
      assert.equal(scheme.catch(() => scheme.exhaust())[1], "out of memory");
      assert.equal(scheme.setting(), "default");
    });

    test("a recursion that exhausts the heap is named in the report", () => {
      const error = thrownBy(() => scheme["count-down"](-1, () => 0));
      assert.equal(error.message, "out of memory");
      assert.match(error.report, /the recursion is too deep\n {2}at .*control\.scm:\d+:\d+ in count-down\n$/);
      assert.equal(thrownBy(scheme.exhaust).report, "error: out of memory\n");
    });

    test("JavaScript can be called from deep recursion", () => {
      const depth = stress ? 2000 : 500_000;
      assert.equal(scheme["count-down"](depth, () => scheme["count-down"](depth, () => 0)), 2 * depth);
    });

    test("endless mutual recursion is an error", () => {
      const pong = (n) => scheme.ping(n, pong);
      assert.equal(pong(150), 150);
      assert.throws(() => pong(-1), /nested too deeply/);
      assert.equal(pong(3), 3);
    });

    test("exit ends the outermost call", () => {
      assert.throws(() => scheme.catch(() => scheme.quit(3)), { name: "SchemeError", exitCode: 3 });
      assert.equal(scheme.setting(), "default");
    });

    test("an output callback may throw, but may not call Scheme", async () => {
      let action = () => exports.setting();
      const { exports } = await load({ stdout: () => action() });
      assert.throws(() => exports.say("line\n"), /busy/);
      action = () => {};
      assert.equal(exports.setting(), "default");
    });
  });
}

// Calls through `(schwa js)`, which leave Scheme's stack in place, and the data that crosses on request.
import assert from "node:assert/strict";
import { before, describe, test } from "node:test";
import { inspect } from "node:util";

import { buildFixture, MODES } from "./build.mjs";

const through = { run: (callback) => callback() };
const swallowing = {
  run(callback) {
    assert.throws(callback);
    return "swallowed";
  },
};

for (const flags of MODES) {
  describe(`direct calls at ${flags.join(" ")}`, () => {
    const stress = flags.includes("--gc-stress");
    let load, scheme;
    before(async () => {
      ({ load } = await buildFixture("direct.scm", flags));
      ({ exports: scheme } = await load({ maxHeap: 32 * 2 ** 20 }));
    });

    test("a method is called on top of Scheme's frames, with any key and any number of arguments", () => {
      Error.stackTraceLimit = 30;
      assert.match(scheme.call({ run: () => new Error().stack }), /wasm:\/\//);
      const digits = [1, 2, 3, 4, 5, 6, 7, 8, 9];
      assert.deepEqual(scheme.callAll({ run: (...all) => all }), [[1, 2.5, "three", true], digits, [...digits, 10]]);
    });

    test("a method, a getter and a setter may throw", () => {
      const thrown = new Error("boom");
      const fail = () => {
        throw thrown;
      };
      const object = Object.defineProperty({ run: fail }, "field", { get: fail, set: fail });
      for (const use of [scheme.call, scheme.get, (target) => scheme.set(target, 1)]) {
        assert.deepEqual(scheme.caught(() => use(object)), ["boom", thrown]);
        assert.throws(() => use(object), { message: "boom", cause: thrown });
      }
      assert.equal(scheme.catchSame(through), true);
    });

    test("a rejection reports its message", async () => {
      await assert.rejects(scheme.rejected(), ({ report }) => report.startsWith("error: no luck\n"));
    });

    test("a callback may collect, and a getter may call Scheme", () => {
      const count = stress ? 10 : 20_000;
      const twice = { run: (callback) => callback() + callback() };
      assert.deepEqual(scheme.churnAround(count, twice), [[`${count}`, [count]], 2 * count - 2]);
      assert.equal(scheme.get(Object.defineProperty({}, "field", { get: () => scheme.same("got") })), "got");
    });

    test("a loop of calls collects what they allocate", () => {
      const count = stress ? 100 : 100_000;
      assert.equal(scheme.repeat(count, { field: "x".repeat(1000) }), 1000 * count);
    });

    test("a jump out of a callback unwinds the method before the next call, and cannot be cancelled", () => {
      assert.deepEqual([scheme.escape(through), scheme.takeLog()], ["escaped", ["in", "out"]]);
      assert.equal(scheme.escape(swallowing), "escaped");
      const steps = [];
      scheme.escapeThen({ run: (callback) => steps.push(swallowing.run(callback)), after: () => steps.push("after") });
      assert.deepEqual(steps, ["swallowed", "after"]);
      assert.equal(scheme.reenter(through), 3);
    });

    test("parameters outlast a callback that waits, fails or runs out of memory", async () => {
      assert.deepEqual(scheme.withSetting("mine", { run: () => scheme.setting() }), ["mine", "mine"]);
      const [[promise], setting] = scheme.withSetting("mine", { run: () => [scheme.wait(Promise.resolve(1))] });
      assert.deepEqual([setting, await promise], ["mine", 1]);
      assert.deepEqual(scheme.withSetting("mine", { run: () => swallowing.run(scheme.exhaust) }), ["swallowed", "mine"]);
      assert.throws(() => scheme.withSetting("mine", { run: () => swallowing.run(() => scheme.quit(3)) }), { exitCode: 3 });
      assert.equal(scheme.setting(), "default");
    });

    test("deep recursions and mutual ones fit the stack", () => {
      const nest = (levels, depth) => ({ run: () => (levels ? scheme.countDown(depth, nest(levels - 1, depth)) : 0) });
      for (const depth of [3, 40, stress ? 200 : 100_000]) assert.equal(scheme.call(nest(8, depth)), 8 * depth);
      const pong = { run: (n) => scheme.ping(n, pong) };
      assert.equal(pong.run(150), 150);
      assert.throws(() => pong.run(-1), /nested too deeply/);
    });

    test("output comes before the call that follows it", async () => {
      let printed = "";
      const { exports } = await load({ stdout: (text) => (printed += text) });
      assert.equal(exports.sayThen({ run: () => printed }), "first");
    });

    test("numeric vectors are copied typed arrays", () => {
      assert.equal(scheme.sum(new Float64Array([9, 1.5, 2]).subarray(1)), 3.5);
      assert.deepEqual(scheme.fresh(), [Int16Array.of(-1, 2), BigUint64Array.of(3n), Float32Array.of(0.5)]);
      const types = [Int8Array, Uint16Array, Uint32Array, Int32Array, BigInt64Array, Float64Array];
      for (const array of types.flatMap((type) => [type.from(["1", "-2", "3"]), new type()])) {
        assert.deepEqual(scheme.same(array), array);
        assert.notEqual(scheme.same(array), array);
      }
      assert.equal(scheme.show([Int8Array.of(-1), new Uint8ClampedArray(1)]), '(#s8(-1) #<js-value of: "Uint8ClampedArray">)');
    });

    test("a lent vector is shared until Scheme runs, and then its view is empty", () => {
      let kept;
      assert.deepEqual(scheme.fillLent({ run: (view) => (kept = view.fill(7)) }), Float64Array.of(7, 7));
      assert.equal(kept.length, 0);
      assert.deepEqual(scheme.lendWith({ run: (view, callback) => [view.length, callback(), view.length] }), [2, 9, 0]);
      const view = scheme.frame();
      view[0] = 9;
      assert.equal(scheme.show(view), "#u8(9 2 3)");
      assert.equal(view.length, 0);
      assert.deepEqual(scheme.lendImage({ run: ({ data, width, height }) => [data[23], width, height] }, 3), [7, 3, 2]);
      assert.throws(() => scheme.lendImage(through, 4), /js-lend-image: expected a width/);
    });

    test("plain objects convert deeply on request", () => {
      assert.equal(scheme.toData({ a: [1, { b: null }], c: {}, d: new Map() }), '((a . #(1 ((b . null)))) (c) (d . #<js-value of: "Map">))');
      const expected = '{"name":"Ann","tags":["a",null],"__proto__":{"polluted":true},"rows":[[1,2]]}';
      assert.deepEqual(scheme.fromData(), JSON.parse(expected));
      assert.deepEqual(scheme.same.deep(JSON.parse(expected)), JSON.parse(expected));
      assert.deepEqual(scheme.firstPrice.deep({ items: [{ price: 2.5 }] }), { price: 2.5 });
      const getter = Object.defineProperty({}, "x", { enumerable: true, get: () => scheme.same(1) });
      assert.equal(scheme.toData(getter), "((x . 1))");
    });

    test("deep conversion keeps cycles, takes any depth, and waits", async () => {
      const circular = { list: [] };
      circular.list.push(circular, circular.list);
      const back = scheme.same.deep(circular);
      assert.ok(back !== circular && back.list[0] === back && back.list[1] === back.list);
      const depth = stress ? 300 : 100_000;
      let nested = null;
      for (let level = 0; level < depth; level++) nested = { inner: nested };
      let levels = 0;
      for (nested = scheme.same.deep(nested); nested; nested = nested.inner) levels++;
      assert.equal(levels, depth);
      assert.deepEqual(await scheme.wait.deep({ a: [1] }), { a: [1] });
    });

    test("a handle logs as what it stands for", () => {
      const { condition } = ((call) => {
        try {
          call();
        } catch (error) {
          return error;
        }
      })(() => scheme.sum("text"));
      assert.match(inspect(condition), /^#<error-object message: "f64vector->list/);
      assert.equal(condition[Symbol.toStringTag], "#<error-object>");
    });
  });
}

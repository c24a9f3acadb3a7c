// Handles are released on both sides, so long use leaves memory flat.
import assert from "node:assert/strict";
import { before, test } from "node:test";
import { setImmediate as nextTurn } from "node:timers/promises";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";

import { buildFixture } from "./build.mjs";

setFlagsFromString("--expose-gc");
const collect = runInNewContext("gc");

const BATCHES = 50;
const BATCH = 20_000;
const MEGABYTE = 2 ** 20;

let load;
before(async () => ({ load } = await buildFixture("values.scm")));

/** JavaScript finalizes objects only between turns of its event loop. */
async function settle() {
  for (let round = 0; round < 2; round++) {
    await nextTurn();
    collect();
  }
  await nextTurn();
}

/** Memory rises and falls with collections, so this compares the peaks of the two halves. */
async function assertFlat(runBatch) {
  const { exports } = await load({ maxHeap: 32 * MEGABYTE });
  const used = [];
  for (let batch = 0; batch < BATCHES; batch++) {
    runBatch(exports);
    await settle();
    const { heapUsed, external } = process.memoryUsage();
    used.push(heapUsed + external);
  }
  const [early, late] = [used.slice(0, BATCHES / 2), used.slice(BATCHES / 2)].map((half) => Math.max(...half));
  assert.ok(late < early + 8 * MEGABYTE, `in megabytes: ${used.map((bytes) => Math.round(bytes / MEGABYTE))}`);
}

test("a million calls of Scheme with fresh strings and callbacks", () =>
  assertFlat((scheme) => {
    for (let i = 0; i < BATCH; i++) assert.equal(scheme.call((text) => text + i, `call ${i}:`), `call ${i}:${i}`);
  }));

test("a million calls of JavaScript with fresh strings and callbacks", () =>
  assertFlat((scheme) => {
    const total = scheme["repeat-calls"](BATCH, (text, callback) => (text === String(callback()) ? "ok" : ""));
    assert.equal(total, 2 * BATCH);
  }));

test("a million calls of a procedure that allocates nothing", () =>
  assertFlat((scheme) => {
    for (let i = 0; i < BATCH; i++) scheme["remember!"](`${i}`.padEnd(100));
  }));

test("a JavaScript object is released once Scheme drops it", async () => {
  const { exports: scheme } = await load();
  const [kept, dropped] = [{}, {}].map((object) => new WeakRef(object));
  scheme["remember!"](dropped.deref());
  scheme["remember!"](kept.deref());
  for (let i = 0; i < 20; i++) scheme["grow-then"](20 * MEGABYTE, scheme.same, 0);
  await settle();
  assert.equal(dropped.deref(), undefined);
  assert.equal(scheme.recall(), kept.deref());
  assert.notEqual(kept.deref(), undefined);
});

test("a Scheme object is released once JavaScript drops it", async () => {
  const { exports: scheme } = await load({ maxHeap: 16 * MEGABYTE });
  // Nothing says in which turn a finalizer runs, so a full heap gets more of them.
  let refusals = 0;
  for (let made = 0; made < 12; await settle()) {
    try {
      assert.equal(typeof scheme["make-point"](new Uint8Array(4 * MEGABYTE)), "object");
      made++;
    } catch (error) {
      if (!/out of memory/.test(error.message) || ++refusals > 100) throw error;
    }
  }
  const held = [];
  assert.throws(() => {
    while (held.length < 40) held.push(scheme["make-point"](new Uint8Array(4 * MEGABYTE)));
  }, /out of memory/);
});

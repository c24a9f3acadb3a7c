// The whole-program tests through `npx schwa run`, from the packed archive and with no Rust on the PATH.
// Each must also build to the very bytes that the native command gives.
//
// Starting npx and Node for each is slow, so this takes a fixed sample. `SCHWA_NPX=all` takes every one.
import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { describe, test } from "node:test";

import { environmentWithoutRust, finish, installedProject } from "./installed.mjs";
import { root, schwa } from "./support.mjs";
import { judge, wholePrograms } from "./whole-programs.mjs";

/** One in this many, by a hash of its title, so that a new test leaves the rest of the sample alone. */
const SAMPLE = 32;

const project = installedProject();
const env = environmentWithoutRust();
const isChosen = ({ title }) => createHash("sha256").update(title).digest().readUInt16LE() % SAMPLE === 0;
const programs = [...wholePrograms()].filter((program) => process.env.SCHWA_NPX === "all" || isChosen(program));

async function check(program) {
  const cwd = mkdtempSync(join(project, "case-"));
  const path = program.path ? join(root, "tests", program.path) : "case.scm";
  if (!program.path) writeFileSync(join(cwd, path), program.source);
  const words = ["-I", join(root, "tests/lib"), ...program.options, path];
  const options = { cwd, env, stdio: ["ignore", "pipe", "pipe"] };
  judge(program, await finish("npx", ["schwa", "run", ...words], options));

  const ours = await finish(join(project, "node_modules/.bin/schwa"), ["build", ...words, "-o", "ours.wasm"], options);
  assert.deepEqual(ours, await finish(schwa, ["build", "--no-cache", ...words, "-o", "native.wasm"], options));
  if (ours.status !== 0) return assert.equal(ours.status, program.status, ours.stderr);
  assert.ok(readFileSync(join(cwd, "ours.wasm")).equals(readFileSync(join(cwd, "native.wasm"))), "the modules differ");
}

test("there is a sample", () => assert.ok(programs.length >= 5));

describe("npx schwa", { concurrency: availableParallelism() }, () => {
  for (const program of programs) test(program.title, () => check(program));
});

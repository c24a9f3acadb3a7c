// What keeps the first download small must change nothing that a visitor sees.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { playgroundTests } from "./playground.mjs";
import { schwa, scratchFolder } from "./support.mjs";

const test = playgroundTests();

const PROGRAM = `(import (scheme base) (scheme write) (scheme char) (srfi 1) (srfi 41) (srfi 69))
(define table (make-hash-table))
(hash-table-set! table #\\; (stream->list 3 (stream-from 1)))
(write (guard (e (#t (string-upcase "λ"))) (fold + 0 (hash-table-ref table #\\;))))`;

test("the page, whose libraries have no comments, builds the command's module", async (playground, page) => {
  const folder = scratchFolder();
  writeFileSync(join(folder, "program.scm"), PROGRAM);
  assert.equal(spawnSync(schwa, ["build", "program.scm", "-o", "native.wasm"], { cwd: folder }).status, 0);
  await playground.write(PROGRAM);
  const [download] = await Promise.all([page.waitForEvent("download"), playground.click("Download .wasm")]);
  assert.ok(readFileSync(await download.path()).equals(readFileSync(join(folder, "native.wasm"))));
});

test("the WAT's printer is fetched only for the stages, and again if that failed", async (playground, page) => {
  await playground.run('(display "hi")');
  const fetched = await page.evaluate(() => performance.getEntriesByType("resource").map(({ name }) => name));
  assert.match(String(fetched), /compiler\.wasm/);
  assert.doesNotMatch(String(fetched), /printer\.wasm|reference\.json|player\.js/);
  await page.route("**/printer.wasm", (route) => route.abort(), { times: 1 });
  await playground.tab("WAT");
  await playground.says(page.locator("#inspector"), /printer\.wasm could not be loaded/);
  await playground.write('(display "again")');
  await playground.says(page.locator("#inspector"), /\(module/);
});

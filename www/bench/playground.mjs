// Measures the built playground: what a first visit downloads, and the time from Run to first output.
// Run `cargo xtask www`, then `node www/bench/playground.mjs`. It fails if a figure is over its budget.
import { readFileSync, readdirSync } from "node:fs";
import { basename, join } from "node:path";
import { gzipSync } from "node:zlib";
import { launchChromium, root, serve } from "../../tests/browser/support.mjs";

const SIZE_BUDGET_BYTES = 1_500_000;
const TIME_BUDGET_MILLISECONDS = 200;
const VISITS = 5;
const RUNS = 5;
/** The time that a visitor takes to reach for the button. */
const PAUSE_MILLISECONDS = 1000;

/** Runs in the page. */
function timeFirstOutput() {
  return new Promise((resolve) => {
    const output = document.getElementById("output");
    const started = performance.now();
    document.getElementById("run").click();
    const observer = new MutationObserver(() => {
      if (!output.textContent.startsWith("Hello")) return;
      observer.disconnect();
      resolve(performance.now() - started);
    });
    observer.observe(output, { childList: true });
  });
}

function report(label, figure, budget, unit) {
  console.log(`${label.padEnd(42)}${figure.toFixed(0).padStart(8)} ${unit}   budget ${budget}`);
  if (figure > budget) process.exitCode = 1;
}

const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];
const folder = join(root, "www/dist");
const server = await serve(folder);

/** What a visit asks for, up to the end of its first run, in a browser that cannot keep an offline copy. */
async function pathsForFirstRun() {
  const browser = await launchChromium();
  const page = await browser.newPage();
  await page.addInitScript(() => delete Navigator.prototype.serviceWorker);
  await page.goto(server.url);
  await page.getByRole("status").filter({ hasText: "Ready" }).waitFor();
  await page.waitForTimeout(PAUSE_MILLISECONDS);
  await page.evaluate(timeFirstOutput);
  await page.getByRole("status").filter({ hasText: "Finished" }).waitFor();
  await browser.close();
  return new Set(server.requests.map((path) => path.slice(1) || "index.html"));
}

/** Prints the gzipped size of each file, and gives their sum. */
function listSizes(heading, paths) {
  console.log(heading);
  let total = 0;
  for (const path of paths) {
    const { length } = gzipSync(readFileSync(join(folder, path)));
    console.log(`  ${basename(path).padEnd(40)}${String(length).padStart(8)} bytes`);
    total += length;
  }
  return total;
}

const needed = await pathsForFirstRun();
const [first, later] = [[], []];
for (let visit = 0; visit < VISITS; visit++) {
  const browser = await launchChromium();
  const page = await browser.newPage();
  await page.goto(server.url);
  await page.getByRole("status").filter({ hasText: "Ready" }).waitFor();
  for (let run = 0; run < RUNS; run++) {
    await page.waitForTimeout(PAUSE_MILLISECONDS);
    (run === 0 ? first : later).push(await page.evaluate(timeFirstOutput));
  }
  await browser.close();
}
server.close();

const files = readdirSync(folder, { recursive: true }).filter((path) => path.includes("."));
const total = listSizes("Needed for the first run", needed);
const rest = listSizes(
  "Fetched on demand, or in the background for the offline copy",
  files.filter((path) => !needed.has(path)),
);
console.log(`${"The whole site, gzipped".padEnd(42)}${String(total + rest).padStart(8)} bytes`);
report("Downloaded through the first run, gzipped", total, SIZE_BUDGET_BYTES, "bytes");
report("Run to first output, a visit's first run", median(first), TIME_BUDGET_MILLISECONDS, "ms   ");
report("Run to first output, later runs", median(later), TIME_BUDGET_MILLISECONDS, "ms   ");

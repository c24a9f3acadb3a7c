// Measures in Chromium what crossing between Scheme and JavaScript costs, as ratios within one run.
// After `cargo build --release`: node www/bench/crossing.mjs
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

import { buildFile } from "../../tests/browser/build.mjs";
import { launchChromium, serve } from "../../tests/browser/support.mjs";

/** Runs in the page. The rounds take turns, and each gives the milliseconds for one of its units. */
async function measure() {
  const newContext = () => {
    const canvas = Object.assign(document.createElement("canvas"), { width: 640, height: 400 });
    return document.body.appendChild(canvas).getContext("2d");
  };
  const [plainContext, jsContext, ownContext] = [newContext(), newContext(), newContext()];
  const { exports: scheme } = await (await import("./crossing.js")).default({ canvas: ownContext.canvas });
  const { add } = scheme;

  const calls = 20_000;
  const object = { step: 1, latest: 0, add: (a, b) => a + b };
  const counting = (run) => () => {
    if (run(calls, object) !== calls) throw new Error("wrong answer");
    return calls;
  };

  const xs = Float64Array.from({ length: 2000 }, (_, i) => 0.5 + ((i * 37) % 640));
  const ys = Float64Array.from({ length: 2000 }, (_, i) => 0.5 + ((i * 91) % 400));
  const styles = ["#ff6347", "#4682b4", "#ffd700", "#2e8b57"];
  function drawPlainly() {
    plainContext.fillStyle = "#ffffff";
    plainContext.fillRect(0, 0, 640, 400);
    for (let i = 0; i < xs.length; i++) {
      const x = xs[i] + 1.25;
      xs[i] = x > 640 ? x - 640 : x;
      plainContext.fillStyle = styles[i % 4];
      plainContext.fillRect(xs[i], ys[i], 4, 4);
    }
  }

  const numbers = Float64Array.from({ length: 2 ** 20 }, (_, i) => i);
  // Enough copies for a round to pay for collections on either side.
  const copies = 8;
  const copying = (copy) => () => {
    for (let i = 0; i < copies; i++) {
      const result = copy(numbers);
      if (result === numbers || result.at(-1) !== numbers.at(-1)) throw new Error("not a copy");
    }
    return copies;
  };
  const once = (draw) => () => (draw(), 1);

  const groups = [
    [40, {
      "call in": counting((count) => {
        let total = 0;
        for (let i = 0; i < count; i++) total = add(total, 1);
        return total;
      }),
      "js-call": counting(scheme.callMethods),
      "js-get": counting(scheme.getFields),
      "js-set!": counting(scheme.setFields),
    }],
    [150, {
      "sprites in JavaScript": once(drawPlainly),
      "sprites by js-call": once(() => scheme.drawWithJs(jsContext)),
      "sprites by (schwa canvas)": once(scheme.drawWithCanvas),
    }],
    [11, { "two slices": copying((array) => array.slice().slice()), "8 MB in and out": copying(scheme.same) }],
  ];
  const rows = {};
  for (const [turns, rounds] of groups) {
    const times = Object.keys(rounds).map(() => []);
    for (let turn = 0; turn < turns; turn++) {
      await new Promise(requestAnimationFrame);
      Object.values(rounds).forEach((round, index) => {
        const start = performance.now();
        const units = round();
        times[index].push((performance.now() - start) / units);
      });
    }
    const at = (fraction) => times.map((all) => all.toSorted((a, b) => a - b)[Math.floor(fraction * turns)]);
    const [medians, bests] = [at(0.5), at(0)];
    const rounded = (number) => Number(number.toPrecision(3));
    Object.keys(rounds).forEach((name, index) => {
      rows[name] = {
        "median, µs": rounded(1000 * medians[index]),
        ratio: rounded(medians[index] / medians[0]),
        "best, µs": rounded(1000 * bests[index]),
        "ratio of bests": rounded(bests[index] / bests[0]),
      };
    });
  }
  return rows;
}

const { folder } = await buildFile(fileURLToPath(new URL("crossing.scm", import.meta.url)));
writeFileSync(join(folder, "index.html"), "<!doctype html>");
// An isolated page has a finer clock.
const headers = { "cross-origin-opener-policy": "same-origin", "cross-origin-embedder-policy": "require-corp" };
const server = await serve(folder, { headers });
const browser = await launchChromium();
try {
  const page = await browser.newPage();
  await page.goto(server.url);
  console.table(await page.evaluate(measure));
} finally {
  await browser.close();
  server.close();
}

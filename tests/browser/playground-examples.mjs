// What each of the playground's examples must do, in any browser.
import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { root } from "./support.mjs";

/**
 * `answers` are typed as the example asks, and `prints` is its whole output. `pixel` is a point of the last
 * picture and its colour. An `endless` example is stopped. `page` is what to type into its page, and the reply.
 */
const EXPECTED = {
  hello: { prints: /^Hello, world!\nHello, Scheme!\nHello, Wasm!\n$/ },
  recursion: { prints: /^fib 30 = 832040\n.* = 50000005000000\ncalls deep: 1000000\n$/ },
  queens: { prints: /^92 solutions. The first:\n([Q. ]{16}\n){8}$/ },
  macros: { prints: /^\(list tmp other\) is \(2 1\)\ntriples is \(\(3 4 5\) .* \(12 16 20\)\)\n$/ },
  generators: { prints: /^#t\n#f\n0 1 1 2 3 5 8 13 21 34 55 89 \n$/ },
  numbers: {
    prints: /^30! = 265252859812191058636308480000000\n.*41\/42\n.*\+2i\npi = 3\.14159265358979\d{476}8301194912\n$/,
  },
  input: { answers: ["h", "y"], prints: /Is it 50\? h\nIs it 75\? y\nGot it!\n$/ },
  errors: { prints: /^Caught: not enough money:\(savings 500\)\n.*"thirty".*program\.scm:11:/s },
  eval: { prints: /^\(lambda \(x\) .*\)\n\(5 8 17 32\)\n$/ },
  heap: { prints: /^1638350 pairs kept\n(\d+ pairs kept\n){3}$/ },
  tree: { pixel: [10, 475, [143, 188, 143]] },
  mandelbrot: { pixel: [450, 210, [0x0b, 0x0a, 0x14]] },
  animation: { pixel: [1, 1, [0x14, 0x16, 0x1f]], endless: true },
  page: { page: ["Never odd or even", /neve ro ddo reveN.*A palindrome/] },
  painters: { pixel: [360, 120, [255, 215, 0]] },
};

/** `browser` has `run(name)`, `answer(line)`, `untilPixel`, `stop()`, `result()` and `usePage(text, reply)`. */
export async function checkExamples(browser) {
  const names = readdirSync(join(root, "www/examples")).map((file) => file.replace(/^\d+-|\.scm$/g, ""));
  assert.deepEqual(Object.keys(EXPECTED).sort(), names.toSorted());
  for (const name of names) {
    const { answers = [], prints = /^$/, pixel, endless, page } = EXPECTED[name];
    await browser.run(name);
    for (const line of answers) await browser.answer(line);
    if (pixel) await browser.untilPixel(...pixel);
    if (endless) await browser.stop();
    else assert.match(await browser.result(), prints, name);
    if (page) await browser.usePage(...page);
  }
}

// `(schwa canvas)` in a web build and in the playground, with one program.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";

import { buildText } from "./build.mjs";
import { playgroundTests } from "./playground.mjs";
import { schwa, serve } from "./support.mjs";

const GAME = `(import (scheme base) (schwa canvas))
(open-canvas 200 100)
(let play ((presses 0) (spot #f))
  (clear-canvas (if (key-down? 'left) 'red 'navy))
  (fill-rectangle 0 0 (canvas-width) 10 presses)
  (when spot (fill-circle (car spot) (cdr spot) 4 (if (pointer-down?) 'lime 'yellow)))
  (do ((i 0 (+ i 1))) ((= i 600)) (draw-pixel (remainder i 200) (+ 97 (quotient i 200)) #x010203))
  (next-frame)
  (play (if (or (key-pressed? #\\a) (key-pressed? 'space)) (+ presses 1) presses)
        (if (pointer-pressed?) (cons (pointer-x) (pointer-y)) spot)))`;

const pageTest = playgroundTests();
const game = await buildText(GAME);

async function play(playground, page) {
  await playground.untilPixel(199, 99, [1, 2, 3]);
  await playground.untilPixel(100, 50, [0, 0, 128]);
  await page.keyboard.down("ArrowLeft");
  await playground.untilPixel(100, 50, [255, 0, 0]);
  await page.keyboard.up("ArrowLeft");
  await playground.untilPixel(100, 50, [0, 0, 128]);
  await page.keyboard.press("Shift+A");
  await playground.untilPixel(199, 5, [0, 0, 1]);
  await page.keyboard.press("Space");
  await playground.untilPixel(199, 5, [0, 0, 2]);
  const box = await page.locator("canvas").boundingBox();
  await page.mouse.move(box.x + box.width / 2, box.y + box.height / 2);
  await page.mouse.down();
  await playground.untilPixel(100, 50, [0, 255, 0]);
  await page.mouse.up();
  await playground.untilPixel(100, 50, [255, 255, 0]);
  assert.deepEqual(await playground.pixel(199, 5), [0, 0, 2]);
  return box;
}

pageTest("a game plays in the playground", async (playground, page) => {
  await playground.start(GAME);
  await play(playground, page);
});

pageTest("the same game plays on a page's own canvas, scaled, under a strict policy", async (playground, page) => {
  writeFileSync(join(game.folder, "style.css"), "canvas { width: 400px; border: 10px solid; } body { height: 9999px; }");
  writeFileSync(join(game.folder, "start.js"), 'import load from "./main.js"; load();');
  writeFileSync(
    join(game.folder, "index.html"),
    `<!doctype html><link rel="stylesheet" href="style.css"><link rel="icon" href="style.css">
    <canvas role="img" aria-label="Picture"></canvas><script type="module" src="start.js"></script>`,
  );
  const policy = "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'";
  const server = await serve(game.folder, { headers: { "content-security-policy": policy } });
  try {
    const own = await (await page.context().browser().newContext({ bypassCSP: false })).newPage();
    await own.goto(server.url);
    const pixel = (x, y) => own.evaluate((at) => [...document.querySelector("canvas").getContext("2d").getImageData(...at, 1, 1).data.slice(0, 3)], [x, y]);
    async function untilPixel(x, y, colour) {
      const deadline = Date.now() + 60_000;
      while (`${await pixel(x, y)}` !== `${colour}`) assert.ok(Date.now() < deadline, `${colour} at ${x}, ${y}`);
    }
    const box = await play({ pixel, untilPixel }, own);
    await own.mouse.click(box.x + 10 + 60, box.y + 10 + 140);
    await untilPixel(30, 70, [255, 255, 0]);
    assert.equal(await own.evaluate(() => scrollY), 0);
    const refusal = await own.evaluate(async () => (await import("./main.js")).default({ canvas: "#none" }).catch((e) => e.message));
    assert.equal(refusal, "open-canvas: the page has no element that matches #none");
    await own.close();
  } finally {
    server.close();
  }
});

test("with nothing to draw on, the error names the program's call", async () => {
  await assert.rejects(game.load(), /^SchemeError: open-canvas: there is no page to draw on/);
  const { stderr } = spawnSync(schwa, ["-e", "(import (schwa canvas)) (fill-circle 1 1 1 'red)"], { encoding: "utf8" });
  assert.match(stderr, /^error: fill-circle: there is nothing to draw on/);
});

test("a loader has the painter and (schwa js) only if its module uses them", async () => {
  const plain = await buildText('(display "hello")');
  const has = ({ folder }) => ["canvas-frame", "js-call"].map((name) => readFileSync(join(folder, "main.js"), "utf8").includes(name));
  assert.deepEqual([has(game), has(plain)], [[true, false], [false, false]]);
  const imports = WebAssembly.Module.imports(new WebAssembly.Module(readFileSync(join(plain.folder, "main.wasm"))));
  assert.deepEqual(imports.filter(({ module }) => module !== "wasi_snapshot_preview1"), []);
});

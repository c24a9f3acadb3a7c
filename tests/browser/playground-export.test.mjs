// Export: each file is opened from the disk, and may ask for nothing else.
import assert from "node:assert/strict";
import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { examiner } from "./accessibility.mjs";
import { playgroundTests } from "./playground.mjs";
import { scratchFolder } from "./support.mjs";

const test = playgroundTests();
const MARKUP = "</script><!--<script></title><img src=x onerror=alert(1)> $& é😀";

async function exported(playground, source) {
  await playground.write(source);
  const [download] = await Promise.all([playground.page.waitForEvent("download"), playground.click("Export")]);
  const file = join(scratchFolder(), download.suggestedFilename());
  await download.saveAs(file);
  const page = await playground.page.context().newPage();
  const requests = [];
  page.on("request", (request) => requests.push(request.url()));
  await page.goto(pathToFileURL(file).href);
  const close = () => {
    assert.deepEqual(requests, [page.url()]);
    return page.close();
  };
  return { page, close, size: statSync(file).size, output: page.getByRole("log") };
}

test("a program keeps its text as text, and reads, writes and fails as in the playground", async (playground) => {
  const given = { name: "<b>.txt", mimeType: "text/plain", buffer: Buffer.from("from a file") };
  await playground.page.locator("#file-chooser").setInputFiles(given);
  const title = MARKUP.slice(0, 39);
  const source = `;; ${title}
(display "${MARKUP}")
(display (call-with-input-file "<b>.txt" read-line))
(call-with-output-file "answer.txt" (lambda (port) (display (read-line) port)))
(display (eof-object? (read-line)))
(car (string->symbol "oops"))`;
  const { page, close, size, output } = await exported(playground, source);
  await playground.says(playground.notice, "It holds the source and 1 file from the Files tab.");
  assert.ok(size < 300_000, `${size} bytes`);
  await page.getByRole("textbox", { name: "Input line" }).fill("typed");
  const { examine, found } = examiner(page);
  await examine("waiting for input");
  assert.deepEqual(found, []);
  await page.keyboard.press("Enter");
  await page.getByRole("button", { name: "End of input" }).click();
  await playground.says(output, /error: .*oops[^]*program\.scm:6/);
  assert.ok((await output.textContent()).startsWith(`${MARKUP}from a filetyped\n#t\nerror: `));
  assert.equal(await page.title(), title);
  assert.equal(await page.locator("details pre").textContent(), source);
  assert.equal(await page.locator("img, b").count(), 0);
  const [saved] = await Promise.all([page.waitForEvent("download"), page.getByText("Save answer.txt").click()]);
  assert.equal(readFileSync(await saved.path(), "utf8"), "typed");
  await close();

  await playground.write("(if)");
  await playground.click("Export");
  await playground.says(playground.notice, /nothing to export/);
});

test("eval, floods of output, pictures and pages work", async (playground) => {
  const evaluating = await exported(playground, `(define n 6) (display (eval '(* n 7) (interaction-environment))) (exit 3)`);
  await playground.says(playground.notice, /and the compiler/);
  await playground.says(evaluating.output, /^42\nExited with status 3/);
  await evaluating.close();

  const endless = await exported(playground, `(display (make-string 500000 #\\newline)) (display "end") (let loop () (loop))`);
  await playground.says(endless.output, /^Earlier output was dropped\.\s+end$/);
  await endless.close();

  const picture = await exported(
    playground,
    `(import (scheme base) (schwa canvas))
     (open-canvas 40 40)
     (let loop ()
       (clear-canvas (cond ((key-down? 'left) 'red) ((pointer-down?) 'lime) (else 'blue)))
       (next-frame)
       (loop))`,
  );
  const untilColour = (colour) =>
    picture.page.waitForFunction(
      (colour) => String(document.querySelector("canvas").getContext("2d").getImageData(9, 9, 1, 1).data) === colour,
      colour,
    );
  await untilColour("0,0,255,255");
  await picture.page.keyboard.down("ArrowLeft");
  await untilColour("255,0,0,255");
  await picture.page.keyboard.up("ArrowLeft");
  await picture.page.getByRole("img", { name: "Picture" }).hover();
  await picture.page.mouse.down();
  await untilColour("0,255,0,255");
  await picture.close();

  const { page, output, close } = await exported(
    playground,
    `(import (scheme base) (schwa js))
     (define body (js-get (js-global "document") "body"))
     (js-set! body "innerHTML" "<button>Press</button>")
     (js-call body "addEventListener" "click"
              (lambda (event) (js-set! body "textContent" "Pressed") (error "in a handler")))`,
  );
  await page.getByRole("button", { name: "Press" }).click();
  await playground.says(output, /in a handler/);
  assert.equal(await page.locator("body").textContent(), "Pressed");
  await close();
});

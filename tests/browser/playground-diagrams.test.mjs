// Box-and-pointer diagrams.
import assert from "node:assert/strict";
import { playgroundTests } from "./playground.mjs";

const test = playgroundTests();
const BUTTON = { name: "Show boxes and pointers" };

/** Runs in the page. Says what is wrong with a drawing: boxes that overlap, or pointers that go astray. */
function faultsOfDrawing(picture) {
  const boxes = [...picture.querySelectorAll("g:not(.pointer)")].map((group) => {
    const cells = [...group.querySelectorAll("rect")].map((cell) => cell.getBBox());
    const left = Math.min(...cells.map(({ x }) => x));
    const right = Math.max(...cells.map(({ x, width }) => x + width));
    return { left, right, top: cells[0].y, bottom: cells[0].y + cells[0].height };
  });
  const boxAt = ({ x, y }, slack = 0) =>
    boxes.find((box) => x > box.left - slack && x < box.right + slack && y > box.top - slack && y < box.bottom + slack);
  const overlap = (a, b) => a !== b && a.top === b.top && a.left < b.right && b.left < a.right;
  const faults = boxes.some((a) => boxes.some((b) => overlap(a, b))) ? ["boxes overlap"] : [];
  for (const line of picture.querySelectorAll(".line")) {
    const length = line.getTotalLength();
    const own = boxAt(line.getPointAtLength(0));
    for (let along = 0; along < length; along += 24) {
      if (![own, undefined].includes(boxAt(line.getPointAtLength(along)))) faults.push("a pointer crosses a box");
    }
    if (!boxAt(line.getPointAtLength(length), 9)) faults.push("a pointer ends at no box");
  }
  for (const text of picture.querySelectorAll(".atom, .name")) {
    const { x, y, width } = text.getBBox();
    if (!boxAt({ x, y: y + 5 }) || !boxAt({ x: x + width, y: y + 5 })) faults.push(`${text.textContent} spills`);
  }
  return faults;
}

/** Opens a diagram by keyboard, checks its drawing, and gives what it says. */
async function open(page, button) {
  await button.press("Enter");
  const dialog = page.getByRole("dialog", { name: "Boxes and pointers" });
  const picture = dialog.getByRole("img");
  assert.deepEqual(await picture.evaluate(faultsOfDrawing), []);
  const found = {
    summary: await picture.getAttribute("aria-label"),
    words: await dialog.locator("li").allTextContents(),
    atoms: await picture.locator(".atom").allTextContents(),
    bent: await picture.locator(".shared").count(),
  };
  await page.keyboard.press("Escape");
  await dialog.waitFor({ state: "detached" });
  assert.equal(await button.evaluate((node) => node === document.activeElement), true);
  return found;
}

test("a value opens as boxes and pointers", async (playground, page) => {
  const scripts = [];
  page.on("request", (request) => scripts.push(request.url()));
  await playground.run(`(define x (list 'a 'b))
    x 42 (cons x x)
    (set-cdr! (cdr x) x) x
    (define-record-type <point> (point x y) point? (x point-x) (y point-y))
    (vector (point 1.5 '(2)) "<b>é😀" #\\a car (vector) (delay 1))
    (iota 5000)
    (list (make-vector 1000 0) (make-string 10000 #\\x) (expt 10 40))
    (define web (list-tabulate 12 (lambda (i) (make-vector 3 i))))
    (for-each (lambda (v i) (vector-set! v 0 (list-tail web (modulo (* i 5) 12)))
                            (vector-set! v 2 (list-ref web (modulo (* i 7) 12))))
              web (iota 12))
    web`);
  const buttons = await playground.output.getByRole("button", BUTTON).all();
  assert.equal(buttons.length, 7);
  const fetched = scripts.length;
  const found = [];
  for (const button of buttons) found.push(await open(page, button));
  const [list, shared, ring, mixed, long, large, web] = found;
  assert.ok(scripts.length > fetched, "the drawing code comes only when it is wanted");

  // The first still shows the list as it was before `set-cdr!`.
  assert.deepEqual(list, {
    summary: "2 pairs.",
    words: ["pair 1: car is a, cdr points to pair 2.", "pair 2: car is b, cdr is the empty list."],
    atoms: ["a", "b"],
    bent: 0,
  });
  assert.deepEqual([shared.summary, shared.bent], ["3 pairs. 1 box is shared.", 1]);
  assert.deepEqual([ring.summary, ring.bent], ["2 pairs. There is a cycle.", 1]);
  assert.equal(ring.words[1], "pair 2: car is b, cdr points to pair 1.");
  assert.equal(mixed.summary, "1 pair, 2 vectors, and 1 record.");
  assert.equal(mixed.words[1], "point 2: x is 1.5, y points to pair 4.");
  assert.deepEqual(mixed.atoms, ['"<b>é😀"', "#\\a", "#<procedure car>", "#<promise>", "1.5", "2"]);
  assert.match(long.summary, /^120 pairs. The rest is left out/);
  assert.equal(long.atoms.at(-1), "…");
  assert.match(large.words[1], /element 19 is 0, the rest is left out\.$/);
  assert.ok(large.atoms.includes("#<long string>") && large.atoms.includes(`1${"0".repeat(27)}…`));
  assert.equal(web.bent, 24);

  await playground.enter("(cons 1 2)");
  const entered = await open(page, playground.history.getByRole("button", BUTTON));
  assert.deepEqual(entered.words, ["pair 1: car is 1, cdr is 2."]);
});

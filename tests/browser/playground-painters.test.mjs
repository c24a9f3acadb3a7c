// SICP's picture language, as readers write it.
import assert from "node:assert/strict";
import { playgroundTests } from "./playground.mjs";

const test = playgroundTests();

/** For each picture, its four quarters as a string such as "#. ..", where a mark is anything but white. */
function quarters(page) {
  return page.locator("#stage canvas").evaluateAll((pictures) =>
    pictures.map((picture) => {
      const mark = (x, y) => {
        const { data } = picture.getContext("2d").getImageData(x + 20, y + 20, 200, 200);
        return data.some((channel) => channel < 255) ? "#" : ".";
      };
      return `${mark(0, 0)}${mark(240, 0)} ${mark(0, 240)}${mark(240, 240)}`;
    }),
  );
}

/** A reader's own vects, frames and painters, in three representations. One stroke is in the top left quarter. */
const REPRESENTATIONS = [
  "(define make-vect cons) (define xcor-vect car) (define ycor-vect cdr) (define make-frame list) (define third-of caddr)",
  "(define make-vect cons) (define xcor-vect car) (define ycor-vect cdr) (define make-frame cons*) (define third-of cddr)",
  `(define (make-vect x y) (list 'vect x y)) (define xcor-vect cadr) (define ycor-vect caddr)
   (define make-frame cons*) (define third-of cddr)`,
];
const OWN_PAINTERS = `
  (define (frame-coord-map frame)
    (define (along coordinate v)
      (+ (coordinate (car frame))
         (* (xcor-vect v) (coordinate (cadr frame)))
         (* (ycor-vect v) (coordinate (third-of frame)))))
    (lambda (v) (make-vect (along xcor-vect v) (along ycor-vect v))))
  (define (segments->painter segments)
    (lambda (frame)
      (define place (frame-coord-map frame))
      (for-each (lambda (segment) (draw-line (place (car segment)) (place (cdr segment)))) segments)))
  (define tick (segments->painter (list (cons (make-vect 0.1 0.9) (make-vect 0.3 0.7)))))
  (tick (make-frame (make-vect 0 0) (make-vect 1 0) (make-vect 0 1)))
  (for-each paint (list (flip-horiz tick) (flip-vert tick) (below wave white)))`;

test("painters draw, be they ready-made or the reader's own", async (playground, page) => {
  const output = await playground.run(`#lang sicp
    (#%require sicp-pict)
    (define tick (vects->painter (list (make-vect 0.1 0.9) (make-vect 0.3 0.7))))
    (paint tick) (paint (rotate90 tick)) (paint (beside white mark-of-zorro))
    (paint-hires (below (beside einstein white) (beside white (escher))))
    (paint (beside gray diagonal-shading))`);
  assert.equal(output, "");
  assert.deepEqual(await quarters(page), ["#. ..", ".. #.", ".# .#", ".# #.", "## ##"]);
  assert.deepEqual(await playground.pixel(100, 100), [150, 150, 150]);
  assert.deepEqual(await playground.pixel(241, 2), [1, 1, 1]);
  assert.deepEqual(await playground.pixel(477, 477), [200, 200, 200]);

  await playground.enter("(paint (flip-vert tick))");
  assert.equal((await quarters(page)).length, 6);

  for (const representation of REPRESENTATIONS) {
    assert.equal(await playground.run(representation + OWN_PAINTERS), "");
    assert.deepEqual(await quarters(page), ["#. ..", ".# ..", ".. #.", ".. ##"], representation);
  }

  await playground.run("(do ((level 0 (+ level 1))) ((= level 30)) (paint (number->painter level)))");
  assert.equal((await quarters(page)).length, 24);
  assert.deepEqual(await playground.pixel(100, 100), [29, 29, 29]);
  assert.match(await playground.run("(paint (beside wave 5))"), /^error: beside: expected a painter, but got 5/);
});

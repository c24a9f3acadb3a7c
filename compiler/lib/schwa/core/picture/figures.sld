;; The ready-made painters. They have the names that the book and DrRacket use, but the drawings are
;; our own, and each is lopsided so that every flip and turn shows.
(define-library (schwa core picture figures)
  (export wave rogers einstein escher mark-of-zorro diagonal-shading black white gray)
  (import (scheme base) (schwa core picture geometry) (schwa core picture painters))
  (begin
    ;; Each shape is a colour to fill with, or `line`, and then its points in hundredths.
    (define (figure who frame shapes)
      (for-each (lambda (shape)
                  (let ((coordinates (map (lambda (hundredths) (/ hundredths 100.0)) (cdr shape))))
                    (if (eq? (car shape) 'line)
                        (stroke who frame coordinates)
                        (fill who frame (car shape) coordinates))))
                shapes))

    ;;> (wave frame)
    ;;> Draws the outline of someone who waves.
    (define (wave frame)
      (figure 'wave frame
              '((line 46 72 39 79 39 90 46 97 55 97 62 90 62 79 55 72)
                (line 46 72 46 67 27 66 12 92 3 87 21 56 39 55 38 36 22 0)
                (line 35 0 50 28 60 0)
                (line 73 0 63 36 62 55 74 53 88 30 97 35 81 63 55 67 55 72))))

    ;;> (rogers frame)
    ;;> Draws a sailing boat, in place of the book's portrait.
    (define (rogers frame)
      (figure 'rogers frame
              '((#xcfe6f5 0 0 100 0 100 100 0 100)
                (#xf6c445 12 76 20 72 28 76 31 84 28 92 20 96 12 92 9 84)
                (#x2f6f9f 0 0 100 0 100 24 84 20 67 25 50 20 33 25 16 20 0 24)
                (#xffffff 54 35 54 90 20 35)
                (#xd9534f 58 35 86 35 58 78)
                (#x3b2a20 55 30 57 30 57 94 55 94)
                (#x3b2a20 28 14 76 14 92 31 16 31))))

    ;;> (einstein frame)
    ;;> Draws an owl that winks, in place of DrRacket's portrait.
    (define (einstein frame)
      (figure 'einstein frame
              '((#x27324d 0 0 100 0 100 100 0 100)
                (#xf4ecc9 86 96 78 92 75 85 78 77 86 73 94 76 85 79 82 85)
                (#x5d4027 0 6 100 14 100 20 0 14)
                (#xb07a45 30 14 54 14 67 34 68 62 66 90 54 78 30 78 16 90 15 62 17 34)
                (#xe8cf9f 33 18 51 18 58 34 52 48 32 48 26 34)
                (#xffffff 21 62 24 55 31 52 38 55 41 62 38 70 31 73 24 70)
                (#x1b1b1b 28 62 32 57 37 62 32 67)
                (#x1b1b1b 45 63 53 58 62 63 53 61)
                (#xf2a531 38 54 42 44 46 54))))

    (define (fish frame)
      (figure 'escher frame
              '((#x2f6f9f 96 50 80 74 56 80 42 98 38 74 26 58 4 80 10 50 4 24 26 44 48 26 78 28)
                (#xffffff 74 58 79 53 84 58 79 63))))

    (define (part frame . corners) (apply frame-within 'escher frame corners))

    ;; Rows of fish along the top and the right of a frame, each half the size of the row before.
    (define (shoal frame)
      (do ((size 0.5 (/ size 2))) ((< size 0.05))
        (let ((edge (- 1.0 (* 2 size))))
          (do ((along 0.0 (+ along size))) ((> along edge))
            (fish (part frame along edge (+ along size) edge along (+ edge size)))
            (when (< along edge)
              (fish (part frame edge along edge (+ along size) (+ edge size) along)))))))

    ;;> (escher)
    ;;> Returns a painter of fish that shrink toward every edge.
    (define (escher)
      (lambda (frame)
        (for-each (lambda (x y) (shoal (part frame 0.5 0.5 x 0.5 0.5 y))) '(0 0 1 1) '(0 1 0 1))))

    ;;> (mark-of-zorro frame)
    ;;> Draws a Z in three strokes.
    (define (mark-of-zorro frame) (figure 'mark-of-zorro frame '((line 20 82 84 88 14 16 92 8))))

    ;;> (diagonal-shading frame)
    ;;> Fills the frame with greys, from black at the top left to light at the bottom right.
    (define (diagonal-shading frame)
      ((procedure->painter (lambda (x y) (* 100.0 (+ x (- 1.0 y))))) frame))

    ;;> (black frame)
    ;;> Fills the frame with black.
    (define (black frame) ((number->painter 0) frame))

    ;;> (white frame)
    ;;> Fills the frame with white.
    (define (white frame) ((number->painter 255) frame))

    ;;> (gray frame)
    ;;> Fills the frame with a middling grey.
    (define (gray frame) ((number->painter 150) frame))))

;; The vects, frames and segments of the picture language.
;;
;; The book leaves their representation to the reader, whose values then meet ours. So any tree of pairs
;; and vectors will do if it holds the right count of numbers, in the usual order, and a result that is
;; computed from such a tree has the same shape.
(define-library (schwa core picture geometry)
  (export make-vect vect? xcor-vect ycor-vect add-vect sub-vect scale-vect zero-vector
          make-frame frame? origin-frame edge1-frame edge2-frame frame-coord-map make-relative-frame
          make-segment segment? start-segment end-segment vects->segments
          vect-numbers frame-numbers segment-numbers items-of in-frame frame-within)
  (import (scheme base) (schwa core errors))
  (begin
    ;; The numbers in a tree, or #f unless there are `count`. Symbols pass as tags.
    (define (numbers-in tree count)
      (let walk ((pending (list tree)) (found '()) (patience 64))
        (if (null? pending)
            (and (= (length found) count) (reverse found))
            (let ((next (car pending)) (rest (cdr pending)) (patience (- patience 1)))
              (cond ((< patience 0) #f)
                    ((real? next) (walk rest (cons next found) patience))
                    ((pair? next) (walk (cons (car next) (cons (cdr next) rest)) found patience))
                    ((vector? next) (walk (append (vector->list next) rest) found patience))
                    (else (and (or (null? next) (symbol? next)) (walk rest found patience))))))))

    (define (with-numbers tree numbers)
      (let copy ((tree tree))
        (cond ((real? tree)
               (let ((number (car numbers)))
                 (set! numbers (cdr numbers))
                 number))
              ((pair? tree)
               (let ((first (copy (car tree))))
                 (cons first (copy (cdr tree)))))
              ((vector? tree) (list->vector (copy (vector->list tree))))
              (else tree))))

    (define (vect-numbers who vect)
      (or (numbers-in vect 2) (raise-mismatch who "expected a vect, which holds two numbers" vect)))

    (define (segment-numbers who segment)
      (or (numbers-in segment 4) (raise-mismatch who "expected a segment, which holds two vects" segment)))

    (define (frame-numbers who frame)
      (or (numbers-in frame 6) (raise-mismatch who "expected a frame, which holds three vects" frame)))

    (define (items-of who sequence)
      (cond ((list? sequence) sequence)
            ((vector? sequence) (vector->list sequence))
            (else (raise-mismatch who "expected a list" sequence))))

    ;;> (make-vect x y)
    ;;> Returns the vect with these coordinates, which is a pair.
    (define (make-vect x y)
      (for-each (lambda (z) (unless (real? z) (raise-mismatch 'make-vect "expected a real number" z)))
                (list x y))
      (cons x y))

    ;;> zero-vector
    ;;> The vect whose coordinates are both 0.
    (define zero-vector '(0.0 . 0.0))

    ;;> (vect? object)
    ;;> Tells whether `object` can serve as a vect: a pair, list or vector that holds two numbers.
    (define (vect? object) (list? (numbers-in object 2)))

    ;;> (xcor-vect vect)
    ;;> Returns the first coordinate of `vect`, which grows to the right.
    (define (xcor-vect vect) (car (vect-numbers 'xcor-vect vect)))

    ;;> (ycor-vect vect)
    ;;> Returns the second coordinate of `vect`, which grows upward.
    (define (ycor-vect vect) (cadr (vect-numbers 'ycor-vect vect)))

    ;;> (add-vect a b)
    ;;> Returns the sum of two vects.
    (define (add-vect a b)
      (with-numbers a (map + (vect-numbers 'add-vect a) (vect-numbers 'add-vect b))))

    ;;> (sub-vect a b)
    ;;> Returns the vect that leads from `b` to `a`.
    (define (sub-vect a b)
      (with-numbers a (map - (vect-numbers 'sub-vect a) (vect-numbers 'sub-vect b))))

    ;;> (scale-vect factor vect)
    ;;> Returns `vect` with each coordinate multiplied by `factor`.
    (define (scale-vect factor vect)
      (unless (real? factor) (raise-mismatch 'scale-vect "expected a real number" factor))
      (with-numbers vect (map (lambda (z) (* factor z)) (vect-numbers 'scale-vect vect))))

    ;;> (make-frame origin edge1 edge2)
    ;;> Returns the parallelogram with a corner at `origin` and these edges, as a list of the three vects.
    (define (make-frame origin edge1 edge2)
      (let ((frame (list origin edge1 edge2)))
        (for-each (lambda (vect) (vect-numbers 'make-frame vect)) frame)
        frame))

    ;;> (frame? object)
    ;;> Tells whether `object` can serve as a frame: pairs or vectors that hold three vects.
    (define (frame? object) (list? (numbers-in object 6)))

    ;; A vect of a frame or a segment: the very one, if the whole is made as here, and otherwise a pair.
    (define (vect-at index parts numbers)
      (if (and (list? parts) (= (* 2 (length parts)) (length numbers)) (vect? (list-ref parts index)))
          (list-ref parts index)
          (cons (list-ref numbers (* 2 index)) (list-ref numbers (+ (* 2 index) 1)))))

    ;;> (origin-frame frame)
    ;;> Returns the vect of the corner from which the edges of `frame` start.
    (define (origin-frame frame) (vect-at 0 frame (frame-numbers 'origin-frame frame)))

    ;;> (edge1-frame frame)
    ;;> Returns the edge of `frame` along which the bottom of an image runs.
    (define (edge1-frame frame) (vect-at 1 frame (frame-numbers 'edge1-frame frame)))

    ;;> (edge2-frame frame)
    ;;> Returns the edge of `frame` along which the left side of an image runs.
    (define (edge2-frame frame) (vect-at 2 frame (frame-numbers 'edge2-frame frame)))

    ;; Where a frame, given as its numbers, puts a point of the unit square: a list of two numbers.
    (define (in-frame numbers x y)
      (apply (lambda (x0 y0 x1 y1 x2 y2)
               (list (+ x0 (* x x1) (* y x2)) (+ y0 (* x y1) (* y y2))))
             numbers))

    ;;> (frame-coord-map frame)
    ;;> Returns the procedure that takes a vect in the unit square to its place in `frame`.
    (define (frame-coord-map frame)
      (let ((numbers (frame-numbers 'frame-coord-map frame)))
        (lambda (vect)
          (with-numbers vect (apply in-frame numbers (vect-numbers 'frame-coord-map vect))))))

    ;; The part of a frame that has three corners at these points of its unit square.
    (define (frame-within who frame x0 y0 x1 y1 x2 y2)
      (let* ((numbers (frame-numbers who frame))
             (origin (in-frame numbers x0 y0)))
        (with-numbers frame (append origin
                                    (map - (in-frame numbers x1 y1) origin)
                                    (map - (in-frame numbers x2 y2) origin)))))

    ;;> (make-relative-frame origin corner1 corner2)
    ;;> Returns a procedure that gives the part of a frame with these corners, which are in its unit square.
    (define (make-relative-frame origin corner1 corner2)
      (let ((corners (frame-numbers 'make-relative-frame (list origin corner1 corner2))))
        (lambda (frame) (apply frame-within 'make-relative-frame frame corners))))

    ;;> (make-segment start end)
    ;;> Returns the line from one vect to another, as a pair of them.
    (define (make-segment start end)
      (vect-numbers 'make-segment start)
      (vect-numbers 'make-segment end)
      (cons start end))

    ;;> (segment? object)
    ;;> Tells whether `object` can serve as a segment: pairs or vectors that hold two vects.
    (define (segment? object) (list? (numbers-in object 4)))

    (define (segment-vect who index segment)
      (let ((numbers (segment-numbers who segment)))
        (vect-at index (and (pair? segment) (list (car segment) (cdr segment))) numbers)))

    ;;> (start-segment segment)
    ;;> Returns the vect at which `segment` starts.
    (define (start-segment segment) (segment-vect 'start-segment 0 segment))

    ;;> (end-segment segment)
    ;;> Returns the vect at which `segment` ends.
    (define (end-segment segment) (segment-vect 'end-segment 1 segment))

    ;;> (vects->segments vects)
    ;;> Returns a segment for each two of `vects`: the first and second, the third and fourth, and so on.
    (define (vects->segments vects)
      (let pair-off ((vects (items-of 'vects->segments vects)))
        (if (and (pair? vects) (pair? (cdr vects)))
            (let ((segment (make-segment (car vects) (cadr vects))))
              (cons segment (pair-off (cddr vects))))
            '())))))

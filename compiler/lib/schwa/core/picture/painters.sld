;; Painters, and the picture that they draw on. The picture shows the unit square, with y upward.
(define-library (schwa core picture painters)
  (export paint paint-using draw-line segments->painter vects->painter number->painter color->painter
          procedure->painter transform-painter flip-horiz flip-vert rotate90 rotate180 rotate270
          beside below above3 superpose stroke fill)
  (import (scheme base) (scheme case-lambda) (schwa core errors) (schwa core picture geometry)
          (only (schwa keywords) define-mutable)
          (rename (only (schwa canvas) open-canvas draw-line draw-pixel fill-polygon rgb)
                  (draw-line canvas-line)))
  (begin
    (define side 480)
    ;; The unit square stops short of the edges, so that a line along one of its sides is seen whole.
    (define margin 2)
    (define scale (- side (* 2 margin)))

    (define-mutable has-picture? #f)

    (define (open-picture)
      (open-canvas side side)
      (set! has-picture? #t))

    (define (pixel-of point)
      (unless has-picture? (open-picture))
      (list (+ margin (* scale (car point))) (- side margin (* scale (cadr point)))))

    (define (line from to)
      (apply canvas-line (append (pixel-of from) (pixel-of to) '(0 1.5))))

    ;; `coordinates` is x, y, x, y and so on, in the unit square of a frame.
    (define (points-in who frame coordinates)
      (let ((numbers (frame-numbers who frame)))
        (let next ((rest coordinates))
          (if (null? rest)
              '()
              (cons (in-frame numbers (car rest) (cadr rest)) (next (cddr rest)))))))

    (define (stroke who frame coordinates)
      (let ((points (points-in who frame coordinates)))
        (unless (null? points) (for-each line points (cdr points)))))

    (define (fill who frame colour coordinates)
      (fill-polygon (map pixel-of (points-in who frame coordinates)) colour))

    (define (check-painters who . painters)
      (for-each (lambda (painter)
                  (unless (procedure? painter) (raise-mismatch who "expected a painter" painter)))
                painters))

    ;; The `paint` whose frames are made by these constructors.
    (define (paint-using make-frame make-vect)
      (define (paint painter)
        (check-painters 'paint painter)
        (open-picture)
        (painter (make-frame (make-vect 0.0 0.0) (make-vect 1.0 0.0) (make-vect 0.0 1.0)))
        (if #f #f))
      paint)

    ;;> (paint painter)
    ;;> Starts a new picture, and has `painter` draw on the whole of it.
    (define (paint painter) ((paint-using make-frame make-vect) painter))

    ;;> (draw-line start end)
    ;;> Draws a line between two vects on the latest picture, which shows the unit square.
    (define (draw-line start end)
      (line (vect-numbers 'draw-line start) (vect-numbers 'draw-line end)))

    ;;> (segments->painter segments)
    ;;> Returns a painter that draws a list of segments, which are given in the unit square.
    (define (segments->painter segments)
      (let ((lines (map (lambda (segment) (segment-numbers 'segments->painter segment))
                        (items-of 'segments->painter segments))))
        (lambda (frame)
          (for-each (lambda (ends) (stroke 'painter frame ends)) lines))))

    ;;> (vects->painter vects)
    ;;> Returns a painter that joins each of a list of vects to the next.
    (define (vects->painter vects)
      (let ((coordinates (apply append (map (lambda (vect) (vect-numbers 'vects->painter vect))
                                            (items-of 'vects->painter vects)))))
        (lambda (frame) (stroke 'painter frame coordinates))))

    ;;> (color->painter colour)
    ;;> Returns a painter that fills its frame with a colour of `(schwa canvas)`, such as `'tomato`.
    (define (color->painter colour)
      (unless (or (exact-integer? colour) (symbol? colour) (string? colour))
        (raise-mismatch 'color->painter "expected a colour" colour))
      (lambda (frame) (fill 'painter frame colour '(0 0 1 0 1 1 0 1))))

    (define (grey who level)
      (unless (real? level) (raise-mismatch who "expected a shade of grey from 0 to 255" level))
      (rgb level level level))

    ;;> (number->painter level)
    ;;> Returns a painter that fills its frame with a grey, from 0 for black to 255 for white.
    (define (number->painter level) (color->painter (grey 'number->painter level)))

    ;; Calls `visit` with each index of a pixel that lies between the least and the greatest of `positions`.
    (define (for-pixels positions visit)
      (let ((last (min (- side 1) (apply max positions))))
        (do ((index (floor (max 0 (apply min positions))) (+ index 1)))
            ((not (<= index last)))
          (visit index))))

    (define (shade frame level-at)
      (let* ((corners (map pixel-of (points-in 'painter frame '(0.0 0.0 1.0 0.0 0.0 1.0 1.0 1.0))))
             (origin (car corners)))
        (let-values (((x1 y1) (apply values (map - (list-ref corners 1) origin)))
                     ((x2 y2) (apply values (map - (list-ref corners 2) origin))))
          (define area (inexact (- (* x1 y2) (* x2 y1))))
          (define (shade-pixel column row)
            (let* ((right (- (+ column 0.5) (car origin)))
                   (down (- (+ row 0.5) (cadr origin)))
                   (x (/ (- (* right y2) (* down x2)) area))
                   (y (/ (- (* down x1) (* right y1)) area)))
              (when (and (<= 0.0 x 1.0) (<= 0.0 y 1.0))
                (draw-pixel column row (grey 'procedure->painter (level-at x y))))))
          (for-pixels (map cadr corners)
                      (lambda (row)
                        (for-pixels (map car corners) (lambda (column) (shade-pixel column row))))))))

    ;;> (procedure->painter procedure)
    ;;> Returns a painter whose grey at each point of the unit square is `(procedure x y)`, from 0 to 255.
    (define (procedure->painter procedure)
      (unless (procedure? procedure) (raise-mismatch 'procedure->painter "expected a procedure" procedure))
      (lambda (frame) (shade frame procedure)))

    (define (moved who painter . corners)
      (check-painters who painter)
      (lambda (frame) (painter (apply frame-within 'painter frame corners))))

    ;;> (transform-painter painter origin corner1 corner2)
    ;;> (transform-painter origin corner1 corner2)
    ;;> Returns a painter that draws in the part of its frame with these corners, or without `painter` a
    ;;> procedure that makes one.
    (define transform-painter
      (case-lambda
        ((painter origin corner1 corner2) ((transform-painter origin corner1 corner2) painter))
        ((origin corner1 corner2)
         (let ((corners (map (lambda (vect) (vect-numbers 'transform-painter vect))
                             (list origin corner1 corner2))))
           (lambda (painter) (apply moved 'transform-painter painter (apply append corners)))))))

    ;;> (flip-horiz painter)
    ;;> Returns a painter that draws the image with left and right exchanged.
    (define (flip-horiz painter) (moved 'flip-horiz painter 1 0 0 0 1 1))

    ;;> (flip-vert painter)
    ;;> Returns a painter that draws the image with top and bottom exchanged.
    (define (flip-vert painter) (moved 'flip-vert painter 0 1 1 1 0 0))

    ;;> (rotate90 painter)
    ;;> Returns a painter that draws the image turned a quarter of the way anticlockwise.
    (define (rotate90 painter) (moved 'rotate90 painter 1 0 1 1 0 0))

    ;;> (rotate180 painter)
    ;;> Returns a painter that draws the image turned half way round.
    (define (rotate180 painter) (moved 'rotate180 painter 1 1 0 1 1 0))

    ;;> (rotate270 painter)
    ;;> Returns a painter that draws the image turned a quarter of the way clockwise.
    (define (rotate270 painter) (moved 'rotate270 painter 0 1 0 0 1 1))

    ;;> (superpose painter ...)
    ;;> Returns a painter that draws each image in the same frame, the later over the earlier.
    (define (superpose . painters)
      (apply check-painters 'superpose painters)
      (lambda (frame) (for-each (lambda (painter) (painter frame)) painters)))

    ;;> (beside left right)
    ;;> Returns a painter that gives the left half of its frame to one painter and the right to another.
    (define (beside left right)
      (superpose (moved 'beside left 0 0 0.5 0 0 1) (moved 'beside right 0.5 0 1 0 0.5 1)))

    (define (band who painter bottom top) (moved who painter 0 bottom 1 bottom 0 top))

    ;;> (below bottom top)
    ;;> Returns a painter that gives the lower half of its frame to one painter and the upper to another.
    (define (below bottom top)
      (superpose (band 'below bottom 0 0.5) (band 'below top 0.5 1)))

    ;;> (above3 top middle bottom)
    ;;> Returns a painter that draws three images, each above the next.
    (define (above3 top middle bottom)
      (superpose (band 'above3 top 2/3 1) (band 'above3 middle 1/3 2/3) (band 'above3 bottom 0 1/3)))))

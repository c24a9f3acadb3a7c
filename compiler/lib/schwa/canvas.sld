;; Pictures for the playground. Arguments are checked here, and the page does the drawing.
(define-library (schwa canvas)
  (export open-canvas clear-canvas fill-rectangle draw-rectangle fill-circle draw-circle draw-line
          fill-polygon draw-text draw-pixel next-frame rgb hsl)
  (import (scheme base) (scheme case-lambda) (schwa core errors) (schwa core loader)
          (only (schwa keywords) define-mutable))
  (begin
    (define largest-side 2048)

    (define (check-host who)
      (unless (loader-present?)
        (raise-error who "there is nothing to draw on; pictures need the playground")))

    (define (coordinate who x)
      (if (real? x) (inexact x) (raise-mismatch who "expected a real number" x)))

    (define (extent who x)
      (if (and (real? x) (>= x 0))
          (inexact x)
          (raise-mismatch who "expected a size that is not negative" x)))

    (define-mutable recent-colours '())

    (define (colour-named name)
      (let ((known (assq name recent-colours)))
        (if known
            (cdr known)
            (let ((found (call-host "canvas-colour" (symbol->string name))))
              (set! recent-colours
                    (cons (cons name found) (if (< (length recent-colours) 64) recent-colours '())))
              found))))

    ;; A colour is #xRRGGBB with its transparency in the next byte, or a name that CSS knows.
    (define (colour who c)
      (check-host who)
      (cond ((and (exact-integer? c) (<= 0 c #xffffffff)) c)
            ((and (symbol? c) (colour-named c)))
            ((and (string? c) (colour-named (string->symbol c))))
            (else (raise-mismatch who "expected a colour" c))))

    ;; Maps 0..top to 0..255; anything outside is the nearer end.
    (define (byte who x top)
      (let ((x (/ (coordinate who x) top)))
        (cond ((>= x 1.0) 255)
              ((> x 0.0) (exact (round (* x 255.0))))
              (else 0))))

    (define (pack who red green blue top alpha)
      (+ (* (- 255 (byte who alpha 1.0)) #x1000000)
         (* (byte who red top) #x10000)
         (* (byte who green top) #x100)
         (byte who blue top)))

    (define rgb
      (case-lambda
        ((red green blue) (pack 'rgb red green blue 255.0 1.0))
        ((red green blue alpha) (pack 'rgb red green blue 255.0 alpha))))

    (define hsl
      (case-lambda
        ((hue saturation lightness) (hsl hue saturation lightness 1.0))
        ((hue saturation lightness alpha)
         (let* ((turns (/ (coordinate 'hsl hue) 360.0))
                (middle (coordinate 'hsl lightness))
                (swing (* (coordinate 'hsl saturation) (min middle (- 1.0 middle)))))
           ;; A channel is at its top within 60 degrees of its own hue, and at its bottom beyond 120.
           (define (channel own)
             (let* ((offset (- turns own))
                    (distance (abs (- offset (round offset)))))
               (+ middle (* swing (max -1.0 (min 1.0 (- 3.0 (* 12.0 distance))))))))
           (pack 'hsl (channel 0.0) (channel (/ 1.0 3.0)) (channel (/ 2.0 3.0)) 1.0 alpha)))))

    ;; A call to the page costs far more than a pixel, so pixels go in batches, of growing size.
    ;; Each is x, y and the colour: eight bytes, little-endian. The first goes alone, and so tells
    ;; the page to ask for the rest when the program next pauses.
    (define batch (make-bytevector 32768))
    (define-mutable batch-used 0)
    (define-mutable batch-limit 8)

    (define (add-to-batch! half-word)
      (bytevector-u8-set! batch batch-used (remainder half-word 256))
      (bytevector-u8-set! batch (+ batch-used 1) (quotient half-word 256))
      (set! batch-used (+ batch-used 2)))

    (define (send-batch)
      (when (> batch-used 0)
        (let ((bytes (bytevector-copy batch 0 batch-used)))
          (set! batch-used 0)
          (call-host "canvas-pixels" bytes send-rest))))

    (define (send-rest)
      (set! batch-limit 8)
      (send-batch))

    (define (draw . request)
      (send-batch)
      (apply call-host request))

    (define (side x)
      (if (and (exact-integer? x) (<= 1 x largest-side))
          x
          (raise-mismatch 'open-canvas "expected a whole number of pixels from 1 to 2048" x)))

    (define (open-canvas width height)
      (check-host 'open-canvas)
      (draw "canvas-open" (side width) (side height)))

    (define (clear-canvas c)
      (draw "canvas-clear" (colour 'clear-canvas c)))

    (define (pixel-index x)
      (let ((x (coordinate 'draw-pixel x)))
        (and (>= x 0.0) (< x largest-side) (exact (floor x)))))

    (define (draw-pixel x y c)
      (let ((column (pixel-index x)) (row (pixel-index y)) (c (colour 'draw-pixel c)))
        (when (and column row)
          (add-to-batch! column)
          (add-to-batch! row)
          (add-to-batch! (remainder c #x10000))
          (add-to-batch! (quotient c #x10000))
          (when (>= batch-used batch-limit)
            (set! batch-limit (min (* 2 batch-limit) (bytevector-length batch)))
            (send-batch)))))

    ;; For the page, a thickness of #f means a filled shape.
    (define (rectangle who x y width height c thickness)
      (draw "canvas-rectangle" (colour who c) thickness
            (coordinate who x) (coordinate who y) (coordinate who width) (coordinate who height)))

    (define (fill-rectangle x y width height c)
      (rectangle 'fill-rectangle x y width height c #f))

    (define draw-rectangle
      (case-lambda
        ((x y width height c) (draw-rectangle x y width height c 1))
        ((x y width height c thickness)
         (rectangle 'draw-rectangle x y width height c (extent 'draw-rectangle thickness)))))

    (define (circle who x y radius c thickness)
      (draw "canvas-circle" (colour who c) thickness
            (coordinate who x) (coordinate who y) (extent who radius)))

    (define (fill-circle x y radius c)
      (circle 'fill-circle x y radius c #f))

    (define draw-circle
      (case-lambda
        ((x y radius c) (draw-circle x y radius c 1))
        ((x y radius c thickness) (circle 'draw-circle x y radius c (extent 'draw-circle thickness)))))

    (define (path who points c thickness)
      (define (point p)
        (if (and (list? p) (= (length p) 2))
            (list (coordinate who (car p)) (coordinate who (cadr p)))
            (raise-mismatch who "expected a point, which is a list of two numbers" p)))
      (unless (list? points) (raise-mismatch who "expected a list of points" points))
      (draw "canvas-path" (colour who c) thickness (map point points)))

    (define draw-line
      (case-lambda
        ((x1 y1 x2 y2 c) (draw-line x1 y1 x2 y2 c 1))
        ((x1 y1 x2 y2 c thickness)
         (path 'draw-line (list (list x1 y1) (list x2 y2)) c (extent 'draw-line thickness)))))

    (define (fill-polygon points c)
      (path 'fill-polygon points c #f))

    (define draw-text
      (case-lambda
        ((text x y c) (draw-text text x y c 16))
        ((text x y c size)
         (unless (string? text) (raise-mismatch 'draw-text "expected a string" text))
         (draw "canvas-text" (colour 'draw-text c) text
               (coordinate 'draw-text x) (coordinate 'draw-text y) (extent 'draw-text size)))))

    ;; Shows the picture, waits for the screen, and returns the seconds since the first frame.
    (define (next-frame)
      (check-host 'next-frame)
      (send-batch)
      (inexact (await-host "canvas-frame")))))

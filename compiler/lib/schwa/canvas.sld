;; Pictures and games, in the playground or on a page's own canvas. Arguments are checked here, and
;; `www/src/loader/canvas` does the drawing.
(define-library (schwa canvas)
  (export open-canvas clear-canvas fill-rectangle draw-rectangle fill-circle draw-circle draw-line
          fill-polygon draw-text draw-pixel next-frame rgb hsl canvas-width canvas-height
          key-down? key-pressed? pointer-x pointer-y pointer-down? pointer-pressed?)
  (import (scheme base) (scheme case-lambda) (schwa core errors) (schwa core loader)
          (only (schwa primitives) %vector) (only (schwa keywords) define-mutable))
  (begin
    (define largest-side 2048)

    (define-syntax ask
      (syntax-rules ()
        ((_ name argument ...) (call-directly (%vector name argument ...)))))

    (define-mutable has-canvas? #f)

    ;; Finds the canvas, and gives it the size if there is one. The compiler links the loader's painter
    ;; if a program reaches this.
    (define (check-canvas who . size)
      (let ((problem (if (loader-present?)
                         (apply call-host "canvas-problem" size)
                         "there is nothing to draw on; use the playground, or build with --web for a page")))
        (when problem (raise-error who problem))
        (set! has-canvas? #t)))

    (define (need-canvas who) (unless has-canvas? (check-canvas who)))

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
            (let ((found (ask "canvas-colour" (symbol->string name))))
              (set! recent-colours
                    (cons (cons name found) (if (< (length recent-colours) 64) recent-colours '())))
              found))))

    ;; A colour is #xRRGGBB with its transparency in the next byte, or a name that CSS knows.
    (define (colour who c)
      (need-canvas who)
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

    ;;> (rgb red green blue [alpha])
    ;;> Returns a colour; channels run from 0 to 255, and `alpha` from 0 to 1.
    (define rgb
      (case-lambda
        ((red green blue) (pack 'rgb red green blue 255.0 1.0))
        ((red green blue alpha) (pack 'rgb red green blue 255.0 alpha))))

    ;;> (hsl hue saturation lightness [alpha])
    ;;> Returns a colour; `hue` is in degrees, and the rest run from 0 to 1.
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

    (define (side x)
      (if (and (exact-integer? x) (<= 1 x largest-side))
          x
          (raise-mismatch 'open-canvas "expected a whole number of pixels from 1 to 2048" x)))

    ;;> (open-canvas width height)
    ;;> Starts a white picture of this size, at most 2048 pixels a side.
    (define (open-canvas width height) (check-canvas 'open-canvas (side width) (side height)))

    ;;> (canvas-width)
    ;;> Returns the picture's width in pixels.
    (define (canvas-width) (need-canvas 'canvas-width) (ask "canvas-width"))

    ;;> (canvas-height)
    ;;> Returns the picture's height in pixels.
    (define (canvas-height) (need-canvas 'canvas-height) (ask "canvas-height"))

    ;;> (clear-canvas colour)
    ;;> Paints over the whole picture.
    (define (clear-canvas c) (ask "canvas-clear" (colour 'clear-canvas c)))

    (define (pixel-index x)
      (let ((x (coordinate 'draw-pixel x)))
        (and (>= x 0.0) (< x +inf.0) (exact (floor x)))))

    ;;> (draw-pixel x y colour)
    ;;> Paints one pixel.
    (define (draw-pixel x y c)
      (let ((column (pixel-index x)) (row (pixel-index y)) (c (colour 'draw-pixel c)))
        (when (and column row (< column #x10000) (< row #x10000))
          (ask "canvas-pixel" c column row))))

    ;; For the painter, a thickness of #f means a filled shape.
    (define (rectangle who x y width height c thickness)
      (ask "canvas-rectangle" (colour who c) thickness
           (coordinate who x) (coordinate who y) (coordinate who width) (coordinate who height)))

    ;;> (fill-rectangle x y width height colour)
    ;;> Paints a rectangle whose top left corner is at the point.
    (define (fill-rectangle x y width height c)
      (rectangle 'fill-rectangle x y width height c #f))

    ;;> (draw-rectangle x y width height colour [thickness])
    ;;> Draws the outline of a rectangle whose top left corner is at the point.
    (define draw-rectangle
      (case-lambda
        ((x y width height c) (draw-rectangle x y width height c 1))
        ((x y width height c thickness)
         (rectangle 'draw-rectangle x y width height c (extent 'draw-rectangle thickness)))))

    (define (circle who x y radius c thickness)
      (ask "canvas-circle" (colour who c) thickness (coordinate who x) (coordinate who y) (extent who radius)))

    ;;> (fill-circle x y radius colour)
    ;;> Paints a disc around the point.
    (define (fill-circle x y radius c)
      (circle 'fill-circle x y radius c #f))

    ;;> (draw-circle x y radius colour [thickness])
    ;;> Draws a circle around the point.
    (define draw-circle
      (case-lambda
        ((x y radius c) (draw-circle x y radius c 1))
        ((x y radius c thickness) (circle 'draw-circle x y radius c (extent 'draw-circle thickness)))))

    (define (path who points c thickness)
      (define (coordinates rest)
        (cond ((null? rest) '())
              ((and (list? (car rest)) (= (length (car rest)) 2))
               (let ((x (coordinate who (caar rest))) (y (coordinate who (cadr (car rest)))))
                 (cons x (cons y (coordinates (cdr rest))))))
              (else (raise-mismatch who "expected a point, which is a list of two numbers" (car rest)))))
      (unless (list? points) (raise-mismatch who "expected a list of points" points))
      (ask "canvas-path" (colour who c) thickness (coordinates points)))

    ;;> (draw-line x1 y1 x2 y2 colour [thickness])
    ;;> Draws a line between two points.
    (define draw-line
      (case-lambda
        ((x1 y1 x2 y2 c) (draw-line x1 y1 x2 y2 c 1))
        ((x1 y1 x2 y2 c thickness)
         (path 'draw-line (list (list x1 y1) (list x2 y2)) c (extent 'draw-line thickness)))))

    ;;> (fill-polygon points colour)
    ;;> Paints a polygon; each point is a list of two numbers.
    (define (fill-polygon points c)
      (path 'fill-polygon points c #f))

    ;;> (draw-text text x y colour [size])
    ;;> Draws a string whose baseline starts at the point.
    (define draw-text
      (case-lambda
        ((text x y c) (draw-text text x y c 16))
        ((text x y c size)
         (unless (string? text) (raise-mismatch 'draw-text "expected a string" text))
         (ask "canvas-text" (colour 'draw-text c) text
              (coordinate 'draw-text x) (coordinate 'draw-text y) (extent 'draw-text size)))))

    ;;> (next-frame)
    ;;> Shows the picture, waits for the screen, and returns the seconds since the first frame.
    (define (next-frame)
      (need-canvas 'next-frame)
      (inexact (await-host "canvas-frame")))

    (define (key-name who key)
      (need-canvas who)
      (cond ((symbol? key) (symbol->string key))
            ((string? key) key)
            ((char? key) (string key))
            (else (raise-mismatch who "expected a key, which is a symbol, a string or a character" key))))

    ;;> (key-down? key)
    ;;> Returns whether a key such as `'left`, `'space` or `'a` is held down.
    (define (key-down? key) (ask "canvas-key" "down" (key-name 'key-down? key)))

    ;;> (key-pressed? key)
    ;;> Returns whether the key went down during the latest `next-frame`.
    (define (key-pressed? key) (ask "canvas-key" "pressed" (key-name 'key-pressed? key)))

    ;;> (pointer-x)
    ;;> Returns how far from the picture's left edge the mouse or finger last was.
    (define (pointer-x) (need-canvas 'pointer-x) (inexact (ask "canvas-pointer" "x")))

    ;;> (pointer-y)
    ;;> Returns how far from the picture's top edge the mouse or finger last was.
    (define (pointer-y) (need-canvas 'pointer-y) (inexact (ask "canvas-pointer" "y")))

    ;;> (pointer-down?)
    ;;> Returns whether the mouse's main button, or a finger, is down on the picture.
    (define (pointer-down?) (need-canvas 'pointer-down?) (ask "canvas-key" "down"))

    ;;> (pointer-pressed?)
    ;;> Returns whether the pointer went down on the picture during the latest `next-frame`.
    (define (pointer-pressed?) (need-canvas 'pointer-pressed?) (ask "canvas-key" "pressed"))))

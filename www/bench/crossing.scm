;; The Scheme half of crossing.mjs.
(define-library (crossing)
  (export add call-methods get-fields set-fields same draw-with-js draw-with-canvas)
  (import (scheme base) (srfi 4) (schwa canvas) (schwa js))
  (begin
    (define (add a b) (+ a b))
    (define (same numbers) numbers)

    (define (call-methods count object)
      (do ((i 0 (+ i 1)) (total 0 (js-call object 'add total 1))) ((= i count) total)))

    (define (get-fields count object)
      (do ((i 0 (+ i 1)) (total 0 (+ total (js-get object 'step)))) ((= i count) total)))

    (define (set-fields count object)
      (do ((i 1 (+ i 1))) ((> i count) (js-get object 'latest))
        (js-set! object 'latest i)))

    (define sprites 2000)
    (define (numbers-below limit factor)
      (let ((numbers (make-f64vector sprites)))
        (do ((i 0 (+ i 1))) ((= i sprites) numbers)
          (f64vector-set! numbers i (+ 0.5 (remainder (* i factor) limit))))))

    (define xs (numbers-below 640 37))
    (define ys (numbers-below 400 91))

    (define (move! i)
      (let ((x (+ (f64vector-ref xs i) 1.25)))
        (f64vector-set! xs i (if (> x 640.0) (- x 640.0) x))))

    (define styles '#("#ff6347" "#4682b4" "#ffd700" "#2e8b57"))
    (define colours '#(#xff6347 #x4682b4 #xffd700 #x2e8b57))

    (define (draw-with-js context)
      (js-set! context 'fillStyle "#ffffff")
      (js-call context 'fillRect 0 0 640 400)
      (do ((i 0 (+ i 1))) ((= i sprites))
        (move! i)
        (js-set! context 'fillStyle (vector-ref styles (remainder i 4)))
        (js-call context 'fillRect (f64vector-ref xs i) (f64vector-ref ys i) 4 4)))

    (define (draw-with-canvas)
      (clear-canvas #xffffff)
      (do ((i 0 (+ i 1))) ((= i sprites))
        (move! i)
        (fill-rectangle (f64vector-ref xs i) (f64vector-ref ys i) 4 4 (vector-ref colours (remainder i 4)))))))

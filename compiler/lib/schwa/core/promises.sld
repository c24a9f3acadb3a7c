;; A promise points to a cell, (done? . value or thunk). When its thunk yields another promise,
;; the two come to share one cell, so a chain of `delay-force` runs in bounded space.
(define-library (schwa core promises)
  (export delay delay-force force make-promise promise?)
  (import (schwa keywords) (schwa primitives))
  (begin
    ;;> (promise? object)
    ;;> Tests whether `object` is a promise, as `delay` makes.
    (define-record-type promise
      (promise-of %cell)
      promise?
      (%cell promise-cell set-promise-cell!))

    (define (finished value) (promise-of (cons #t value)))
    ;;> (make-promise value)
    ;;> Returns a promise that already holds `value`, or `value` itself if that is a promise.
    (define (make-promise x) (if (promise? x) x (finished x)))

    ;;> (delay-force expression)
    ;;> Makes a promise of the value of the promise that `expression` gives; a long chain of these is forced
    ;;> in constant space.
    (define-syntax delay-force
      (syntax-rules ()
        ((_ expression) (promise-of (cons #f (lambda () expression))))))

    ;;> (delay expression)
    ;;> Makes a promise to evaluate `expression` when `force` first asks for it, and to remember the value.
    ;; A thunk under 'value yields the value itself, which saves making a second promise.
    (define-syntax delay
      (syntax-rules ()
        ((_ expression) (promise-of (cons 'value (lambda () expression))))))

    ;;> (force promise)
    ;;> Returns the value of `promise`, computing it the first time; anything that is no promise is returned
    ;;> as it is.
    (define (force x)
      (if (promise? x)
          (let ((cell (promise-cell x)))
            (if (eq? (%car cell) #t) (%cdr cell) (run x cell)))
          x))

    (define (run promise cell)
      (let* ((yields-value? (%car cell))
             (result ((%cdr cell)))
             ;; The thunk may have forced this very promise.
             (cell (promise-cell promise)))
        (cond ((eq? (%car cell) #t))
              ((or yields-value? (not (promise? result)))
               (set-car! cell #t)
               (set-cdr! cell result))
              (else
               (let ((other (promise-cell result)))
                 (set-car! cell (%car other))
                 (set-cdr! cell (%cdr other))
                 (set-promise-cell! result cell))))
        (force promise)))))

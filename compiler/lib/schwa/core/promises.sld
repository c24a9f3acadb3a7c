;; A promise points to a cell, (done? . value or thunk). When its thunk yields another promise,
;; the two come to share one cell, so a chain of `delay-force` runs in bounded space.
(define-library (schwa core promises)
  (export delay delay-force force make-promise promise?)
  (import (schwa keywords) (schwa primitives))
  (begin
    (define-record-type promise
      (promise-of %cell)
      promise?
      (%cell promise-cell set-promise-cell!))

    (define (finished value) (promise-of (cons #t value)))
    (define (make-promise x) (if (promise? x) x (finished x)))

    (define-syntax delay-force
      (syntax-rules ()
        ((_ expression) (promise-of (cons #f (lambda () expression))))))

    ;; A thunk under 'value yields the value itself, which saves making a second promise.
    (define-syntax delay
      (syntax-rules ()
        ((_ expression) (promise-of (cons 'value (lambda () expression))))))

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

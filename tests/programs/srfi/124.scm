;; SRFI 124: ephemerons.
(import (scheme base) (scheme ephemeron) (check))

;; Makes garbage in the old space until a major collection has broken a fresh ephemeron.
(define ballast #f)
(define (collect!)
  (let ((witness (make-ephemeron (list 'witness) #t)))
    (do () ((ephemeron-broken? witness))
      (set! ballast (make-bytevector 4000000)))))

(define key (list 'key))
(define kept (make-ephemeron key (list 'datum)))
(define (make-lost) (make-ephemeron (list 'lost) 'datum))
(define lost (make-lost))
(define (make-circular) (let ((key (list 'key))) (make-ephemeron key (vector key))))
(define circular (make-circular))
(define immediate (make-ephemeron (string->symbol "made-at-run-time") (string #\x)))

;; Each datum is the next one's key, and the links are made out of order.
(define (make-chain head)
  (let ((keys (vector head (list 1) (list 2) (list 3) (list 4) (list 5))))
    (map (lambda (i) (make-ephemeron (vector-ref keys i) (vector-ref keys (+ i 1)))) '(3 0 4 2 1))))
(define head (list 0))
(define chain (make-chain head))

;; The inner one is reached only through the outer one's datum.
(define nested (make-ephemeron key (make-ephemeron key (list 'inner))))

(collect!)
(check (list (ephemeron? kept) (ephemeron? key) (eq? (ephemeron-key kept) key)) '(#t #f #t))
(check (map ephemeron-broken? (list kept lost circular immediate)) '(#f #t #t #f))
(check (map ephemeron-datum (list kept lost circular immediate)) '((datum) #f #f "x"))
(check (map ephemeron-key (list lost immediate)) '(#f made-at-run-time))
(check (map ephemeron-datum chain) '((4) (1) (5) (3) (2)))
(check (ephemeron-datum (ephemeron-datum nested)) '(inner))
(reference-barrier head)

(set! head #f)
(collect!)
(check (map ephemeron-broken? chain) '(#t #t #t #t #t))
(check (ephemeron-datum kept) '(datum))
(reference-barrier key)

(define (held-across-collection)
  (let* ((key (list 'local)) (held (make-ephemeron key 'datum)))
    (collect!)
    (let ((datum (ephemeron-datum held)))
      (reference-barrier key)
      datum)))
(check (held-across-collection) 'datum)
(check-error (ephemeron-key key))

(check-report)

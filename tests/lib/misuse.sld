;; Calls a procedure with arguments of every kind, right and wrong. Each call has to end in a value
;; or a condition; `tests/misuse.rs` watches for a trap or a hang.
(define-library (misuse)
  (export misuse misuse-report add-samples! makers tiring)
  (import (scheme base) (scheme lazy) (scheme write) (only (srfi 69) make-hash-table))
  (begin
    (define-record-type thing (make-thing part) thing? (part thing-part))

    (define (ring . elements)
      (set-cdr! (list-tail elements (- (length elements) 1)) elements)
      elements)

    ;; Going round a circular list or unfolding for ever is the caller's wish, so callbacks tire.
    (define fuel 0)
    (define (tiring answer)
      (lambda arguments
        (set! fuel (- fuel 1))
        (if (< fuel 0) (raise 'tired) (answer arguments))))

    (define (closed port) (close-port port) port)

    (define-syntax makers
      (syntax-rules ()
        ((_ sample ...) (vector (cons 'sample (lambda () sample)) ...))))

    ;; The likeliest arguments come first, and long calls draw on them most.
    (define samples
      (makers 0 1 2 (string #\a #\b #\c) (list 1 2 3) (vector 1 2 3) (bytevector 1 2 3)
              (tiring (lambda (arguments) (and (pair? arguments) (car arguments))))
              (tiring (lambda (arguments) #f))
              #\λ -1 4 '() #f
              (+ (expt 2 32) 1) (expt 2 70) 1.5 +nan.0 1/2 +i 'symbol "λ constant" "" '(#\a #\b) #(#\a) #u8(255)
              (cons 1 2) (list (cons 1 2) (list 'a)) (ring 1 2) (ring (list 1)) (make-thing 1) (eof-object) (delay 1)
              (tiring (lambda (arguments) (values 1 2)))
              (open-input-string "(a) b") (open-input-bytevector #u8(1)) (open-output-string)
              (open-output-bytevector) (closed (open-output-string)) (make-hash-table)))

    (define likely-count 14)

    ;; Makes the values of a library's own types the likeliest of all.
    (define (add-samples! more)
      (set! samples (vector-append more samples))
      (set! likely-count (+ likely-count (vector-length more)))
      (set! own-count (vector-length more)))

    (define own-count 0)

    (define seed 1)
    (define (random bound)
      (set! seed (modulo (* seed 48271) 2147483647))
      (modulo (quotient seed 16) bound))

    (define (random-index)
      (random (cond ((and (> own-count 0) (= (random 3) 0)) own-count)
                    ((= (random 4) 0) (vector-length samples))
                    (else likely-count))))

    (define calls 0)
    (define conditions 0)
    (define trace? #f)

    ;; Billions of steps round a circular list are right, but slow.
    (define (long-way-round? chosen)
      (and (assoc '(+ (expt 2 32) 1) chosen)
           (or (assoc '(ring 1 2) chosen) (assoc '(ring (list 1)) chosen))))

    (define (try name procedure indices)
      (define chosen (map (lambda (index) (vector-ref samples index)) indices))
      (unless (long-way-round? chosen)
        (when trace? (announce (cons name (map car chosen))))
        (set! calls (+ calls 1))
        (set! fuel 50)
        (let ((arguments (map (lambda (sample) ((cdr sample))) chosen))
              (sink (open-output-string)))
          (parameterize ((current-output-port sink) (current-error-port sink)
                         (current-input-port (open-input-string "")))
            (let ((outcome (guard (condition (#t (set! conditions (+ conditions 1)) condition))
                             (call-with-values (lambda () (apply procedure arguments)) list))))
              ;; Walking everything shows up a value that is not well formed.
              (write (cons outcome arguments) (open-output-string)))))))

    (define (announce what)
      (write what)
      (newline)
      (flush-output-port))

    ;; All calls with up to one argument, one in `stride` of those with two, and some longer ones.
    (define (misuse index name procedure stride tracing?)
      (define sample-count (vector-length samples))
      (set! trace? tracing?)
      (set! seed 1)
      (when (procedure? procedure)
        (announce index)
        (try name procedure '())
        (do ((a 0 (+ a 1))) ((= a sample-count))
          (try name procedure (list a))
          (do ((b 0 (+ b 1))) ((= b sample-count))
            (when (= (random stride) 0) (try name procedure (list a b)))))
        (do ((round 0 (+ round 1))) ((>= (* round stride) 2000))
          (let ((count (vector-ref #(3 3 3 4 4 5 5 6) (random 8))))
            (try name procedure (map (lambda (ignored) (random-index)) (make-list count)))))))

    (define (misuse-report)
      (announce (list calls 'calls conditions 'conditions)))))

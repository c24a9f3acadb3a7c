;; What `time`, `trace` and the REPL's `,time` call.
(define-library (schwa core debugging)
  (export call-timed start-timing finish-timing traced untraced still-syntax)
  (import (scheme base) (scheme write) (scheme time) (only (schwa keywords) define-mutable)
          (only (schwa core checks) check-procedure))
  (begin
    (define (still-syntax . arguments)
      (error "this is a wrong use of `time`, `trace` or `untrace`, and no procedure has that name"))

    (define (report-time start)
      (let* ((tenths (quotient (* 10000 (- (current-jiffy) start)) (jiffies-per-second)))
             (port (current-error-port)))
        (write-string "; " port)
        (write (quotient tenths 10) port)
        (write-char #\. port)
        (write (remainder tenths 10) port)
        (write-string " ms\n" port)))

    (define (call-timed thunk)
      (let* ((start (current-jiffy)) (result (thunk)))
        (report-time start)
        result))

    (define-mutable entry-start 0)
    (define (start-timing) (set! entry-start (current-jiffy)))
    (define (finish-timing result)
      (report-time entry-start)
      result)

    (define depth (make-parameter 0))
    ;; Deeper calls are indented no further, and show their depth.
    (define deepest-indent 20)

    (define (show-line data)
      (do ((level 0 (+ level 1))) ((= level (min (depth) deepest-indent))) (write-string "| "))
      (when (> (depth) deepest-indent)
        (write-char #\[)
        (write (depth))
        (write-string "] "))
      (do ((rest data (cdr rest))) ((null? rest))
        (write (car rest))
        (when (pair? (cdr rest)) (write-char #\space)))
      (newline))

    ;; Pairs each tracing procedure with the one that it traces.
    (define-mutable originals '())

    (define (traced name procedure)
      (check-procedure 'trace procedure)
      (if (assq procedure originals)
          procedure
          (let ((tracer (lambda arguments
                          (show-line (list (cons name arguments)))
                          (call-with-values
                              (lambda () (parameterize ((depth (+ (depth) 1))) (apply procedure arguments)))
                            (lambda results
                              (show-line results)
                              (apply values results))))))
            (set! originals (cons (cons tracer procedure) originals))
            tracer)))

    (define (untraced name procedure)
      (cond ((assq procedure originals) => cdr)
            (else procedure)))))

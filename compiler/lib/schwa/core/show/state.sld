;; Formatters and their state. A formatter holds a procedure of the state, which is a table of variables.
(define-library (schwa core show state)
  (export formatter formatter? run-formatter new-state copy-state standard-writer state-ref state-set!
          call-with-variables emit text-width captured call-with-early-end)
  (import (scheme base) (only (scheme char) char-whitespace?)
          (only (srfi 13) string-count string-index-right))
  (begin
    (define-record-type formatter-type
      (make-formatter %procedure)
      formatter?
      (%procedure formatter-procedure))

    (define-syntax formatter
      (syntax-rules ()
        ((_ (state) body ...) (make-formatter (lambda (state) body ...)))))

    ;; The standard writer stays `written` when a program changes the variable `writer`.
    (define-record-type state
      (make-state standard-writer variables)
      state?
      (standard-writer standard-writer)
      (variables state-variables set-state-variables!))

    (define (copy-variables variables) (map (lambda (entry) (cons (car entry) (cdr entry))) variables))

    (define (new-state port writer)
      (make-state writer
                  (copy-variables `((output . ,plain-output) (port . ,port) (col . 0) (row . 0)
                                    (string-width . ,string-length) (writer . ,writer) (pad-char . #\space)
                                    (width . 78) (radix . 10) (word-separator? . ,char-whitespace?)))))

    (define (copy-state state) (make-state (standard-writer state) (copy-variables (state-variables state))))

    ;; A variable that has not been set is #f.
    (define (state-ref state name)
      (let ((entry (assq name (state-variables state))))
        (and entry (cdr entry))))

    (define (state-set! state name value)
      (let ((entry (assq name (state-variables state))))
        (if entry
            (set-cdr! entry value)
            (set-state-variables! state (cons (cons name value) (state-variables state))))))

    (define (call-with-variables state names new thunk)
      (define (set-all! contents)
        (for-each (lambda (name value) (state-set! state name value)) names contents))
      (let ((old (map (lambda (name) (state-ref state name)) names)))
        (set-all! new)
        (thunk)
        (set-all! old)))

    (define (run-formatter item state)
      (cond ((formatter? item) ((formatter-procedure item) state))
            ((string? item) (emit state item))
            ((char? item) (emit state (string item)))
            (else (run-formatter ((state-ref state 'writer) item) state))))

    (define (text-width state text) ((state-ref state 'string-width) text))

    (define (emit state text)
      (let ((output (state-ref state 'output)))
        (if (eq? output plain-output) (write-plainly state text) (run-formatter (output text) state))))

    (define (plain-output text) (formatter (state) (write-plainly state text)))

    (define (write-plainly state text)
      (define (add! name amount) (state-set! state name (+ (state-ref state name) amount)))
      (write-string text (state-ref state 'port))
      (let ((last-newline (string-index-right text #\newline)))
        (when last-newline
          (add! 'row (string-count text #\newline))
          (state-set! state 'col 0))
        (add! 'col (text-width state (if last-newline (string-copy text (+ last-newline 1)) text)))))

    ;; What a formatter writes, on a copy of the state. With a `limit`, it is stopped once it is wider.
    (define (captured item state limit)
      (let ((port (open-output-string))
            (copy (copy-state state)))
        (state-set! copy 'port port)
        (state-set! copy 'output plain-output)
        (if limit
            (call-with-early-end item copy limit (lambda (text room) text))
            (run-formatter item copy))
        (get-output-string port)))

    ;; Runs a formatter until a text does not fit in what is left of `limit`, and writes (last text room)
    ;; for that one. Only the position is kept of its state, since it may end within a `with`.
    (define (call-with-early-end item state limit last)
      (let ((output (state-ref state 'output))
            (copy (copy-state state))
            (room limit))
        (call/cc
         (lambda (stop)
           (state-set! copy 'output
                       (lambda (text)
                         (formatter (state)
                           (let ((width (text-width state text)))
                             (when (> width room)
                               (run-formatter (output (last text room)) state)
                               (stop (keep-position! state copy)))
                             (set! room (- room width))
                             (run-formatter (output text) state)))))
           (run-formatter item copy)))
        (keep-position! copy state)))

    (define (keep-position! from to)
      (state-set! to 'row (state-ref from 'row))
      (state-set! to 'col (state-ref from 'col)))))

;; Local Variables:
;; eval: (put 'formatter 'scheme-indent-function 1)
;; End:

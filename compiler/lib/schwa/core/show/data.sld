;; The formatters that write data, on one line or laid out as code. They write as they go, so a trimmed
;; formatter can stop them.
(define-library (schwa core show data)
  (export written written-simply pretty pretty-simply)
  (import (scheme base) (scheme write) (only (srfi 1) every fold) (only (srfi 13) string-prefix?)
          (only (srfi 69) make-hash-table hash-table-ref/default hash-table-set! hash-table-size)
          (schwa core show state) (only (schwa core show combinators) each nl with) (schwa core show numbers))
  (begin
    ;; A table whose keys are the pairs and vectors that lie within themselves.
    (define (cycles-in object)
      (let ((seen (make-hash-table eq?)) (cycles (make-hash-table eq?)))
        (let visit ((object object))
          (when (or (pair? object) (vector? object))
            (case (hash-table-ref/default seen object #f)
              ((open) (hash-table-set! cycles object #t))
              ((#f) (hash-table-set! seen object 'open)
               (if (pair? object)
                   (begin (visit (car object)) (visit (cdr object)))
                   (vector-for-each visit object))
               (hash-table-set! seen object 'done)))))
        (and (> (hash-table-size cycles) 0) cycles)))

    (define (atom-text object)
      (let ((port (open-output-string)))
        (write object port)
        (get-output-string port)))

    ;; Uses only the settings that leave a number readable.
    (define (written-number n state)
      (let ((prefix (assv (state-ref state 'radix) '((2 . "#b") (8 . "#o") (16 . "#x")))))
        (cond ((and prefix (exact? n)) (each (cdr prefix) (number->string n (car prefix))))
              ((and (state-ref state 'precision) (eqv? (state-ref state 'radix) 10))
               (with ((sign-rule #f) (comma-rule #f) (decimal-sep #\.) (decimal-align #f)) (numeric n)))
              (else (number->string n)))))

    (define (quote-mark object)
      (and (pair? object) (pair? (cdr object)) (null? (cddr object))
           (case (car object)
             ((quote) "'")
             ((quasiquote) "`")
             ((unquote) ",")
             ((unquote-splicing) ",@")
             (else #f))))

    ;; `cycles` is #f or such a table, in which the labels are kept.
    (define (write-flat object state cycles abbreviate?)
      (define labels 0)
      (define (label-of object) (and cycles (hash-table-ref/default cycles object #f)))
      (define (write-any object)
        (let ((label (label-of object)))
          (cond ((string? label) (emit state (string-append label "#")))
                (label (hash-table-set! cycles object (string-append "#" (number->string labels)))
                       (set! labels (+ labels 1))
                       (emit state (string-append (label-of object) "="))
                       (write-unlabelled object))
                (else (write-unlabelled object)))))
      (define (write-unlabelled object)
        (cond ((and abbreviate? (quote-mark object) (not (label-of (cdr object))))
               (emit state (quote-mark object))
               (write-any (cadr object)))
              ((pair? object) (emit state "(") (write-elements object))
              ((and (vector? object) (> (vector-length object) 0))
               (emit state "#(")
               (write-elements (vector->list object)))
              ((number? object) (run-formatter (written-number object state) state))
              (else (emit state (atom-text object)))))
      (define (write-elements items)
        (write-any (car items))
        (cond ((null? (cdr items)) (emit state ")"))
              ((and (pair? (cdr items)) (not (label-of (cdr items))))
               (emit state " ")
               (write-elements (cdr items)))
              (else (emit state " . ") (write-any (cdr items)) (emit state ")"))))
      (write-any object))

    ;;> (written object)
    ;;> Returns a formatter that shows `object` as `write` does, with the state's radix and precision for
    ;;> numbers.
    (define (written object) (formatter (state) (write-flat object state (cycles-in object) #f)))

    ;;> (written-simply object)
    ;;> Returns a formatter that shows `object` as `written` does, but without looking for cycles, on which it
    ;;> never ends.
    (define (written-simply object) (formatter (state) (write-flat object state #f #f)))

    ;; How many operands of a form come before its body, or #f if it has no body.
    (define (header-size form)
      (case (car form)
        ((let) (if (symbol? (cadr form)) 2 1))
        ((do receive) 2)
        ((begin case-lambda) 0)
        ((define define-syntax define-values define-record-type define-library lambda let* letrec letrec*
           let-values let*-values let-syntax letrec-syntax parameterize when unless case guard
           syntax-rules match)
         1)
        (else (let ((name (symbol->string (car form))))
                (and (or (string-prefix? "call-with-" name) (string-prefix? "with-" name)) 1)))))

    (define (lay-out object state)
      (define (column) (state-ref state 'col))
      (define (room) (- (state-ref state 'width) (column)))
      (define (new-line indent) (emit state (string-append "\n" (make-string indent #\space))))

      ;; The object's text if it is at most this wide, or #f.
      (define (one-line object width)
        (let ((text (captured (formatter (state) (write-flat object state #f #t)) state (max width 0))))
          (and (<= (text-width state text) width) text)))

      ;; `closers` counts the parentheses that will follow on the same line.
      (define (show-any object closers)
        (cond ((one-line object (- (room) closers)) => (lambda (text) (emit state text)))
              ((quote-mark object) (emit state (quote-mark object)) (show-any (cadr object) closers))
              ((and (pair? object) (symbol? (car object)) (pair? (cdr object))) (show-form object closers))
              ((pair? object) (emit state "(") (show-data object closers))
              ((and (vector? object) (> (vector-length object) 0))
               (emit state "#(")
               (show-data (vector->list object) closers))
              (else (write-flat object state #f #t))))

      (define (after-first items closers) (if (null? (cdr items)) (+ closers 1) 0))
      (define (show-first items closers) (show-any (car items) (after-first items closers)))
      (define (first-fits? items closers) (one-line (car items) (- (room) 1 (after-first items closers))))

      ;; Each item goes on a line of its own.
      (define (show-rest items indent closers)
        (cond ((null? items) (emit state ")"))
              ((pair? items)
               (new-line indent)
               (show-first items closers)
               (show-rest (cdr items) indent closers))
              (else (new-line indent) (emit state ". ") (show-any items (+ closers 1)) (emit state ")"))))

      (define (show-aligned items closers)
        (let ((indent (column)))
          (show-first items closers)
          (show-rest (cdr items) indent closers)))

      (define (show-form form closers)
        (let ((start (column)) (header (header-size form)))
          (emit state (string-append "(" (atom-text (car form))))
          (cond (header (show-header (cdr form) header (+ (column) 1) (+ start 2) closers))
                ((or (not (pair? (cadr form))) (first-fits? (cdr form) closers))
                 (emit state " ")
                 (show-aligned (cdr form) closers))
                (else (show-rest (cdr form) (+ start 1) closers)))))

      (define (show-header items count indent body-indent closers)
        (cond ((or (= count 0) (not (pair? items))) (show-rest items body-indent closers))
              (else (if (or (< (column) indent) (first-fits? items closers))
                        (emit state " ")
                        (new-line indent))
                    (show-first items closers)
                    (show-header (cdr items) (- count 1) indent body-indent closers))))

      ;; Short items go in a table.
      (define (show-data items closers)
        (let ((texts (and (list? items)
                          (map (lambda (item) (one-line item (quotient (- (room) 1) 2))) items))))
          (if (and texts (every string? texts)) (show-table texts) (show-aligned items closers))))

      (define (show-table texts)
        (let* ((indent (column))
               (cell (+ (fold (lambda (text widest) (max (text-width state text) widest)) 0 texts) 1))
               (columns (quotient (+ (room) 1) cell)))
          (let loop ((texts texts) (count 1))
            (emit state (car texts))
            (cond ((null? (cdr texts)) (emit state ")"))
                  ((= count columns) (new-line indent) (loop (cdr texts) 1))
                  (else (emit state (make-string (- cell (text-width state (car texts))) #\space))
                        (loop (cdr texts) (+ count 1)))))))

      (show-any object 0))

    ;;> (pretty-simply object)
    ;;> Returns a formatter that lays out `object` over lines as `pretty` does, but without looking for
    ;;> cycles.
    (define (pretty-simply object) (each (formatter (state) (lay-out object state)) nl))

    ;;> (pretty object)
    ;;> Returns a formatter that lays out `object` as indented code within the state's width, and ends the
    ;;> line. An object with cycles stays on one line.
    (define (pretty object)
      (formatter (state)
        (let ((cycles (cycles-in object)))
          (if cycles (write-flat object state cycles #t) (lay-out object state))
          (emit state "\n"))))))

;; Local Variables:
;; eval: (put 'formatter 'scheme-indent-function 1)
;; End:

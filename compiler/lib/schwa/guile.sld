;; The everyday names of Guile, with those of `(ice-9 rdelim)`.
(define-library (schwa guile)
  (export define-syntax-rule while const negate (rename unspecific *unspecified*) acons
          assq-ref assv-ref assoc-ref assq-set! assv-set! assoc-set!
          hash-ref (rename hash-table-set! hash-set!) (rename hash-table-delete! hash-remove!)
          (rename hash-table-clear! hash-clear!) (rename hash-table-count hash-count) hash-for-each hash-fold hash-map->list
          string-split catch throw false-if-exception (rename format simple-format)
          (rename flush-output-port force-output) (rename string->uninterned-symbol make-symbol)
          (rename current-jiffy get-internal-real-time) (rename current-jiffy get-internal-run-time)
          internal-time-units-per-second read-line read-delimited (rename displayln write-line))
  (import (scheme base) (scheme case-lambda) (scheme time) (srfi 48) (srfi 69)
          (only (schwa core checks) check-procedure check-string mismatch-as)
          (only (schwa core errors) condition-text) (only (schwa everyday) displayln)
          (only (srfi 125) hash-table-clear! hash-table-count)
          (only (schwa mit) string->uninterned-symbol unspecific))
  (begin
    ;; Defines a macro of one rule.
    (define-syntax define-syntax-rule
      (syntax-rules ()
        ((_ (name . pattern) documentation template) (define-syntax-rule (name . pattern) template))
        ((_ (name . pattern) template) (define-syntax name (syntax-rules () ((_ . pattern) template))))))

    ;; Runs the body for as long as the test is true.
    (define-syntax while
      (syntax-rules ()
        ((_ test body ...) (let again () (and test (begin body ... (again)))))))

    ;; A procedure that always gives this value.
    (define (const value) (lambda arguments value))

    ;; A procedure that gives the opposite answer.
    (define (negate test)
      (check-procedure 'negate test)
      (lambda arguments (not (apply test arguments))))

    ;; An association list with one more entry in front.
    (define (acons key value alist) (cons (cons key value) alist))

    (define (value-of entry) (and entry (cdr entry)))

    ;; The value whose key is `eq?` to this one, or #f.
    (define (assq-ref alist key) (value-of (assq key alist)))
    ;; The value whose key is `eqv?` to this one, or #f.
    (define (assv-ref alist key) (value-of (assv key alist)))
    ;; The value whose key is `equal?` to this one, or #f.
    (define (assoc-ref alist key) (value-of (assoc key alist)))

    (define (stored entry alist key value)
      (cond (entry (set-cdr! entry value) alist)
            (else (acons key value alist))))

    ;; Changes or adds the entry that `assq` finds, and gives the list.
    (define (assq-set! alist key value) (stored (assq key alist) alist key value))
    ;; Changes or adds the entry that `assv` finds, and gives the list.
    (define (assv-set! alist key value) (stored (assv key alist) alist key value))
    ;; Changes or adds the entry that `assoc` finds, and gives the list.
    (define (assoc-set! alist key value) (stored (assoc key alist) alist key value))

    ;; A key's value, or else the default or #f.
    (define hash-ref
      (case-lambda
        ((table key) (hash-table-ref/default table key #f))
        ((table key default) (hash-table-ref/default table key default))))

    ;; Calls a procedure with each key and value.
    (define (hash-for-each procedure table) (hash-table-walk table procedure))
    ;; Combines each key and value with the result so far.
    (define (hash-fold combine initial table) (hash-table-fold table combine initial))
    ;; A list of a procedure's results for each key and value.
    (define (hash-map->list procedure table) (map procedure (hash-table-keys table) (hash-table-values table)))

    ;; The pieces between the characters that are this one, or that pass this test.
    (define (string-split text separator)
      (check-string 'string-split text)
      (let ((separates? (cond ((char? separator) (lambda (char) (char=? char separator)))
                              ((procedure? separator) separator)
                              (else (mismatch-as 'string-split "expected a character or a test" separator)))))
        (let split ((start (string-length text)) (end (string-length text)) (pieces '()))
          (cond ((= start 0) (cons (substring text 0 end) pieces))
                ((separates? (string-ref text (- start 1)))
                 (split (- start 1) (- start 1) (cons (substring text start end) pieces)))
                (else (split (- start 1) end pieces))))))

    (define-record-type thrown
      (make-thrown key arguments)
      thrown?
      (key thrown-key)
      (arguments thrown-arguments))

    ;; Raises a key with arguments, for `catch`.
    (define (throw key . arguments) (raise (make-thrown key arguments)))

    (define (key-and-arguments condition)
      (cond ((thrown? condition) (cons (thrown-key condition) (thrown-arguments condition)))
            ((error-object? condition) (list 'misc-error #f "~a" (list (condition-text condition)) #f))
            (else (list '%exception condition))))

    ;; Calls a thunk, and then `(handler key argument ...)` if it throws this key, or any for #t.
    (define (catch key thunk handler)
      (check-procedure 'catch thunk)
      (check-procedure 'catch handler)
      (guard (condition ((or (eq? key #t) (eq? key (car (key-and-arguments condition))))
                         (apply handler (key-and-arguments condition))))
        (thunk)))

    ;; The body's value, or #f if it raises anything.
    (define-syntax false-if-exception
      (syntax-rules ()
        ((_ body more ...) (guard (condition (#t #f)) body more ...))))

    ;; The units of `get-internal-real-time` in a second.
    (define internal-time-units-per-second (jiffies-per-second))

    ;; The text up to one of the delimiters, which is read and dropped, or the end-of-file object.
    (define read-delimited
      (case-lambda
        ((delimiters) (read-delimited delimiters (current-input-port)))
        ((delimiters port)
         (let ((ends (string->list delimiters)))
           (let gather ((chars '()))
             (let ((char (read-char port)))
               (cond ((and (eof-object? char) (null? chars)) char)
                     ((or (eof-object? char) (memv char ends)) (list->string (reverse chars)))
                     (else (gather (cons char chars))))))))))))

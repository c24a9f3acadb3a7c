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
    ;;> (define-syntax-rule (name pattern ...) [documentation] template)
    ;;> Defines `name` as a macro of one rule, which replaces a use that fits the patterns with `template`.
    (define-syntax define-syntax-rule
      (syntax-rules ()
        ((_ (name . pattern) documentation template) (define-syntax-rule (name . pattern) template))
        ((_ (name . pattern) template) (define-syntax name (syntax-rules () ((_ . pattern) template))))))

    ;;> (while test body ...)
    ;;> Runs `body` again and again for as long as `test` is true, and gives `#f`.
    (define-syntax while
      (syntax-rules ()
        ((_ test body ...) (let again () (and test (begin body ... (again)))))))

    ;;> (const value)
    ;;> Returns a procedure that ignores its arguments and gives `value`.
    (define (const value) (lambda arguments value))

    ;;> (negate test)
    ;;> Returns a procedure that is true just when the procedure `test` is false of the same arguments.
    (define (negate test)
      (check-procedure 'negate test)
      (lambda arguments (not (apply test arguments))))

    ;;> (acons key value alist)
    ;;> Returns `alist` with a new pair of `key` and `value` in front.
    (define (acons key value alist) (cons (cons key value) alist))

    (define (value-of entry) (and entry (cdr entry)))

    ;;> (assq-ref alist key)
    ;;> Returns the value in `alist` whose key is `eq?` to `key`, or `#f`.
    (define (assq-ref alist key) (value-of (assq key alist)))
    ;;> (assv-ref alist key)
    ;;> Returns the value in `alist` whose key is `eqv?` to `key`, or `#f`.
    (define (assv-ref alist key) (value-of (assv key alist)))
    ;;> (assoc-ref alist key)
    ;;> Returns the value in `alist` whose key is `equal?` to `key`, or `#f`.
    (define (assoc-ref alist key) (value-of (assoc key alist)))

    (define (stored entry alist key value)
      (cond (entry (set-cdr! entry value) alist)
            (else (acons key value alist))))

    ;;> (assq-set! alist key value)
    ;;> Stores `value` in the entry of `alist` that `assq` finds for `key`, or adds one in front; use the list
    ;;> that it returns.
    (define (assq-set! alist key value) (stored (assq key alist) alist key value))
    ;;> (assv-set! alist key value)
    ;;> Stores `value` in the entry of `alist` that `assv` finds for `key`, or adds one in front; use the list
    ;;> that it returns.
    (define (assv-set! alist key value) (stored (assv key alist) alist key value))
    ;;> (assoc-set! alist key value)
    ;;> Stores `value` in the entry of `alist` that `assoc` finds for `key`, or adds one in front; use the
    ;;> list that it returns.
    (define (assoc-set! alist key value) (stored (assoc key alist) alist key value))

    ;;> (hash-ref table key [default])
    ;;> Returns the value of `key` in the hash table `table`, or else `default` or `#f`.
    (define hash-ref
      (case-lambda
        ((table key) (hash-table-ref/default table key #f))
        ((table key default) (hash-table-ref/default table key default))))

    ;;> (hash-for-each procedure table)
    ;;> Calls `(procedure key value)` for each entry of the hash table `table`.
    (define (hash-for-each procedure table) (hash-table-walk table procedure))
    ;;> (hash-fold combine initial table)
    ;;> Calls `(combine key value result)` for each entry of `table`, starting from `initial`, and returns the
    ;;> last result.
    (define (hash-fold combine initial table) (hash-table-fold table combine initial))
    ;;> (hash-map->list procedure table)
    ;;> Returns a list of `(procedure key value)` for each entry of the hash table `table`.
    (define (hash-map->list procedure table) (map procedure (hash-table-keys table) (hash-table-values table)))

    ;;> (string-split string separator)
    ;;> Returns a list of the pieces of `string`, empty ones too, between the characters that are `separator`
    ;;> or pass it as a test.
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

    ;;> (throw key argument ...)
    ;;> Raises the symbol `key` with the arguments, for `catch`.
    (define (throw key . arguments) (raise (make-thrown key arguments)))

    (define (key-and-arguments condition)
      (cond ((thrown? condition) (cons (thrown-key condition) (thrown-arguments condition)))
            ((error-object? condition) (list 'misc-error #f "~a" (list (condition-text condition)) #f))
            (else (list '%exception condition))))

    ;;> (catch key thunk handler)
    ;;> Calls `thunk`, and then `(handler key argument ...)` if it throws `key`, or anything when `key` is
    ;;> `#t`; errors have the key `'misc-error`.
    (define (catch key thunk handler)
      (check-procedure 'catch thunk)
      (check-procedure 'catch handler)
      (guard (condition ((or (eq? key #t) (eq? key (car (key-and-arguments condition))))
                         (apply handler (key-and-arguments condition))))
        (thunk)))

    ;;> (false-if-exception body ...)
    ;;> Gives the value of `body`, or `#f` if it raises anything.
    (define-syntax false-if-exception
      (syntax-rules ()
        ((_ body more ...) (guard (condition (#t #f)) body more ...))))

    ;;> internal-time-units-per-second
    ;;> How many units of `get-internal-real-time` make a second, which is a million.
    (define internal-time-units-per-second (jiffies-per-second))

    ;;> (read-delimited delimiters [port])
    ;;> Reads a string from `port` up to one of the characters in the string `delimiters`, which it drops, or
    ;;> returns the end-of-file object.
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

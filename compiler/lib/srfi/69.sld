;; Basic hash tables. Their contents are listed in order of insertion.
(define-library (srfi 69)
  (export make-hash-table hash-table? alist->hash-table
          hash-table-equivalence-function hash-table-hash-function
          hash-table-ref hash-table-ref/default hash-table-set! hash-table-delete! hash-table-exists?
          hash-table-update! hash-table-update!/default
          hash-table-size hash-table-keys hash-table-values hash-table-walk hash-table-fold
          hash-table->alist hash-table-copy hash-table-merge!
          hash string-hash string-ci-hash hash-by-identity)
  (import (scheme base) (scheme case-lambda)
          (only (scheme char) char-ci=? char-foldcase string-ci=? string-foldcase)
          (only (scheme complex) real-part)
          (only (schwa primitives)
                fixnum? %fail %fx< %fxremainder %equal-hash %hash-of-string %identity-hash)
          (only (schwa core checks) fail-as mismatch-as check-list check-procedure check-range check-string)
          (only (schwa core containers checks) fold-keys-and-values)
          (schwa core containers comparators)
          (schwa core tables))
  (begin
    (define (check-table who table)
      (unless (hash-table? table) (mismatch-as who "expected a hash table" table)))

    ;;> (make-hash-table [same? [hash]])
    ;;> (make-hash-table comparator)
    ;;> Returns an empty hash table that compares keys with `same?`, by default `equal?`, and lists them in
    ;;> the order in which they were added.
    ;; SRFI 125 shares these procedures, and adds comparators and several keys at a time.
    (define make-hash-table
      (case-lambda
        (() (make-built-in-table equal-keys #f #f))
        ((equivalence) (new-table equivalence #f))
        ((equivalence hash . tuning) (new-table equivalence (and (procedure? hash) hash)))))

    ;; For the standard equivalences the runtime's own hashing serves, whatever `hash` is.
    (define (new-table equivalence hash)
      (cond ((eq? equivalence eq?) (make-built-in-table eq-keys equivalence hash))
            ((eq? equivalence eqv?) (make-built-in-table eqv-keys equivalence hash))
            ((eq? equivalence equal?) (make-built-in-table equal-keys equivalence hash))
            ((comparator? equivalence) (new-comparator-table equivalence))
            (else (new-uncommon-table equivalence hash))))

    (define (new-comparator-table comparator)
      (let ((equivalence (comparator-equality comparator)) (hash (comparator-hasher comparator)))
        (if (or hash (has-own-hash? equivalence))
            (new-table equivalence hash)
            (%fail 'make-hash-table "the comparator has no hash function"))))

    (define (has-own-hash? equivalence)
      (memq equivalence (list eq? eqv? equal? = char=? char-ci=? string=? string-ci=? symbol=? boolean=?)))

    (define (new-uncommon-table equivalence hash)
      (check-procedure 'make-hash-table equivalence)
      (cond ((eq? equivalence string=?) (make-built-in-table equal-keys equivalence hash))
            (hash (make-custom-table equivalence hash (adapt-hash hash)))
            (else (make-custom-table equivalence #f (default-hash equivalence)))))

    (define (default-hash equivalence)
      (cond ((eq? equivalence eq?) hash-by-identity)
            ((eq? equivalence string=?) string-hash)
            ((eq? equivalence string-ci=?) string-ci-hash)
            ((eq? equivalence char-ci=?) char-ci-hash)
            ((eq? equivalence =) numeric-hash)
            (else hash)))

    ;; Programs write hash functions of a key alone, and of a key and a bound. The first call finds
    ;; out which this is.
    (define (adapt-hash hash)
      (let ((call #f))
        (lambda (key)
          (unless call (set! call (working-call hash key)))
          (let ((code (call key)))
            (cond ((fixnum? code) code)
                  ((exact-integer? code) (%equal-hash code))
                  (else (%fail 'hash-table "the hash function must return an exact integer" code)))))))

    (define (working-call hash key)
      (define (with-bound key) (hash key 2147483647))
      (define (works? call)
        (call/cc (lambda (return)
                   (with-exception-handler (lambda (condition) (return #f))
                                           (lambda () (call key) #t)))))
      (cond ((works? hash) hash)
            ((works? with-bound) with-bound)
            ;; Neither works for this key: let that fail in the open, and decide on another.
            (else (hash key) hash)))

    ;;> (alist->hash-table alist [same? [hash]])
    ;;> Returns a new hash table of the keys and values in `alist`, in which the first entry for a key wins.
    (define (alist->hash-table alist . options)
      (check-list 'alist->hash-table alist)
      (let ((table (apply make-hash-table options)))
        (for-each (lambda (pair)
                    (when (%fx< (table-find table (car pair)) 0)
                      (table-store! table (car pair) (cdr pair))))
                  alist)
        table))

    ;;> (hash-table-equivalence-function table)
    ;;> Returns the procedure with which `table` compares keys.
    (define (hash-table-equivalence-function table)
      (check-table 'hash-table-equivalence-function table)
      (or (table-equivalence table) equal?))

    ;;> (hash-table-hash-function table)
    ;;> Returns the hash function that `table` was made with, or the one that suits its comparison.
    (define (hash-table-hash-function table)
      (check-table 'hash-table-hash-function table)
      (or (table-hash table) (default-hash (table-equivalence table))))

    (define (find who table key)
      (check-table who table)
      (table-find table key))

    (define (missing who key) (fail-as who "the key is not in the table" key))

    ;;> (hash-table-ref table key [absent [present]])
    ;;> Returns the value of `key` in `table`, or `present` of it; a missing key calls the thunk `absent`, and
    ;;> is an error without one.
    (define hash-table-ref
      (case-lambda
        ((table key)
         (let ((entry (find 'hash-table-ref table key)))
           (if (%fx< entry 0) (missing 'hash-table-ref key) (entry-value table entry))))
        ((table key absent)
         (let ((entry (find 'hash-table-ref table key)))
           (if (%fx< entry 0) (absent) (entry-value table entry))))
        ((table key absent present)
         (let ((entry (find 'hash-table-ref table key)))
           (if (%fx< entry 0) (absent) (present (entry-value table entry)))))))

    ;;> (hash-table-ref/default table key default)
    ;;> Returns the value of `key` in `table`, or `default` if it has none.
    (define (hash-table-ref/default table key default)
      (let ((entry (find 'hash-table-ref/default table key)))
        (if (%fx< entry 0) default (entry-value table entry))))

    ;;> (hash-table-set! table key value)
    ;;> (hash-table-set! table [key value] ...)
    ;;> Stores `value` under `key` in `table`, in place of any earlier value.
    (define hash-table-set!
      (case-lambda
        ((table key value)
         (check-table 'hash-table-set! table)
         (table-store! table key value))
        ((table . keys-and-values)
         (check-table 'hash-table-set! table)
         (fold-keys-and-values (lambda (key value nothing) (table-store! table key value) nothing)
                               (if #f #f)
                               keys-and-values))))

    ;;> (hash-table-delete! table key)
    ;;> Removes `key` and its value from `table`, if it is there.
    (define (hash-table-delete! table key)
      (let ((entry (find 'hash-table-delete! table key)))
        (unless (%fx< entry 0) (table-remove! table entry))))

    ;;> (hash-table-exists? table key)
    ;;> Tests whether `table` has a value for `key`.
    (define (hash-table-exists? table key)
      (%fx< -1 (find 'hash-table-exists? table key)))

    ;;> (hash-table-update! table key update [absent [present]])
    ;;> Replaces the value of `key` in `table` with `update` of it; a missing key starts from the thunk
    ;;> `absent`, and is an error without one.
    (define hash-table-update!
      (case-lambda
        ((table key update)
         (hash-table-update! table key update (lambda () (missing 'hash-table-update! key))))
        ((table key update absent)
         (let ((entry (find 'hash-table-update! table key)))
           (if (%fx< entry 0)
               (table-store! table key (update (absent)))
               (update-entry! table entry key update))))
        ((table key update absent present)
         (hash-table-set! table key (update (hash-table-ref table key absent present))))))

    ;;> (hash-table-update!/default table key update default)
    ;;> Replaces the value of `key` in `table` with `update` of it, or of `default` if it has none.
    (define (hash-table-update!/default table key update default)
      (let ((entry (find 'hash-table-update!/default table key)))
        (if (%fx< entry 0)
            (table-store! table key (update default))
            (update-entry! table entry key update))))

    ;;> (hash-table-size table)
    ;;> Returns how many keys `table` has.
    (define (hash-table-size table)
      (check-table 'hash-table-size table)
      (table-count table))

    ;;> (hash-table-keys table)
    ;;> Returns a list of the keys of `table`, in the order in which they were added.
    (define (hash-table-keys table)
      (check-table 'hash-table-keys table)
      (table-fold-right table (lambda (key value keys) (cons key keys)) '()))

    ;;> (hash-table-values table)
    ;;> Returns a list of the values of `table`, in the order of their keys.
    (define (hash-table-values table)
      (check-table 'hash-table-values table)
      (table-fold-right table (lambda (key value rest) (cons value rest)) '()))

    ;;> (hash-table->alist table)
    ;;> Returns a list of a pair of each key and value in `table`, in the order in which they were added.
    (define (hash-table->alist table)
      (check-table 'hash-table->alist table)
      (table-fold-right table (lambda (key value alist) (cons (cons key value) alist)) '()))

    ;;> (hash-table-walk table procedure)
    ;;> Calls `(procedure key value)` for each entry of `table`.
    (define (hash-table-walk table procedure)
      (check-table 'hash-table-walk table)
      (check-procedure 'hash-table-walk procedure)
      (table-fold table (lambda (key value nothing) (procedure key value) nothing) (if #f #f)))

    ;;> (hash-table-fold table combine initial)
    ;;> (hash-table-fold combine initial table)
    ;;> Calls `(combine key value result)` for each entry of `table`, starting from `initial`, and returns the
    ;;> last result.
    ;; SRFI 69 puts the table first, and SRFI 125 last.
    (define (hash-table-fold first second third)
      (if (procedure? first) (fold-table third first second) (fold-table first second third)))

    (define (fold-table table combine initial)
      (check-table 'hash-table-fold table)
      (check-procedure 'hash-table-fold combine)
      (table-fold table combine initial))

    ;;> (hash-table-copy table [mutable?])
    ;;> Returns a new table with the entries of `table`, which can always be changed.
    ;; Later SRFIs add an argument that asks for a mutable copy, which this always is.
    (define hash-table-copy
      (case-lambda
        ((table) (check-table 'hash-table-copy table) (table-copy table))
        ((table mutable?) (hash-table-copy table))))

    ;;> (hash-table-merge! table other)
    ;;> Stores every entry of `other` in `table`, in place of any with the same key, and returns `table`.
    (define (hash-table-merge! table other)
      (check-table 'hash-table-merge! table)
      (check-table 'hash-table-merge! other)
      (table-fold other (lambda (key value table) (table-store! table key value) table) table))

    (define (bounded who code bound)
      (cond ((not (and (exact-integer? bound) (positive? bound)))
             (mismatch-as who "expected a positive exact integer as the bound" bound))
            ((fixnum? bound) (%fxremainder code bound))
            (else code)))

    (define-syntax define-hash
      (syntax-rules ()
        ((_ (name object) code)
         (define name
           (case-lambda
             ((object) code)
             ((object bound) (bounded 'name code bound)))))))

    ;;> (hash object [bound])
    ;;> Returns an integer, below `bound`, that is the same for all objects that are `equal?` to `object`.
    (define-hash (hash object) (%equal-hash object))
    ;;> (hash-by-identity object [bound])
    ;;> Returns an integer, below `bound`, that stays the same for this very `object`, to go with `eq?`.
    (define-hash (hash-by-identity object) (%identity-hash object))
    (define-hash (char-ci-hash char) (char->integer (char-foldcase char)))
    ;; Numbers that are = round to the same double, and adding zero takes the sign off -0.0.
    (define-hash (numeric-hash number)
      (%equal-hash (+ 0.0 (inexact (real-part number)))))

    ;; SRFI 13 shares these, with a range and with 0 for no bound.
    (define-syntax define-string-hash
      (syntax-rules ()
        ((_ (name string) code)
         (define name
           (case-lambda
             ((string) (check-string 'name string) code)
             ((string bound) (if (eqv? bound 0) (name string) (bounded 'name (name string) bound)))
             ((string bound start)
              (check-string 'name string)
              (name string bound start (string-length string)))
             ((string bound start end)
              (check-string 'name string)
              (check-range 'name start end (string-length string))
              (name (substring string start end) bound)))))))

    ;;> (string-hash string [bound [start [end]]])
    ;;> Returns an integer, below `bound`, that is the same for all strings with the characters of `string`.
    (define-string-hash (string-hash string) (%hash-of-string string))
    ;;> (string-ci-hash string [bound [start [end]]])
    ;;> Returns an integer, below `bound`, that is the same for all strings that differ from `string` only in
    ;;> case.
    (define-string-hash (string-ci-hash string) (%hash-of-string (string-foldcase string)))))

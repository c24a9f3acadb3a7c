;; R6RS's hash tables. They are SRFI 69's, so their contents are listed in order of insertion.
(define-library (rnrs hashtables)
  (export make-eq-hashtable make-eqv-hashtable make-hashtable hashtable? hashtable-size hashtable-ref
          hashtable-set! hashtable-delete! hashtable-contains? hashtable-update! hashtable-copy
          hashtable-clear! hashtable-keys hashtable-entries hashtable-equivalence-function
          hashtable-hash-function hashtable-mutable? equal-hash symbol-hash)
  (re-export (only (srfi 69) string-hash string-ci-hash))
  (import (scheme base) (scheme case-lambda)
          (only (srfi 69) make-hash-table hash-table-equivalence-function hash-table-hash-function hash)
          (only (schwa core checks) check-count check-procedure fail-as mismatch-as)
          (schwa core tables))
  (begin
    (define (check-table who table)
      (unless (hash-table? table) (mismatch-as who "expected a hash table" table)))

    (define (check-mutable who table)
      (check-table who table)
      (when (table-frozen? table) (fail-as who "the hash table is immutable" table)))

    ;; Defines a procedure that may also be given a capacity, of which it makes no use.
    (define-syntax define-with-capacity
      (syntax-rules ()
        ((_ (name argument ...) body ...)
         (define name
           (case-lambda
             ((argument ...) body ...)
             ((argument ... capacity) (check-count 'name capacity) (name argument ...)))))))

    ;;> (make-eq-hashtable [capacity])
    ;;> Returns an empty hash table that compares keys with `eq?`. It grows as needed, and `capacity` has no
    ;;> effect.
    (define-with-capacity (make-eq-hashtable) (make-built-in-table eq-keys eq? #f))
    ;;> (make-eqv-hashtable [capacity])
    ;;> Returns an empty hash table that compares keys with `eqv?`. It grows as needed, and `capacity` has no
    ;;> effect.
    (define-with-capacity (make-eqv-hashtable) (make-built-in-table eqv-keys eqv? #f))

    ;;> (make-hashtable hash equivalence [capacity])
    ;;> Returns an empty hash table that hashes keys with `hash` and compares them with `equivalence`;
    ;;> `capacity` has no effect.
    (define-with-capacity (make-hashtable hash equivalence)
      (check-procedure 'make-hashtable hash)
      (make-hash-table equivalence hash))

    ;;> (hashtable? object)
    ;;> Tells whether `object` is a hash table, from this library or from SRFI 69 or 125.
    (define (hashtable? x) (hash-table? x))

    ;;> (hashtable-size table)
    ;;> Returns how many keys `table` holds.
    (define (hashtable-size table)
      (check-table 'hashtable-size table)
      (table-count table))

    ;;> (hashtable-ref table key default)
    ;;> Returns the value of `key` in `table`, or `default` if it has none.
    (define (hashtable-ref table key default)
      (check-table 'hashtable-ref table)
      (let ((entry (table-find table key)))
        (if (< entry 0) default (entry-value table entry))))

    ;;> (hashtable-set! table key value)
    ;;> Makes `value` the value of `key` in `table`, in place of any that it had.
    (define (hashtable-set! table key value)
      (check-table 'hashtable-set! table)
      (table-store! table key value))

    ;;> (hashtable-delete! table key)
    ;;> Removes `key` and its value from `table`, if it is there.
    (define (hashtable-delete! table key)
      (check-mutable 'hashtable-delete! table)
      (let ((entry (table-find table key)))
        (unless (< entry 0) (table-remove! table entry))))

    ;;> (hashtable-contains? table key)
    ;;> Tells whether `key` has a value in `table`.
    (define (hashtable-contains? table key)
      (check-table 'hashtable-contains? table)
      (>= (table-find table key) 0))

    ;;> (hashtable-update! table key update default)
    ;;> Calls `update` on the value of `key`, or on `default` if it has none, and stores the result under
    ;;> `key`.
    (define (hashtable-update! table key update default)
      (check-mutable 'hashtable-update! table)
      (let ((entry (table-find table key)))
        (if (< entry 0) (table-store! table key (update default)) (update-entry! table entry key update))))

    ;;> (hashtable-copy table [mutable?])
    ;;> Returns a copy of `table`, which cannot be changed unless `mutable?` is true.
    (define hashtable-copy
      (case-lambda
        ((table) (hashtable-copy table #f))
        ((table mutable?)
         (check-table 'hashtable-copy table)
         (cond ((not mutable?) (table-frozen-copy table))
               ((table-frozen? table) (thawed table))
               (else (table-copy table))))))

    (define (thawed table)
      (let ((copy (if (table-hash table)
                      (make-hash-table (hashtable-equivalence-function table) (table-hash table))
                      (make-hash-table (hashtable-equivalence-function table)))))
        (table-fold table (lambda (key value unused) (table-store! copy key value)) #f)
        copy))

    ;;> (hashtable-clear! table [capacity])
    ;;> Removes every key from `table`; `capacity` has no effect.
    (define-with-capacity (hashtable-clear! table)
      (check-mutable 'hashtable-clear! table)
      (table-remove-all! table))

    (define (column who table pick)
      (check-table who table)
      (let ((column (make-vector (table-count table))))
        (table-fold table
                    (lambda (key value index) (vector-set! column index (pick key value)) (+ index 1))
                    0)
        column))

    ;;> (hashtable-keys table)
    ;;> Returns a new vector of the keys of `table`, in the order in which they were added.
    (define (hashtable-keys table) (column 'hashtable-keys table (lambda (key value) key)))

    ;;> (hashtable-entries table)
    ;;> Returns two vectors: the keys of `table` in the order in which they were added, and their values.
    (define (hashtable-entries table)
      (values (hashtable-keys table) (column 'hashtable-entries table (lambda (key value) value))))

    ;;> (hashtable-equivalence-function table)
    ;;> Returns the procedure with which `table` compares keys.
    (define (hashtable-equivalence-function table) (hash-table-equivalence-function table))

    ;;> (hashtable-hash-function table)
    ;;> Returns the procedure with which `table` hashes keys, or #f for a built-in `eq?` or `eqv?` table.
    (define (hashtable-hash-function table)
      (check-table 'hashtable-hash-function table)
      (or (table-hash table)
          (and (not (memq (table-equivalence table) (list eq? eqv?))) (hash-table-hash-function table))))

    ;;> (hashtable-mutable? table)
    ;;> Tells whether `table` can be changed; a plain `hashtable-copy` cannot.
    (define (hashtable-mutable? table)
      (check-table 'hashtable-mutable? table)
      (not (table-frozen? table)))

    ;;> (equal-hash object)
    ;;> Returns a non-negative integer that is the same for any objects that are `equal?`.
    (define (equal-hash object) (hash object))
    ;;> (symbol-hash symbol)
    ;;> Returns a non-negative integer that depends only on the name of `symbol`.
    (define (symbol-hash symbol) (string-hash (symbol->string symbol)))))

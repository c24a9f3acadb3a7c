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

    ;; A new table that compares keys with `eq?`.
    (define-with-capacity (make-eq-hashtable) (make-built-in-table eq-keys eq? #f))
    ;; A new table that compares keys with `eqv?`.
    (define-with-capacity (make-eqv-hashtable) (make-built-in-table eqv-keys eqv? #f))

    ;; A new table with this hash function and this equivalence.
    (define-with-capacity (make-hashtable hash equivalence)
      (check-procedure 'make-hashtable hash)
      (make-hash-table equivalence hash))

    ;; Whether the object is a hash table.
    (define (hashtable? x) (hash-table? x))

    ;; The number of keys.
    (define (hashtable-size table)
      (check-table 'hashtable-size table)
      (table-count table))

    ;; The key's value, or the default.
    (define (hashtable-ref table key default)
      (check-table 'hashtable-ref table)
      (let ((entry (table-find table key)))
        (if (< entry 0) default (entry-value table entry))))

    ;; Gives the key this value.
    (define (hashtable-set! table key value)
      (check-table 'hashtable-set! table)
      (table-store! table key value))

    ;; Removes the key if it is there.
    (define (hashtable-delete! table key)
      (check-mutable 'hashtable-delete! table)
      (let ((entry (table-find table key)))
        (unless (< entry 0) (table-remove! table entry))))

    ;; Whether the key has a value.
    (define (hashtable-contains? table key)
      (check-table 'hashtable-contains? table)
      (>= (table-find table key) 0))

    ;; Replaces the key's value, or the default, by what the procedure makes of it.
    (define (hashtable-update! table key update default)
      (check-mutable 'hashtable-update! table)
      (let ((entry (table-find table key)))
        (if (< entry 0) (table-store! table key (update default)) (update-entry! table entry key update))))

    ;; A copy of the table, which is immutable unless the second argument is true.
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

    ;; Removes all the keys.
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

    ;; A vector of the keys.
    (define (hashtable-keys table) (column 'hashtable-keys table (lambda (key value) key)))

    ;; Two values: a vector of the keys, and a vector of their values.
    (define (hashtable-entries table)
      (values (hashtable-keys table) (column 'hashtable-entries table (lambda (key value) value))))

    ;; The procedure that compares the table's keys.
    (define (hashtable-equivalence-function table) (hash-table-equivalence-function table))

    ;; The procedure that hashes the table's keys, or #f for an `eq?` or `eqv?` table.
    (define (hashtable-hash-function table)
      (check-table 'hashtable-hash-function table)
      (or (table-hash table)
          (and (not (memq (table-equivalence table) (list eq? eqv?))) (hash-table-hash-function table))))

    ;; Whether the table can be changed.
    (define (hashtable-mutable? table)
      (check-table 'hashtable-mutable? table)
      (not (table-frozen? table)))

    ;; A hash that suits `equal?`.
    (define (equal-hash object) (hash object))
    ;; A hash of the symbol's name.
    (define (symbol-hash symbol) (string-hash (symbol->string symbol)))))

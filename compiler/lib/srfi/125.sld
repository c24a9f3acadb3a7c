;; Hash tables with comparators. They are those of SRFI 69.
(define-library (srfi 125)
  (export hash-table hash-table-unfold hash-table-contains? hash-table-empty? hash-table=?
          hash-table-mutable? hash-table-intern! hash-table-pop! hash-table-clear! hash-table-entries
          hash-table-find hash-table-count hash-table-map hash-table-for-each hash-table-map!
          hash-table-map->list hash-table-prune! hash-table-empty-copy hash-table-union! hash-table-merge!
          hash-table-intersection! hash-table-difference! hash-table-xor! hash-table-delete!)
  (re-export (except (srfi 69) hash-table-delete! hash-table-merge!))
  (import (scheme base) (scheme case-lambda)
          (schwa core containers checks)
          (only (schwa core containers comparators) comparator-equality)
          (only (schwa core tables)
                table-equivalence table-hash table-find table-first-entry table-search table-key entry-value
                table-remove! table-frozen?))
  (begin
    (define (expect-table object) (expect (hash-table? object) "expected a hash table" object))

    ;;> (hash-table comparator [key value] ...)
    ;;> Returns a new hash table that compares keys with `comparator` and holds each `key` with its `value`. A
    ;;> repeated key is an error.
    (define (hash-table comparator . keys-and-values)
      (fold-keys-and-values (lambda (key value table)
                              (when (hash-table-exists? table key) (refuse "this key is given twice" key))
                              (with-entry! key value table))
                            (make-hash-table comparator)
                            keys-and-values))

    (define (with-entry! key value table)
      (hash-table-set! table key value)
      table)

    ;;> (hash-table-unfold stop? mapper successor seed comparator option ...)
    ;;> Steps `seed` with `successor` until `stop?` is true of it, and returns a new table of the key and the
    ;;> value that `mapper` returns for each seed before that.
    (define (hash-table-unfold stop? mapper successor seed comparator . options)
      (expect-procedures stop? mapper successor)
      (do ((table (apply make-hash-table comparator options))
           (seed seed (successor seed)))
          ((stop? seed) table)
        (let-values (((key value) (mapper seed)))
          (hash-table-set! table key value))))

    ;;> (hash-table-contains? table key)
    ;;> Tells whether `key` has a value in `table`.
    (define (hash-table-contains? table key) (hash-table-exists? table key))
    ;;> (hash-table-empty? table)
    ;;> Tells whether `table` has no keys.
    (define (hash-table-empty? table) (= (hash-table-size table) 0))
    ;;> (hash-table-mutable? table)
    ;;> Tells whether `table` can be changed, as every table can but an immutable `hashtable-copy`.
    (define (hash-table-mutable? table) (expect-table table) (not (table-frozen? table)))

    ;;> (hash-table=? comparator a b)
    ;;> Tells whether the tables `a` and `b` have the same keys, with values that are equal by `comparator`.
    (define (hash-table=? comparator a b)
      (let ((same? (comparator-equality comparator)))
        (define (differs? key value)
          (hash-table-ref b key (lambda () #t) (lambda (other) (not (same? value other)))))
        (and (= (hash-table-size a) (hash-table-size b)) (not (table-search a differs?)))))

    ;;> (hash-table-delete! table key ...)
    ;;> Removes each `key` from `table`, and returns how many of them were there.
    (define hash-table-delete!
      (case-lambda
        ((table key)
         (expect-table table)
         (let ((entry (table-find table key)))
           (cond ((< entry 0) 0)
                 (else (table-remove! table entry) 1))))
        ((table . keys)
         (expect-table table)
         (do ((rest keys (cdr rest)) (count 0 (+ count (hash-table-delete! table (car rest)))))
             ((null? rest) count)))))

    ;;> (hash-table-intern! table key absent)
    ;;> Returns the value of `key` in `table`. If it has none, the result of the thunk `absent` is first
    ;;> stored as that.
    (define (hash-table-intern! table key absent)
      (hash-table-ref table key
                      (lambda ()
                        (let ((value (absent)))
                          (hash-table-set! table key value)
                          value))))

    ;;> (hash-table-pop! table)
    ;;> Removes the oldest entry of `table`, which must not be empty, and returns its key and its value.
    (define (hash-table-pop! table)
      (when (hash-table-empty? table) (refuse "the table is empty"))
      (let* ((entry (table-first-entry table))
             (key (table-key table entry))
             (value (entry-value table entry)))
        (table-remove! table entry)
        (values key value)))

    ;;> (hash-table-clear! table)
    ;;> Removes every entry from `table`.
    (define (hash-table-clear! table)
      (do () ((hash-table-empty? table))
        (table-remove! table (table-first-entry table))))

    ;;> (hash-table-entries table)
    ;;> Returns two lists: the keys of `table`, and their values in the same order.
    (define (hash-table-entries table) (values (hash-table-keys table) (hash-table-values table)))

    ;;> (hash-table-find test table failure)
    ;;> Returns the first true result of `(test key value)` on an entry of `table`, or else calls the thunk
    ;;> `failure`.
    (define (hash-table-find test table failure)
      (expect-procedures test failure)
      (expect-table table)
      (or (table-search table test) (failure)))

    ;;> (hash-table-count [test] table)
    ;;> Returns for how many entries of `table` `(test key value)` is true, or without `test` how many there
    ;;> are.
    (define hash-table-count
      (case-lambda
        ((table) (hash-table-size table))
        ((test table)
         (expect-procedure test)
         (hash-table-fold (lambda (key value count) (if (test key value) (+ count 1) count)) 0 table))))

    ;;> (hash-table-map procedure [comparator] table)
    ;;> Returns a new table with the keys of `table` and the result of `procedure` on each value. It compares
    ;;> keys with `comparator`, if that is given.
    (define hash-table-map
      (case-lambda
        ((procedure table) (map-into! (hash-table-empty-copy table) procedure table))
        ((procedure comparator table) (map-into! (make-hash-table comparator) procedure table))))

    (define (map-into! result procedure table)
      (expect-procedure procedure)
      (hash-table-fold (lambda (key value result) (with-entry! key (procedure value) result)) result table))

    ;;> (hash-table-for-each procedure table)
    ;;> (hash-table-for-each table procedure)
    ;;> Calls `(procedure key value)` on each entry of `table`.
    (define (hash-table-for-each first second)
      (if (hash-table? first) (hash-table-walk first second) (hash-table-walk second first)))

    ;;> (hash-table-map! procedure table)
    ;;> Replaces each value in `table` by the result of `(procedure key value)`.
    (define (hash-table-map! procedure table)
      (expect-procedure procedure)
      (hash-table-walk table (lambda (key value) (hash-table-set! table key (procedure key value)))))

    ;;> (hash-table-map->list procedure table)
    ;;> Returns a list of the results of `(procedure key value)` on the entries of `table`.
    (define (hash-table-map->list procedure table)
      (expect-procedure procedure)
      (reverse (hash-table-fold (lambda (key value results) (cons (procedure key value) results)) '() table)))

    ;;> (hash-table-prune! test table)
    ;;> Removes the entries of `table` for which `(test key value)` is true.
    (define (hash-table-prune! test table)
      (expect-procedure test)
      (hash-table-walk table (lambda (key value) (when (test key value) (hash-table-delete! table key)))))

    ;;> (hash-table-empty-copy table)
    ;;> Returns a new empty table that compares and hashes keys as `table` does.
    (define (hash-table-empty-copy table)
      (expect-table table)
      (make-hash-table (or (table-equivalence table) equal?) (table-hash table)))

    ;; Calls (update! key value) on each entry of the second table, and gives the first.
    (define (update-from! table other update!)
      (expect-table table)
      (hash-table-walk other update!)
      table)

    ;;> (hash-table-union! table other)
    ;;> Adds to `table` the entries of `other` whose keys it lacks, and returns `table`.
    (define (hash-table-union! table other)
      (update-from! table other (lambda (key value) (hash-table-intern! table key (lambda () value)))))

    ;;> (hash-table-merge! table other)
    ;;> Adds to `table` the entries of `other` whose keys it lacks, and returns it, just as
    ;;> `hash-table-union!` does.
    (define (hash-table-merge! table other) (hash-table-union! table other))

    ;;> (hash-table-intersection! table other)
    ;;> Removes from `table` the keys that `other` lacks, and returns `table`.
    (define (hash-table-intersection! table other)
      (expect-table other)
      (hash-table-prune! (lambda (key value) (not (hash-table-exists? other key))) table)
      table)

    ;;> (hash-table-difference! table other)
    ;;> Removes from `table` the keys that `other` has, and returns `table`.
    (define (hash-table-difference! table other)
      (update-from! table other (lambda (key value) (hash-table-delete! table key))))

    ;;> (hash-table-xor! table other)
    ;;> Removes from `table` the keys that `other` has too, adds the remaining entries of `other`, and returns
    ;;> `table`.
    (define (hash-table-xor! table other)
      (update-from! table other
                    (lambda (key value)
                      (when (= (hash-table-delete! table key) 0) (hash-table-set! table key value)))))))

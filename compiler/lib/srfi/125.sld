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

    ;; A table of the keys and values, which alternate.
    (define (hash-table comparator . keys-and-values)
      (fold-keys-and-values (lambda (key value table)
                              (when (hash-table-exists? table key) (refuse "this key is given twice" key))
                              (with-entry! key value table))
                            (make-hash-table comparator)
                            keys-and-values))

    (define (with-entry! key value table)
      (hash-table-set! table key value)
      table)

    ;; A table of the key and value that `mapper` gives for each seed, until one satisfies `stop?`.
    (define (hash-table-unfold stop? mapper successor seed comparator . options)
      (expect-procedures stop? mapper successor)
      (do ((table (apply make-hash-table comparator options))
           (seed seed (successor seed)))
          ((stop? seed) table)
        (let-values (((key value) (mapper seed)))
          (hash-table-set! table key value))))

    ;; Whether the table has the key.
    (define (hash-table-contains? table key) (hash-table-exists? table key))
    ;; Whether the table has no keys.
    (define (hash-table-empty? table) (= (hash-table-size table) 0))
    ;; Whether the table can be changed, as all can but R6RS's immutable copies.
    (define (hash-table-mutable? table) (expect-table table) (not (table-frozen? table)))

    ;; Whether the tables have the same keys, with values that the comparator finds equal.
    (define (hash-table=? comparator a b)
      (let ((same? (comparator-equality comparator)))
        (define (differs? key value)
          (hash-table-ref b key (lambda () #t) (lambda (other) (not (same? value other)))))
        (and (= (hash-table-size a) (hash-table-size b)) (not (table-search a differs?)))))

    ;; Removes the keys, and gives how many of them the table had.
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

    ;; The key's value, which is first set to the thunk's result if the table lacks the key.
    (define (hash-table-intern! table key absent)
      (hash-table-ref table key
                      (lambda ()
                        (let ((value (absent)))
                          (hash-table-set! table key value)
                          value))))

    ;; Removes the oldest entry, and gives its key and value.
    (define (hash-table-pop! table)
      (when (hash-table-empty? table) (refuse "the table is empty"))
      (let* ((entry (table-first-entry table))
             (key (table-key table entry))
             (value (entry-value table entry)))
        (table-remove! table entry)
        (values key value)))

    ;; Removes every entry.
    (define (hash-table-clear! table)
      (do () ((hash-table-empty? table))
        (table-remove! table (table-first-entry table))))

    ;; A list of the keys and a list of their values.
    (define (hash-table-entries table) (values (hash-table-keys table) (hash-table-values table)))

    ;; The first true result of (test key value), or else the thunk's result.
    (define (hash-table-find test table failure)
      (expect-procedures test failure)
      (expect-table table)
      (or (table-search table test) (failure)))

    ;; How many entries satisfy (test key value); with only a table, how many there are.
    (define hash-table-count
      (case-lambda
        ((table) (hash-table-size table))
        ((test table)
         (expect-procedure test)
         (hash-table-fold (lambda (key value count) (if (test key value) (+ count 1) count)) 0 table))))

    ;; A table of the same keys, with the procedure's result on each value.
    (define hash-table-map
      (case-lambda
        ((procedure table) (map-into! (hash-table-empty-copy table) procedure table))
        ((procedure comparator table) (map-into! (make-hash-table comparator) procedure table))))

    (define (map-into! result procedure table)
      (expect-procedure procedure)
      (hash-table-fold (lambda (key value result) (with-entry! key (procedure value) result)) result table))

    ;; Calls (procedure key value) on each entry; the table may also come first.
    (define (hash-table-for-each first second)
      (if (hash-table? first) (hash-table-walk first second) (hash-table-walk second first)))

    ;; Sets each value to the result of (procedure key value).
    (define (hash-table-map! procedure table)
      (expect-procedure procedure)
      (hash-table-walk table (lambda (key value) (hash-table-set! table key (procedure key value)))))

    ;; A list of the results of (procedure key value).
    (define (hash-table-map->list procedure table)
      (expect-procedure procedure)
      (reverse (hash-table-fold (lambda (key value results) (cons (procedure key value) results)) '() table)))

    ;; Removes the entries that satisfy (test key value).
    (define (hash-table-prune! test table)
      (expect-procedure test)
      (hash-table-walk table (lambda (key value) (when (test key value) (hash-table-delete! table key)))))

    ;; An empty table that compares keys as this one does.
    (define (hash-table-empty-copy table)
      (expect-table table)
      (make-hash-table (or (table-equivalence table) equal?) (table-hash table)))

    ;; Calls (update! key value) on each entry of the second table, and gives the first.
    (define (update-from! table other update!)
      (expect-table table)
      (hash-table-walk other update!)
      table)

    ;; Adds to the first table the entries of the second whose keys it lacks.
    (define (hash-table-union! table other)
      (update-from! table other (lambda (key value) (hash-table-intern! table key (lambda () value)))))

    ;; The same as `hash-table-union!`.
    (define (hash-table-merge! table other) (hash-table-union! table other))

    ;; Removes from the first table the keys that the second lacks.
    (define (hash-table-intersection! table other)
      (expect-table other)
      (hash-table-prune! (lambda (key value) (not (hash-table-exists? other key))) table)
      table)

    ;; Removes from the first table the keys that the second has.
    (define (hash-table-difference! table other)
      (update-from! table other (lambda (key value) (hash-table-delete! table key))))

    ;; Leaves in the first table the entries whose keys only one of the two has.
    (define (hash-table-xor! table other)
      (update-from! table other
                    (lambda (key value)
                      (when (= (hash-table-delete! table key) 0) (hash-table-set! table key value)))))))

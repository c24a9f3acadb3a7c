;; Hash tables by entry. An entry is an index into the runtime's storage, which keeps keys in order
;; of insertion; it stays valid until the table changes. A hash or an equivalence that a program
;; supplies may change the table as it runs, so nothing is assumed across such a call.
(define-library (schwa core tables)
  (export make-built-in-table make-custom-table eq-keys eqv-keys equal-keys
          hash-table? table-equivalence table-hash table-copy
          table-find table-store! table-remove! table-count table-fold table-fold-right
          table-first-entry table-search table-key entry-value update-entry!
          table-remove-all! table-frozen-copy table-frozen?)
  (import (schwa keywords) (schwa primitives) (schwa core constants))
  (begin
    (define eq-keys equivalence/eq)
    (define eqv-keys equivalence/eqv)
    (define equal-keys equivalence/equal)

    ;; The equivalence and the hash are only kept to be asked for, and #f stands for the default.
    ;; The finder and the storer are #f where the runtime does their work, so that a program
    ;; without a custom table links none of that code.
    ;;> (hash-table? object)
    ;;> Tests whether `object` is a hash table.
    (define-record-type hash-table
      (new-table %storage %finder %storer %equivalence %hash)
      hash-table?
      (%storage table-storage)
      (%finder table-finder)
      (%storer table-storer)
      (%equivalence table-equivalence)
      (%hash table-hash))

    (define (storage-entries storage) (%vector-ref storage table-slot/entries))
    (define (storage-used storage) (%vector-ref storage table-slot/used))
    (define (table-count table) (%vector-ref (table-storage table) table-slot/count))
    (define (table-entries table) (storage-entries (table-storage table)))

    (define (key-index entry) (%fx+ entry entry))
    (define (value-index entry) (%fx+ (key-index entry) 1))
    (define (entry-key entries entry) (%vector-ref entries (key-index entry)))
    (define (entry-value table entry) (%vector-ref (table-entries table) (value-index entry)))

    (define (table-key table entry) (entry-key (table-entries table) entry))

    (define (set-entry-value! table entry value)
      (%vector-set! (table-entries table) (value-index entry) value))

    ;; A removed entry's key is the storage itself, which no program can hold.
    (define (present? storage key) (not (eq? key storage)))

    (define (make-built-in-table keys equivalence hash)
      (new-table (%make-table keys) #f #f equivalence hash))

    ;; `key->fixnum` is `hash` made safe to call.
    (define (make-custom-table equivalence hash key->fixnum)
      (define (search storage key code)
        (let ((entries (storage-entries storage)))
          (let next ((before (storage-used storage)))
            (let ((entry (%table-candidate storage code before)))
              (cond ((%fx< entry 0) entry)
                    ((equivalence key (entry-key entries entry))
                     (if (still-there? storage entries entry) entry (search storage key code)))
                    ((eq? entries (storage-entries storage)) (next entry))
                    (else (search storage key code)))))))
      (new-table (%make-table equivalence/custom)
                 (lambda (storage key) (search storage key (key->fixnum key)))
                 (lambda (storage key value)
                   (let* ((code (key->fixnum key)) (entry (search storage key code)))
                     (if (%fx< entry 0)
                         (%table-add! storage code key value)
                         (%vector-set! (storage-entries storage) (value-index entry) value))))
                 equivalence
                 hash))

    (define (still-there? storage entries entry)
      (and (eq? entries (storage-entries storage)) (present? storage (entry-key entries entry))))

    (define (table-copy table)
      (new-table (%table-copy (table-storage table)) (table-finder table) (table-storer table)
                 (table-equivalence table) (table-hash table)))

    ;; An immutable table refuses in its storer, so that a store into any other pays for no test.
    (define (refuse-store storage key value) (%fail #f "the hash table is immutable"))
    (define (table-frozen? table) (eq? (table-storer table) refuse-store))
    (define (check-unfrozen table) (when (table-frozen? table) (refuse-store #f #f #f)))

    (define (table-frozen-copy table)
      (new-table (%table-copy (table-storage table)) (table-finder table) refuse-store
                 (table-equivalence table) (table-hash table)))

    ;; The key's entry, or -1.
    (define (table-find table key)
      (let ((finder (table-finder table)))
        (if finder
            (finder (table-storage table) key)
            (%table-find (table-storage table) key))))

    (define (table-store! table key value)
      (let ((storer (table-storer table)))
        (if storer
            (storer (table-storage table) key value)
            (%table-set! (table-storage table) key value))))

    (define (table-remove! table entry)
      (check-unfrozen table)
      (%table-remove! (table-storage table) entry))

    (define (table-remove-all! table)
      (let ((storage (table-storage table)))
        (do ((entry (%fx- (storage-used storage) 1) (%fx- entry 1)))
            ((%fx< entry 0))
          (when (present? storage (entry-key (storage-entries storage) entry))
            (%table-remove! storage entry)))))

    (define (update-entry! table entry key update)
      (check-unfrozen table)
      (let* ((entries (table-entries table))
             (value (update (%vector-ref entries (value-index entry)))))
        (if (still-there? (table-storage table) entries entry)
            (%vector-set! entries (value-index entry) value)
            (table-store! table key value))))

    ;; Oldest entry first. What `combine` adds to the table is not visited.
    (define (table-fold table combine initial)
      (let* ((storage (table-storage table))
             (entries (storage-entries storage))
             (used (storage-used storage)))
        (let next ((entry 0) (result initial))
          (if (%fx< entry used)
              (next (%fx+ entry 1) (visit storage entries entry combine result))
              result))))

    (define (table-fold-right table combine initial)
      (let* ((storage (table-storage table)) (entries (storage-entries storage)))
        (let next ((entry (%fx- (storage-used storage) 1)) (result initial))
          (if (%fx< entry 0)
              result
              (next (%fx- entry 1) (visit storage entries entry combine result))))))

    ;; The oldest entry, or -1. Once entry 0 is removed, its value is where the last search ended, so that
    ;; emptying a table from the front takes linear time.
    (define (table-first-entry table)
      (let* ((storage (table-storage table)) (entries (storage-entries storage)))
        (cond ((%fx= (table-count table) 0) -1)
              ((present? storage (entry-key entries 0)) 0)
              (else (do ((entry (entry-value table 0) (%fx+ entry 1)))
                        ((present? storage (entry-key entries entry))
                         (set-entry-value! table 0 entry)
                         entry))))))

    ;; The first true result of (test key value), or #f.
    (define (table-search table test)
      (let* ((storage (table-storage table))
             (entries (storage-entries storage))
             (used (storage-used storage)))
        (let next ((entry (table-first-entry table)))
          (and (%index? entry used)
               (or (visit storage entries entry (lambda (key value nothing) (test key value)) #f)
                   (next (%fx+ entry 1)))))))

    (define (visit storage entries entry combine result)
      (let ((key (entry-key entries entry)))
        (if (present? storage key)
            (combine key (%vector-ref entries (value-index entry)) result)
            result)))))

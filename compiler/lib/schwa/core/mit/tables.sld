;; MIT Scheme's tables, on those of SRFI 69.
(define-library (schwa core mit tables)
  (export make-equal-hash-table make-strong-eqv-hash-table
          (rename make-strong-eqv-hash-table make-eqv-hash-table)
          (rename make-strong-eqv-hash-table make-key-weak-eqv-hash-table)
          make-strong-eq-hash-table (rename make-strong-eq-hash-table make-eq-hash-table)
          make-string-hash-table (rename hash-table-clear! hash-table/clear!)
          (rename hash-table-set! hash-table/put!) (rename hash-table-ref/default hash-table/get)
          (rename hash-table-delete! hash-table/remove!) (rename hash-table-size hash-table/count)
          (rename hash-table-keys hash-table/key-list) (rename hash-table-values hash-table/datum-list)
          (rename make-strong-eqv-hash-table make-1d-table) (rename hash-table-set! 1d-table/put!)
          (rename hash-table-ref/default 1d-table/get) (rename hash-table-delete! 1d-table/remove!)
          (rename hash-table->alist 1d-table/alist) 1d-table/lookup
          2d-put! 2d-get 2d-remove! 2d-get-alist-x 2d-get-alist-y del-assq del-assv del-assoc)
  (import (scheme base) (scheme case-lambda) (srfi 69) (only (srfi 1) alist-delete filter-map)
          (only (srfi 125) hash-table-clear!))
  (begin
    (define-syntax define-maker
      (syntax-rules ()
        ((_ name same?)
         (define name (case-lambda (() (make-hash-table same?)) ((size) (make-hash-table same?)))))))

    ;; A table whose keys are compared with `equal?`.
    (define-maker make-equal-hash-table equal?)
    ;; A table whose keys are compared with `eqv?`.
    (define-maker make-strong-eqv-hash-table eqv?)
    ;; A table whose keys are compared with `eq?`.
    (define-maker make-strong-eq-hash-table eq?)
    ;; A table whose keys are strings.
    (define-maker make-string-hash-table string=?)

    ;; Calls `found` with a key's value, or `missing` with nothing.
    (define (1d-table/lookup table key found missing) (hash-table-ref table key missing found))

    (define rows (make-hash-table eq?))

    ;; Associates a value with two keys, in the one table that the program has.
    (define (2d-put! x y value)
      (unless (hash-table-exists? rows x) (hash-table-set! rows x (make-hash-table eq?)))
      (hash-table-set! (hash-table-ref rows x) y value))

    ;; The value for two keys, or #f.
    (define (2d-get x y)
      (hash-table-ref rows x (lambda () #f) (lambda (row) (hash-table-ref/default row y #f))))

    ;; Removes the value for two keys.
    (define (2d-remove! x y)
      (when (hash-table-exists? rows x) (hash-table-delete! (hash-table-ref rows x) y)))

    ;; The second keys and values that go with a first key.
    (define (2d-get-alist-x x) (hash-table-ref rows x list hash-table->alist))

    ;; The first keys and values that go with a second key.
    (define (2d-get-alist-y y)
      (filter-map (lambda (x) (and (hash-table-exists? (hash-table-ref rows x) y) (cons x (2d-get x y))))
                  (hash-table-keys rows)))

    ;; An association list without the entries whose key is `eq?` to this one.
    (define (del-assq key alist) (alist-delete key alist eq?))
    ;; An association list without the entries whose key is `eqv?` to this one.
    (define (del-assv key alist) (alist-delete key alist eqv?))
    ;; An association list without the entries whose key is `equal?` to this one.
    (define (del-assoc key alist) (alist-delete key alist equal?))))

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

    ;;> (make-equal-hash-table [size])
    ;;> Returns a new hash table whose keys are compared with `equal?`; `size` is ignored.
    (define-maker make-equal-hash-table equal?)
    ;;> (make-strong-eqv-hash-table [size])
    ;;> Returns a new hash table that compares its keys with `eqv?` and keeps them alive; `size` is ignored.
    (define-maker make-strong-eqv-hash-table eqv?)
    ;;> (make-strong-eq-hash-table [size])
    ;;> Returns a new hash table that compares its keys with `eq?` and keeps them alive; `size` is ignored.
    (define-maker make-strong-eq-hash-table eq?)
    ;;> (make-string-hash-table [size])
    ;;> Returns a new hash table whose keys are strings; `size` is ignored.
    (define-maker make-string-hash-table string=?)

    ;;> (1d-table/lookup table key found missing)
    ;;> Calls `found` with the value of `key` in `table`, or `missing` with nothing if it has none.
    (define (1d-table/lookup table key found missing) (hash-table-ref table key missing found))

    (define rows (make-hash-table eq?))

    ;;> (2d-put! x y value)
    ;;> Stores `value` under the keys `x` and `y`, compared with `eq?`, in the one such table that the program
    ;;> has.
    (define (2d-put! x y value)
      (unless (hash-table-exists? rows x) (hash-table-set! rows x (make-hash-table eq?)))
      (hash-table-set! (hash-table-ref rows x) y value))

    ;;> (2d-get x y)
    ;;> Returns the value that `2d-put!` stored under `x` and `y`, or `#f`.
    (define (2d-get x y)
      (hash-table-ref rows x (lambda () #f) (lambda (row) (hash-table-ref/default row y #f))))

    ;;> (2d-remove! x y)
    ;;> Removes the value that `2d-put!` stored under `x` and `y`.
    (define (2d-remove! x y)
      (when (hash-table-exists? rows x) (hash-table-delete! (hash-table-ref rows x) y)))

    ;;> (2d-get-alist-x x)
    ;;> Returns an association list of the second keys and values that `2d-put!` stored with the first key
    ;;> `x`.
    (define (2d-get-alist-x x) (hash-table-ref rows x list hash-table->alist))

    ;;> (2d-get-alist-y y)
    ;;> Returns an association list of the first keys and values that `2d-put!` stored with the second key
    ;;> `y`.
    (define (2d-get-alist-y y)
      (filter-map (lambda (x) (and (hash-table-exists? (hash-table-ref rows x) y) (cons x (2d-get x y))))
                  (hash-table-keys rows)))

    ;;> (del-assq key alist)
    ;;> Returns `alist` without the entries whose key is `eq?` to `key`.
    (define (del-assq key alist) (alist-delete key alist eq?))
    ;;> (del-assv key alist)
    ;;> Returns `alist` without the entries whose key is `eqv?` to `key`.
    (define (del-assv key alist) (alist-delete key alist eqv?))
    ;;> (del-assoc key alist)
    ;;> Returns `alist` without the entries whose key is `equal?` to `key`.
    (define (del-assoc key alist) (alist-delete key alist equal?))))

;; SRFI 1: lists as sets. The equality always gets an element of an earlier list first.
(define-library (schwa core srfi list-sets)
  (export lset<= lset= lset-adjoin lset-union lset-intersection lset-difference lset-xor
          lset-diff+intersection
          lset-union! lset-intersection! lset-difference! lset-xor! lset-diff+intersection!)
  (import (scheme base)
          (schwa core srfi checks)
          (schwa core srfi list-folds)
          (schwa core srfi list-searches))
  (begin
    (define (check-sets who same? sets)
      (check-procedure who same?)
      (for-each (lambda (set) (check-list who set)) sets))

    (define (in-later? same? item set) (any (lambda (other) (same? item other)) set))
    (define (in-earlier? same? set item) (any (lambda (other) (same? other item)) set))

    (define (subset? same? a b) (every (lambda (item) (in-later? same? item b)) a))

    (define (neighbours? related? sets)
      (or (null? sets)
          (and (every (lambda (a b) (or (eq? a b) (related? a b))) sets (cdr sets)) #t)))

    ;;> (lset<= same? list ...)
    ;;> Tests whether each `list` has only elements that are also in the next, comparing them with `same?`.
    (define (lset<= same? . sets)
      (check-sets 'lset<= same? sets)
      (neighbours? (lambda (a b) (subset? same? a b)) sets))

    ;;> (lset= same? list ...)
    ;;> Tests whether the lists have the same elements by `same?`, in any order and any number of times.
    (define (lset= same? . sets)
      (check-sets 'lset= same? sets)
      (neighbours? (lambda (a b)
                     (and (subset? same? a b) (every (lambda (item) (in-earlier? same? a item)) b)))
                   sets))

    (define (adjoin same? set items)
      (fold (lambda (item set) (if (in-earlier? same? set item) set (cons item set))) set items))

    ;;> (lset-adjoin same? list object ...)
    ;;> Returns `list` with each `object` added in front, unless it has one that is the same by `same?`.
    (define (lset-adjoin same? set . items)
      (check-sets 'lset-adjoin same? (list set))
      (adjoin same? set items))

    ;;> (lset-union same? list ...)
    ;;> Returns the first `list` with the elements of the others that it lacks, by `same?`, added in front.
    (define (lset-union same? . sets)
      (check-sets 'lset-union same? sets)
      (fold (lambda (set union) (if (or (null? union) (eq? set union)) set (adjoin same? union set)))
            '()
            sets))

    ;;> (lset-intersection same? list other ...)
    ;;> Returns the elements of `list` that are in every `other` list, by `same?`.
    (define (lset-intersection same? set . others)
      (check-sets 'lset-intersection same? (cons set others))
      (filter (lambda (item) (every (lambda (other) (in-later? same? item other)) others)) set))

    (define (in-any same? sets)
      (lambda (item) (any (lambda (set) (in-later? same? item set)) sets)))

    ;;> (lset-difference same? list other ...)
    ;;> Returns the elements of `list` that are in no `other` list, by `same?`.
    (define (lset-difference same? set . others)
      (check-sets 'lset-difference same? (cons set others))
      (remove (in-any same? others) set))

    ;;> (lset-diff+intersection same? list other ...)
    ;;> Returns two lists: the elements of `list` that are in no `other`, by `same?`, and those that are in
    ;;> some.
    (define (lset-diff+intersection same? set . others)
      (check-sets 'lset-diff+intersection same? (cons set others))
      (let-values (((shared alone) (partition (in-any same? others) set)))
        (values alone shared)))

    ;;> (lset-xor same? list ...)
    ;;> Returns the elements that are in an odd number of the lists, by `same?`: for two lists, in one but not
    ;;> both.
    (define (lset-xor same? . sets)
      (check-sets 'lset-xor same? sets)
      (reduce (lambda (later earlier)
                (fold cons
                      (remove (lambda (item) (in-earlier? same? earlier item)) later)
                      (remove (lambda (item) (in-later? same? item later)) earlier)))
              '()
              sets))

    (define lset-union! lset-union)
    (define lset-intersection! lset-intersection)
    (define lset-difference! lset-difference)
    (define lset-xor! lset-xor)
    (define lset-diff+intersection! lset-diff+intersection)))

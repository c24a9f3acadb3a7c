;; R6RS's list utilities. Those that mean the same in SRFI 1 are its own bindings.
(define-library (rnrs lists)
  (export for-all exists fold-left remp remove remv remq memp assp)
  (re-export (only (scheme base) member memv memq assoc assv assq)
             (only (srfi 1) find filter partition fold-right cons*))
  (import (scheme base) (scheme case-lambda)
          (only (schwa primitives) %car)
          (only (schwa core checks) walk-list mismatch-as fail-as check-list check-procedure))
  (begin
    (define (check-lengths who lists)
      (let ((count (check-list who (car lists))))
        (for-each (lambda (list)
                    (unless (= (check-list who list) count) (fail-as who "the lists differ in length" list)))
                  (cdr lists))))

    ;; `goes-on?` says whether a result lets the search continue. The last call is a tail call.
    (define-syntax define-quantifier
      (syntax-rules ()
        ((_ name if-empty goes-on?)
         (define name
           (case-lambda
             ((test list)
              (check-procedure 'name test)
              (walk-list (next pair list)
                         (if (null? (cdr pair))
                             (test (%car pair))
                             (let ((result (test (%car pair))))
                               (if (goes-on? result) (next) result)))
                         if-empty
                         (mismatch-as 'name "expected a list" list)))
             ((test list . more)
              (check-procedure 'name test)
              (check-lengths 'name (cons list more))
              (let next ((lists (cons list more)))
                (cond ((null? (car lists)) if-empty)
                      ((null? (cdar lists)) (apply test (map car lists)))
                      (else (let ((result (apply test (map car lists))))
                              (if (goes-on? result) (next (map cdr lists)) result)))))))))))

    ;;> (for-all test list1 list2 ...)
    ;;> Calls `test` on the elements of lists of one length, and returns #f as soon as it does. Otherwise
    ;;> returns its last result, or #t for empty lists.
    (define-quantifier for-all #t values)
    ;;> (exists test list1 list2 ...)
    ;;> Calls `test` on the elements of lists of one length, and returns its first true result, or #f.
    (define-quantifier exists #f not)

    ;;> (fold-left combine initial list1 list2 ...)
    ;;> Goes through lists of one length from the left, calling `(combine result element ...)` for each next
    ;;> result, and returns the last. The first is `initial`.
    (define fold-left
      (case-lambda
        ((combine initial list)
         (check-procedure 'fold-left combine)
         (walk-list (next pair list (result initial))
                    (next (combine result (%car pair)))
                    result
                    (mismatch-as 'fold-left "expected a list" list)))
        ((combine initial list . more)
         (check-procedure 'fold-left combine)
         (check-lengths 'fold-left (cons list more))
         (do ((lists (cons list more) (map cdr lists))
              (result initial (apply combine result (map car lists))))
             ((null? (car lists)) result)))))

    ;;> (remp test list)
    ;;> Returns a list of the elements of `list` for which `test` is false.
    (define (remp test list)
      (check-procedure 'remp test)
      (filter (lambda (x) (not (test x))) list))

    ;;> (remove object list)
    ;;> Returns a list of the elements of `list` that are not `equal?` to `object`. SRFI 1's procedure of this
    ;;> name takes a predicate.
    (define (remove object list) (filter (lambda (x) (not (equal? x object))) list))
    ;;> (remv object list)
    ;;> Returns a list of the elements of `list` that are not `eqv?` to `object`.
    (define (remv object list) (filter (lambda (x) (not (eqv? x object))) list))
    ;;> (remq object list)
    ;;> Returns a list of the elements of `list` that are not `eq?` to `object`.
    (define (remq object list) (filter (lambda (x) (not (eq? x object))) list))

    ;;> (memp test list)
    ;;> Returns the rest of `list` from the first element that passes `test`, or #f if none does.
    (define (memp test list)
      (check-procedure 'memp test)
      (walk-list (next pair list)
                 (if (test (%car pair)) pair (next))
                 #f
                 (mismatch-as 'memp "expected a list" list)))

    ;;> (assp test alist)
    ;;> Returns the first pair in `alist` whose car passes `test`, or #f.
    (define (assp test alist)
      (check-procedure 'assp test)
      (walk-list (next pair alist)
                 (let ((entry (%car pair)))
                   (if (test (car entry)) entry (next)))
                 #f
                 (mismatch-as 'assp "expected a list" alist)))))

;; SRFI 1: folding, unfolding, mapping and filtering. The clauses for one or two lists are loops small
;; enough to inline; those for more share `fold-rows`.
(define-library (schwa core srfi list-folds)
  (export fold fold-right pair-fold pair-fold-right reduce reduce-right unfold unfold-right count
          append-map append-map! map! map-in-order pair-for-each filter-map
          filter remove partition filter! remove! partition!
          all-pairs? heads tails keep keep!)
  (import (scheme base)
          (only (schwa keywords) case-lambda)
          (schwa core srfi checks)
          (schwa core srfi list-shapes))
  (begin
    (define (all-pairs? lists)
      (or (null? lists) (and (pair? (car lists)) (all-pairs? (cdr lists)))))

    (define (heads lists after)
      (if (pair? lists) (cons (caar lists) (heads (cdr lists) after)) after))

    (define (tails lists)
      (if (pair? lists) (cons (cdar lists) (tails (cdr lists))) '()))

    (define (check-lists who lists)
      (let loop ((rest lists) (finite? #f))
        (cond ((null? rest)
               (unless finite? (raise-mismatch who "expected at least one list that is not circular")))
              ((list? (car rest)) (loop (cdr rest) #t))
              ((circular-list? (car rest)) (loop (cdr rest) finite?))
              (else (check-list who (car rest))))))

    ;; Folds over rows, each a list of one pair from every list. It steps ahead before the call,
    ;; because `pair-fold` lets its procedure change the cdrs.
    (define (fold-rows who combine seed lists)
      (check-lists who lists)
      (let loop ((row lists) (result seed))
        (if (all-pairs? row)
            (let ((next (tails row))) (loop next (combine row result)))
            result)))

    (define (fold-rows-right who combine seed lists)
      (fold-items combine seed (fold-rows who cons '() lists)))

    (define (fold-items combine seed items)
      (let loop ((rest items) (result seed))
        (if (pair? rest) (loop (cdr rest) (combine (car rest) result)) result)))

    (define (fold-two who combine seed a b)
      (unless (and (list? a) (list? b)) (check-lists who (list a b)))
      (let loop ((a a) (b b) (result seed))
        (if (and (pair? a) (pair? b)) (loop (cdr a) (cdr b) (combine (car a) (car b) result)) result)))

    (define (on-heads combine)
      (lambda (row result) (apply combine (heads row (list result)))))

    (define (on-pairs combine)
      (lambda (row result) (apply combine (append row (list result)))))

    ;;> (fold combine initial list1 list2 ...)
    ;;> Calls `(combine element result)` on each element from the left, starting from `initial`, and returns
    ;;> the last result: `(fold + 0 '(1 2))` is 3.
    (define fold
      (case-lambda
        ((combine seed items)
         (check-list 'fold items)
         (fold-items combine seed items))
        ((combine seed a b) (fold-two 'fold combine seed a b))
        ((combine seed items . more) (fold-rows 'fold (on-heads combine) seed (cons items more)))))

    ;;> (fold-right combine initial list1 list2 ...)
    ;;> Calls `(combine element result)` on each element from the right, starting from `initial`, and returns
    ;;> the last result.
    (define fold-right
      (case-lambda
        ((combine seed items)
         (check-list 'fold-right items)
         (fold-items combine seed (reverse-onto items '())))
        ((combine seed items . more)
         (fold-rows-right 'fold-right (on-heads combine) seed (cons items more)))))

    ;;> (pair-fold combine initial list1 list2 ...)
    ;;> Folds from the left as `fold` does, but gives `combine` each tail of the lists rather than each
    ;;> element.
    (define (pair-fold combine seed items . more)
      (fold-rows 'pair-fold (on-pairs combine) seed (cons items more)))

    ;;> (pair-fold-right combine initial list1 list2 ...)
    ;;> Folds from the right as `fold-right` does, but gives `combine` each tail of the lists rather than each
    ;;> element.
    (define (pair-fold-right combine seed items . more)
      (fold-rows-right 'pair-fold-right (on-pairs combine) seed (cons items more)))

    ;;> (pair-for-each procedure list1 list2 ...)
    ;;> Calls `procedure` on the lists, then on their cdrs, and so on while all have elements.
    (define (pair-for-each visit items . more)
      (fold-rows 'pair-for-each (lambda (row result) (apply visit row) result) (if #f #f)
                 (cons items more)))

    ;;> (reduce combine default list)
    ;;> Combines the elements of `list` from the left with `(combine element result)`, starting from the
    ;;> first; an empty list gives `default`.
    (define (reduce combine identity items)
      (check-list 'reduce items)
      (if (pair? items) (fold-items combine (car items) (cdr items)) identity))

    ;;> (reduce-right combine default list)
    ;;> Combines the elements of `list` from the right with `(combine element result)`, starting from the
    ;;> last; an empty list gives `default`.
    (define (reduce-right combine identity items)
      (check-list 'reduce-right items)
      (reduce combine identity (reverse-onto items '())))

    ;;> (unfold stop? element next seed [make-tail])
    ;;> Builds a list of `(element seed)`, moving on to `(next seed)` until `stop?` is true of the seed;
    ;;> `make-tail` of that one gives the list's end.
    (define unfold
      (case-lambda
        ((stop? element next seed) (unfold stop? element next seed (lambda (seed) '())))
        ((stop? element next seed make-tail)
         (let loop ((seed seed) (backwards '()))
           (if (stop? seed)
               (reverse-onto backwards (make-tail seed))
               (let ((item (element seed))) (loop (next seed) (cons item backwards))))))))

    ;;> (unfold-right stop? element next seed [tail])
    ;;> Builds a list backwards onto `tail`, adding `(element seed)` and moving on to `(next seed)` until
    ;;> `stop?` is true of the seed.
    (define unfold-right
      (case-lambda
        ((stop? element next seed) (unfold-right stop? element next seed '()))
        ((stop? element next seed tail)
         (let loop ((seed seed) (result tail))
           (if (stop? seed)
               result
               (let ((item (element seed))) (loop (next seed) (cons item result))))))))

    ;; Defines a procedure that calls its first argument across its lists, from the left, and folds
    ;; each `value` into `result` by `step`.
    (define-syntax define-gatherer
      (syntax-rules ()
        ((_ name (value result) seed step finish)
         (define name
           (case-lambda
             ((procedure items)
              (check-procedure 'name procedure)
              (check-list 'name items)
              (let ((result (fold-items (lambda (item result) (let ((value (procedure item))) step))
                                        seed
                                        items)))
                finish))
             ((procedure a b)
              (let ((result (fold-two 'name (lambda (a b result) (let ((value (procedure a b))) step)) seed a b)))
                finish))
             ((procedure items . more)
              (let ((result (fold-rows 'name
                                       (lambda (row result)
                                         (let ((value (apply procedure (heads row '())))) step))
                                       seed
                                       (cons items more))))
                finish)))))))

    ;;> (count test list1 list2 ...)
    ;;> Returns how many elements pass `test`; with several lists it gets one element of each.
    (define-gatherer count (value total) 0 (if value (+ total 1) total) total)

    ;;> (map-in-order procedure list1 list2 ...)
    ;;> Returns a list of the results of `procedure` on one element of each list, calling it strictly from
    ;;> left to right.
    (define-gatherer map-in-order (value backwards) '()
      (cons value backwards)
      (reverse-onto backwards '()))

    ;;> (filter-map procedure list1 list2 ...)
    ;;> Returns a list of the results of `procedure` on one element of each list, leaving out those that are
    ;;> `#f`.
    (define-gatherer filter-map (value backwards) '()
      (if value (cons value backwards) backwards)
      (reverse-onto backwards '()))

    ;;> (append-map procedure list1 list2 ...)
    ;;> Calls `procedure` on one element of each list, and appends the lists that it returns.
    (define-gatherer append-map (value backwards) '()
      (cons value backwards)
      (append-backwards backwards))

    ;;> (append-map! procedure list1 list2 ...)
    ;;> Calls `procedure` on one element of each list, and joins the lists that it returns by changing their
    ;;> last pairs.
    (define-gatherer append-map! (value backwards) '()
      (cons value backwards)
      (concatenate! (reverse-onto backwards '())))

    (define (append-backwards lists)
      (if (null? lists)
          '()
          (fold-items (lambda (front back)
                        (cond ((null? front) back)
                              ((and (pair? front) (null? (cdr front))) (cons (car front) back))
                              (else (check-list 'append-map front) (append front back))))
                      (car lists)
                      (cdr lists))))

    ;;> (map! procedure list1 list2 ...)
    ;;> Replaces each element of `list1` with the result of `procedure` on one element of each list, and
    ;;> returns `list1`.
    (define (map! procedure items . more)
      (check-list 'map! items)
      (let loop ((rest items) (others more))
        (when (pair? rest)
          (unless (all-pairs? others)
            (raise-mismatch 'map! "expected lists at least as long as the first" items))
          (set-car! rest (if (null? others)
                             (procedure (car rest))
                             (apply procedure (car rest) (heads others '()))))
          (loop (cdr rest) (tails others))))
      items)

    (define (keep who wanted? items)
      (check-list who items)
      (reverse-onto (fold-items (lambda (item kept) (if (wanted? item) (cons item kept) kept)) '() items)
                    '()))

    ;;> (filter test list)
    ;;> Returns a new list of the elements of `list` that pass `test`, in their order.
    (define (filter wanted? items) (keep 'filter wanted? items))
    ;;> (remove test list)
    ;;> Returns a new list of the elements of `list` that fail `test`, in their order.
    (define (remove unwanted? items) (keep 'remove (lambda (item) (not (unwanted? item))) items))

    ;;> (partition test list)
    ;;> Returns two lists: the elements of `list` that pass `test`, and those that fail it.
    (define (partition wanted? items)
      (check-list 'partition items)
      (let loop ((rest items) (in '()) (out '()))
        (cond ((not (pair? rest)) (values (reverse-onto in '()) (reverse-onto out '())))
              ((wanted? (car rest)) (loop (cdr rest) (cons (car rest) in) out))
              (else (loop (cdr rest) in (cons (car rest) out))))))

    (define (keep! who wanted? items)
      (check-list who items)
      (let ((head (cons #f items)))
        (let loop ((end head) (rest items))
          (cond ((not (pair? rest)) (cdr head))
                ((wanted? (car rest)) (loop rest (cdr rest)))
                (else (set-cdr! end (cdr rest))
                      (loop end (cdr rest)))))))

    ;;> (filter! test list)
    ;;> Unlinks the elements of `list` that fail `test`; use the list that it returns.
    (define (filter! wanted? items) (keep! 'filter! wanted? items))
    ;;> (remove! test list)
    ;;> Unlinks the elements of `list` that pass `test`; use the list that it returns.
    (define (remove! unwanted? items) (keep! 'remove! (lambda (item) (not (unwanted? item))) items))
    ;;> (partition! test list)
    ;;> Returns the elements of `list` that pass `test` and those that fail it, as two new lists, just as
    ;;> `partition` does.
    (define (partition! wanted? items) (partition wanted? items))))

;; SRFI 1: searching, deleting and association lists. A search may stop early, so it accepts a
;; circular list and checks only the end that it reaches.
(define-library (schwa core srfi list-searches)
  (export find find-tail any every list-index take-while take-while! drop-while span span! break break!
          delete delete! delete-duplicates delete-duplicates!
          alist-cons alist-copy alist-delete alist-delete!)
  (import (scheme base)
          (only (schwa keywords) case-lambda)
          (only (srfi 69) make-hash-table hash-table-exists? hash-table-set!)
          (schwa core srfi checks)
          (schwa core srfi list-shapes)
          (schwa core srfi list-folds))
  (begin
    (define (search who found? items)
      (let loop ((rest items))
        (cond ((not (pair? rest)) (check-list-end who rest items) #f)
              ((found? (car rest)) rest)
              (else (loop (cdr rest))))))

    ;;> (find-tail test list)
    ;;> Returns the rest of `list` from the first element that passes `test`, or `#f` if none does.
    (define (find-tail found? items) (search 'find-tail found? items))

    ;;> (find test list)
    ;;> Returns the first element of `list` that passes `test`, or `#f` if none does.
    (define (find found? items)
      (let ((tail (search 'find found? items)))
        (and tail (car tail))))

    ;;> (drop-while test list)
    ;;> Returns the rest of `list` from the first element that fails `test`.
    (define (drop-while unwanted? items)
      (or (search 'drop-while (lambda (item) (not (unwanted? item))) items) '()))

    ;; Whether every list has an element left in `row`.
    (define (row-continues? who row lists)
      (or (all-pairs? row)
          (begin (for-each (lambda (rest items) (unless (pair? rest) (check-list-end who rest items)))
                           row
                           lists)
                 #f)))

    ;; `any` and `every` differ only in how they join results. The last call is a tail call.
    (define-syntax define-quantifier
      (syntax-rules ()
        ((_ name join)
         (define name
           (case-lambda
             ((test items)
              (let loop ((rest items))
                (cond ((not (pair? rest)) (check-list-end 'name rest items) (join))
                      ((null? (cdr rest)) (test (car rest)))
                      (else (join (test (car rest)) (loop (cdr rest)))))))
             ((test a b)
              (let loop ((x a) (y b))
                (cond ((not (pair? x)) (check-list-end 'name x a) (join))
                      ((not (pair? y)) (check-list-end 'name y b) (join))
                      ((or (null? (cdr x)) (null? (cdr y))) (test (car x) (car y)))
                      (else (join (test (car x) (car y)) (loop (cdr x) (cdr y)))))))
             ((test items . more)
              (let ((lists (cons items more)))
                (let loop ((row lists))
                  (if (row-continues? 'name row lists)
                      (let ((arguments (heads row '())) (next (tails row)))
                        (if (memq '() next)
                            (apply test arguments)
                            (join (apply test arguments) (loop next))))
                      (join))))))))))

    ;;> (any test list1 list2 ...)
    ;;> Returns the first true result of `test` on one element of each list, or `#f` if there is none.
    (define-quantifier any or)
    ;;> (every test list1 list2 ...)
    ;;> Returns `#f` as soon as `test` fails on one element of each list, and otherwise its last result, or
    ;;> `#t` for no elements.
    (define-quantifier every and)

    ;;> (list-index test list1 list2 ...)
    ;;> Returns the first index at which the lists' elements pass `test`, or `#f`.
    (define list-index
      (case-lambda
        ((found? items)
         (let loop ((rest items) (index 0))
           (cond ((not (pair? rest)) (check-list-end 'list-index rest items) #f)
                 ((found? (car rest)) index)
                 (else (loop (cdr rest) (+ index 1))))))
        ((found? items . more)
         (let ((lists (cons items more)))
           (let loop ((row lists) (index 0))
             (and (row-continues? 'list-index row lists)
                  (if (apply found? (heads row '())) index (loop (tails row) (+ index 1)))))))))

    (define (prefix-length who wanted? items)
      (let loop ((rest items) (size 0))
        (cond ((not (pair? rest)) (check-list-end who rest items) size)
              ((wanted? (car rest)) (loop (cdr rest) (+ size 1)))
              (else size))))

    (define (negate test) (lambda (item) (not (test item))))

    ;;> (take-while test list)
    ;;> Returns a new list of the elements of `list` before the first that fails `test`.
    (define (take-while wanted? items) (take items (prefix-length 'take-while wanted? items)))
    ;;> (take-while! test list)
    ;;> Cuts `list` off before the first element that fails `test`, and returns what is left.
    (define (take-while! wanted? items) (take! items (prefix-length 'take-while! wanted? items)))
    ;;> (span test list)
    ;;> Returns two lists: the elements at the front of `list` that pass `test`, and the rest.
    (define (span wanted? items) (split-at items (prefix-length 'span wanted? items)))
    ;;> (span! test list)
    ;;> Cuts `list` in two before the first element that fails `test`, and returns both parts.
    (define (span! wanted? items) (split-at! items (prefix-length 'span! wanted? items)))
    ;;> (break test list)
    ;;> Returns two lists: the elements of `list` before the first that passes `test`, and the rest.
    (define (break stop? items) (split-at items (prefix-length 'break (negate stop?) items)))
    ;;> (break! test list)
    ;;> Cuts `list` in two before the first element that passes `test`, and returns both parts.
    (define (break! stop? items) (split-at! items (prefix-length 'break! (negate stop?) items)))

    (define-syntax define-deleter
      (syntax-rules ()
        ((_ name keeper (item) key-of-item)
         (define name
           (case-lambda
             ((key items) (keeper 'name (lambda (item) (not (equal? key key-of-item))) items))
             ((key items same?) (keeper 'name (lambda (item) (not (same? key key-of-item))) items)))))))

    ;;> (delete object list [same?])
    ;;> Returns a new list of the elements of `list` that are not the same as `object`, by `same?` or else
    ;;> `equal?`.
    (define-deleter delete keep (item) item)
    ;;> (delete! object list [same?])
    ;;> Unlinks the elements of `list` that are the same as `object`, by `same?` or else `equal?`; use the
    ;;> list that it returns.
    (define-deleter delete! keep! (item) item)
    ;;> (alist-delete key alist [same?])
    ;;> Returns a new list of the entries of `alist` whose key is not the same as `key`, by `same?` or else
    ;;> `equal?`.
    (define-deleter alist-delete keep (entry) (car entry))
    ;;> (alist-delete! key alist [same?])
    ;;> Unlinks the entries of `alist` whose key is the same as `key`, by `same?` or else `equal?`; use the
    ;;> list that it returns.
    (define-deleter alist-delete! keep! (entry) (car entry))

    ;;> (alist-cons key value alist)
    ;;> Returns `alist` with a new pair of `key` and `value` in front.
    (define (alist-cons key value alist) (cons (cons key value) alist))

    ;;> (alist-copy alist)
    ;;> Returns a copy of `alist` whose entries are new pairs too, so that changing them leaves `alist` alone.
    (define (alist-copy alist)
      (check-list 'alist-copy alist)
      (map (lambda (entry) (if (pair? entry) (cons (car entry) (cdr entry)) entry)) alist))

    ;; From this length on, hashing is quicker than comparing every two elements.
    (define hashing-threshold 32)

    (define (hashable? same?)
      (or (eq? same? equal?) (eq? same? eqv?) (eq? same? eq?) (eq? same? string=?)))

    (define (distinct who items same?)
      (if (and (>= (check-list who items) hashing-threshold) (hashable? same?))
          (let ((seen (make-hash-table same?)))
            (keep who
                  (lambda (item)
                    (and (not (hash-table-exists? seen item))
                         (begin (hash-table-set! seen item #t) #t)))
                  items))
          (reverse-onto (fold (lambda (item kept)
                                (if (search who (lambda (earlier) (same? earlier item)) kept)
                                    kept
                                    (cons item kept)))
                              '()
                              items)
                        '())))

    ;;> (delete-duplicates list [same?])
    ;;> Returns a new list with only the first of the elements of `list` that are the same, by `same?` or else
    ;;> `equal?`.
    (define delete-duplicates
      (case-lambda
        ((items) (distinct 'delete-duplicates items equal?))
        ((items same?) (distinct 'delete-duplicates items same?))))

    (define delete-duplicates! delete-duplicates)))

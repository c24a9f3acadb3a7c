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

    (define (find-tail found? items) (search 'find-tail found? items))

    (define (find found? items)
      (let ((tail (search 'find found? items)))
        (and tail (car tail))))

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

    (define-quantifier any or)
    (define-quantifier every and)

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

    (define (take-while wanted? items) (take items (prefix-length 'take-while wanted? items)))
    (define (take-while! wanted? items) (take! items (prefix-length 'take-while! wanted? items)))
    (define (span wanted? items) (split-at items (prefix-length 'span wanted? items)))
    (define (span! wanted? items) (split-at! items (prefix-length 'span! wanted? items)))
    (define (break stop? items) (split-at items (prefix-length 'break (negate stop?) items)))
    (define (break! stop? items) (split-at! items (prefix-length 'break! (negate stop?) items)))

    (define-syntax define-deleter
      (syntax-rules ()
        ((_ name keeper (item) key-of-item)
         (define name
           (case-lambda
             ((key items) (keeper 'name (lambda (item) (not (equal? key key-of-item))) items))
             ((key items same?) (keeper 'name (lambda (item) (not (same? key key-of-item))) items)))))))

    (define-deleter delete keep (item) item)
    (define-deleter delete! keep! (item) item)
    (define-deleter alist-delete keep (entry) (car entry))
    (define-deleter alist-delete! keep! (entry) (car entry))

    (define (alist-cons key value alist) (cons (cons key value) alist))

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

    (define delete-duplicates
      (case-lambda
        ((items) (distinct 'delete-duplicates items equal?))
        ((items same?) (distinct 'delete-duplicates items same?))))

    (define delete-duplicates! delete-duplicates)))

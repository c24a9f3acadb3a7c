(define-library (schwa core lists)
  (export caar cadr cdar cddr list list? make-list length append reverse reverse-onto
          list-tail list-ref list-set! list-copy list->vector
          memq memv member assq assv assoc map for-each)
  (import (schwa keywords) (schwa primitives) (schwa core checks) (schwa core equality))
  (begin
    ;;> (caar pair)
    ;;> Returns `(car (car pair))`: the first element of a list's first element.
    (define (caar x) (car (car x)))
    ;;> (cadr pair)
    ;;> Returns `(car (cdr pair))`: the second element of a list.
    (define (cadr x) (car (cdr x)))
    ;;> (cdar pair)
    ;;> Returns `(cdr (car pair))`: the rest of a list's first element.
    (define (cdar x) (cdr (car x)))
    ;;> (cddr pair)
    ;;> Returns `(cdr (cdr pair))`: a list without its first two elements.
    (define (cddr x) (cdr (cdr x)))

    ;;> (list object ...)
    ;;> Returns a new list of the arguments.
    (define (list . elements) elements)
    ;;> (list? object)
    ;;> Tests whether `object` is a proper list: the empty list, or a chain of pairs that ends in it.
    (define (list? x) (fixnum? (proper-length x)))
    ;;> (length list)
    ;;> Returns how many elements `list` has, which it counts one by one.
    (define (length list) (check-list 'length list))

    ;;> (make-list count [fill])
    ;;> Returns a new list of `count` elements, each `fill` or else 0.
    (define make-list
      (case-lambda
        ((count) (make-list count 0))
        ((count fill)
         (check-list-count 'make-list count)
         (let loop ((count count) (list '()))
           (if (%fx= count 0) list (loop (%fx- count 1) (cons fill list)))))))

    ;; Copies the pairs of a list, which must have one. The copy's last cdr is `end` when the
    ;; list's is empty, and `broken` sees any other tail.
    (define-syntax copy-pairs
      (syntax-rules ()
        ((_ list end (tail) broken)
         (let ((head (cons (%car list) end)))
           (walk-list (next tail (%cdr list) (last head))
             (let ((copy (cons (%car tail) end)))
               (%set-cdr! last copy)
               (next copy))
             head
             (begin (%set-cdr! last broken) head))))))

    ;;> (append list ...)
    ;;> Returns a list of the elements of each `list` in turn; the last is shared rather than copied.
    (define append
      (case-lambda
        ((front back)
         (cond ((pair? front) (copy-pairs front back (tail) (%mismatch 'append "expected a list" front)))
               ((null? front) back)
               (else (%mismatch 'append "expected a list" front))))
        ((only) only)
        (() '())
        (lists
         (let ((backwards (reverse lists)))
           (let loop ((rest (%cdr backwards)) (result (%car backwards)))
             (if (pair? rest) (loop (%cdr rest) (append (%car rest) result)) result))))))

    ;;> (list-copy list)
    ;;> Returns a list of new pairs that hold the same elements as `list`.
    (define (list-copy list)
      (if (pair? list)
          (copy-pairs list '() (tail)
                      (if (pair? tail) (%fail 'list-copy "the list is circular" list) tail))
          list))

    (define (reverse-onto who list tail)
      (walk-list (next pair list (result tail))
        (next (cons (%car pair) result))
        result
        (mismatch-as who "expected a list" list)))

    ;;> (reverse list)
    ;;> Returns a new list of the elements of `list`, last first.
    (define (reverse list) (reverse-onto 'reverse list '()))

    (define (drop-pairs who list index)
      (check-count who index)
      (let loop ((rest list) (count index))
        (cond ((%fx= count 0) rest)
              ((pair? rest) (loop (%cdr rest) (%fx- count 1)))
              (else (refuse-index who list index)))))

    (define (refuse-index who list index)
      (if (or (pair? list) (null? list))
          (fail-as who "the index is out of range" index)
          (mismatch-as who "expected a list" list)))

    (define (pair-at who list index)
      (let ((pair (drop-pairs who list index)))
        (if (pair? pair) pair (refuse-index who list index))))

    ;;> (list-tail list count)
    ;;> Returns what remains of `list` after its first `count` elements.
    (define (list-tail list index) (drop-pairs 'list-tail list index))
    ;;> (list-ref list index)
    ;;> Returns the element of `list` at `index`, counting from 0.
    (define (list-ref list index) (car (pair-at 'list-ref list index)))
    ;;> (list-set! list index value)
    ;;> Replaces the element of `list` at `index` with `value`.
    (define (list-set! list index value) (set-car! (pair-at 'list-set! list index) value))

    ;;> (list->vector list)
    ;;> Returns a new vector of the elements of `list`.
    (define (list->vector list)
      (let* ((length (check-list 'list->vector list))
             (vector (%make-vector length 0)))
        (do ((index 0 (%fx+ index 1)) (rest list (%cdr rest)))
            ((%fx= index length) vector)
          (%vector-set! vector index (%car rest)))))

    (define-syntax find-pair
      (syntax-rules ()
        ((_ who same? key list)
         (walk-list (next pair list)
           (if (same? key (%car pair)) pair (next))
           #f
           (mismatch-as who "expected a list" list)))))

    (define-syntax find-entry
      (syntax-rules ()
        ((_ who same? key list)
         (walk-list (next pair list)
           (let ((entry (%car pair)))
             (cond ((not (pair? entry)) (mismatch-as who "expected a pair as each element" entry))
                   ((same? key (%car entry)) entry)
                   (else (next))))
           #f
           (mismatch-as who "expected a list" list)))))

    (define usual-length 10000)

    ;;> (memq object list)
    ;;> Returns the rest of `list` from the first element that is `eq?` to `object`, or `#f` if there is none.
    ;; These two are called most, on short lists. Their loops leave all that is unusual to a second
    ;; search, so that they need few registers.
    (define (memq key list)
      (let loop ((rest list) (fuel usual-length))
        (cond ((not (and (pair? rest) (%fx> fuel 0))) (and (not (null? rest)) (memq-anywhere key list)))
              ((eq? key (%car rest)) rest)
              (else (loop (%cdr rest) (%fx- fuel 1))))))

    ;;> (assq key alist)
    ;;> Returns the first pair in the list `alist` whose car is `eq?` to `key`, or `#f` if there is none.
    (define (assq key list)
      (let loop ((rest list) (fuel usual-length))
        (cond ((not (and (pair? rest) (pair? (%car rest)) (%fx> fuel 0)))
               (and (not (null? rest)) (assq-anywhere key list)))
              ((eq? key (%car (%car rest))) (%car rest))
              (else (loop (%cdr rest) (%fx- fuel 1))))))

    (define (memq-anywhere key list) (find-pair 'memq eq? key list))
    (define (assq-anywhere key list) (find-entry 'assq eq? key list))

    ;; An immediate key, unless it may be a NaN, is only ever equal to itself.
    (define-syntax find-by
      (syntax-rules ()
        ((_ find who same? key list)
         (if (and (%immediate? key) (not (flonum? key))) (find who eq? key list) (find who same? key list)))))

    ;;> (memv object list)
    ;;> Returns the rest of `list` from the first element that is `eqv?` to `object`, or `#f` if there is
    ;;> none.
    (define (memv key list) (find-by find-pair 'memv eqv? key list))
    ;;> (assv key alist)
    ;;> Returns the first pair in the list `alist` whose car is `eqv?` to `key`, or `#f` if there is none.
    (define (assv key list) (find-by find-entry 'assv eqv? key list))

    ;;> (member object list [same?])
    ;;> Returns the rest of `list` from the first element that is the same as `object`, by `same?` or else
    ;;> `equal?`, or `#f` if there is none.
    (define member
      (case-lambda
        ((key list) (find-by find-pair 'member equal? key list))
        ((key list same?) (check-procedure 'member same?) (find-pair 'member same? key list))))

    ;;> (assoc key alist [same?])
    ;;> Returns the first pair in the list `alist` whose car is the same as `key`, by `same?` or else
    ;;> `equal?`, or `#f` if there is none.
    (define assoc
      (case-lambda
        ((key list) (find-by find-entry 'assoc equal? key list))
        ((key list same?) (check-procedure 'assoc same?) (find-entry 'assoc same? key list))))

    (define (check-finite a b)
      (when (and (circular? a) (circular? b))
        (%fail 'map "the list is circular" a)))

    (define (check-ends who a b)
      (cond ((not (or (pair? a) (null? a))) (mismatch-as who "expected a list" a))
            ((not (or (pair? b) (null? b))) (mismatch-as who "expected a list" b))))

    ;; How far `map` goes before it makes sure that it will end.
    (define suspicious-length 100000)

    ;;> (map procedure list1 list2 ...)
    ;;> Returns a list of the results of calling `procedure` on each element; with several lists it gets one
    ;;> element of each, until the shortest ends.
    ;; The result is built on the way back, so that re-entering a continuation changes no list
    ;; that was already returned.
    (define map
      (case-lambda
        ((f list)
         (let loop ((rest list) (count 0))
           (cond ((pair? rest)
                  (when (%fx= count suspicious-length) (check-finite rest rest))
                  (let ((value (f (%car rest))))
                    (cons value (loop (%cdr rest) (%fx+ count 1)))))
                 ((null? rest) '())
                 (else (%mismatch 'map "expected a list" rest)))))
        ((f a b)
         (let loop ((a a) (b b) (count 0))
           (cond ((and (pair? a) (pair? b))
                  (when (%fx= count suspicious-length) (check-finite a b))
                  (let ((value (f (%car a) (%car b))))
                    (cons value (loop (%cdr a) (%cdr b) (%fx+ count 1)))))
                 (else (check-ends 'map a b) '()))))
        ((f first . others) (map-many f (cons first others)))))

    (define (map-many f lists)
      (let loop ((lists lists) (count 0))
        (cond ((all-pairs? 'map lists)
               (when (%fx= count suspicious-length)
                 (let search ((rest lists))
                   (cond ((null? rest) (%fail 'map "every list is circular"))
                         ((circular? (%car rest)) (search (%cdr rest))))))
               (let ((value (%apply f (cars lists))))
                 (cons value (loop (cdrs lists) (%fx+ count 1)))))
              (else '()))))

    ;;> (for-each procedure list1 list2 ...)
    ;;> Calls `procedure` on each element in order, for its effects; with several lists it gets one element of
    ;;> each, until the shortest ends.
    (define for-each
      (case-lambda
        ((f list)
         (let loop ((rest list))
           (cond ((pair? rest) (f (%car rest)) (loop (%cdr rest)))
                 ((not (null? rest)) (%mismatch 'for-each "expected a list" rest)))))
        ((f a b)
         (let loop ((a a) (b b))
           (cond ((and (pair? a) (pair? b)) (f (%car a) (%car b)) (loop (%cdr a) (%cdr b)))
                 (else (check-ends 'for-each a b)))))
        ((f first . others)
         (do ((lists (cons first others) (cdrs lists)))
             ((not (all-pairs? 'for-each lists)))
           (%apply f (cars lists))))))

    (define (all-pairs? who lists)
      (let loop ((rest lists) (all? #t))
        (cond ((null? rest) all?)
              ((pair? (%car rest)) (loop (%cdr rest) all?))
              ((null? (%car rest)) (loop (%cdr rest) #f))
              (else (mismatch-as who "expected a list" (%car rest))))))

    (define (cars pairs) (if (null? pairs) '() (cons (%car (%car pairs)) (cars (%cdr pairs)))))
    (define (cdrs pairs) (if (null? pairs) '() (cons (%cdr (%car pairs)) (cdrs (%cdr pairs)))))))

;; Local Variables:
;; eval: (put 'walk-list 'scheme-indent-function 1)
;; End:

;; SRFI 1: constructors, predicates, selectors, and joining and splitting lists.
(define-library (schwa core srfi list-shapes)
  (export xcons cons* list-tabulate circular-list iota
          proper-list? circular-list? dotted-list? not-pair? null-list? list=
          first second third fourth fifth sixth seventh eighth ninth tenth car+cdr
          take drop take-right drop-right take! drop-right! split-at split-at! last last-pair
          length+ append! concatenate concatenate! reverse! append-reverse append-reverse!
          zip unzip1 unzip2 unzip3 unzip4 unzip5
          reverse-onto)
  (import (scheme base) (only (schwa keywords) case-lambda) (schwa core srfi checks))
  (begin
    ;; `append-reverse` for a list that the library built itself. It copies, so that a result stays
    ;; intact when a continuation re-enters the loop that built it.
    (define (reverse-onto items tail)
      (let loop ((items items) (tail tail))
        (if (pair? items) (loop (cdr items) (cons (car items) tail)) tail)))

    ;;> (xcons rest first)
    ;;> Returns a new pair of `first` and `rest`: `cons` with its arguments swapped.
    (define (xcons tail head) (cons head tail))

    ;;> (cons* object ... tail)
    ;;> Returns `tail` with the objects added in front: `(cons* 1 2 '(3))` is `(1 2 3)`.
    (define cons*
      (case-lambda
        ((a) a)
        ((a b) (cons a b))
        ((a b c) (cons a (cons b c)))
        ((a . more)
         (let ((backwards (reverse-onto more (list a))))
           (reverse-onto (cdr backwards) (car backwards))))))

    ;;> (list-tabulate count procedure)
    ;;> Returns a list of `count` elements, each what `procedure` gives for its index.
    (define (list-tabulate count element)
      (check-list-count 'list-tabulate count)
      (let loop ((i (- count 1)) (result '()))
        (if (< i 0) result (loop (- i 1) (cons (element i) result)))))

    ;;> (circular-list object1 object2 ...)
    ;;> Returns a list of the arguments whose end leads back to its start, so that it repeats for ever.
    (define (circular-list item . more)
      (let ((items (cons item more)))
        (set-cdr! (last-pair items) items)
        items))

    ;;> (iota count [start [step]])
    ;;> Returns a list of `count` numbers that begins at `start`, by default 0, and goes up by `step`, by
    ;;> default 1.
    (define iota
      (case-lambda
        ((count)
         (check-list-count 'iota count)
         (let loop ((i (- count 1)) (result '()))
           (if (< i 0) result (loop (- i 1) (cons i result)))))
        ((count start) (progression count start 1))
        ((count start step) (progression count start step))))

    (define (progression count start step)
      (check-list-count 'iota count)
      (unless (number? start) (raise-mismatch 'iota "expected a number" start))
      (unless (number? step) (raise-mismatch 'iota "expected a number" step))
      (list-tabulate count (lambda (i) (+ start (* i step)))))

    ;; The number of pairs in a chain of cdrs, or #f if it is circular.
    (define (pair-count x)
      (let loop ((x x) (count 0) (mark #f) (next-mark 1))
        (cond ((not (pair? x)) count)
              ((eq? x mark) #f)
              ((= count next-mark) (loop (cdr x) (+ count 1) x (* count 2)))
              (else (loop (cdr x) (+ count 1) mark next-mark)))))

    (define (finite-pair-count who x)
      (or (pair-count x) (raise-mismatch who "expected a list that is not circular" x)))

    ;;> (proper-list? object)
    ;;> Tests whether `object` is a finite list that ends in the empty list, as `list?` does.
    (define (proper-list? x) (list? x))
    ;;> (circular-list? object)
    ;;> Tests whether following the cdrs of `object` goes round for ever.
    (define (circular-list? x) (not (pair-count x)))
    ;;> (dotted-list? object)
    ;;> Tests whether the cdrs of `object` end in something other than the empty list, as in `(1 . 2)` or a
    ;;> bare `5`.
    (define (dotted-list? x) (not (or (list? x) (circular-list? x))))
    ;;> (not-pair? object)
    ;;> Tests whether `object` is anything but a pair.
    (define (not-pair? x) (not (pair? x)))

    ;;> (null-list? list)
    ;;> Tests whether `list` is empty; unlike `null?`, it refuses what is neither empty nor a pair.
    (define (null-list? x)
      (cond ((pair? x) #f)
            ((null? x) #t)
            (else (raise-mismatch 'null-list? "expected a list" x))))

    ;;> (length+ list)
    ;;> Returns how many elements `list` has, or `#f` if it is circular.
    (define (length+ x)
      (and (not (circular-list? x)) (check-list 'length+ x)))

    ;;> (list= same? list ...)
    ;;> Tests whether the lists are equally long and their elements are the same in order, by `same?`.
    (define (list= same? . lists)
      (define (match? a b)
        (if (pair? a)
            (and (pair? b) (same? (car a) (car b)) (match? (cdr a) (cdr b)))
            (null? b)))
      (for-each (lambda (items) (check-list 'list= items)) lists)
      (let loop ((lists lists))
        (or (null? lists)
            (null? (cdr lists))
            (and (or (eq? (car lists) (cadr lists)) (match? (car lists) (cadr lists)))
                 (loop (cdr lists))))))

    (define (too-short who items count)
      (raise-mismatch who
                      (string-append "expected a list of at least " (number->string count)
                                     (if (= count 1) " element" " elements"))
                      items))

    (define (skip who items count)
      (check-count who count)
      (let loop ((rest items) (left count))
        (cond ((= left 0) rest)
              ((pair? rest) (loop (cdr rest) (- left 1)))
              (else (too-short who items count)))))

    (define (copy-front who items count)
      (check-list-count who count)
      (let ((head (cons #f '())))
        (let loop ((rest items) (left count) (end head))
          (cond ((= left 0) (cdr head))
                ((pair? rest)
                 (let ((next (cons (car rest) '())))
                   (set-cdr! end next)
                   (loop (cdr rest) (- left 1) next)))
                (else (too-short who items count))))))

    (define (cut-front! who items count)
      (skip who items count)
      (if (= count 0)
          '()
          (begin (set-cdr! (skip who items (- count 1)) '()) items)))

    (define (nth who items position)
      (let loop ((rest items) (left position))
        (cond ((not (pair? rest)) (too-short who items position))
              ((= left 1) (car rest))
              (else (loop (cdr rest) (- left 1))))))

    ;;> (first list)
    ;;> Returns the element at the front of `list`.
    (define (first items)
      (if (pair? items) (car items) (too-short 'first items 1)))
    ;;> (second list)
    ;;> Returns the element of `list` after the first, at index 1.
    (define (second items)
      (if (and (pair? items) (pair? (cdr items))) (cadr items) (too-short 'second items 2)))
    ;;> (third list)
    ;;> Returns the third element of `list`, at index 2.
    (define (third items) (nth 'third items 3))
    ;;> (fourth list)
    ;;> Returns the fourth element of `list`, at index 3.
    (define (fourth items) (nth 'fourth items 4))
    ;;> (fifth list)
    ;;> Returns the fifth element of `list`, at index 4.
    (define (fifth items) (nth 'fifth items 5))
    ;;> (sixth list)
    ;;> Returns the sixth element of `list`, at index 5.
    (define (sixth items) (nth 'sixth items 6))
    ;;> (seventh list)
    ;;> Returns the seventh element of `list`, at index 6.
    (define (seventh items) (nth 'seventh items 7))
    ;;> (eighth list)
    ;;> Returns the eighth element of `list`, at index 7.
    (define (eighth items) (nth 'eighth items 8))
    ;;> (ninth list)
    ;;> Returns the ninth element of `list`, at index 8.
    (define (ninth items) (nth 'ninth items 9))
    ;;> (tenth list)
    ;;> Returns the tenth element of `list`, at index 9.
    (define (tenth items) (nth 'tenth items 10))
    ;;> (car+cdr pair)
    ;;> Returns both parts of `pair`, as two values.
    (define (car+cdr pair) (values (car pair) (cdr pair)))

    ;;> (take list count)
    ;;> Returns a new list of the first `count` elements of `list`, which must have that many.
    (define (take items count) (copy-front 'take items count))
    ;;> (take! list count)
    ;;> Cuts `list` off after its first `count` elements, and returns those.
    (define (take! items count) (cut-front! 'take! items count))
    ;;> (drop list count)
    ;;> Returns what remains of `list` after its first `count` elements, without copying it.
    (define (drop items count) (skip 'drop items count))

    ;;> (split-at list count)
    ;;> Returns two lists: the first `count` elements of `list`, and the others.
    (define (split-at items count)
      (values (copy-front 'split-at items count) (skip 'split-at items count)))

    ;;> (split-at! list count)
    ;;> Cuts `list` in two after its first `count` elements, and returns both parts.
    (define (split-at! items count)
      (let ((back (skip 'split-at! items count)))
        (values (cut-front! 'split-at! items count) back)))

    ;; How many elements come before the last `count`.
    (define (count-before who items count)
      (check-count who count)
      (let ((size (finite-pair-count who items)))
        (if (< size count) (too-short who items count) (- size count))))

    ;;> (take-right list count)
    ;;> Returns the last `count` elements of `list`, without copying them.
    (define (take-right items count)
      (skip 'take-right items (count-before 'take-right items count)))
    ;;> (drop-right list count)
    ;;> Returns a new list of all but the last `count` elements of `list`.
    (define (drop-right items count)
      (copy-front 'drop-right items (count-before 'drop-right items count)))
    ;;> (drop-right! list count)
    ;;> Cuts the last `count` elements off `list`, and returns what is left.
    (define (drop-right! items count)
      (cut-front! 'drop-right! items (count-before 'drop-right! items count)))

    (define (final-pair who items) (skip who items (count-before who items 1)))
    ;;> (last-pair list)
    ;;> Returns the final pair of `list`, which must not be empty.
    (define (last-pair items) (final-pair 'last-pair items))
    ;;> (last list)
    ;;> Returns the final element of `list`, which must not be empty.
    (define (last items) (car (final-pair 'last items)))

    ;; Joins from the right, so that each list is walked once. The last may be any object.
    (define (join who lists attach)
      (check-list who lists)
      (if (null? lists)
          '()
          (let ((backwards (reverse-onto lists '())))
            (let loop ((rest (cdr backwards)) (result (car backwards)))
              (cond ((null? rest) result)
                    ((null? (car rest)) (loop (cdr rest) result))
                    (else (check-list who (car rest))
                          (loop (cdr rest) (attach (car rest) result))))))))

    (define (attach! front back)
      (set-cdr! (last-pair front) back)
      front)

    ;;> (concatenate lists)
    ;;> Returns a list of the elements of each list in `lists` in turn.
    (define (concatenate lists) (join 'concatenate lists (lambda (front back) (append front back))))
    ;;> (concatenate! lists)
    ;;> Joins the lists in `lists` by changing the last pair of each, and returns the whole.
    (define (concatenate! lists) (join 'concatenate! lists attach!))
    ;;> (append! list ...)
    ;;> Joins the lists by changing the last pair of each instead of copying, and returns the whole.
    (define (append! . lists) (join 'append! lists attach!))

    ;;> (append-reverse list tail)
    ;;> Returns the elements of `list`, last first, in front of `tail`.
    (define (append-reverse items tail)
      (check-list 'append-reverse items)
      (reverse-onto items tail))

    (define (reverse-onto! who items tail)
      (check-list who items)
      (let loop ((items items) (tail tail))
        (if (pair? items)
            (let ((next (cdr items)))
              (set-cdr! items tail)
              (loop next items))
            tail)))

    ;;> (append-reverse! list tail)
    ;;> Turns the pairs of `list` round so that they lead to `tail`, and returns the new front.
    (define (append-reverse! items tail) (reverse-onto! 'append-reverse! items tail))
    ;;> (reverse! list)
    ;;> Reverses `list` by reusing its pairs; use the result, since `list` then holds only its first element.
    (define (reverse! items) (reverse-onto! 'reverse! items '()))

    ;;> (zip list1 list2 ...)
    ;;> Returns a list of lists: the first elements together, then the second, until the shortest list ends.
    (define (zip items . more) (apply map list items more))

    (define (unzip who rows width)
      (check-list who rows)
      (apply values
             (list-tabulate width (lambda (i) (map (lambda (row) (nth who row (+ i 1))) rows)))))

    ;;> (unzip1 rows)
    ;;> Returns a list of the first element of each list in `rows`.
    (define (unzip1 rows) (unzip 'unzip1 rows 1))
    ;;> (unzip2 rows)
    ;;> Returns two lists: the first elements of the lists in `rows`, and the second.
    (define (unzip2 rows) (unzip 'unzip2 rows 2))
    ;;> (unzip3 rows)
    ;;> Returns three lists, one for each of the first three columns of the lists in `rows`.
    (define (unzip3 rows) (unzip 'unzip3 rows 3))
    ;;> (unzip4 rows)
    ;;> Returns four lists, one for each of the first four columns of the lists in `rows`.
    (define (unzip4 rows) (unzip 'unzip4 rows 4))
    ;;> (unzip5 rows)
    ;;> Returns five lists, one for each of the first five columns of the lists in `rows`.
    (define (unzip5 rows) (unzip 'unzip5 rows 5))))

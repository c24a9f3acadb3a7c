;; Immutable double-ended queues.
(define-library (srfi 134)
  (export ideque? ideque-length ideque-empty? ideque-reverse list->ideque ideque->list ideque
          generator->ideque ideque->generator ideque-tabulate ideque-unfold ideque-unfold-right
          ideque-front ideque-back ideque-add-front ideque-add-back ideque-remove-front ideque-remove-back
          ideque-ref ideque-take ideque-drop ideque-take-right ideque-drop-right ideque-split-at ideque=
          ideque-append ideque-zip ideque-any ideque-every ideque-count ideque-map ideque-for-each
          ideque-for-each-right ideque-fold ideque-fold-right ideque-filter ideque-remove
          ideque-filter-map ideque-append-map ideque-partition ideque-drop-while ideque-span ideque-break
          ideque-take-while ideque-take-while-right ideque-drop-while-right ideque-find ideque-find-right)
  (import (scheme base) (scheme case-lambda) (scheme lazy) (srfi 1)
          (only (srfi 158) generator->list list->generator)
          (schwa core containers checks))
  (begin
    ;; Okasaki's banker's deque: the front half, and the back half reversed, neither more than three times
    ;; as long as the other. They are lazy lists, so that the bounds hold when an old deque is used again.
    (define-record-type <ideque>
      (make-deque %front %front-length %back %back-length)
      deque?
      (%front stored-front)
      (%front-length stored-front-length)
      (%back stored-back)
      (%back-length stored-back-length))

    (define (checked object)
      (expect (deque? object) "expected a deque" object)
      object)

    (define (front-of object) (stored-front (checked object)))
    (define (front-length object) (stored-front-length (checked object)))
    (define (back-of object) (stored-back (checked object)))
    (define (back-length object) (stored-back-length (checked object)))

    ;; A lazy list is (), a pair whose cdr is a lazy list, or a promise of one of those.
    (define (lazy-take items count)
      (if (= count 0)
          '()
          (delay (let ((pair (force items))) (cons (car pair) (lazy-take (cdr pair) (- count 1)))))))

    (define (lazy-drop items count)
      (if (= count 0) items (lazy-drop (cdr (force items)) (- count 1))))

    (define (lazy-append items more)
      (delay-force (let ((pair (force items)))
                     (if (pair? pair) (cons (car pair) (lazy-append (cdr pair) more)) more))))

    (define (lazy-reverse items onto)
      (let ((pair (force items)))
        (if (pair? pair) (lazy-reverse (cdr pair) (cons (car pair) onto)) onto)))

    (define (too-long? length other) (> length (+ (* 3 other) 1)))

    (define (balanced front front-length back back-length)
      (cond ((too-long? front-length back-length) (evened front front-length back back-length))
            ((too-long? back-length front-length)
             (ideque-reverse (evened back back-length front front-length)))
            (else (make-deque front front-length back back-length))))

    (define (evened long long-length short short-length)
      (let* ((total (+ long-length short-length)) (kept (quotient total 2)))
        (make-deque (lazy-take long kept)
                    kept
                    (lazy-append short (delay (lazy-reverse (lazy-drop long kept) '())))
                    (- total kept))))

    ;;> (ideque? object)
    ;;> Tells whether `object` is an immutable double-ended queue.
    (define (ideque? object) (deque? object))
    ;;> (ideque-length deque)
    ;;> Returns how many elements `deque` has, in constant time.
    (define (ideque-length deque) (+ (front-length deque) (back-length deque)))
    ;;> (ideque-empty? deque)
    ;;> Tells whether `deque` has no elements.
    (define (ideque-empty? deque) (= (ideque-length deque) 0))

    ;;> (ideque-reverse deque)
    ;;> Returns a deque of the elements of `deque`, last first, in constant time.
    (define (ideque-reverse deque)
      (make-deque (back-of deque) (back-length deque) (front-of deque) (front-length deque)))

    ;;> (list->ideque items)
    ;;> Returns a deque of the elements of the list `items`, with the first at the front.
    (define (list->ideque items)
      (let* ((length (expect-list items)) (half (quotient length 2)))
        (make-deque (take items half) half (reverse (drop items half)) (- length half))))

    ;;> (ideque->list deque)
    ;;> Returns a list of the elements of `deque`, from front to back.
    (define (ideque->list deque)
      (append-reverse (lazy-reverse (front-of deque) '()) (lazy-reverse (back-of deque) '())))

    ;;> (ideque item ...)
    ;;> Returns an immutable double-ended queue of the arguments, with the first at the front.
    (define (ideque . items) (list->ideque items))
    ;;> (generator->ideque source)
    ;;> Runs the generator `source` to its end, and returns a deque of its items.
    (define (generator->ideque source) (list->ideque (generator->list source)))
    ;;> (ideque->generator deque)
    ;;> Returns a generator of the elements of `deque`, from front to back.
    (define (ideque->generator deque) (list->generator (ideque->list deque)))

    ;;> (ideque-tabulate count procedure)
    ;;> Returns a deque of the results of `procedure` on each index from 0 up to `count`.
    (define (ideque-tabulate count procedure)
      (expect-list-count count)
      (ideque-unfold (lambda (index) (= index count)) procedure (lambda (index) (+ index 1)) 0))

    ;;> (ideque-unfold stop? mapper successor seed)
    ;;> Steps `seed` with `successor` until `stop?` is true of it, and returns a deque of `mapper` of each
    ;;> seed before that.
    (define (ideque-unfold stop? mapper successor seed)
      (ideque-reverse (ideque-unfold-right stop? mapper successor seed)))

    ;;> (ideque-unfold-right stop? mapper successor seed)
    ;;> Steps `seed` with `successor` until `stop?` is true of it, and returns a deque of `mapper` of each
    ;;> seed before that, last first.
    (define (ideque-unfold-right stop? mapper successor seed)
      (list->ideque (unfold-right stop? mapper successor seed)))

    (define (check-nonempty deque)
      (when (ideque-empty? deque) (refuse "the deque is empty")))

    ;;> (ideque-front deque)
    ;;> Returns the first element of `deque`, which must not be empty.
    (define (ideque-front deque)
      (check-nonempty deque)
      (car (force (if (= (front-length deque) 0) (back-of deque) (front-of deque)))))

    ;;> (ideque-back deque)
    ;;> Returns the last element of `deque`, which must not be empty.
    (define (ideque-back deque)
      (check-nonempty deque)
      (car (force (if (= (back-length deque) 0) (front-of deque) (back-of deque)))))

    ;;> (ideque-add-front deque item)
    ;;> Returns a deque of `item` followed by the elements of `deque`.
    (define (ideque-add-front deque item)
      (balanced (cons item (front-of deque)) (+ (front-length deque) 1) (back-of deque) (back-length deque)))

    ;;> (ideque-add-back deque item)
    ;;> Returns a deque of the elements of `deque` followed by `item`.
    (define (ideque-add-back deque item)
      (balanced (front-of deque) (front-length deque) (cons item (back-of deque)) (+ (back-length deque) 1)))

    ;;> (ideque-remove-front deque)
    ;;> Returns a deque of all but the first element of `deque`, which must not be empty.
    (define (ideque-remove-front deque)
      (check-nonempty deque)
      (if (= (front-length deque) 0)
          (make-deque '() 0 '() 0)
          (balanced (cdr (force (front-of deque))) (- (front-length deque) 1)
                    (back-of deque) (back-length deque))))

    ;;> (ideque-remove-back deque)
    ;;> Returns a deque of all but the last element of `deque`, which must not be empty.
    (define (ideque-remove-back deque) (ideque-reverse (ideque-remove-front (ideque-reverse deque))))

    (define (check-within deque count spare)
      (expect-count count)
      (when (> (+ count spare) (ideque-length deque)) (refuse "the deque has too few elements" count)))

    ;;> (ideque-ref deque index)
    ;;> Returns the element `index` places from the front of `deque`, in linear time.
    (define (ideque-ref deque index)
      (check-within deque index 1)
      (car (force (if (< index (front-length deque))
                      (lazy-drop (front-of deque) index)
                      (lazy-drop (back-of deque) (- (ideque-length deque) index 1))))))

    ;;> (ideque-take deque count)
    ;;> Returns a deque of the first `count` elements of `deque`.
    (define (ideque-take deque count)
      (check-within deque count 0)
      (do ((left count (- left 1))
           (rest deque (ideque-remove-front rest))
           (taken '() (cons (ideque-front rest) taken)))
          ((= left 0) (ideque-reverse (list->ideque taken)))))

    ;;> (ideque-drop deque count)
    ;;> Returns a deque of all but the first `count` elements of `deque`.
    (define (ideque-drop deque count)
      (check-within deque count 0)
      (do ((left count (- left 1)) (rest deque (ideque-remove-front rest)))
          ((= left 0) rest)))

    (define (from-the-back operation deque argument)
      (ideque-reverse (operation (ideque-reverse deque) argument)))

    ;;> (ideque-take-right deque count)
    ;;> Returns a deque of the last `count` elements of `deque`.
    (define (ideque-take-right deque count) (from-the-back ideque-take deque count))
    ;;> (ideque-drop-right deque count)
    ;;> Returns a deque of all but the last `count` elements of `deque`.
    (define (ideque-drop-right deque count) (from-the-back ideque-drop deque count))
    ;;> (ideque-split-at deque count)
    ;;> Returns two deques: the first `count` elements of `deque`, and the rest.
    (define (ideque-split-at deque count) (values (ideque-take deque count) (ideque-drop deque count)))

    ;;> (ideque= same? deque ...)
    ;;> Tells whether the deques have one length, and elements that are equal by `same?` at every place.
    (define (ideque= same? . deques) (apply list= same? (map ideque->list deques)))
    ;;> (ideque-append deque ...)
    ;;> Returns a deque of the elements of each `deque` in turn.
    (define (ideque-append . deques) (list->ideque (append-map ideque->list deques)))
    ;;> (ideque-zip deque1 deque2 ...)
    ;;> Returns a deque of lists, each with one element from every argument, as long as the shortest.
    (define (ideque-zip first . others) (list->ideque (apply zip (map ideque->list (cons first others)))))

    (define (items-for procedure deque)
      (expect-procedure procedure)
      (ideque->list deque))

    ;;> (ideque-any test deque)
    ;;> Returns the first true result of `test` on an element of `deque`, or #f.
    (define (ideque-any test deque) (any test (items-for test deque)))
    ;;> (ideque-every test deque)
    ;;> Returns #f as soon as `test` does on an element of `deque`, and otherwise its last result, or #t for
    ;;> an empty deque.
    (define (ideque-every test deque) (every test (items-for test deque)))
    ;;> (ideque-count wanted? deque)
    ;;> Returns how many elements of `deque` pass `wanted?`.
    (define (ideque-count wanted? deque) (count wanted? (items-for wanted? deque)))
    ;;> (ideque-map procedure deque)
    ;;> Returns a deque of the results of `procedure` on the elements of `deque`.
    (define (ideque-map procedure deque) (list->ideque (map procedure (items-for procedure deque))))
    ;;> (ideque-for-each procedure deque)
    ;;> Calls `procedure` on each element of `deque`, from front to back.
    (define (ideque-for-each procedure deque) (for-each procedure (items-for procedure deque)))
    ;;> (ideque-for-each-right procedure deque)
    ;;> Calls `procedure` on each element of `deque`, from back to front.
    (define (ideque-for-each-right procedure deque) (ideque-for-each procedure (ideque-reverse deque)))
    ;;> (ideque-fold combine seed deque)
    ;;> Goes through `deque` from the front, calling `(combine element seed)` for each next seed, and returns
    ;;> the last.
    (define (ideque-fold combine seed deque) (fold combine seed (items-for combine deque)))
    ;;> (ideque-fold-right combine seed deque)
    ;;> Goes through `deque` from the back, calling `(combine element seed)` for each next seed, and returns
    ;;> the last.
    (define (ideque-fold-right combine seed deque) (ideque-fold combine seed (ideque-reverse deque)))
    ;;> (ideque-filter keep? deque)
    ;;> Returns a deque of the elements of `deque` that pass `keep?`.
    (define (ideque-filter keep? deque) (list->ideque (filter keep? (items-for keep? deque))))
    ;;> (ideque-remove drop? deque)
    ;;> Returns a deque of the elements of `deque` that fail `drop?`.
    (define (ideque-remove drop? deque) (list->ideque (remove drop? (items-for drop? deque))))

    ;;> (ideque-filter-map procedure deque)
    ;;> Returns a deque of the results of `procedure` on the elements of `deque`, leaving out each #f.
    (define (ideque-filter-map procedure deque)
      (list->ideque (filter-map procedure (items-for procedure deque))))

    ;;> (ideque-append-map procedure deque)
    ;;> Calls `procedure` on each element of `deque`, and joins the lists that it returns into one deque.
    (define (ideque-append-map procedure deque)
      (list->ideque (append-map procedure (items-for procedure deque))))

    ;;> (ideque-partition keep? deque)
    ;;> Returns two deques: the elements of `deque` that pass `keep?`, and those that fail it.
    (define (ideque-partition keep? deque)
      (let-values (((kept dropped) (partition keep? (items-for keep? deque))))
        (values (list->ideque kept) (list->ideque dropped))))

    ;;> (ideque-drop-while drop? deque)
    ;;> Returns `deque` without the elements at its front that pass `drop?`.
    (define (ideque-drop-while drop? deque)
      (expect-procedure drop?)
      (let loop ((rest deque))
        (if (and (not (ideque-empty? rest)) (drop? (ideque-front rest)))
            (loop (ideque-remove-front rest))
            rest)))

    ;;> (ideque-span keep? deque)
    ;;> Returns two deques: the elements at the front of `deque` that pass `keep?`, and the rest.
    (define (ideque-span keep? deque)
      (let ((rest (ideque-drop-while keep? deque)))
        (values (ideque-take deque (- (ideque-length deque) (ideque-length rest))) rest)))

    (define (negation test)
      (expect-procedure test)
      (lambda (item) (not (test item))))

    ;;> (ideque-break stop? deque)
    ;;> Returns two deques: the elements of `deque` before the first that passes `stop?`, and the rest.
    (define (ideque-break stop? deque) (ideque-span (negation stop?) deque))

    ;;> (ideque-take-while keep? deque)
    ;;> Returns a deque of the elements of `deque` before the first that fails `keep?`.
    (define (ideque-take-while keep? deque)
      (let-values (((taken rest) (ideque-span keep? deque))) taken))

    ;;> (ideque-take-while-right keep? deque)
    ;;> Returns a deque of the elements of `deque` after the last that fails `keep?`.
    (define (ideque-take-while-right keep? deque)
      (ideque-reverse (ideque-take-while keep? (ideque-reverse deque))))

    ;;> (ideque-drop-while-right drop? deque)
    ;;> Returns `deque` without the elements at its back that pass `drop?`.
    (define (ideque-drop-while-right drop? deque)
      (ideque-reverse (ideque-drop-while drop? (ideque-reverse deque))))

    ;;> (ideque-find wanted? deque [absent])
    ;;> Returns the first element of `deque` that passes `wanted?`. If none does, it calls the thunk `absent`,
    ;;> or returns #f.
    (define ideque-find
      (case-lambda
        ((wanted? deque) (ideque-find wanted? deque (lambda () #f)))
        ((wanted? deque absent)
         (let ((rest (ideque-drop-while (negation wanted?) deque)))
           (if (ideque-empty? rest) (absent) (ideque-front rest))))))

    ;;> (ideque-find-right wanted? deque [absent])
    ;;> Returns the last element of `deque` that passes `wanted?`. If none does, it calls the thunk `absent`,
    ;;> or returns #f.
    (define (ideque-find-right wanted? deque . absent)
      (apply ideque-find wanted? (ideque-reverse deque) absent))))

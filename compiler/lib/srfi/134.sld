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

    ;; Whether the object is an immutable deque.
    (define (ideque? object) (deque? object))
    ;; The number of elements.
    (define (ideque-length deque) (+ (front-length deque) (back-length deque)))
    ;; Whether the deque has no elements.
    (define (ideque-empty? deque) (= (ideque-length deque) 0))

    ;; A deque of the elements in reverse order, in constant time.
    (define (ideque-reverse deque)
      (make-deque (back-of deque) (back-length deque) (front-of deque) (front-length deque)))

    ;; A deque of the list's elements.
    (define (list->ideque items)
      (let* ((length (expect-list items)) (half (quotient length 2)))
        (make-deque (take items half) half (reverse (drop items half)) (- length half))))

    ;; A list of the elements.
    (define (ideque->list deque)
      (append-reverse (lazy-reverse (front-of deque) '()) (lazy-reverse (back-of deque) '())))

    ;; A deque of the arguments.
    (define (ideque . items) (list->ideque items))
    ;; A deque of the generator's items.
    (define (generator->ideque source) (list->ideque (generator->list source)))
    ;; A generator of the elements.
    (define (ideque->generator deque) (list->generator (ideque->list deque)))

    ;; A deque of the procedure's results on the integers from 0 below `count`.
    (define (ideque-tabulate count procedure)
      (expect-list-count count)
      (ideque-unfold (lambda (index) (= index count)) procedure (lambda (index) (+ index 1)) 0))

    ;; A deque of `mapper` of each seed, until one satisfies `stop?`.
    (define (ideque-unfold stop? mapper successor seed)
      (ideque-reverse (ideque-unfold-right stop? mapper successor seed)))

    ;; Like `ideque-unfold`, in reverse order.
    (define (ideque-unfold-right stop? mapper successor seed)
      (list->ideque (unfold-right stop? mapper successor seed)))

    (define (check-nonempty deque)
      (when (ideque-empty? deque) (refuse "the deque is empty")))

    ;; The first element.
    (define (ideque-front deque)
      (check-nonempty deque)
      (car (force (if (= (front-length deque) 0) (back-of deque) (front-of deque)))))

    ;; The last element.
    (define (ideque-back deque)
      (check-nonempty deque)
      (car (force (if (= (back-length deque) 0) (front-of deque) (back-of deque)))))

    ;; The deque with an element before the first.
    (define (ideque-add-front deque item)
      (balanced (cons item (front-of deque)) (+ (front-length deque) 1) (back-of deque) (back-length deque)))

    ;; The deque with an element after the last.
    (define (ideque-add-back deque item)
      (balanced (front-of deque) (front-length deque) (cons item (back-of deque)) (+ (back-length deque) 1)))

    ;; The deque without its first element.
    (define (ideque-remove-front deque)
      (check-nonempty deque)
      (if (= (front-length deque) 0)
          (make-deque '() 0 '() 0)
          (balanced (cdr (force (front-of deque))) (- (front-length deque) 1)
                    (back-of deque) (back-length deque))))

    ;; The deque without its last element.
    (define (ideque-remove-back deque) (ideque-reverse (ideque-remove-front (ideque-reverse deque))))

    (define (check-within deque count spare)
      (expect-count count)
      (when (> (+ count spare) (ideque-length deque)) (refuse "the deque has too few elements" count)))

    ;; The element at the index.
    (define (ideque-ref deque index)
      (check-within deque index 1)
      (car (force (if (< index (front-length deque))
                      (lazy-drop (front-of deque) index)
                      (lazy-drop (back-of deque) (- (ideque-length deque) index 1))))))

    ;; A deque of the first `count` elements, in time proportional to that.
    (define (ideque-take deque count)
      (check-within deque count 0)
      (do ((left count (- left 1))
           (rest deque (ideque-remove-front rest))
           (taken '() (cons (ideque-front rest) taken)))
          ((= left 0) (ideque-reverse (list->ideque taken)))))

    ;; The deque without its first `count` elements, in time proportional to that.
    (define (ideque-drop deque count)
      (check-within deque count 0)
      (do ((left count (- left 1)) (rest deque (ideque-remove-front rest)))
          ((= left 0) rest)))

    (define (from-the-back operation deque argument)
      (ideque-reverse (operation (ideque-reverse deque) argument)))

    ;; A deque of the last `count` elements.
    (define (ideque-take-right deque count) (from-the-back ideque-take deque count))
    ;; The deque without its last `count` elements.
    (define (ideque-drop-right deque count) (from-the-back ideque-drop deque count))
    ;; The results of `ideque-take` and `ideque-drop`.
    (define (ideque-split-at deque count) (values (ideque-take deque count) (ideque-drop deque count)))

    ;; Whether the deques have equal elements.
    (define (ideque= same? . deques) (apply list= same? (map ideque->list deques)))
    ;; A deque of the elements of each deque in turn.
    (define (ideque-append . deques) (list->ideque (append-map ideque->list deques)))
    ;; A deque of lists, each with an element from every deque.
    (define (ideque-zip first . others) (list->ideque (apply zip (map ideque->list (cons first others)))))

    (define (items-for procedure deque)
      (expect-procedure procedure)
      (ideque->list deque))

    ;; The predicate's first true result on an element, or #f.
    (define (ideque-any test deque) (any test (items-for test deque)))
    ;; The predicate's last result if every one is true, or #f.
    (define (ideque-every test deque) (every test (items-for test deque)))
    ;; How many elements satisfy the predicate.
    (define (ideque-count wanted? deque) (count wanted? (items-for wanted? deque)))
    ;; A deque of the procedure's results on the elements.
    (define (ideque-map procedure deque) (list->ideque (map procedure (items-for procedure deque))))
    ;; Calls the procedure on each element, front first.
    (define (ideque-for-each procedure deque) (for-each procedure (items-for procedure deque)))
    ;; Calls the procedure on each element, back first.
    (define (ideque-for-each-right procedure deque) (ideque-for-each procedure (ideque-reverse deque)))
    ;; Folds (combine element result) over the elements, front first.
    (define (ideque-fold combine seed deque) (fold combine seed (items-for combine deque)))
    ;; Folds (combine element result) over the elements, back first.
    (define (ideque-fold-right combine seed deque) (ideque-fold combine seed (ideque-reverse deque)))
    ;; A deque of the elements that satisfy the predicate.
    (define (ideque-filter keep? deque) (list->ideque (filter keep? (items-for keep? deque))))
    ;; A deque of the elements that do not satisfy the predicate.
    (define (ideque-remove drop? deque) (list->ideque (remove drop? (items-for drop? deque))))

    ;; A deque of the procedure's true results on the elements.
    (define (ideque-filter-map procedure deque)
      (list->ideque (filter-map procedure (items-for procedure deque))))

    ;; A deque of the elements of the lists that the procedure gives.
    (define (ideque-append-map procedure deque)
      (list->ideque (append-map procedure (items-for procedure deque))))

    ;; The results of `ideque-filter` and `ideque-remove`.
    (define (ideque-partition keep? deque)
      (let-values (((kept dropped) (partition keep? (items-for keep? deque))))
        (values (list->ideque kept) (list->ideque dropped))))

    ;; The deque from its first element that fails the predicate.
    (define (ideque-drop-while drop? deque)
      (expect-procedure drop?)
      (let loop ((rest deque))
        (if (and (not (ideque-empty? rest)) (drop? (ideque-front rest)))
            (loop (ideque-remove-front rest))
            rest)))

    ;; The results of `ideque-take-while` and `ideque-drop-while`.
    (define (ideque-span keep? deque)
      (let ((rest (ideque-drop-while keep? deque)))
        (values (ideque-take deque (- (ideque-length deque) (ideque-length rest))) rest)))

    (define (negation test)
      (expect-procedure test)
      (lambda (item) (not (test item))))

    ;; Like `ideque-span`, for the elements that fail the predicate.
    (define (ideque-break stop? deque) (ideque-span (negation stop?) deque))

    ;; A deque of the elements before the first that fails the predicate.
    (define (ideque-take-while keep? deque)
      (let-values (((taken rest) (ideque-span keep? deque))) taken))

    ;; A deque of the elements after the last that fails the predicate.
    (define (ideque-take-while-right keep? deque)
      (ideque-reverse (ideque-take-while keep? (ideque-reverse deque))))

    ;; The deque up to its last element that fails the predicate.
    (define (ideque-drop-while-right drop? deque)
      (ideque-reverse (ideque-drop-while drop? (ideque-reverse deque))))

    ;; The first element that satisfies the predicate, or else the thunk's result or #f.
    (define ideque-find
      (case-lambda
        ((wanted? deque) (ideque-find wanted? deque (lambda () #f)))
        ((wanted? deque absent)
         (let ((rest (ideque-drop-while (negation wanted?) deque)))
           (if (ideque-empty? rest) (absent) (ideque-front rest))))))

    ;; The last element that satisfies the predicate, or else the thunk's result or #f.
    (define (ideque-find-right wanted? deque . absent)
      (apply ideque-find wanted? (ideque-reverse deque) absent))))

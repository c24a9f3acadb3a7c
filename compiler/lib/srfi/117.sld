;; Mutable queues that are lists with a pointer to the last pair.
(define-library (srfi 117)
  (export make-list-queue list-queue list-queue-copy list-queue-unfold list-queue-unfold-right
          list-queue? list-queue-empty? list-queue-front list-queue-back list-queue-list
          list-queue-first-last list-queue-add-front! list-queue-add-back! list-queue-remove-front!
          list-queue-remove-back! list-queue-remove-all! list-queue-set-list!
          list-queue-append list-queue-append! list-queue-concatenate
          list-queue-map list-queue-map! list-queue-for-each)
  (import (scheme base) (scheme case-lambda) (schwa core containers checks))
  (begin
    ;; Both fields of an empty queue are the empty list.
    (define-record-type <list-queue>
      (new-queue items %last)
      queue?
      (items stored-items set-first-pair!)
      (%last stored-last set-last-pair!))

    (define (checked object)
      (expect (queue? object) "expected a list queue" object)
      object)

    (define (first-pair object) (stored-items (checked object)))
    (define (last-pair object) (stored-last (checked object)))

    ;;> (list-queue? object)
    ;;> Tells whether `object` is a list queue.
    (define (list-queue? object) (queue? object))

    ;;> (make-list-queue items [last])
    ;;> Returns a queue that uses the pairs of the list `items`, without copying them. Giving their `last`
    ;;> pair saves finding it.
    (define (make-list-queue items . last)
      (let ((queue (new-queue '() '())))
        (apply list-queue-set-list! queue items last)
        queue))

    ;;> (list-queue-set-list! queue items [last])
    ;;> Makes the pairs of the list `items` the contents of `queue`. Giving their `last` pair saves finding
    ;;> it.
    (define list-queue-set-list!
      (case-lambda
        ((queue items)
         (let ((length (expect-list items)))
           (set-ends! queue items (list-tail items (max 0 (- length 1))))))
        ((queue items last)
         (expect (or (pair? items) (null? items)) "expected a list" items)
         (expect (if (null? items) (null? last) (pair? last)) "expected the list's last pair" last)
         (set-ends! queue items last))))

    (define (set-ends! queue first last)
      (set-first-pair! (checked queue) first)
      (set-last-pair! queue last))

    ;;> (list-queue item ...)
    ;;> Returns a new mutable queue of the arguments, with the first at the front.
    (define (list-queue . items) (make-list-queue items))
    ;;> (list-queue-copy queue)
    ;;> Returns a new queue of the elements of `queue`, which shares no pairs with it.
    (define (list-queue-copy queue) (make-list-queue (list-copy (first-pair queue))))

    ;; `mapper` of each seed until one satisfies `stop?`, last first.
    (define (unfolded stop? mapper successor seed)
      (expect-procedures stop? mapper successor)
      (let loop ((seed seed) (items '()))
        (if (stop? seed)
            items
            (let ((item (mapper seed))) (loop (successor seed) (cons item items))))))

    (define-syntax define-unfolder
      (syntax-rules ()
        ((_ name add!)
         (define name
           (case-lambda
             ((stop? mapper successor seed) (name stop? mapper successor seed (list-queue)))
             ((stop? mapper successor seed queue)
              (checked queue)
              (for-each (lambda (item) (add! queue item)) (unfolded stop? mapper successor seed))
              queue))))))

    ;;> (list-queue-unfold stop? mapper successor seed [queue])
    ;;> Steps `seed` with `successor` until `stop?` is true of it, and puts `mapper` of each seed, in order,
    ;;> at the front of `queue` or of a new one. Returns the queue.
    (define-unfolder list-queue-unfold list-queue-add-front!)
    ;;> (list-queue-unfold-right stop? mapper successor seed [queue])
    ;;> Steps `seed` with `successor` until `stop?` is true of it, and puts `mapper` of each seed, last first,
    ;;> at the back of `queue` or of a new one. Returns the queue.
    (define-unfolder list-queue-unfold-right list-queue-add-back!)

    ;;> (list-queue-empty? queue)
    ;;> Tells whether `queue` has no elements.
    (define (list-queue-empty? queue) (null? (first-pair queue)))

    (define (nonempty pair)
      (if (pair? pair) pair (refuse "the queue is empty")))

    ;;> (list-queue-front queue)
    ;;> Returns the first element of `queue`, which must not be empty, and leaves it there.
    (define (list-queue-front queue) (car (nonempty (first-pair queue))))
    ;;> (list-queue-back queue)
    ;;> Returns the last element of `queue`, which must not be empty, and leaves it there.
    (define (list-queue-back queue) (car (nonempty (last-pair queue))))
    ;;> (list-queue-list queue)
    ;;> Returns the list of the elements of `queue`. It is the queue's own, not a copy.
    (define (list-queue-list queue) (first-pair queue))
    ;;> (list-queue-first-last queue)
    ;;> Returns two values: the first and the last pair of the list inside `queue`, or two empty lists.
    (define (list-queue-first-last queue) (values (first-pair queue) (last-pair queue)))

    ;;> (list-queue-add-front! queue item)
    ;;> Puts `item` at the front of `queue`, in constant time.
    (define (list-queue-add-front! queue item)
      (let ((pair (cons item (first-pair queue))))
        (when (list-queue-empty? queue) (set-last-pair! queue pair))
        (set-first-pair! queue pair)))

    ;;> (list-queue-add-back! queue item)
    ;;> Puts `item` at the back of `queue`, in constant time.
    (define (list-queue-add-back! queue item)
      (let ((pair (list item))) (attach! queue pair pair)))

    (define (attach! queue first last)
      (if (list-queue-empty? queue)
          (set-first-pair! queue first)
          (set-cdr! (last-pair queue) first))
      (set-last-pair! queue last))

    ;;> (list-queue-remove-front! queue)
    ;;> Removes the first element of `queue` and returns it, in constant time.
    (define (list-queue-remove-front! queue)
      (let ((pair (nonempty (first-pair queue))))
        (set-first-pair! queue (cdr pair))
        (when (null? (cdr pair)) (set-last-pair! queue '()))
        (car pair)))

    ;;> (list-queue-remove-back! queue)
    ;;> Removes the last element of `queue` and returns it. This walks the whole queue.
    (define (list-queue-remove-back! queue)
      (let* ((items (nonempty (first-pair queue))) (count (length items)))
        (if (= count 1)
            (list-queue-remove-front! queue)
            (let* ((before (list-tail items (- count 2))) (item (cadr before)))
              (set-cdr! before '())
              (set-last-pair! queue before)
              item))))

    ;;> (list-queue-remove-all! queue)
    ;;> Empties `queue`, and returns a list of the elements that it had.
    (define (list-queue-remove-all! queue)
      (let ((items (first-pair queue)))
        (set-ends! queue '() '())
        items))

    ;;> (list-queue-append queue ...)
    ;;> Returns a new queue of the elements of each `queue` in turn.
    (define (list-queue-append . queues) (list-queue-concatenate queues))

    ;;> (list-queue-concatenate queues)
    ;;> Returns a new queue of the elements of each queue in the list `queues`.
    (define (list-queue-concatenate queues)
      (expect-list queues)
      (apply list-queue-append! (map list-queue-copy queues)))

    ;;> (list-queue-append! queue ...)
    ;;> Moves the elements of the later queues to the back of the first, which it returns. The others are left
    ;;> empty.
    (define list-queue-append!
      (case-lambda
        (() (list-queue))
        ((queue . others)
         (checked queue)
         (for-each (lambda (other) (move-all! other queue)) others)
         queue)))

    (define (move-all! from to)
      (let ((first (first-pair from)) (last (last-pair from)))
        (when (pair? first)
          (set-ends! from '() '())
          (attach! to first last))))

    ;;> (list-queue-map procedure queue)
    ;;> Returns a new queue of the results of `procedure` on each element of `queue`.
    (define (list-queue-map procedure queue)
      (expect-procedure procedure)
      (make-list-queue (map procedure (first-pair queue))))

    ;;> (list-queue-map! procedure queue)
    ;;> Replaces each element of `queue` by the result of `procedure` on it.
    (define (list-queue-map! procedure queue)
      (expect-procedure procedure)
      (list-queue-set-list! queue (map procedure (first-pair queue))))

    ;;> (list-queue-for-each procedure queue)
    ;;> Calls `procedure` on each element of `queue`, from front to back.
    (define (list-queue-for-each procedure queue)
      (expect-procedure procedure)
      (for-each procedure (first-pair queue)))))

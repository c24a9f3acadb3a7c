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

    ;; Whether the object is a list queue.
    (define (list-queue? object) (queue? object))

    ;; A queue that shares the list, whose last pair may be given to save finding it.
    (define (make-list-queue items . last)
      (let ((queue (new-queue '() '())))
        (apply list-queue-set-list! queue items last)
        queue))

    ;; Has the queue share the list, whose last pair may be given to save finding it.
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

    ;; A queue of the arguments.
    (define (list-queue . items) (make-list-queue items))
    ;; A new queue of the same elements.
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

    ;; Puts `mapper` of each seed, in order, before the elements of a queue, by default a new one.
    (define-unfolder list-queue-unfold list-queue-add-front!)
    ;; Puts `mapper` of each seed, in reverse order, after the elements of a queue, by default a new one.
    (define-unfolder list-queue-unfold-right list-queue-add-back!)

    ;; Whether the queue has no elements.
    (define (list-queue-empty? queue) (null? (first-pair queue)))

    (define (nonempty pair)
      (if (pair? pair) pair (refuse "the queue is empty")))

    ;; The queue's first element.
    (define (list-queue-front queue) (car (nonempty (first-pair queue))))
    ;; The queue's last element.
    (define (list-queue-back queue) (car (nonempty (last-pair queue))))
    ;; The list that the queue shares.
    (define (list-queue-list queue) (first-pair queue))
    ;; The first and last pairs of the list that the queue shares.
    (define (list-queue-first-last queue) (values (first-pair queue) (last-pair queue)))

    ;; Adds an element at the front.
    (define (list-queue-add-front! queue item)
      (let ((pair (cons item (first-pair queue))))
        (when (list-queue-empty? queue) (set-last-pair! queue pair))
        (set-first-pair! queue pair)))

    ;; Adds an element at the back.
    (define (list-queue-add-back! queue item)
      (let ((pair (list item))) (attach! queue pair pair)))

    (define (attach! queue first last)
      (if (list-queue-empty? queue)
          (set-first-pair! queue first)
          (set-cdr! (last-pair queue) first))
      (set-last-pair! queue last))

    ;; Removes the first element and gives it.
    (define (list-queue-remove-front! queue)
      (let ((pair (nonempty (first-pair queue))))
        (set-first-pair! queue (cdr pair))
        (when (null? (cdr pair)) (set-last-pair! queue '()))
        (car pair)))

    ;; Removes the last element and gives it, in linear time.
    (define (list-queue-remove-back! queue)
      (let* ((items (nonempty (first-pair queue))) (count (length items)))
        (if (= count 1)
            (list-queue-remove-front! queue)
            (let* ((before (list-tail items (- count 2))) (item (cadr before)))
              (set-cdr! before '())
              (set-last-pair! queue before)
              item))))

    ;; Empties the queue and gives a list of its elements.
    (define (list-queue-remove-all! queue)
      (let ((items (first-pair queue)))
        (set-ends! queue '() '())
        items))

    ;; A new queue of the elements of all the queues.
    (define (list-queue-append . queues) (list-queue-concatenate queues))

    ;; A new queue of the elements of a list of queues.
    (define (list-queue-concatenate queues)
      (expect-list queues)
      (apply list-queue-append! (map list-queue-copy queues)))

    ;; Moves the elements of the other queues to the back of the first, and gives that.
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

    ;; A new queue of the procedure's results on the elements.
    (define (list-queue-map procedure queue)
      (expect-procedure procedure)
      (make-list-queue (map procedure (first-pair queue))))

    ;; Replaces each element by the procedure's result on it.
    (define (list-queue-map! procedure queue)
      (expect-procedure procedure)
      (list-queue-set-list! queue (map procedure (first-pair queue))))

    ;; Calls the procedure on each element, front first.
    (define (list-queue-for-each procedure queue)
      (expect-procedure procedure)
      (for-each procedure (first-pair queue)))))

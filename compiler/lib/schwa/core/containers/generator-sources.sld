;; SRFI 158: generators that are made from something other than a generator.
(define-library (schwa core containers generator-sources)
  (export generator circular-generator make-iota-generator make-range-generator make-coroutine-generator
          list->generator vector->generator reverse-vector->generator string->generator
          bytevector->generator make-for-each-generator make-unfold-generator)
  (import (scheme base) (scheme case-lambda) (schwa core containers checks))
  (begin
    ;;> (generator item ...)
    ;;> Returns a generator of the arguments: a thunk that returns the next on each call, and then the
    ;;> end-of-file object.
    (define (generator . items) (list->generator items))

    ;;> (circular-generator item1 item2 ...)
    ;;> Returns an endless generator that goes through the arguments over and over.
    (define (circular-generator first . others)
      (let ((rest '()))
        (lambda ()
          (let ((items (if (pair? rest) rest (cons first others))))
            (set! rest (cdr items))
            (car items)))))

    (define (as-exact-as step start)
      (expect-number start)
      (expect-number step)
      (if (exact? step) start (inexact start)))

    ;;> (make-iota-generator count [start [step]])
    ;;> Returns a generator of `count` numbers that begin at `start`, by default 0, and go up by `step`, by
    ;;> default 1. The count may be +inf.0.
    (define make-iota-generator
      (case-lambda
        ((count) (make-iota-generator count 0 1))
        ((count start) (make-iota-generator count start 1))
        ((count start step)
         (expect (or (eqv? count +inf.0) (and (integer? count) (>= count 0)))
                 "expected a non-negative integer"
                 count)
         (let ((start (as-exact-as step start)) (made 0))
           (lambda ()
             (if (< made count)
                 (let ((number (+ start (* made step))))
                   (set! made (+ made 1))
                   number)
                 (eof-object)))))))

    ;;> (make-range-generator start [end [step]])
    ;;> Returns a generator of the numbers from `start`, going up by `step` or 1, for as long as they are
    ;;> below `end`, or for ever.
    (define make-range-generator
      (case-lambda
        ((start)
         (expect-number start)
         (lambda ()
           (let ((number start))
             (set! start (+ number 1))
             number)))
        ((start end) (make-range-generator start end 1))
        ((start end step)
         (expect (real? end) "expected a real number" end)
         (let ((next (as-exact-as step start)))
           (lambda ()
             (let ((number next))
               (cond ((< number end) (set! next (+ number step)) number)
                     (else (eof-object)))))))))

    ;;> (make-coroutine-generator produce)
    ;;> Returns a generator that runs `(produce yield)` a little at a time. Each call of its argument gives an
    ;;> item and pauses it.
    (define (make-coroutine-generator produce)
      (expect-procedure produce)
      (let ((consumer #f) (resume #f))
        (define (yield item)
          (call/cc (lambda (producer)
                     (set! resume producer)
                     (consumer item))))
        (define (start ignored)
          (produce yield)
          (set! resume #f)
          (consumer (eof-object)))
        (set! resume start)
        (lambda ()
          (if resume
              (call/cc (lambda (caller)
                         (set! consumer caller)
                         (resume (if #f #f))))
              (eof-object)))))

    ;;> (list->generator items)
    ;;> Returns a generator of the elements of the list `items`.
    (define (list->generator items)
      (expect (or (pair? items) (null? items)) "expected a list" items)
      (lambda ()
        (let ((rest items))
          (cond ((pair? rest) (set! items (cdr rest)) (car rest))
                (else (expect (null? rest) "expected the list to end in ()" rest) (eof-object))))))

    (define-syntax range-generator
      (syntax-rules ()
        ((_ ref sequence start end)
         (let ((next start))
           (lambda ()
             (let ((index next))
               (cond ((< index end) (set! next (+ index 1)) (ref sequence index))
                     (else (eof-object)))))))))

    ;;> (vector->generator vector [start [end]])
    ;;> Returns a generator of the elements of `vector` from `start` up to `end`.
    (define-ranged (vector->generator vector) (start end (vector-length vector))
      (range-generator vector-ref vector start end))

    ;;> (string->generator string [start [end]])
    ;;> Returns a generator of the characters of `string` from `start` up to `end`.
    (define-ranged (string->generator string) (start end (string-length string))
      (range-generator string-ref string start end))

    ;;> (bytevector->generator bytevector [start [end]])
    ;;> Returns a generator of the bytes of `bytevector` from `start` up to `end`.
    (define-ranged (bytevector->generator bytevector) (start end (bytevector-length bytevector))
      (range-generator bytevector-u8-ref bytevector start end))

    ;;> (reverse-vector->generator vector [start [end]])
    ;;> Returns a generator of the elements of `vector` from just before `end` down to `start`.
    (define-ranged (reverse-vector->generator vector) (start end (vector-length vector))
      (let ((next end))
        (lambda ()
          (cond ((> next start) (set! next (- next 1)) (vector-ref vector next))
                (else (eof-object))))))

    ;;> (make-for-each-generator for-each collection)
    ;;> Returns a generator of the items that `(for-each procedure collection)` visits, for any such walking
    ;;> procedure.
    (define (make-for-each-generator for-each collection)
      (expect-procedure for-each)
      (make-coroutine-generator (lambda (yield) (for-each yield collection))))

    ;;> (make-unfold-generator stop? mapper successor seed)
    ;;> Returns a generator that gives `mapper` of `seed` and steps that with `successor`, until `stop?` is
    ;;> true of it.
    (define (make-unfold-generator stop? mapper successor seed)
      (expect-procedures stop? mapper successor)
      (let ((stopped? #f))
        (lambda ()
          (if (or stopped? (stop? seed))
              (begin (set! stopped? #t) (eof-object))
              (let ((item (mapper seed)))
                (set! seed (successor seed))
                item)))))))

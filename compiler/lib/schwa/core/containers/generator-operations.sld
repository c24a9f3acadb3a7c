;; SRFI 158: generators that are made from generators. None draws an item before it is itself called.
(define-library (schwa core containers generator-operations)
  (export gcons* gappend gflatten ggroup gmerge gmap gcombine gfilter gremove gstate-filter
          gtake gdrop gtake-while gdrop-while gdelete gdelete-neighbor-dups gindex gselect
          rows-of)
  (import (scheme base) (scheme case-lambda) (schwa core containers checks))
  (begin
    ;; Runs the body on the next item, or gives the end-of-file object.
    (define-syntax let-next
      (syntax-rules ()
        ((_ () body ...) (let () body ...))
        ((_ ((item source) . more) body ...)
         (let ((item (source)))
           (if (eof-object? item) item (let-next more body ...))))))

    ;; A generator of lists, each with an item from every source.
    (define (rows-of sources)
      (for-each expect-procedure sources)
      (lambda ()
        (let loop ((rest sources) (row '()))
          (if (pair? rest)
              (let-next ((item (car rest))) (loop (cdr rest) (cons item row)))
              (reverse row)))))

    ;;> (gcons* item ... source)
    ;;> Returns a generator of each `item`, and then of the items of the generator `source`.
    (define (gcons* first . others)
      (let ((rest (cons first others)))
        (expect-procedure (list-ref rest (length others)))
        (lambda ()
          (let ((item (car rest)))
            (cond ((null? (cdr rest)) (item))
                  (else (set! rest (cdr rest)) item))))))

    ;;> (gappend source ...)
    ;;> Returns a generator of all the items of each generator in turn.
    (define (gappend . sources)
      (for-each expect-procedure sources)
      (lambda ()
        (let loop ()
          (if (null? sources)
              (eof-object)
              (let* ((rest sources) (item ((car rest))))
                (cond ((eof-object? item) (set! sources (cdr rest)) (loop))
                      (else item)))))))

    ;;> (gflatten source)
    ;;> Returns a generator of the elements of the lists that the generator `source` gives.
    (define (gflatten source)
      (expect-procedure source)
      (let ((waiting '()))
        (lambda ()
          (let loop ((items waiting))
            (cond ((pair? items) (set! waiting (cdr items)) (car items))
                  (else (let-next ((more source)) (expect-list more) (loop more))))))))

    ;;> (ggroup source size [padding])
    ;;> Returns a generator of lists of `size` items from `source`. The last may be short, unless there is a
    ;;> `padding` to fill it with.
    (define ggroup
      (case-lambda
        ((source size) (grouped source size (lambda (missing) '())))
        ((source size padding) (grouped source size (lambda (missing) (make-list missing padding))))))

    (define (grouped source size padding-for)
      (expect-procedure source)
      (expect (and (exact-integer? size) (> size 0)) "expected a positive exact integer" size)
      (lambda ()
        (let-next ((first source))
          (let loop ((group (list first)) (missing (- size 1)))
            (let ((item (if (= missing 0) (eof-object) (source))))
              (if (eof-object? item)
                  (reverse (append (padding-for missing) group))
                  (loop (cons item group) (- missing 1))))))))

    ;;> (gmerge less? source1 source2 ...)
    ;;> Returns a generator of the items of generators that are each sorted by `less?`, in one sorted
    ;;> sequence. In a tie the leftmost comes first.
    (define (gmerge less? first . others)
      (expect-procedures less? first)
      (for-each expect-procedure others)
      ;; A balanced tree of merges costs each item a logarithmic number of comparisons.
      (let merge-some ((sources (cons first others)) (count (+ (length others) 1)))
        (if (= count 1)
            (car sources)
            (let ((half (quotient count 2)))
              (merge-two less? (merge-some sources half)
                         (merge-some (list-tail sources half) (- count half)))))))

    (define undrawn (list 'undrawn))

    (define (merge-two less? left right)
      (let ((a undrawn) (b undrawn))
        (lambda ()
          (when (eq? a undrawn) (set! a (left)))
          (when (eq? b undrawn) (set! b (right)))
          (let* ((from-right? (and (not (eof-object? b)) (or (eof-object? a) (less? b a))))
                 (item (if from-right? b a)))
            (unless (eof-object? item)
              (if from-right? (set! b undrawn) (set! a undrawn)))
            item))))

    ;;> (gmap procedure source1 source2 ...)
    ;;> Returns a generator of the results of `procedure` on an item from each generator, which ends when one
    ;;> does.
    (define gmap
      (case-lambda
        ((procedure source)
         (expect-procedures procedure source)
         (lambda () (let-next ((item source)) (procedure item))))
        ((procedure left right)
         (expect-procedures procedure left right)
         (lambda () (let-next ((a left) (b right)) (procedure a b))))
        ((procedure first . others)
         (expect-procedure procedure)
         (gmap (lambda (row) (apply procedure row)) (rows-of (cons first others))))))

    ;;> (gcombine procedure seed source1 source2 ...)
    ;;> Returns a generator that calls `(procedure item ... seed)` on an item from each generator. That
    ;;> returns two values: the item to give, and the next seed.
    (define gcombine
      (case-lambda
        ((procedure seed source)
         (expect-procedures procedure source)
         (lambda ()
           (let-next ((item source))
             (let-values (((result next-seed) (procedure item seed)))
               (set! seed next-seed)
               result))))
        ((procedure seed first . others)
         (expect-procedure procedure)
         (gcombine (lambda (row seed) (apply procedure (append row (list seed))))
                   seed
                   (rows-of (cons first others))))))

    ;;> (gfilter keep? source)
    ;;> Returns a generator of the items of `source` that pass `keep?`.
    (define (gfilter keep? source)
      (expect-procedures keep? source)
      (lambda ()
        (let loop ()
          (let-next ((item source)) (if (keep? item) item (loop))))))

    ;;> (gremove drop? source)
    ;;> Returns a generator of the items of `source` that fail `drop?`.
    (define (gremove drop? source)
      (expect-procedure drop?)
      (gfilter (lambda (item) (not (drop? item))) source))

    ;;> (gstate-filter procedure state source)
    ;;> Returns a generator of some items of `source`. For each, `(procedure item state)` returns whether to
    ;;> keep it, and the next state.
    (define (gstate-filter procedure state source)
      (expect-procedure procedure)
      (gfilter (lambda (item)
                 (let-values (((keep? next-state) (procedure item state)))
                   (set! state next-state)
                   keep?))
               source))

    ;;> (gtake source count [padding])
    ;;> Returns a generator of the first `count` items of `source`. If that ends sooner, `padding` makes up
    ;;> the number, if it is given.
    (define gtake
      (case-lambda
        ((source count) (gtake source count (eof-object)))
        ((source count padding)
         (expect-procedure source)
         (expect-count count)
         (lambda ()
           (cond ((= count 0) (eof-object))
                 (else (set! count (- count 1))
                       (let ((item (source))) (if (eof-object? item) padding item))))))))

    ;;> (gdrop source count)
    ;;> Returns a generator of the items of `source` after the first `count`.
    (define (gdrop source count)
      (expect-count count)
      (gdrop-while (lambda (item) (set! count (- count 1)) (>= count 0)) source))

    ;;> (gtake-while keep? source)
    ;;> Returns a generator of the items of `source` before the first that fails `keep?`.
    (define (gtake-while keep? source)
      (expect-procedures keep? source)
      (lambda ()
        (if source
            (let-next ((item source))
              (cond ((keep? item) item)
                    (else (set! source #f) (eof-object))))
            (eof-object))))

    ;;> (gdrop-while drop? source)
    ;;> Returns a generator of the items of `source` from the first that fails `drop?`.
    (define (gdrop-while drop? source)
      (expect-procedure drop?)
      (let ((started? #f))
        (gfilter (lambda (item)
                   (unless started? (set! started? (not (drop? item))))
                   started?)
                 source)))

    ;;> (gdelete unwanted source [same?])
    ;;> Returns a generator of the items of `source` that differ from `unwanted` by `same?`, by default
    ;;> `equal?`.
    (define gdelete
      (case-lambda
        ((unwanted source) (gdelete unwanted source equal?))
        ((unwanted source same?)
         (expect-procedure same?)
         (gremove (lambda (item) (same? unwanted item)) source))))

    ;;> (gdelete-neighbor-dups source [same?])
    ;;> Returns a generator of the first of each run of items of `source` that are equal by `same?`, by
    ;;> default `equal?`.
    (define gdelete-neighbor-dups
      (case-lambda
        ((source) (gdelete-neighbor-dups source equal?))
        ((source same?)
         (expect-procedure same?)
         (let ((previous undrawn))
           (gfilter (lambda (item)
                      (let ((new? (or (eq? previous undrawn) (not (same? previous item)))))
                        (when new? (set! previous item))
                        new?))
                    source)))))

    ;;> (gindex source indices)
    ;;> Returns a generator of the items of `source` at the increasing indexes that the generator `indices`
    ;;> gives.
    (define (gindex source indices)
      (expect-procedures source indices)
      (let ((drawn 0))
        (lambda ()
          (let-next ((index indices))
            (expect-count index)
            (when (< index drawn) (refuse "the indices do not increase" index))
            (let loop ()
              (let-next ((item source))
                (set! drawn (+ drawn 1))
                (if (> drawn index) item (loop))))))))

    ;;> (gselect source truths)
    ;;> Returns a generator of those items of `source` for which the generator `truths` gives a true value at
    ;;> the same place.
    (define (gselect source truths)
      (expect-procedures source truths)
      (lambda ()
        (let loop ()
          (let-next ((item source) (keep? truths)) (if keep? item (loop))))))))

;; Local Variables:
;; eval: (put 'let-next 'scheme-indent-function 1)
;; End:

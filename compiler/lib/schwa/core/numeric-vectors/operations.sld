;; The procedures of SRFI 160, as macros that define them for one type of numeric vector. Each takes the
;; type's four basic procedures, which do the checking, and then the names to define.
(define-library (schwa core numeric-vectors operations)
  (export define-copying define-building define-iteration define-searching define-comparing)
  (import (scheme base) (scheme case-lambda) (scheme complex) (scheme write)
          (only (schwa primitives) %as-bytevector %length) (only (srfi 128) make-comparator number-hash)
          (schwa core containers checks))
  (begin
    (define (bytes-of v) (if (bytevector? v) v (%as-bytevector v)))

    ;; Both are of the type that `size` measures, and the range is within `from`.
    (define (move! size to at from start end)
      (expect-range at (size to) (size to))
      (when (> (- end start) (- (size to) at))
        (refuse "the elements do not fit from this index" at))
      (when (< start end)
        (let ((width (quotient (%length from) (size from))))
          (bytevector-copy! (bytes-of to) (* at width) (bytes-of from) (* start width) (* end width)))))

    (define (slice make size v start end)
      (expect-range start end (size v))
      (let ((result (make (- end start))))
        (move! size result 0 v start end)
        result))

    ;; `pieces` is vectors, starts and ends in turn.
    (define (join make size pieces)
      (let measure ((rest pieces) (total 0))
        (cond ((null? rest)
               (do ((result (make total))
                    (rest pieces (list-tail rest 3))
                    (at 0 (+ at (- (list-ref rest 2) (cadr rest)))))
                   ((null? rest) result)
                 (move! size result at (car rest) (cadr rest) (list-ref rest 2))))
              ((or (null? (cdr rest)) (null? (cddr rest))) (refuse "a vector lacks its start or end" (car rest)))
              (else
               (expect-range (cadr rest) (list-ref rest 2) (size (car rest)))
               (measure (list-tail rest 3) (+ total (- (list-ref rest 2) (cadr rest))))))))

    (define (whole-pieces size vectors)
      (expect-list vectors)
      (let loop ((rest (reverse vectors)) (pieces '()))
        (if (pair? rest) (loop (cdr rest) (append (list (car rest) 0 (size (car rest))) pieces)) pieces)))

    (define (all-but count length)
      (expect-range 0 count length)
      (- length count))

    ;;> @ = u8 s8 u16 s16 u32 s32 u64 s64 f32 f64 c64 c128
    ;;> (@vector-copy v [start [end]])
    ;;> Returns a new @vector of the elements of `v` from `start` up to `end`.
    ;;> (@vector-reverse-copy v [start [end]])
    ;;> Returns a new @vector of the elements of `v` from `start` up to `end`, last first.
    ;;> (@vector-append v ...)
    ;;> Returns a new @vector of the elements of each `v` in turn.
    ;;> (@vector-concatenate vectors)
    ;;> Returns a new @vector of the elements of each @vector in the list `vectors`.
    ;;> (@vector-append-subvectors [v start end] ...)
    ;;> Returns a new @vector of the elements of each `v` from its `start` up to its `end`.
    ;;> (@vector-take v count)
    ;;> Returns a new @vector of the first `count` elements of `v`.
    ;;> (@vector-take-right v count)
    ;;> Returns a new @vector of the last `count` elements of `v`.
    ;;> (@vector-drop v count)
    ;;> Returns a new @vector of all but the first `count` elements of `v`.
    ;;> (@vector-drop-right v count)
    ;;> Returns a new @vector of all but the last `count` elements of `v`.
    ;;> (@vector-segment v count)
    ;;> Cuts `v` into a list of new @vectors of `count` elements each; the last may be shorter.
    ;;> (@vector-copy! to at from [start [end]])
    ;;> Copies the elements of the @vector `from` between `start` and `end` into `to` at index `at`. They may
    ;;> overlap.
    ;;> (@vector-reverse-copy! to at from [start [end]])
    ;;> Copies the elements of the @vector `from` between `start` and `end` into `to` at index `at`, last
    ;;> first.
    ;;> (@vector-swap! v i j)
    ;;> Exchanges the elements at the indexes `i` and `j` of the @vector `v`.
    ;;> (@vector-fill! v fill [start [end]])
    ;;> Stores `fill` at every index of the @vector `v` from `start` up to `end`.
    ;;> (@vector-reverse! v [start [end]])
    ;;> Reverses, in place, the elements of the @vector `v` from `start` up to `end`.
    (define-syntax define-copying
      (syntax-rules ()
        ((_ (make size ref put!) copy reverse-copy append concatenate append-subvectors
            take take-right drop drop-right segment copy! reverse-copy! swap! fill! reverse!)
         (begin
           (define-ranged (copy v) (start end (size v)) (slice make size v start end))
           (define-ranged (reverse-copy v) (start end (size v))
             (let ((result (copy v start end)))
               (reverse! result)
               result))
           (define (append . vectors) (concatenate vectors))
           (define (concatenate vectors) (join make size (whole-pieces size vectors)))
           (define (append-subvectors . pieces) (join make size pieces))
           (define (take v count) (copy v 0 count))
           (define (take-right v count) (copy v (all-but count (size v))))
           (define (drop v count) (copy v count))
           (define (drop-right v count) (copy v 0 (all-but count (size v))))
           (define (segment v count)
             (expect (and (exact-integer? count) (> count 0)) "expected an exact positive integer" count)
             (do ((start 0 (+ start count))
                  (segments '() (cons (copy v start (min (size v) (+ start count))) segments)))
                 ((>= start (size v)) (reverse segments))))
           (define-ranged (copy! to at from) (start end (size from)) (move! size to at from start end))
           (define-ranged (reverse-copy! to at from) (start end (size from))
             (copy! to at from start end)
             (reverse! to at (+ at (- end start))))
           (define (swap! v i j)
             (let* ((x (ref v i)) (y (ref v j)))
               (put! v i y)
               (put! v j x)))
           (define-ranged (fill! v fill) (start end (size v))
             (do ((index start (+ index 1))) ((>= index end))
               (put! v index fill)))
           (define-ranged (reverse! v) (start end (size v))
             (do ((i start (+ i 1)) (j (- end 1) (- j 1))) ((>= i j))
               (swap! v i j)))))))

    (define-syntax unfold-into!
      (syntax-rules ()
        ((_ put! f v first last step seed)
         (begin
           (expect-procedure f)
           (let loop ((index first) (state seed))
             (if (= index last)
                 v
                 (let-values (((element next) (f index state)))
                   (put! v index element)
                   (loop (+ index step) next))))))))

    ;;> (@vector-unfold f count seed)
    ;;> Returns a new @vector of `count` elements, filled from the left by `(f index seed)`, which returns the
    ;;> element and the next seed.
    ;;> (@vector-unfold-right f count seed)
    ;;> Returns a new @vector of `count` elements, filled from the right by `(f index seed)`, which returns
    ;;> the element and the next seed.
    ;;> (@vector-unfold! f v start end seed)
    ;;> Fills the @vector `v` from `start` up to `end` by `(f index seed)`, which returns the element and the
    ;;> next seed.
    ;;> (@vector-unfold-right! f v start end seed)
    ;;> Fills the @vector `v` from just before `end` down to `start` by `(f index seed)`, which returns the
    ;;> element and the next seed.
    ;;> (reverse-@vector->list v [start [end]])
    ;;> Returns a list of the elements of the @vector `v` from `start` up to `end`, last first.
    ;;> (reverse-list->@vector elements)
    ;;> Returns a new @vector of the numbers in the list `elements`, last first.
    ;;> (@vector->vector v [start [end]])
    ;;> Returns an ordinary vector of the elements of the @vector `v` from `start` up to `end`.
    ;;> (vector->@vector items [start [end]])
    ;;> Returns a new @vector of the numbers in the ordinary vector `items` from `start` up to `end`.
    ;;> (make-@vector-generator v [start [end]])
    ;;> Returns a generator of the elements of the @vector `v` from `start` up to `end`.
    ;;> (write-@vector v [port])
    ;;> Writes `v` to `port` as a literal of the form `#@(...)`, which `read` gives back.
    (define-syntax define-building
      (syntax-rules ()
        ((_ (make size ref put!) unfold unfold-right unfold! unfold-right!
            reverse->list reverse-list-> ->vector vector-> make-generator write-elements)
         (begin
           (define (unfold f count seed) (unfold! f (make count) 0 count seed))
           (define (unfold-right f count seed) (unfold-right! f (make count) 0 count seed))
           (define (unfold! f v start end seed)
             (expect-range start end (size v))
             (unfold-into! put! f v start end 1 seed))
           (define (unfold-right! f v start end seed)
             (expect-range start end (size v))
             (unfold-into! put! f v (- end 1) (- start 1) -1 seed))
           (define-ranged (reverse->list v) (start end (size v))
             (do ((index start (+ index 1)) (elements '() (cons (ref v index) elements)))
                 ((>= index end) elements)))
           (define (reverse-list-> elements)
             (let ((v (make (expect-list elements))))
               (do ((rest elements (cdr rest)) (index (- (size v) 1) (- index 1))) ((null? rest) v)
                 (put! v index (car rest)))))
           (define-ranged (->vector v) (start end (size v))
             (do ((result (make-vector (- end start))) (index start (+ index 1))) ((>= index end) result)
               (vector-set! result (- index start) (ref v index))))
           (define-ranged (vector-> items) (start end (vector-length items))
             (do ((result (make (- end start))) (index start (+ index 1))) ((>= index end) result)
               (put! result (- index start) (vector-ref items index))))
           (define-ranged (make-generator v) (start end (size v))
             (let ((next start))
               (lambda ()
                 (cond ((>= next end) (eof-object))
                       (else (set! next (+ next 1)) (ref v (- next 1)))))))
           (define write-elements
             (case-lambda
               ((v) (write-elements v (current-output-port)))
               ((v port) (size v) (write v port))))))))

    (define (shortest size vectors) (apply min (map size vectors)))
    (define (elements-at ref vectors index) (map (lambda (v) (ref v index)) vectors))

    ;; Defines a procedure of `f`, further arguments and one or more vectors. In the body, `count` is their
    ;; least length, and (call index leading ...) calls `f` on the leading values and each one's element.
    (define-syntax define-across
      (syntax-rules ()
        ((_ (size ref) (name f argument ... v) (count call) body)
         (define name
           (case-lambda
             ((f argument ... v)
              (across (f call (size v) count) body
                      ((_ index) (f (ref v index)))
                      ((_ index state) (f state (ref v index)))))
             ((f argument ... v w)
              (across (f call (min (size v) (size w)) count) body
                      ((_ index) (f (ref v index) (ref w index)))
                      ((_ index state) (f state (ref v index) (ref w index)))))
             ((f argument ... v . more)
              (let ((vectors (cons v more)))
                (across (f call (shortest size vectors) count) body
                        ((_ index) (apply f (elements-at ref vectors index)))
                        ((_ index state) (apply f state (elements-at ref vectors index)))))))))))

    (define-syntax across
      (syntax-rules ()
        ((_ (f call least count) body . rules)
         (let ((count least))
           (expect-procedure f)
           (let-syntax ((call (syntax-rules () . rules))) body)))))

    ;;> (@vector-fold f seed v1 v2 ...)
    ;;> Goes through the @vectors from the left, calling `(f seed element ...)` for each next seed, and
    ;;> returns the last.
    ;;> (@vector-fold-right f seed v1 v2 ...)
    ;;> Goes through the @vectors from the right, calling `(f seed element ...)` for each next seed, and
    ;;> returns the last.
    ;;> (@vector-map f v1 v2 ...)
    ;;> Returns a new @vector of the results of `f` on the elements of the @vectors, as long as the shortest.
    ;;> (@vector-map! f v1 v2 ...)
    ;;> Replaces each element of `v1` by the result of `f` on the @vectors' elements at that index.
    ;;> (@vector-for-each f v1 v2 ...)
    ;;> Calls `f` on the elements of the @vectors, in order, until the shortest ends.
    ;;> (@vector-count test v1 v2 ...)
    ;;> Returns at how many indexes the elements of the @vectors pass `test`.
    ;;> (@vector-cumulate f seed v)
    ;;> Returns a new @vector of the running results of `(f result element)` over `v`, starting from `seed`.
    (define-syntax define-iteration
      (syntax-rules ()
        ((_ (make size ref put!) fold fold-right map map! for-each tally cumulate)
         (begin
           (define-across (size ref) (fold f seed v) (count call)
             (do ((i 0 (+ i 1)) (state seed (call i state))) ((>= i count) state)))
           (define-across (size ref) (fold-right f seed v) (count call)
             (do ((i (- count 1) (- i 1)) (state seed (call i state))) ((< i 0) state)))
           (define-across (size ref) (map f v) (count call)
             (do ((result (make count)) (i 0 (+ i 1))) ((>= i count) result)
               (put! result i (call i))))
           (define-across (size ref) (map! f v) (count call)
             (do ((i 0 (+ i 1))) ((>= i count))
               (put! v i (call i))))
           (define-across (size ref) (for-each f v) (count call)
             (do ((i 0 (+ i 1))) ((>= i count))
               (call i)))
           (define-across (size ref) (tally f v) (count call)
             (do ((i 0 (+ i 1)) (total 0 (if (call i) (+ total 1) total))) ((>= i count) total)))
           (define (cumulate f seed v)
             (expect-procedure f)
             (let ((result (make (size v))))
               (let loop ((i 0) (state seed))
                 (if (>= i (size v))
                     result
                     (let ((next (f state (ref v i))))
                       (put! result i next)
                       (loop (+ i 1) next))))))))))

    (define-syntax search
      (syntax-rules ()
        ((_ (i first step) continues? found?)
         (let loop ((i first))
           (and continues? (if found? i (loop (+ i step))))))))

    (define (after index) (if index (+ index 1) 0))

    ;;> (@vector-index test v1 v2 ...)
    ;;> Returns the first index at which the elements of the @vectors pass `test`, or #f.
    ;;> (@vector-index-right test v1 v2 ...)
    ;;> Returns the last index at which the elements of the @vectors pass `test`, or #f.
    ;;> (@vector-skip test v1 v2 ...)
    ;;> Returns the first index at which the elements of the @vectors fail `test`, or #f.
    ;;> (@vector-skip-right test v1 v2 ...)
    ;;> Returns the last index at which the elements of the @vectors fail `test`, or #f.
    ;;> (@vector-any test v1 v2 ...)
    ;;> Returns the first true result of `test` on the elements of the @vectors, or #f.
    ;;> (@vector-every test v1 v2 ...)
    ;;> Returns #f as soon as `test` does on the elements of the @vectors, and otherwise its last result, or
    ;;> #t if there were none.
    ;;> (@vector-take-while test v)
    ;;> Returns a new @vector of the elements of `v` before the first that fails `test`.
    ;;> (@vector-take-while-right test v)
    ;;> Returns a new @vector of the elements of `v` after the last that fails `test`.
    ;;> (@vector-drop-while test v)
    ;;> Returns a new @vector of `v` without the leading elements that pass `test`.
    ;;> (@vector-drop-while-right test v)
    ;;> Returns a new @vector of `v` without the trailing elements that pass `test`.
    ;;> (@vector-partition test v)
    ;;> Returns two values: a new @vector with the elements of `v` that pass `test` before the others, and how
    ;;> many passed.
    ;;> (@vector-filter test v)
    ;;> Returns a new @vector of the elements of `v` that pass `test`.
    ;;> (@vector-remove test v)
    ;;> Returns a new @vector of the elements of `v` that fail `test`.
    (define-syntax define-searching
      (syntax-rules ()
        ((_ (make size ref put!) index index-right skip skip-right any every
            take-while take-while-right drop-while drop-while-right partition filter remove)
         (begin
           (define-across (size ref) (index f v) (count call) (search (i 0 1) (< i count) (call i)))
           (define-across (size ref) (skip f v) (count call) (search (i 0 1) (< i count) (not (call i))))
           (define-across (size ref) (index-right f v) (count call) (search (i (- count 1) -1) (>= i 0) (call i)))
           (define-across (size ref) (skip-right f v) (count call)
             (search (i (- count 1) -1) (>= i 0) (not (call i))))
           (define-across (size ref) (any f v) (count call)
             (let loop ((i 0))
               (and (< i count) (or (call i) (loop (+ i 1))))))
           (define-across (size ref) (every f v) (count call)
             (let loop ((i 0) (last #t))
               (if (and last (< i count)) (loop (+ i 1) (call i)) last)))
           (define (take-while f v) (slice make size v 0 (or (skip f v) (size v))))
           (define (drop-while f v) (slice make size v (or (skip f v) (size v)) (size v)))
           (define (take-while-right f v) (slice make size v (after (skip-right f v)) (size v)))
           (define (drop-while-right f v) (slice make size v 0 (after (skip-right f v))))
           (define (partition f v)
             (expect-procedure f)
             (let* ((count (size v)) (result (make count)) (others (make count)))
               (let loop ((i 0) (kept 0))
                 (if (< i count)
                     (let ((x (ref v i)))
                       (cond ((f x) (put! result kept x) (loop (+ i 1) (+ kept 1)))
                             (else (put! others (- i kept) x) (loop (+ i 1) kept))))
                     (begin (move! size result kept others 0 (- count kept))
                            (values result kept))))))
           (define (filter f v)
             (let-values (((both kept) (partition f v))) (slice make size both 0 kept)))
           (define (remove f v)
             (let-values (((both kept) (partition f v))) (slice make size both kept (size both))))))))

    ;; The first index at which two vectors of one length differ, or #f.
    (define (first-difference size ref v w)
      (search (i 0 1) (< i (size v)) (not (= (ref v i) (ref w i)))))

    (define (number<? a b)
      (if (= (real-part a) (real-part b)) (< (imag-part a) (imag-part b)) (< (real-part a) (real-part b))))

    (define (precedes? size ref v w)
      (if (= (size v) (size w))
          (let ((i (first-difference size ref v w)))
            (and i (number<? (ref v i) (ref w i))))
          (< (size v) (size w))))

    ;; Adding zero makes the two zeros alike.
    (define (hash-elements size ref v)
      (do ((i 0 (+ i 1)) (hash (size v) (modulo (+ (* hash 31) (number-hash (+ (ref v i) 0))) 33554393)))
          ((>= i (size v)) hash)))

    ;;> (@vector-empty? v)
    ;;> Tells whether the @vector `v` has no elements.
    ;;> (@vector= v ...)
    ;;> Tells whether the @vectors have one length, and elements that are `=` at every index.
    ;;> @vector-comparator
    ;;> A comparator that hashes @vectors, and orders them by length and then element by element.
    (define-syntax define-comparing
      (syntax-rules ()
        ((_ (make size ref put!) is? empty? same? comparator)
         (begin
           (define (empty? v) (= (size v) 0))
           (define (same? . vectors)
             (for-each size vectors)
             (or (null? vectors)
                 (chain-holds? (lambda (v w) (and (= (size v) (size w)) (not (first-difference size ref v w))))
                               (car vectors)
                               (cdr vectors))))
           (define comparator
             (make-comparator is? same?
                              (lambda (v w) (precedes? size ref v w))
                              (lambda (v) (hash-elements size ref v))))))))))

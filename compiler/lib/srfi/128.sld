;; Comparators: a type test, an equality, an ordering and a hash in one object.
(define-library (srfi 128)
  (export comparator? comparator-ordered? comparator-hashable?
          make-comparator make-pair-comparator make-list-comparator make-vector-comparator
          make-eq-comparator make-eqv-comparator make-equal-comparator
          boolean-hash char-hash char-ci-hash string-hash string-ci-hash symbol-hash number-hash
          hash-bound hash-salt make-default-comparator default-hash comparator-register-default!
          comparator-type-test-predicate comparator-equality-predicate comparator-ordering-predicate
          comparator-hash-function comparator-test-type comparator-check-type comparator-hash
          =? <? >? <=? >=? comparator-if<=>)
  (import (scheme base) (scheme case-lambda) (only (scheme char) char-foldcase)
          (only (schwa primitives) %equal-hash %identity-hash)
          (only (schwa core checks) mismatch-as)
          (only (srfi 69) string-hash string-ci-hash)
          (schwa core containers checks)
          (schwa core containers comparators)
          (schwa core containers default-order))
  (begin
    ;;> (comparator-ordered? comparator)
    ;;> Tells whether `comparator` can say which of two objects is less, as a mapping needs.
    (define (comparator-ordered? comparator) (and (comparator-ordering comparator) #t))
    ;;> (comparator-hashable? comparator)
    ;;> Tells whether `comparator` has a hash function, as a hash table needs.
    (define (comparator-hashable? comparator) (and (comparator-hasher comparator) #t))

    (define (anything? object) #t)

    ;;> (make-comparator type-test equality ordering hash)
    ;;> Bundles four procedures into a comparator. `ordering` and `hash` may be #f; a `type-test` of #t
    ;;> accepts anything, and an `equality` of #t is derived from the ordering.
    (define (make-comparator type-test equality ordering hash)
      (let ((type-test (if (eq? type-test #t) anything? type-test))
            (equality (if (and ordering (eq? equality #t)) (equality-from ordering) equality)))
        (expect-procedures type-test equality)
        (when ordering (expect-procedure ordering))
        (when hash (expect-procedure hash))
        (new-comparator type-test equality ordering (and ordering (order-from equality ordering)) hash)))

    (define (equality-from less?) (lambda (a b) (not (or (less? a b) (less? b a)))))
    (define (order-from same? less?) (lambda (a b) (cond ((less? a b) -1) ((same? a b) 0) (else 1))))
    (define (ordering-from order) (and order (lambda (a b) (eq? (order a b) -1))))

    (define (comparator-with-order type-test equality order hash)
      (new-comparator type-test equality (ordering-from order) order hash))

    ;;> (make-pair-comparator first second)
    ;;> Returns a comparator of pairs that applies the comparator `first` to their cars, and in a tie `second`
    ;;> to their cdrs.
    (define (make-pair-comparator first second)
      (define (pair-of-both? object)
        (and (pair? object) (comparator-test-type first (car object))
             (comparator-test-type second (cdr object))))
      (define (same? a b) (and (=? first (car a) (car b)) (=? second (cdr a) (cdr b))))
      (define (order a b)
        (let ((by-cars (order-by first (car a) (car b))))
          (if (eq? by-cars 0) (order-by second (cdr a) (cdr b)) by-cars)))
      (define (hash pair)
        (mix-hashes (mix-hashes 0 (comparator-hash first (car pair))) (comparator-hash second (cdr pair))))
      (expect-comparator first)
      (expect-comparator second)
      (comparator-with-order pair-of-both? same?
                             (and (comparator-ordered? first) (comparator-ordered? second) order)
                             (and (comparator-hashable? first) (comparator-hashable? second) hash)))

    ;;> (make-list-comparator element type-test empty? head tail)
    ;;> Returns a comparator that orders list-like objects as a dictionary does, with the comparator
    ;;> `element`. It walks them with `empty?`, `head` and `tail`.
    (define (make-list-comparator element type-test empty? head tail)
      (define (sequence? object)
        (and (type-test object)
             (let loop ((rest object))
               (or (empty? rest) (and (comparator-test-type element (head rest)) (loop (tail rest)))))))
      (define (same? a b)
        (cond ((empty? a) (and (empty? b) #t))
              ((empty? b) #f)
              (else (and (=? element (head a) (head b)) (same? (tail a) (tail b))))))
      (define (order a b)
        (cond ((empty? a) (if (empty? b) 0 -1))
              ((empty? b) 1)
              (else (let ((by-heads (order-by element (head a) (head b))))
                      (if (eq? by-heads 0) (order (tail a) (tail b)) by-heads)))))
      (define (hash sequence)
        (do ((rest sequence (tail rest)) (code 1 (mix-hashes code (comparator-hash element (head rest)))))
            ((empty? rest) code)))
      (expect-procedures type-test empty? head tail)
      (sequence-comparator element sequence? same? order hash))

    ;;> (make-vector-comparator element type-test length ref)
    ;;> Returns a comparator that orders vector-like objects by their `length`, and then item by item with the
    ;;> comparator `element`. It reads them with `ref`.
    (define (make-vector-comparator element type-test length ref)
      (define (every-index? holds? sequence)
        (let ((end (length sequence)))
          (let loop ((index 0)) (or (>= index end) (and (holds? index) (loop (+ index 1)))))))
      (define (sequence? object)
        (and (type-test object)
             (every-index? (lambda (index) (comparator-test-type element (ref object index))) object)))
      (define (same? a b)
        (and (= (length a) (length b))
             (every-index? (lambda (index) (=? element (ref a index) (ref b index))) a)))
      (define (order a b)
        (let ((end (length a)))
          (let loop ((index 0) (so-far (default-order end (length b))))
            (if (and (eq? so-far 0) (< index end))
                (loop (+ index 1) (order-by element (ref a index) (ref b index)))
                so-far))))
      (define (hash sequence)
        (do ((index (- (length sequence) 1) (- index 1))
             (code 1 (mix-hashes code (comparator-hash element (ref sequence index)))))
            ((< index 0) code)))
      (expect-procedures type-test length ref)
      (sequence-comparator element sequence? same? order hash))

    (define (sequence-comparator element sequence? same? order hash)
      (comparator-with-order sequence? same?
                             (and (comparator-ordered? element) order)
                             (and (comparator-hashable? element) hash)))

    ;; The default order, with `tie-breaker` for objects that only `same?` tells apart.
    (define (finer-comparator same? hash tie-breaker)
      (define (order a b)
        (if (same? a b)
            0
            (let ((coarse (default-order a b)))
              (if (eq? coarse 0) (order-fixnums (tie-breaker a) (tie-breaker b)) coarse))))
      (comparator-with-order anything? same? order hash))

    (define (eq-hash object) (%identity-hash object))
    (define (eqv-hash object) (if (number? object) (%equal-hash object) (%identity-hash object)))
    (define (equal-hash object) (%equal-hash object))

    (define eq-comparator (finer-comparator eq? eq-hash eq-hash))
    (define eqv-comparator (finer-comparator eqv? eqv-hash eqv-hash))
    (define equal-comparator (finer-comparator equal? default-hash equal-hash))

    ;;> (make-eq-comparator)
    ;;> Returns a comparator that orders and hashes any objects, and whose equality is `eq?`.
    (define (make-eq-comparator) eq-comparator)
    ;;> (make-eqv-comparator)
    ;;> Returns a comparator that orders and hashes any objects, and whose equality is `eqv?`.
    (define (make-eqv-comparator) eqv-comparator)
    ;;> (make-equal-comparator)
    ;;> Returns a comparator that orders and hashes any objects, and whose equality is `equal?`.
    (define (make-equal-comparator) equal-comparator)

    (define (default=? a b) (eq? (default-order a b) 0))
    (define (default<? a b) (eq? (default-order a b) -1))
    (define default-comparator (new-comparator anything? default=? default<? default-order default-hash))

    ;;> (make-default-comparator)
    ;;> Returns a comparator that orders and hashes any objects, with numbers, strings and the like in their
    ;;> usual order.
    (define (make-default-comparator) default-comparator)

    ;;> (comparator-register-default! comparator)
    ;;> Makes default comparators use `comparator` for the objects of a type of your own that pass its type
    ;;> test.
    (define (comparator-register-default! comparator)
      ;; A default comparator that was registered with itself would never answer.
      (when (comparator-test-type comparator (if #f #f))
        (refuse "the comparator must be for a type of its own, not for all objects"))
      (register-comparator! comparator))

    ;;> (boolean-hash boolean)
    ;;> Returns a non-negative integer for `boolean`, to use as a comparator's hash.
    (define (boolean-hash boolean)
      (expect (boolean? boolean) "expected a boolean" boolean)
      (%equal-hash boolean))

    ;;> (char-hash char)
    ;;> Returns a non-negative integer that is the same for characters that are `char=?` to `char`.
    (define (char-hash char)
      (expect (char? char) "expected a character" char)
      (%equal-hash char))

    ;;> (char-ci-hash char)
    ;;> Returns a non-negative integer that is the same for `char` in upper and in lower case.
    (define (char-ci-hash char) (char-hash (char-foldcase char)))

    ;;> (symbol-hash symbol)
    ;;> Returns a non-negative integer for `symbol`, to use as a comparator's hash.
    (define (symbol-hash symbol)
      (expect (symbol? symbol) "expected a symbol" symbol)
      (%equal-hash symbol))

    ;;> (hash-bound)
    ;;> Gives a number above every result of the standard hash functions, for your own to stay under.
    (define-syntax hash-bound (syntax-rules () ((_) hash-limit)))
    ;;> (hash-salt)
    ;;> Gives a number for your own hash functions to mix in. It is the same in every run.
    (define-syntax hash-salt (syntax-rules () ((_) 1500450271)))

    (define (no-ordering a b) (refuse "the comparator has no ordering"))
    (define (no-hash object) (refuse "the comparator has no hash function"))
    (define (order-by comparator a b) ((or (comparator-order comparator) no-ordering) a b))

    ;;> (comparator-type-test-predicate comparator)
    ;;> Returns the predicate for the objects that `comparator` is meant for.
    (define (comparator-type-test-predicate comparator) (comparator-type-test comparator))
    ;;> (comparator-equality-predicate comparator)
    ;;> Returns the procedure with which `comparator` tells whether two objects are equal.
    (define (comparator-equality-predicate comparator) (comparator-equality comparator))
    ;;> (comparator-ordering-predicate comparator)
    ;;> Returns the less-than procedure of `comparator`, or one that raises an error if it has none.
    (define (comparator-ordering-predicate comparator) (or (comparator-ordering comparator) no-ordering))
    ;;> (comparator-hash-function comparator)
    ;;> Returns the hash function of `comparator`, or a procedure that raises an error if it has none.
    (define (comparator-hash-function comparator) (or (comparator-hasher comparator) no-hash))

    ;;> (comparator-test-type comparator object)
    ;;> Tells whether `object` is of the type that `comparator` is meant for.
    (define (comparator-test-type comparator object) ((comparator-type-test comparator) object))

    ;;> (comparator-check-type comparator object)
    ;;> Returns #t if `object` is of the type that `comparator` is meant for, and otherwise raises an error.
    (define (comparator-check-type comparator object)
      (unless (comparator-test-type comparator object)
        (refuse "the object fails the comparator's type test" object))
      #t)

    ;;> (comparator-hash comparator object)
    ;;> Returns the hash of `object` by the hash function of `comparator`.
    (define (comparator-hash comparator object) ((comparator-hash-function comparator) object))

    (define-syntax define-relation
      (syntax-rules ()
        ((_ (name comparator a b) test)
         (define name
           (case-lambda
             ((comparator a b) test)
             ((comparator first second . rest)
              (chain-holds? (lambda (a b) (name comparator a b)) first (cons second rest))))))))

    ;;> (=? comparator a b c ...)
    ;;> Tells whether each object equals the next, by `comparator`.
    (define-relation (=? comparator a b) ((comparator-equality comparator) a b))
    ;;> (<? comparator a b c ...)
    ;;> Tells whether each object is less than the next, by `comparator`.
    (define-relation (<? comparator a b) ((comparator-ordering-predicate comparator) a b))
    ;;> (>? comparator a b c ...)
    ;;> Tells whether each object is greater than the next, by `comparator`.
    (define-relation (>? comparator a b) ((comparator-ordering-predicate comparator) b a))
    ;;> (<=? comparator a b c ...)
    ;;> Tells whether each object is less than or equal to the next, by `comparator`.
    (define-relation (<=? comparator a b) (not (eq? (order-by comparator a b) 1)))
    ;;> (>=? comparator a b c ...)
    ;;> Tells whether each object is greater than or equal to the next, by `comparator`.
    (define-relation (>=? comparator a b) (not (eq? (order-by comparator a b) -1)))

    (define (checked-order comparator a b)
      (unless (comparator? comparator) (mismatch-as 'comparator-if<=> "expected a comparator" comparator))
      (order-by comparator a b))

    ;;> (comparator-if<=> [comparator] a b less same more)
    ;;> Compares `a` with `b`, by `comparator` or the default one, and evaluates just one of `less`, `same`
    ;;> and `more`.
    (define-syntax comparator-if<=>
      (syntax-rules ()
        ((_ a b less same more) (comparator-if<=> default-comparator a b less same more))
        ((_ comparator a b less same more)
         (case (checked-order comparator a b) ((-1) less) ((0) same) (else more)))))))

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
    ;; Whether the comparator has an ordering.
    (define (comparator-ordered? comparator) (and (comparator-ordering comparator) #t))
    ;; Whether the comparator has a hash function.
    (define (comparator-hashable? comparator) (and (comparator-hasher comparator) #t))

    (define (anything? object) #t)

    ;; A comparator of these procedures, where the ordering and the hash may be #f.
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

    ;; A comparator of pairs, by their cars and then their cdrs.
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

    ;; A comparator of list-like sequences, in lexicographic order.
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

    ;; A comparator of vector-like sequences, by length and then element by element.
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

    ;; A comparator of all objects whose equality is `eq?`.
    (define (make-eq-comparator) eq-comparator)
    ;; A comparator of all objects whose equality is `eqv?`.
    (define (make-eqv-comparator) eqv-comparator)
    ;; A comparator of all objects whose equality is `equal?`.
    (define (make-equal-comparator) equal-comparator)

    (define (default=? a b) (eq? (default-order a b) 0))
    (define (default<? a b) (eq? (default-order a b) -1))
    (define default-comparator (new-comparator anything? default=? default<? default-order default-hash))

    ;; A comparator that orders and hashes all objects.
    (define (make-default-comparator) default-comparator)

    ;; Has default comparators use this one for the objects that pass its type test.
    (define (comparator-register-default! comparator)
      ;; A default comparator that was registered with itself would never answer.
      (when (comparator-test-type comparator (if #f #f))
        (refuse "the comparator must be for a type of its own, not for all objects"))
      (register-comparator! comparator))

    ;; The hash of a boolean.
    (define (boolean-hash boolean)
      (expect (boolean? boolean) "expected a boolean" boolean)
      (%equal-hash boolean))

    ;; The hash of a character.
    (define (char-hash char)
      (expect (char? char) "expected a character" char)
      (%equal-hash char))

    ;; The hash of a character, whatever its case.
    (define (char-ci-hash char) (char-hash (char-foldcase char)))

    ;; The hash of a symbol.
    (define (symbol-hash symbol)
      (expect (symbol? symbol) "expected a symbol" symbol)
      (%equal-hash symbol))

    ;; A bound on the results of the standard hash functions.
    (define-syntax hash-bound (syntax-rules () ((_) hash-limit)))
    ;; A number for hash functions to mix in, which is the same in every run.
    (define-syntax hash-salt (syntax-rules () ((_) 1500450271)))

    (define (no-ordering a b) (refuse "the comparator has no ordering"))
    (define (no-hash object) (refuse "the comparator has no hash function"))
    (define (order-by comparator a b) ((or (comparator-order comparator) no-ordering) a b))

    ;; The comparator's type test.
    (define (comparator-type-test-predicate comparator) (comparator-type-test comparator))
    ;; The comparator's equality.
    (define (comparator-equality-predicate comparator) (comparator-equality comparator))
    ;; The comparator's ordering, or a procedure that raises an error.
    (define (comparator-ordering-predicate comparator) (or (comparator-ordering comparator) no-ordering))
    ;; The comparator's hash function, or a procedure that raises an error.
    (define (comparator-hash-function comparator) (or (comparator-hasher comparator) no-hash))

    ;; Whether the object passes the comparator's type test.
    (define (comparator-test-type comparator object) ((comparator-type-test comparator) object))

    ;; True, or an error if the object fails the comparator's type test.
    (define (comparator-check-type comparator object)
      (unless (comparator-test-type comparator object)
        (refuse "the object fails the comparator's type test" object))
      #t)

    ;; The object's hash, by the comparator's hash function.
    (define (comparator-hash comparator object) ((comparator-hash-function comparator) object))

    (define-syntax define-relation
      (syntax-rules ()
        ((_ (name comparator a b) test)
         (define name
           (case-lambda
             ((comparator a b) test)
             ((comparator first second . rest)
              (chain-holds? (lambda (a b) (name comparator a b)) first (cons second rest))))))))

    ;; Whether the objects are all equal, by the comparator.
    (define-relation (=? comparator a b) ((comparator-equality comparator) a b))
    ;; Whether the objects increase, by the comparator.
    (define-relation (<? comparator a b) ((comparator-ordering-predicate comparator) a b))
    ;; Whether the objects decrease, by the comparator.
    (define-relation (>? comparator a b) ((comparator-ordering-predicate comparator) b a))
    ;; Whether the objects never decrease, by the comparator.
    (define-relation (<=? comparator a b) (not (eq? (order-by comparator a b) 1)))
    ;; Whether the objects never increase, by the comparator.
    (define-relation (>=? comparator a b) (not (eq? (order-by comparator a b) -1)))

    (define (checked-order comparator a b)
      (unless (comparator? comparator) (mismatch-as 'comparator-if<=> "expected a comparator" comparator))
      (order-by comparator a b))

    ;; Evaluates one of three expressions, as the first object is less than, equal to or more than the second.
    (define-syntax comparator-if<=>
      (syntax-rules ()
        ((_ a b less same more) (comparator-if<=> default-comparator a b less same more))
        ((_ comparator a b less same more)
         (case (checked-order comparator a b) ((-1) less) ((0) same) (else more)))))))

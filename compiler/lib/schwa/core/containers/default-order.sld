;; The default comparator's total order over all values, and the hash that agrees with it.
(define-library (schwa core containers default-order)
  (export default-order order-fixnums default-hash number-hash mix-hashes hash-limit
          register-comparator! register-fallback!)
  (import (scheme base) (only (scheme complex) real-part imag-part)
          (only (schwa primitives)
                fixnum? flonum? %compnum? %fx+ %fx- %fx* %fx< %fx= %fxand %fxshl %fxshr %fxxor
                %string-compare %equal-hash %identity-hash %hash-of-string)
          (only (schwa core checks) circular?)
          (schwa core containers checks)
          (schwa core containers comparators))
  (begin
    (define-mutable registered '())
    (define (register-comparator! comparator) (set! registered (cons comparator registered)))

    ;; For a library's type, when an object of it is made. What the program registers comes first.
    (define (register-fallback! comparator)
      (unless (memq comparator registered)
        (set! registered (append registered (list comparator)))))

    (define (order-fixnums a b) (cond ((%fx< a b) -1) ((%fx= a b) 0) (else 1)))

    ;; The first order that is not 0.
    (define-syntax in-turn
      (syntax-rules ()
        ((_ order) order)
        ((_ order more ...) (let ((first order)) (if (eq? first 0) (in-turn more ...) first)))))

    (define (default-order a b)
      (if (and (fixnum? a) (fixnum? b)) (order-fixnums a b) (order-any a b)))

    (define (order-any a b)
      (cond ((eq? a b) 0)
            ((and (string? a) (string? b)) (order-strings a b))
            ((and (pair? a) (pair? b)) (order-pairs a b))
            (else (in-turn (order-fixnums (type-rank a) (type-rank b)) (order-alike a b)))))

    (define first-registered-rank 9)

    (define (type-rank object)
      (cond ((null? object) 0)
            ((pair? object) 1)
            ((boolean? object) 2)
            ((char? object) 3)
            ((string? object) 4)
            ((symbol? object) 5)
            ((number? object) 6)
            ((vector? object) 7)
            ((bytevector? object) 8)
            (else (%fx- (%fx+ first-registered-rank (length registered)) (length (registered-from object))))))

    ;; The registered comparators from the one that accepts the object.
    (define (registered-from object)
      (let loop ((rest registered))
        (if (or (null? rest) ((comparator-type-test (car rest)) object)) rest (loop (cdr rest)))))

    ;; For two objects of one rank.
    (define (order-alike a b)
      (cond ((symbol? a) (in-turn (order-strings (symbol->string a) (symbol->string b)) (order-by-age a b)))
            ((number? a) (order-numbers a b))
            ((char? a) (order-fixnums (char->integer a) (char->integer b)))
            ((boolean? a) (if a 1 -1))
            ((vector? a) (order-arrays a b vector-length vector-ref))
            ((bytevector? a) (order-arrays a b bytevector-length bytevector-u8-ref))
            (else (order-others a b (registered-from a)))))

    (define (order-others a b comparators)
      (cond ((null? comparators) (if (equal? a b) 0 (order-unequal a b comparators)))
            ((comparator-order (car comparators)) => (lambda (order) (order a b)))
            (((comparator-equality (car comparators)) a b) 0)
            (else (order-unequal a b comparators))))

    ;; Equal objects have one hash but different ages, so the hash has to come first.
    (define (order-unequal a b comparators)
      (in-turn (default-order (other-hash a comparators) (other-hash b comparators))
               (order-by-age a b)))

    (define (order-by-age a b) (order-fixnums (%identity-hash a) (%identity-hash b)))
    (define (order-strings a b) (order-fixnums (%string-compare a b) 0))

    (define (order-numbers a b)
      (if (or (%compnum? a) (%compnum? b))
          (in-turn (order-reals (real-part a) (real-part b)) (order-reals (imag-part a) (imag-part b)))
          (order-reals a b)))

    ;; NaN comes last, so that the order stays total.
    (define (order-reals a b)
      (cond ((< a b) -1)
            ((< b a) 1)
            (else (order-fixnums (if (= a a) 0 1) (if (= b b) 0 1)))))

    (define steps-before-cycle-check 10000)

    (define (order-pairs a b)
      (let loop ((a a) (b b) (steps 0))
        (when (and (%fx= steps steps-before-cycle-check) (circular? a) (circular? b))
          (refuse "cannot compare two circular lists"))
        (if (and (pair? a) (pair? b))
            (in-turn (default-order (car a) (car b)) (loop (cdr a) (cdr b) (%fx+ steps 1)))
            (default-order a b))))

    (define (order-arrays a b length ref)
      (in-turn (order-fixnums (length a) (length b))
               (let loop ((index 0))
                 (if (= index (length a))
                     0
                     (in-turn (default-order (ref a index) (ref b index)) (loop (+ index 1)))))))

    (define hash-limit #x100000000)
    (define (low-bits code) (%fxand code (%fx- hash-limit 1)))

    (define (mix-hashes state code)
      (let ((sum (low-bits (%fx+ (%fx* state 8191) (if (fixnum? code) (low-bits code) (%equal-hash code))))))
        (%fxxor sum (%fxshr sum 15))))

    ;;> (number-hash number)
    ;;> Returns a non-negative integer that is the same for numbers that are `=`, whether exact or not.
    (define (number-hash number)
      (cond ((fixnum? number) (low-bits (%fxxor number (%fxshr number 31))))
            ((%compnum? number)
             (if (zero? (imag-part number))
                 (number-hash (real-part number))
                 (mix-hashes (number-hash (real-part number)) (number-hash (imag-part number)))))
            ((flonum? number)
             (let ((whole (and (integer? number) (< -1e15 number 1e15) (exact number))))
               (if (fixnum? whole) (number-hash whole) (%equal-hash number))))
            (else
             (expect-number number)
             (%equal-hash (if (= (inexact number) number) (inexact number) number)))))

    ;;> (default-hash object)
    ;;> Returns a non-negative integer that is the same for any objects that the default comparator finds
    ;;> equal.
    (define (default-hash object)
      (cond ((fixnum? object) (number-hash object))
            ((string? object) (%hash-of-string object))
            ((or (pair? object) (vector? object)) (tally-hash (add-parts (make-tally 0 hashed-parts) object)))
            ((number? object) (number-hash object))
            ((or (null? registered) (%fx< (type-rank object) first-registered-rank)) (%equal-hash object))
            (else (other-hash object (registered-from object)))))

    ;; An object's hash must not change when the first type is registered.
    (define (other-hash object comparators)
      (cond ((null? comparators) (%equal-hash object))
            ((comparator-hasher (car comparators)) => (lambda (hash) (hash object)))
            (else 0)))

    ;; A tally is one fixnum: the hash so far, and how many more parts to look at, which ends cycles.
    (define hashed-parts 1023)
    (define (make-tally hash parts) (%fx+ (%fxshl hash 10) parts))
    (define (tally-hash tally) (%fxshr tally 10))
    (define (tally-parts tally) (%fxand tally hashed-parts))

    (define (add-code tally code)
      (make-tally (mix-hashes (tally-hash tally) code) (%fx- (tally-parts tally) 1)))

    (define (add-parts tally object)
      (cond ((%fx= (tally-parts tally) 0) tally)
            ((pair? object) (add-parts (add-parts (add-code tally 1) (car object)) (cdr object)))
            ((vector? object)
             (do ((index 0 (+ index 1))
                  (tally (add-code tally (vector-length object)) (add-parts tally (vector-ref object index))))
                 ((or (= index (vector-length object)) (%fx= (tally-parts tally) 0)) tally)))
            (else (add-code tally (default-hash object)))))))

;; SRFI 128.
(import (scheme base) (scheme comparator) (scheme sort) (scheme set) (only (srfi 4) u16vector) (check))

(define default (make-default-comparator))
(define numbers (make-comparator real? = < number-hash))
(define (ring . items) (set-cdr! (list-tail items (- (length items) 1)) items) items)

;; No type is registered yet. Making a set registers one, which must not change other hashes.
(define-record-type token (make-token) token?)
(check (let* ((objects (list (make-token) car (u16vector 1) (eof-object)))
              (before (map default-hash objects)))
         (set default)
         (equal? (map default-hash objects) before))
       #t)

;; Objects that are equal but not the same fall in one place in the order, whenever they were made.
(define (consistent? comparator make)
  (let* ((early (map make '(1 2 3))) (late (map make '(1 2 3))))
    (define (orders as bs) (map (lambda (a) (map (lambda (b) (<? comparator a b)) bs)) as))
    (let* ((among-early (orders early early)) (across (orders early late)))
      (equal? among-early across))))
(check (list (consistent? default (lambda (n) (set default n)))
             (consistent? (make-equal-comparator) u16vector))
       '(#t #t))

(define ascending
  (list '() '(1) '(1 2) '(1 . 2) '(2) #f #t #\a #\b "" "a" "ab" 'a 'b
        -inf.0 -1 1/2 1-i 1 1+i (expt 2 70) +nan.0 #() #(2) #(1 1) #u8(2) #u8(1 1)))
(check (apply <? default ascending) #t)
(check (list-sort (comparator-ordering-predicate default) (reverse ascending)) ascending)
(check (list (=? default 1 1.0) (=? default '(1 #(2)) '(1.0 #(2.0))) (=? default +nan.0 +nan.0)) '(#t #t #t))
(check (list (<=? default 1 1 2) (>=? default 2 2 3) (>? default 3 2 1)) '(#t #f #t))
(check (map (lambda (n) (comparator-if<=> n 2 'less 'same 'more)) '(1 2 3)) '(less same more))
(check (not (eq? (<? default car cdr) (<? default cdr car))) #t)
(check-error (=? default (ring 1) (ring 1 1)))

(define (same-hash? a b) (= (default-hash a) (default-hash b)))
(check (map same-hash?
            (list 1 0 1/2 (expt 2 70) (expt 2 47) -5 2 '(1 #(2 "a")))
            (list 1.0 -0.0 0.5 (expt 2.0 70) (expt 2.0 47) -5.0 2.0+0.0i '(1.0 #(2.0 "a"))))
       (make-list 8 #t))
(check (same-hash? (expt 2 70) (+ (expt 2 70) 1)) #f)
(check (same-hash? '(1 2) '(2 1)) #f)
(check (< -1 (default-hash (ring 1 2)) (hash-bound)) #t)
(check (map default-hash '(#t #\a "a" a -7))
       (list (boolean-hash #t) (char-hash #\a) (string-hash "a") (symbol-hash 'a) (number-hash -7)))

;; The finer equalities order what the default comparator finds equal.
(define (ordered-apart? comparator a b) (not (eq? (<? comparator a b) (<? comparator b a))))
(check (ordered-apart? (make-eqv-comparator) 1 1.0) #t)
(check (ordered-apart? (make-equal-comparator) '(1) '(1.0)) #t)
(check (ordered-apart? (make-eq-comparator) (list 1) (list 1)) #t)

(define pairs (make-pair-comparator numbers default))
(define lists (make-list-comparator numbers list? null? car cdr))
(define vectors (make-vector-comparator numbers vector? vector-length vector-ref))
(check (list (<? pairs '(1 . b) '(2 . a) '(2 . b)) (comparator-test-type pairs '(a . 1))) '(#t #f))
(check (list (<? lists '() '(1 2) '(2)) (=? lists '(1) '(1.0)) (comparator-test-type lists '(a))) '(#t #t #f))
(check (list (<? vectors #(2) #(1 2) #(1 3)) (=? vectors #(1) #(1 1))) '(#t #f))
(check (comparator-hash lists '(1 2)) (comparator-hash lists '(1.0 2.0)))

(define bare (make-comparator symbol? eq? #f #f))
(check (list (comparator-ordered? bare) (comparator-hashable? (make-pair-comparator bare numbers))) '(#f #f))
(check-error (<? bare 'a 'b))
(check-error (comparator-hash bare 'a))
(check-error (comparator-check-type bare 1))

(define-record-type point (point* x) point? (x point-x))
(comparator-register-default!
 (make-comparator point? (lambda (a b) (= (point-x a) (point-x b)))
                  (lambda (a b) (< (point-x a) (point-x b))) point-x))
(check (list (=? default (point* 1) (point* 1)) (>? default (list (point* 2)) (list (point* 1)))) '(#t #t))
(check (same-hash? (list (point* 3)) (list (point* 3))) #t)
(check-error (comparator-register-default! default))

(check-report)

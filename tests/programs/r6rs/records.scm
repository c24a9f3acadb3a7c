(import (rnrs) (only (scheme base) error-object-message) (check))

(define-syntax check-message
  (syntax-rules ()
    ((_ form message) (check (guard (e (#t (error-object-message e))) form) message))))

(define-record-type shape (fields name))
(define-record-type box (parent shape) (fields (mutable width) height))
(define-record-type (cube new-cube is-cube?) (parent box) (fields (immutable depth depth-of)))
(define-record-type disc
  (parent shape)
  (fields radius)
  (protocol (lambda (new) (lambda (r) ((new 'disc) (abs r))))))
(define-record-type ring
  (parent disc)
  (fields hole)
  (protocol (lambda (new) (lambda sizes ((new (car sizes)) (cadr sizes))))))
(define-record-type washer (parent ring) (fields metal))

(define all (list (make-shape 's) (make-box 'b 1 2) (new-cube 'c 1 2 3) (make-disc -1) (make-ring -5 2) 'x))
(check (map shape? all) '(#t #t #t #t #t #f))
(check (map box? all) '(#f #t #t #f #f #f))
(check (map is-cube? all) '(#f #f #t #f #f #f))
(check (map ring? all) '(#f #f #f #f #t #f))
(check (map shape-name (filter shape? all)) '(s b c disc disc))
(check (let ((w (make-washer -5 2 'tin))) (list (disc-radius w) (ring-hole w) (washer-metal w))) '(5 2 tin))
(check-message (box-width (car all)) "box-width: expected a record of type box")
(check (call-with-string-output-port (lambda (port) (write (caddr all) port)))
       "#<cube name: c width: 1 height: 2 depth: 3>")

;; What is inferred of a parent's field must allow for its subtypes and for the procedural layer.
(define (wider box) (+ (box-width box) 1))
(check (map wider (list (make-box 'b 1 2) (new-cube 'c 1.5 2 3))) '(2 2.5))
(check (let ((b (make-box 'b 1 2)))
         ((record-mutator (record-type-descriptor box) 0) b 1/2)
         (wider b))
       3/2)

;; A parent's protocol gets the whole record.
(define-record-type counted (protocol (lambda (new) (lambda () (let ((r (new))) (set! latest r) r)))))
(define-record-type child (parent counted) (fields x) (protocol (lambda (new) (lambda (x) ((new) x)))))
(define latest #f)
(check (let ((c (make-child 1))) (eq? c latest)) #t)

(define (local-family)
  (define-record-type a (parent shape) (fields x))
  (define-record-type b (parent a) (fields y))
  (list (make-b 'n 1 2) a? b-y (record-type-descriptor b)))
(let ((one (local-family)) (other (local-family)))
  (check (list ((cadr one) (car one)) ((cadr other) (car one)) (shape? (car one))) '(#t #f #t))
  (check ((caddr one) (car one)) 2)
  (check-error ((caddr other) (car one)))
  (check (eq? (record-rtd (car one)) (cadddr one)) #t)
  (check (record-type-field-names (record-type-parent (cadddr one))) '#(x))
  (check ((record-accessor (cadddr one) 0) (car one)) 2))

(define (fixed-type)
  (define-record-type point (fields x) (nongenerative point-of-this-test))
  (cons (make-point 1) point?))
(check ((cdr (fixed-type)) (car (fixed-type))) #t)

;; The two layers and the two reports extend one another.
(define-record-type <plain> (make-plain value) plain? (value plain-value))
(define-record-type fancy (parent <plain>) (fields (mutable trim)))
(check (let ((f (make-fancy 1 2)))
         (fancy-trim-set! f 3)
         (list (plain? f) (plain-value f) (fancy-trim f) (fancy? (make-plain 1))))
       '(#t 1 3 #f))
(check (record-type-field-names (record-rtd (make-plain 1))) '#(value))

(define star (make-record-type-descriptor 'star (record-type-descriptor disc) #f #t #f '#((mutable points))))
(define make-star
  (record-constructor
   (make-record-constructor-descriptor star (record-constructor-descriptor disc)
                                       (lambda (new) (lambda (n) ((new -7) n))))))
(check (let ((s (make-star 5))) (list (disc-radius s) ((record-accessor star 0) s) (eq? (record-rtd s) star)))
       '(7 5 #t))
(check (map (record-predicate star) (list (make-star 5) (make-ring 1 2) (make-disc 1))) '(#t #f #f))
(check-message (make-record-type-descriptor 'more star #f #f #f '#())
               "make-record-type-descriptor: the parent is sealed")
(check-message (record-mutator (record-type-descriptor box) 1) "record-mutator: the field is immutable")

(define (by-uid fields) (make-record-type-descriptor 'u #f 'uid-of-this-test #f #f fields))
(check (eq? (by-uid '#((mutable a))) (by-uid '#((mutable a)))) #t)
(check-error (by-uid '#((mutable b))))

(define-record-type secret (opaque #t))
(define-record-type deeper (parent secret))
(check (map record? (list (make-deeper) (current-output-port) (make-eq-hashtable) star (car all) 1))
       '(#f #f #f #f #t #f))

(define-syntax with-own-type
  (syntax-rules ()
    ((_ value) (let () (define-record-type shape (fields name)) (shape-name (make-shape value))))))
(check (with-own-type (shape-name (car all))) 's)

(check-report)

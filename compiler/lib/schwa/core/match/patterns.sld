;; Turns a `match` pattern into tests.
;;
;; In (match-one value pattern place success failure bound), `value` is a variable; `place` is #f or
;; (getter (setter operand ...)); `failure` is a call, cheap to copy; `bound` lists the pattern variables
;; so far; and `success` is a macro use, which gets the longer list as a last operand and appears once.
;; So the code is linear in the pattern, and the optimizer turns each failure procedure into a jump.
(define-library (schwa core match patterns)
  (export match-one finish let-label)
  (import (scheme base) (only (schwa keywords) %record-procedure)
          (only (schwa core checks) circular?) (schwa core match variables))
  (begin
    (define-syntax finish
      (syntax-rules ()
        ((_ expression bound) expression)))

    ;; Binds a procedure without naming it, so that a backtrace shows the user's procedure around it.
    (define-syntax let-label
      (syntax-rules ()
        ((_ ((name . formals) expression) body) ((lambda (name) body) (lambda formals expression)))))

    (define-syntax match-one
      (syntax-rules dots (_ quote quasiquote %quasi and or not ? = $ struct @ object get! set! ***)
        ((one v _ place (k dots) failure bound) (k dots bound))
        ((one v () place (k dots) failure bound) (if (null? v) (k dots bound) failure))
        ((one v (quote datum) place (k dots) failure bound) (if (equal? 'datum v) (k dots bound) failure))
        ((one v (quasiquote p) . state) (unquasi () p (match-last v state)))
        ((one v (%quasi depth p) . state) (unquasi depth p (match-last v state)))
        ((one v (and) . state) (match-one v _ . state))
        ((one v (and p q dots) place success failure bound)
         (match-one v p place (match-one v (and q dots) place success failure) failure bound))
        ((one v (or) place success failure bound) failure)
        ((one v (or p) . state) (match-one v p . state))
        ((one v (or p dots) place success failure bound)
         (new-variables (p dots) bound () (match-either v (p dots) place success failure bound)))
        ((one v (not) . state) (syntax-error "match: `not` needs a pattern"))
        ((one v (not p dots) place (k dots) failure bound)
         (let-label ((none) (k dots bound))
           (first-match v (p dots) place failure (none) bound)))
        ((one v (? predicate p dots) place success failure bound)
         (if (predicate v) (match-one v (and p dots) place success failure bound) failure))
        ((one v (= procedure p) place . state) (let ((part (procedure v))) (match-one part p #f . state)))
        ((one v ($ type p dots) place success failure bound)
         (if ((%record-procedure type) v) (match-positions v type () (p dots) success failure bound) failure))
        ((one v (struct type p dots) . state) (match-one v ($ type p dots) . state))
        ((one v (@ type (field p) dots) place success failure bound)
         (if ((%record-procedure type) v)
             (match-fields v type ((field p) dots) success failure bound)
             failure))
        ((one v (object type (field1 p) (field2 q) dots) . state)
         (match-one v (@ type (field1 p) (field2 q) dots) . state))
        ((one v (get! name) (getter setter) (k dots) failure bound)
         (let ((name (lambda () getter))) (k dots (name . bound))))
        ((one v (set! name) (getter (setter dots)) (k dots) failure bound)
         (let ((name (lambda (new) (setter dots new)))) (k dots (name . bound))))
        ((one v (get! name) . state) (syntax-error "match: there is no variable or field to read for" name))
        ((one v (set! name) . state) (syntax-error "match: there is no variable or field to set for" name))
        ((one v (p *** q) place success failure bound)
         (new-variables (p) bound () (match-tree v p q success failure bound)))
        ((one v (p *** . rest) . state)
         (syntax-error "match: `***` needs one pattern on each side in" (p *** . rest)))
        ((one v (p . rest) place . state)
         (if-repetition rest (match-repeated v p state) (as-tail rest rest (match-pair v p state))))
        ((one v #(p dots) place success failure bound)
         (if (vector? v) (match-elements v 0 (p dots) success failure bound) failure))
        ((one v atom place (k dots) failure bound)
         (if-repetition (atom)
                        (misplaced-repetition)
                        (if-new-variable atom bound
                                         (let ((atom v)) (k dots (atom . bound)))
                                         (if (equal? atom v) (k dots bound) failure))))))

    (define-syntax match-last
      (syntax-rules ()
        ((_ v state p) (match-one v p . state))))

    (define-syntax misplaced-repetition
      (syntax-rules ()
        ((_ . counts) (syntax-error "match: an ellipsis must follow a pattern"))))

    (define-syntax match-pair
      (syntax-rules ()
        ((_ v p (success failure bound) rest)
         (if (pair? v)
             (let ((head (car v)) (tail (cdr v)))
               (match-one head p ((car v) (set-car! v))
                          (match-one tail rest ((cdr v) (set-cdr! v)) success failure)
                          failure bound))
             failure))))

    ;; A variable that the matching alternative lacks is #f.
    (define-syntax match-either
      (syntax-rules ()
        ((_ v patterns place (k ...) failure bound ((variable temporary) ...))
         (let-label ((matched variable ...) (k ... (variable ... . bound)))
           (let ((variable #f) ...)
             (first-match v patterns place (matched variable ...) failure bound))))))

    (define-syntax first-match
      (syntax-rules ()
        ((_ v (p) place call failure bound) (match-one v p place (finish call) failure bound))
        ((_ v (p . others) place call failure bound)
         (let-label ((next) (first-match v others place call failure bound))
           (match-one v p place (finish call) (next) bound)))))

    ;; A position is a list with an element for each earlier field.
    (define-syntax match-positions
      (syntax-rules ()
        ((_ v type position () (k ...) failure bound) (k ... bound))
        ((_ v type position (p . others) success failure bound)
         (match-fields v type ((position p))
                       (match-positions v type (1 . position) others success failure) failure bound))))

    (define-syntax match-fields
      (syntax-rules ()
        ((_ v type () (k ...) failure bound) (k ... bound))
        ((_ v type ((field p) . others) success failure bound)
         (let ((part ((%record-procedure type field) v)))
           (match-one part p (((%record-procedure type field) v) ((%record-procedure type field set!) v))
                      (match-fields v type others success failure) failure bound)))))

    ;; From a repetition on, the elements of a vector are matched as a list.
    (define-syntax match-elements
      (syntax-rules ()
        ((_ v index () (k ...) failure bound) (if (= (vector-length v) index) (k ... bound) failure))
        ((_ v index (p . others) success failure bound)
         (if-repetition others
                        (match-last-elements v index p (success failure bound))
                        (if (< index (vector-length v))
                            (let ((part (vector-ref v index)) (next (+ index 1)))
                              (match-one part p ((vector-ref v index) (vector-set! v index))
                                         (match-elements v next others success failure) failure bound))
                            failure)))))

    (define-syntax match-last-elements
      (syntax-rules ()
        ((_ v index p state least most tail)
         (let ((elements (vector->list v index))) (match-repeated elements p state least most tail)))))

    ;; The repetition takes all the elements that the patterns after it do not need.
    (define-syntax match-repeated
      (syntax-rules ()
        ((_ v p (success failure bound) least most tail)
         (let ((count (- (pair-count v) (pairs-needed tail))))
           (if (and (>= count least) (or (not most) (<= count most)))
               (match-run v count p tail success failure bound)
               failure)))))

    ;; The pairs in a chain, or -1 if it is circular.
    (define (pair-count chain)
      (let loop ((rest chain) (count 0))
        (cond ((not (pair? rest)) count)
              ((and (= count 100000) (circular? rest)) -1)
              (else (loop (cdr rest) (+ count 1))))))

    (define-syntax pairs-needed
      (syntax-rules (quote quasiquote %quasi and or not ? = $ @ get! set!)
        ((_ (quote (first . rest))) (+ 1 (pairs-needed 'rest)))
        ((_ (quote datum)) 0)
        ((_ (quasiquote p)) (unquasi () p (pairs-needed)))
        ((_ (%quasi depth p)) (unquasi depth p (pairs-needed)))
        ((_ (and . operands)) 0)
        ((_ (or . operands)) 0)
        ((_ (not . operands)) 0)
        ((_ (? . operands)) 0)
        ((_ (= . operands)) 0)
        ((_ ($ . operands)) 0)
        ((_ (@ . operands)) 0)
        ((_ (get! name)) 0)
        ((_ (set! name)) 0)
        ((_ (p . rest)) (if-repetition rest (second-repetition) (+ 1 (pairs-needed rest))))
        ((_ other) 0)))

    (define-syntax second-repetition
      (syntax-rules ()
        ((_ . counts) (syntax-error "match: a list in a pattern can have only one ellipsis"))))

    ;; A repeated name stands for the whole run, so that a second use compares whole runs.
    (define-syntax match-run
      (syntax-rules (_)
        ((run v count _ tail success failure bound)
         (let ((rest (list-tail v count))) (match-one rest tail #f success failure bound)))
        ((run v count (p . q) . state) (match-each v count (p . q) . state))
        ((run v count #(p ...) . state) (match-each v count #(p ...) . state))
        ((run v count atom . state)
         (if-new-variable atom () (match-whole-run v count atom . state) (match-each v count atom . state)))))

    (define-syntax match-whole-run
      (syntax-rules ()
        ((_ v count name () success failure bound)
         (if (null? (list-tail v count)) (match-one v name #f success failure bound) failure))
        ((_ v count name tail success failure bound)
         (let ((run (first-elements v count)) (rest (list-tail v count)))
           (match-one run name #f (match-one rest tail #f success failure) failure bound)))))

    (define (first-elements chain count)
      (if (= count 0) '() (cons (car chain) (first-elements (cdr chain) (- count 1)))))

    (define-syntax match-each
      (syntax-rules ()
        ((_ v count p tail success failure bound)
         (new-variables (p) bound () (collect-each v count p tail success failure bound)))))

    (define-syntax collect-each
      (syntax-rules ()
        ((_ v count p tail success failure bound ((variable collected) ...))
         (let loop ((rest v) (left count) (collected '()) ...)
           (if (> left 0)
               (let ((head (car rest)))
                 (match-one head p ((car rest) (set-car! rest))
                            (finish (loop (cdr rest) (- left 1) (cons variable collected) ...))
                            failure bound))
               (let ((variable (reverse collected)) ...)
                 (match-one rest tail #f success failure (variable ... . bound))))))))

    ;; Searches depth first for `q`, through the lists whose heads match `p`.
    (define-syntax match-tree
      (syntax-rules ()
        ((_ v p q success failure bound ((variable path) ...))
         (let search ((node v) (give-up (lambda () failure)) (path '()) ...)
           (let ((descend
                  (lambda ()
                    (if (and (pair? node) (list? node))
                        (let ((head (car node)))
                          (match-one head p ((car node) (set-car! node))
                                     (finish (let next ((children (cdr node)))
                                               (if (pair? children)
                                                   (search (car children)
                                                           (lambda () (next (cdr children)))
                                                           (cons variable path) ...)
                                                   (give-up))))
                                     (give-up) bound))
                        (give-up)))))
             (match-one node q #f (bind-paths ((variable path) ...) success) (descend) bound))))))

    (define-syntax bind-paths
      (syntax-rules ()
        ((_ ((variable path) ...) (k ...) bound)
         (let ((variable (reverse path)) ...) (k ... (variable ... . bound))))))))

;; Local Variables:
;; eval: (put 'let-label 'scheme-indent-function 1)
;; End:

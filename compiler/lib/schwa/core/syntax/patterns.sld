;; What `syntax-case` and `syntax` expand into. The compiler's `expand/syntax_data.rs` writes their
;; patterns and templates as data, in which pairs and the empty list stand for themselves:
;;
;;   a fixnum                              a pattern variable, or a slot of a template
;;   #t                                    the pattern `_`
;;   #(identifier name wrap place facts)   a literal, or an identifier to insert
;;   #(constant object), #(vector list)
;;   #(repeat pattern first end count rest) a pattern's list from an ellipsis on: the variables in the
;;                                         repeated part, and how many elements `rest` needs
;;   #(repeat template slots)              an element of a template, with the slots that it steps
(define-library (schwa core syntax patterns)
  (export match-pattern fill-template refuse-form with-syntax syntax-rules-procedure
          identifier-syntax-procedure)
  (import (schwa keywords) (schwa primitives) (schwa core checks) (schwa core constants)
          (schwa core errors) (schwa core syntax objects) (scheme base))
  (begin
    (define (kind node) (vector-ref node 0))

    (define (node->identifier node)
      (make-identifier (vector-ref node 1) (vector-ref node 2) (vector-ref node 3) (vector-ref node 4)))

    ;; A vector of what the pattern's variables match, or #f.
    (define (match-pattern input pattern count)
      (let ((matches (make-vector count '())))
        (and (match? input pattern matches) matches)))

    (define (match? input pattern matches)
      (cond ((pair? pattern)
             (and (pair? input)
                  (match? (car input) (car pattern) matches)
                  (match? (cdr input) (cdr pattern) matches)))
            ((fixnum? pattern) (vector-set! matches pattern input) #t)
            ((null? pattern) (null? input))
            ((eq? pattern #t) #t)
            (else
             (case (kind pattern)
               ((identifier) (and (wrapped? input) (same-binding? input (node->identifier pattern))))
               ((constant) (equal? input (vector-ref pattern 1)))
               ((vector) (and (vector? input) (match? (vector->list input) (vector-ref pattern 1) matches)))
               (else (match-repeat? input pattern matches))))))

    (define (count-pairs list)
      (do ((rest list (cdr rest)) (count 0 (%fx+ count 1))) ((not (pair? rest)) count)))

    (define (match-repeat? input pattern matches)
      (let ((each (vector-ref pattern 1))
            (first (vector-ref pattern 2))
            (end (vector-ref pattern 3))
            (rest (vector-ref pattern 5)))
        (cond ((and (fixnum? each) (null? rest)) (and (list? input) (match? input each matches)))
              ((circular? input) #f)
              (else
               (let next ((input input) (left (- (count-pairs input) (vector-ref pattern 4))) (rounds '()))
                 (if (> left 0)
                     (and (match? (car input) each matches)
                          (next (cdr input)
                                (- left 1)
                                (cons (%subvector matches first end) rounds)))
                     (and (match? input rest matches)
                          (gather! rounds first end matches))))))))

    ;; Each round holds what the variables from `first` on matched in one element, the last one first.
    (define (gather! rounds first end matches)
      (do ((variable first (+ variable 1))) ((= variable end) #t)
        (do ((rounds rounds (cdr rounds))
             (matched '() (cons (vector-ref (car rounds) (- variable first)) matched)))
            ((null? rounds) (vector-set! matches variable matched)))))

    (define (complain text form)
      (with-violation text form #f
                      (lambda () (raise-as 'syntax phrasing/detail #f text (list (syntax->datum form))))))

    (define (refuse-form form)
      (let ((head (if (pair? form) (car form) form)))
        (complain (if (wrapped? head)
                      (string-append (symbol->string (identifier-name head))
                                     ": this does not match any pattern")
                      "this does not match any pattern")
                  form)))

    ;; Each source is a vector's position among the others, and an index into it.
    (define (fill-template template sources . vectors)
      (let ((slots (make-vector (vector-length sources) #f)))
        (do ((slot 0 (+ slot 1))) ((= slot (vector-length slots)) (fill template slots))
          (let ((source (vector-ref sources slot)))
            (vector-set! slots slot (vector-ref (list-ref vectors (car source)) (cdr source)))))))

    (define (fill template slots)
      (cond ((fixnum? template) (vector-ref slots template))
            ((null? template) '())
            ((pair? template) (fill-onto (car template) slots (fill-rest (cdr template) slots)))
            (else
             (case (kind template)
               ((identifier) (node->identifier template))
               ((constant) (vector-ref template 1))
               (else (list->vector (fill (vector-ref template 1) slots)))))))

    (define (repeat? template) (and (vector? template) (eq? (kind template) 'repeat)))

    ;; A final `variable ...` is shared, so that a macro which recurs down its operands makes little.
    (define (fill-rest template slots)
      (if (and (pair? template)
               (null? (cdr template))
               (repeat? (car template))
               (fixnum? (vector-ref (car template) 1)))
          (repeated-list (vector-ref slots (vector-ref (car template) 1)))
          (fill template slots)))

    (define (repeated-list object)
      (if (list? object) object (complain "`#,@` needs a list to splice" object)))

    (define (fill-onto element slots rest)
      (if (repeat? element)
          (let* ((stepped (vector-ref element 2))
                 (lists (map (lambda (slot) (repeated-list (vector-ref slots slot))) stepped))
                 (filled (fill-rounds (vector-ref element 1) stepped lists slots rest)))
            (set-slots! slots stepped lists)
            filled)
          (cons (fill element slots) rest)))

    (define (set-slots! slots stepped objects)
      (unless (null? stepped)
        (vector-set! slots (car stepped) (car objects))
        (set-slots! slots (cdr stepped) (cdr objects))))

    (define (fill-rounds element stepped lists slots rest)
      (let ((count (length (car lists))))
        (for-each (lambda (other)
                    (unless (= (length other) count)
                      (complain "a template repeats parts together, but their lengths differ" lists)))
                  (cdr lists)))
      (do ((lists (map reverse lists) (map cdr lists))
           (rest rest (begin (set-slots! slots stepped (map car lists))
                             (fill-onto element slots rest))))
          ((null? (car lists)) rest)))

    ;;> (with-syntax ((pattern expression) ...) body ...)
    ;;> Runs `body` with the variables of each `pattern` bound, for `syntax` templates, to the parts of the
    ;;> value of `expression`.
    (define-syntax with-syntax
      (syntax-rules ()
        ((_ ((pattern value) ...) body1 body2 ...)
         (let ((all (list value ...)))
           (syntax-case all ()
             ((pattern ...) (let () body1 body2 ...))
             (_ (complain "with-syntax: a value does not match its pattern" all)))))))

    (define-syntax syntax-rules-procedure
      (syntax-rules ()
        ((_ (literal ...) ((keyword . pattern) template) ...)
         (lambda (form) (syntax-case form (literal ...) ((_ . pattern) #'template) ...)))))

    (define-syntax identifier-syntax-procedure
      (syntax-rules (set!)
        ((_ template)
         (lambda (form)
           (syntax-case form ()
             ((_ . operands) #'(template . operands))
             (_ #'template))))
        ((_ (name value) ((set! target pattern) assignment))
         (make-variable-transformer
          (lambda (form)
            (syntax-case form (set!)
              ((set! target pattern) #'assignment)
              ((name . operands) #'(value . operands))
              (name #'value)))))))))

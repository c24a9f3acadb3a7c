;; Procedural macros: patterns, templates, hygiene and syntax objects that outlive their call.
(define-library (helpers)
  (export suffixed remember! recall remember-name remember-private named-earlier registered)
  (import (scheme base) (schwa syntax))
  (begin
    (define (suffixed id suffix)
      (datum->syntax id (string->symbol (string-append (symbol->string (syntax->datum id)) suffix))))
    (define-record-type note (make-note syntax) note? (syntax note-syntax))
    (define notes '())
    (define (remember! key object) (set! notes (cons (cons key (make-note object)) notes)))
    (define (recall key) (note-syntax (cdr (assq key notes))))
    (define registered '())
    (set! registered (cons 'by-an-expression registered))
    (define private 'library)
    (define-syntax remember-name
      (lambda (form) (syntax-case form ()
                       ((_ key id) (begin (remember! (syntax->datum #'key) #'id) #'(begin))))))
    (define-syntax named-earlier
      (lambda (form) (syntax-case form () ((_ key) (recall (syntax->datum #'key))))))
    (define-syntax remember-private
      (syntax-rules () ((_) (remember-name private private))))))

(import (scheme base) (rename (only (scheme base) car else) (car head) (else otherwise))
        (schwa syntax) (helpers) (check))

(define-syntax swap!
  (lambda (form) (syntax-case form () ((_ a b) #'(let ((t a)) (set! a b) (set! b t))))))
(check (let ((t 1) (let 2)) (swap! t let) (list t let)) '(2 1))

;; Patterns, tests and templates.
(define-syntax shape
  (lambda (form)
    (syntax-case form (else)
      ((_ else) #''literal)
      ((_ name) (identifier? #'name) #''name)
      ((_ "text" 1) #''constants)
      ((_ #(a b ... c)) #''#(c b ... a))
      ((_ (key value ...) ...) #''((key value) ... ...))
      ((_ a ... . tail) #''(tail (... ...) a ...))
      (_ #''alone))))
(check (list (shape else) (shape otherwise) (let ((else 1)) (shape else))) '(literal literal else))
(check (list (shape "text" 1) (shape #(1 2 3 4)) shape) '(constants #(4 2 3 1) alone))
(check (list (shape (a 1 2) (b) (c 3)) (shape 1 2 . 3)) '(((a 1) (a 2) (c 3)) (3 ... 1 2)))

(define-syntax counted
  (lambda (form)
    (syntax-case form ()
      ((_ x ...) #`'(#,(length #'(x ...)) #,@(reverse #'(x ...)) #((unsyntax 1 2))
                     #`#,#,(+ 1 2) . #,(+ 2 2))))))
(check (counted a b) '(2 b a #(1 2) #`#,3 . 4))

;; Capture on purpose, also where the use is another macro's.
(define-syntax forever
  (lambda (form)
    (syntax-case form ()
      ((k body ...) (with-syntax ((break (datum->syntax #'k 'break)))
                      #'(call/cc (lambda (break) (let again () body ... (again)))))))))
(define-syntax once (syntax-rules () ((_ value) (forever (break value)))))
(check (let ((break 'mine)) (list (forever (break 1)) (once break))) '(1 mine))

(define-syntax compare
  (lambda (form)
    (syntax-case form ()
      ((_ a b) #`'(#,(bound-identifier=? #'a #'b) #,(free-identifier=? #'a #'b))))))
(define-syntax compare-with-car (syntax-rules () ((_ a) (compare a car))))
(check (list (compare car car) (compare car head) (compare-with-car car)
             (let ((car 1)) (compare-with-car car)))
       '((#t #t) (#f #t) (#f #t) (#f #f)))

;; Macros that define macros, each with a variable of its own.
(define-syntax define-counter
  (lambda (form)
    (syntax-case form ()
      ((_ name)
       #`(begin (define count 0)
                (define-syntax #,(suffixed #'name "-next!")
                  (lambda (use)
                    (syntax-case use ()
                      ((_ by (... ...)) #'(begin (set! count (+ count by (... ...))) count))))))))))
(define-counter a)
(define-counter b)
(check (let* ((count 100) (first (a-next! 1 2)) (second (b-next! count))) (list first second (a-next!)))
       '(3 100 3))

(define-syntax rotate!
  (lambda (form)
    (syntax-case form ()
      ((_ first other ...)
       (with-syntax (((t ...) (generate-temporaries #'(first other ...))) ((target ...) #'(first other ...))
                     ((source ...) #'(other ... first)))
         #'(let ((t source) ...) (set! target t) ...))))))
(check (let ((t1 1) (t2 2) (t3 3)) (rotate! t1 t2 t3) (list t1 t2 t3)) '(2 3 1))

;; An identifier that is kept means what it did where it was written.
(define private 'program)
(remember-private)
(check (named-earlier private) 'library)
(check (let ((x 'outer)) (remember-name x x) (let ((x 'inner)) (named-earlier x))) 'outer)
(check (let () (let ((private 'ended)) (remember-name ended private) #f)
            (let ((private 'new)) (named-earlier ended)))
       'program)
(define-syntax registry (lambda (form) #`'#,(datum->syntax #'here registered)))
(check (registry) '(by-an-expression))

(define-syntax colour (make-compile-time-value '(1 2 3)))
(define-syntax value-of
  (lambda (form) (lambda (look-up) (syntax-case form () ((_ name) #`'#,(look-up #'name))))))
(check (list (value-of colour) (let ((colour 0)) (value-of colour)) (value-of swap!)) '((1 2 3) #f #f))

(define-syntax column (lambda (form) (syntax-case form () ((_ x) (list-ref (syntax-source #'x) 2)))))
(check (list (column x) (column (f x)) (list-ref (syntax-source #'x) 2)) '(22 33 67))

;; A transformer may be quoted into a macro's result, or be what `syntax-rules` evaluates to.
(define-syntax with-seven
  (lambda (form) (syntax-case form () ((_ name body) #`(let-syntax ((name '#,(lambda (use) 7))) body)))))
(check (with-seven s (+ s (s))) 14)
(define-syntax second (let ((rules (syntax-rules () ((_ a b . c) b)))) rules))
(check (second 1 2 3) 2)
(check (letrec-syntax ((ones (lambda (form) (syntax-case form ()
                                              ((_) #''())
                                              ((_ x y ...) #'(cons 1 (ones y ...)))))))
         (ones a b))
       '(1 1))

;; Names that stand for expressions.
(define cell (list 1))
(define-syntax content (identifier-syntax (_ (car cell)) ((set! _ value) (set-car! cell value))))
(define-syntax doubled
  (make-variable-transformer
   (lambda (form) (syntax-case form (set!)
                    ((set! _ value) #'(set! content (/ value 2)))
                    (_ #'(* 2 content))))))
(define-syntax pair (let () (identifier-syntax cons)))
(check (begin (set! doubled 10) (pair content doubled)) '(5 . 10))

;; Syntax objects as the program runs.
(check (syntax-case #'(f 1 2) () ((name argument ...) (syntax->datum #'(argument ... name)))) '(1 2 f))
(check (list (identifier? #'x) (identifier? 'x) (bound-identifier=? #'x (datum->syntax #'y 'x))) '(#t #f #t))
(check (list (free-identifier=? #'car #'head) (free-identifier=? #'car (let ((car 1)) #'car))) '(#t #f))
(check (let ((copy (syntax->datum (datum->syntax #'x '#0=(a . #0#))))) (eq? copy (cdr copy))) #t)
(check-error (syntax-case '(1) () (() 'empty)))
(check-error (with-syntax (((a ...) '(1)) ((b ...) '(1 2))) #'((a b) ...)))
(check-error (syntax-violation 'who "what" #'form))

;; Syntax parameters.
(define-syntax-parameter it (lambda (form) #''nothing))
(define-syntax if-it
  (syntax-rules ()
    ((_ test then) (let ((value test)) (syntax-parameterize ((it (identifier-syntax value)))
                                         (if value then #f))))))
(define-syntax twice-it (syntax-rules () ((_) (* 2 it))))
(check (list it (if-it 2 (list it (if-it (+ it 1) (twice-it)) it)) (let ((it 0)) (if-it 1 it)))
       '(nothing (2 6 2) 0))

;; Renaming and syntactic closures.
(define-syntax er-or
  (er-macro-transformer
   (lambda (form rename compare)
     (cond ((compare (cadr form) (rename 'else)) `(,(rename 'quote) ,(symbol? (cadr form))))
           (else `(,(rename 'let) ((,(rename 't) ,(cadr form)))
                   (,(rename 'if) ,(rename 't) ,(rename 't) ,@(cddr form))))))))
(define-syntax through-rules (syntax-rules () ((_ x) (let ((t 1)) (er-or #f (list t x))))))
(check (let ((t 5) (if list)) (list (er-or #f t) (er-or otherwise) (through-rules t))) '(5 #t (1 5)))
(define-syntax ir-if
  (ir-macro-transformer
   (lambda (form inject compare)
     `(let* ((t ,(cadr form)) (,(inject 'that) t)) (if t ,(car (cddr form)) ',(strip-syntax (car form)))))))
(check (let ((t 1) (if 2)) (list (ir-if 3 (list t if that)) (ir-if #f 0))) '((1 2 3) ir-if))
(define-syntax sc-loop
  (sc-macro-transformer
   (lambda (form environment)
     `(call/cc (lambda (exit) (let again () ,(make-syntactic-closure environment '(exit) (cadr form))
                                   (again)))))))
(check (let ((again 4) (call/cc 5)) (sc-loop (exit (+ again call/cc)))) 9)
(define-syntax rsc-first
  (rsc-macro-transformer
   (lambda (form environment)
     (if (identifier? (cadr form)) (list (close-syntax 'car environment) (cadr form)) 0))))
(check (let ((car cdr) (items '(1 2))) (rsc-first items)) 1)

(check-report)

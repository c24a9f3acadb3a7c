;; The generic procedures of MIT Scheme's SOS, on the classes of the built-in types.
(define-library (schwa core mit generics)
  (export define-generic define-method <object> <boolean> <char> <symbol> <string> <vector> <procedure>
          <list> <pair> <null> <number> <real> <rational> <integer> <exact> <inexact>)
  (import (scheme base) (only (srfi 1) every find)
          (only (schwa core checks) fail-as mismatch-as))
  (begin
    (define-record-type class
      (make-class name %parent %test)
      class?
      (name)
      (%parent class-parent)
      (%test class-test))

    (define <object> (make-class 'object #f (lambda (object) #t)))
    (define <boolean> (make-class 'boolean <object> boolean?))
    (define <char> (make-class 'char <object> char?))
    (define <symbol> (make-class 'symbol <object> symbol?))
    (define <string> (make-class 'string <object> string?))
    (define <vector> (make-class 'vector <object> vector?))
    (define <procedure> (make-class 'procedure <object> procedure?))
    (define <list> (make-class 'list <object> (lambda (object) (or (pair? object) (null? object)))))
    (define <pair> (make-class 'pair <list> pair?))
    (define <null> (make-class 'null <list> null?))
    (define <number> (make-class 'number <object> number?))
    (define <real> (make-class 'real <number> real?))
    (define <rational> (make-class 'rational <real> rational?))
    (define <integer> (make-class 'integer <rational> integer?))
    (define <exact> (make-class 'exact <number> (lambda (object) (and (number? object) (exact? object)))))
    (define <inexact>
      (make-class 'inexact <number> (lambda (object) (and (number? object) (inexact? object)))))

    (define (depth class) (if class (+ 1 (depth (class-parent class))) 0))

    ;; A method is (classes . procedure). The leftmost argument whose classes differ decides.
    (define (more-specific? classes others)
      (and (pair? classes)
           (or (null? others)
               (> (depth (car classes)) (depth (car others)))
               (and (= (depth (car classes)) (depth (car others)))
                    (more-specific? (cdr classes) (cdr others))))))

    (define (inserted method methods)
      (cond ((null? methods) (list method))
            ((equal? (car method) (caar methods)) (cons method (cdr methods)))
            ((more-specific? (caar methods) (car method)) (cons (car methods) (inserted method (cdr methods))))
            (else (cons method methods))))

    (define (applies? method arguments)
      (every (lambda (class argument) ((class-test class) argument)) (car method) arguments))

    ;; A generic procedure takes a method in the guise of an argument that no program can make.
    (define-record-type addition (make-addition %method) addition? (%method addition-method))

    (define (make-generic name)
      (let ((methods '()))
        (lambda arguments
          (cond ((and (pair? arguments) (addition? (car arguments)))
                 (set! methods (inserted (addition-method (car arguments)) methods)))
                ((find (lambda (method) (applies? method arguments)) methods)
                 => (lambda (method) (apply (cdr method) arguments)))
                (else (fail-as name "no method applies to these arguments" arguments))))))

    (define (add-method! generic classes procedure)
      (for-each (lambda (class) (unless (class? class) (mismatch-as 'define-method "expected a class" class)))
                classes)
      (generic (make-addition (cons classes procedure))))

    ;; Defines a procedure that calls the most specific of its methods.
    (define-syntax define-generic
      (syntax-rules ()
        ((_ name formals) (define name (make-generic 'name)))))

    ;; Adds a method to a generic procedure; a parameter may be `(name class)`.
    (define-syntax define-method
      (syntax-rules ()
        ((_ generic formals body more ...) (specialize formals () generic body more ...))))

    (define-syntax specialize
      (syntax-rules ()
        ((_ ((name class) . formals) (done ...) . rest) (specialize formals (done ... (name class)) . rest))
        ((_ (name . formals) (done ...) . rest) (specialize formals (done ... (name <object>)) . rest))
        ((_ tail ((name class) ...) generic . body)
         (add-method! generic (list class ...) (lambda (name ... . tail) . body)))))))

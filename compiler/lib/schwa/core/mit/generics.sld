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

    ;;> <object>
    ;;> The class of everything, for a parameter of `define-method`.
    (define <object> (make-class 'object #f (lambda (object) #t)))
    ;;> <boolean>
    ;;> The class of `#t` and `#f`, for `define-method`.
    (define <boolean> (make-class 'boolean <object> boolean?))
    ;;> <char>
    ;;> The class of characters, for `define-method`.
    (define <char> (make-class 'char <object> char?))
    ;;> <symbol>
    ;;> The class of symbols, for `define-method`.
    (define <symbol> (make-class 'symbol <object> symbol?))
    ;;> <string>
    ;;> The class of strings, for `define-method`.
    (define <string> (make-class 'string <object> string?))
    ;;> <vector>
    ;;> The class of vectors, for `define-method`.
    (define <vector> (make-class 'vector <object> vector?))
    ;;> <procedure>
    ;;> The class of procedures, for `define-method`.
    (define <procedure> (make-class 'procedure <object> procedure?))
    ;;> <list>
    ;;> The class of pairs and the empty list, for `define-method`.
    (define <list> (make-class 'list <object> (lambda (object) (or (pair? object) (null? object)))))
    ;;> <pair>
    ;;> The class of pairs, which `define-method` prefers to `<list>`.
    (define <pair> (make-class 'pair <list> pair?))
    ;;> <null>
    ;;> The class of the empty list, which `define-method` prefers to `<list>`.
    (define <null> (make-class 'null <list> null?))
    ;;> <number>
    ;;> The class of all numbers, for `define-method`.
    (define <number> (make-class 'number <object> number?))
    ;;> <real>
    ;;> The class of real numbers, which `define-method` prefers to `<number>`.
    (define <real> (make-class 'real <number> real?))
    ;;> <rational>
    ;;> The class of finite real numbers, which `define-method` prefers to `<real>`.
    (define <rational> (make-class 'rational <real> rational?))
    ;;> <integer>
    ;;> The class of whole numbers, which `define-method` prefers to `<rational>`.
    (define <integer> (make-class 'integer <rational> integer?))
    ;;> <exact>
    ;;> The class of exact numbers, which `define-method` prefers to `<number>`.
    (define <exact> (make-class 'exact <number> (lambda (object) (and (number? object) (exact? object)))))
    ;;> <inexact>
    ;;> The class of inexact numbers, which `define-method` prefers to `<number>`.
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

    ;;> (define-generic name (parameter ...))
    ;;> Defines `name` as a procedure that calls the most specific of the methods that `define-method` gives
    ;;> it.
    (define-syntax define-generic
      (syntax-rules ()
        ((_ name formals) (define name (make-generic 'name)))))

    ;;> (define-method generic ((parameter class) ...) body ...)
    ;;> Adds a method to `generic` for arguments of these classes, such as `<string>`; a bare `parameter`
    ;;> takes anything.
    (define-syntax define-method
      (syntax-rules ()
        ((_ generic formals body more ...) (specialize formals () generic body more ...))))

    (define-syntax specialize
      (syntax-rules ()
        ((_ ((name class) . formals) (done ...) . rest) (specialize formals (done ... (name class)) . rest))
        ((_ (name . formals) (done ...) . rest) (specialize formals (done ... (name <object>)) . rest))
        ((_ tail ((name class) ...) generic . body)
         (add-method! generic (list class ...) (lambda (name ... . tail) . body)))))))

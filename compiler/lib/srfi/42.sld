;; Eager comprehensions. A typed generator such as `:range` compiles to a plain loop; `:` chooses one at
;; run time, and is slower.
(define-library (srfi 42)
  (export do-ec list-ec append-ec string-ec string-append-ec vector-ec vector-of-length-ec sum-ec product-ec
          min-ec max-ec any?-ec every?-ec first-ec last-ec fold-ec fold3-ec
          : :dispatched :-dispatch-ref :-dispatch-set! make-initial-:-dispatch dispatch-union)
  (re-export (except (schwa core comprehensions generators) define-generator run-loop))
  (import (scheme base) (only (schwa keywords) define-mutable) (only (srfi 1) every concatenate)
          (only (srfi 13) string-concatenate) (schwa core srfi checks) (schwa core comprehensions generators))
  (begin
    ;;> (do-ec qualifier ... command)
    ;;> Runs `command` for each binding of the qualifiers: nested loops such as `(:range i 10)`, and filters
    ;;> such as `(if test)`.
    (define-syntax do-ec
      (syntax-rules (nested if not and or begin)
        ((_ command) (begin command (if #f #f)))
        ((_ (nested qualifier ...) . rest) (do-ec qualifier ... . rest))
        ((_ (if test) . rest) (when test (do-ec . rest)))
        ((_ (not test) . rest) (unless test (do-ec . rest)))
        ((_ (and test ...) . rest) (when (and test ...) (do-ec . rest)))
        ((_ (or test ...) . rest) (when (or test ...) (do-ec . rest)))
        ((_ (begin command ...) . rest) (begin command ... (do-ec . rest)))
        ((_ (generator . operands) . rest) (generator (run-loop (do-ec . rest)) . operands))))

    ;;> (fold-ec initial qualifier ... expression combine)
    ;;> Calls `(combine value result)` on each value of `expression` over the qualifiers, starting from
    ;;> `initial`, and gives the last result.
    (define-syntax fold-ec
      (syntax-rules ()
        ((_ initial qualifier ... value combine)
         (let ((result initial))
           (do-ec qualifier ... (set! result (combine value result)))
           result))))

    ;;> (fold3-ec default qualifier ... expression first combine)
    ;;> Folds the values of `expression` with `combine`, starting from `first` of the earliest, or gives
    ;;> `default` if there are none.
    (define-syntax fold3-ec
      (syntax-rules ()
        ((_ default qualifier ... expression first combine)
         (let ((result #f) (empty? #t))
           (do-ec qualifier ...
                  (let ((value expression))
                    (set! result (if empty? (first value) (combine value result)))
                    (set! empty? #f)))
           (if empty? default result)))))

    ;;> (list-ec qualifier ... expression)
    ;;> Makes a list of the values of `expression` over the qualifiers: `(list-ec (:range i 3) (* i i))` is
    ;;> `(0 1 4)`.
    (define-syntax list-ec
      (syntax-rules () ((_ part ...) (reverse (fold-ec '() part ... cons)))))
    ;;> (append-ec qualifier ... expression)
    ;;> Appends the lists that `expression` gives over the qualifiers.
    (define-syntax append-ec
      (syntax-rules () ((_ part ...) (concatenate (list-ec part ...)))))
    ;;> (string-ec qualifier ... expression)
    ;;> Makes a string of the characters that `expression` gives over the qualifiers.
    (define-syntax string-ec
      (syntax-rules () ((_ part ...) (list->string (list-ec part ...)))))
    ;;> (string-append-ec qualifier ... expression)
    ;;> Joins the strings that `expression` gives over the qualifiers.
    (define-syntax string-append-ec
      (syntax-rules () ((_ part ...) (string-concatenate (list-ec part ...)))))
    ;;> (vector-ec qualifier ... expression)
    ;;> Makes a vector of the values of `expression` over the qualifiers.
    (define-syntax vector-ec
      (syntax-rules () ((_ part ...) (list->vector (list-ec part ...)))))
    ;;> (sum-ec qualifier ... expression)
    ;;> Adds up the values of `expression` over the qualifiers.
    (define-syntax sum-ec
      (syntax-rules () ((_ part ...) (fold-ec 0 part ... +))))
    ;;> (product-ec qualifier ... expression)
    ;;> Multiplies together the values of `expression` over the qualifiers.
    (define-syntax product-ec
      (syntax-rules () ((_ part ...) (fold-ec 1 part ... *))))
    ;;> (min-ec qualifier ... expression)
    ;;> Gives the least value of `expression` over the qualifiers; it is an error if there is none.
    (define-syntax min-ec
      (syntax-rules ()
        ((_ part ...) (fold3-ec (raise-error 'min-ec "there are no values") part ... min min))))
    ;;> (max-ec qualifier ... expression)
    ;;> Gives the greatest value of `expression` over the qualifiers; it is an error if there is none.
    (define-syntax max-ec
      (syntax-rules ()
        ((_ part ...) (fold3-ec (raise-error 'max-ec "there are no values") part ... max max))))

    ;;> (vector-of-length-ec length qualifier ... expression)
    ;;> Fills a new vector with the values of `expression` over the qualifiers, of which there must be just
    ;;> `length`.
    (define-syntax vector-of-length-ec
      (syntax-rules ()
        ((_ size part ...)
         (let* ((result (make-vector size))
                (count (fold-ec 0 part ...
                                (lambda (value i)
                                  (when (= i (vector-length result)) (refuse-length result))
                                  (vector-set! result i value)
                                  (+ i 1)))))
           (if (= count (vector-length result)) result (refuse-length result))))))

    (define (refuse-length result)
      (raise-error 'vector-of-length-ec "the count of values is not the length" (vector-length result)))

    ;;> (first-ec default qualifier ... expression)
    ;;> Gives the first value of `expression` over the qualifiers and stops there, or `default` if there is
    ;;> none.
    (define-syntax first-ec
      (syntax-rules ()
        ((_ default qualifier ... value)
         (let ((otherwise default))
           (call/cc (lambda (return) (do-ec qualifier ... (return value)) otherwise))))))

    ;;> (last-ec default qualifier ... expression)
    ;;> Gives the last value of `expression` over the qualifiers, or `default` if there is none.
    (define-syntax last-ec
      (syntax-rules () ((_ default part ...) (fold-ec default part ... (lambda (value earlier) value)))))
    ;;> (any?-ec qualifier ... test)
    ;;> Tells whether `test` is true for some binding of the qualifiers, and stops at the first.
    (define-syntax any?-ec
      (syntax-rules () ((_ qualifier ... test) (first-ec #f qualifier ... (if test) #t))))
    ;;> (every?-ec qualifier ... test)
    ;;> Tells whether `test` is true for every binding of the qualifiers, and stops at the first failure.
    (define-syntax every?-ec
      (syntax-rules () ((_ qualifier ... test) (first-ec #t qualifier ... (not test) #f))))

    (define (dispatch dispatcher arguments)
      (let ((generator (dispatcher arguments)))
        (if (procedure? generator) generator (raise-error ': "no generator runs through" arguments))))

    ;;> (:dispatched variable [(index i)] dispatcher argument ...)
    ;;> In a comprehension, runs `variable` through the values of the generator procedure that `dispatcher`
    ;;> makes for the arguments.
    (define-generator :dispatched
      ((_ cc variable dispatcher argument . more)
       (:do cc (let ((next (dispatch dispatcher (list argument . more))) (empty (list #f))))
            ((variable (next empty))) (not (eq? variable empty)) (let ()) #t ((next empty)))))

    ;;> (: variable [(index i)] argument ...)
    ;;> In a comprehension, runs `variable` through lists, strings, vectors, a range or a port, chosen by the
    ;;> arguments' types as it runs.
    (define-generator :
      ((_ cc variable argument . more) (:dispatched cc variable (:-dispatch-ref) argument . more)))

    (define (initial-dispatcher arguments)
      (define count (check-list ': arguments))
      (define (all? kind?) (every kind? arguments))
      (define (argument index) (list-ref arguments index))
      (define (start) (if (= count 1) 0 (argument 0)))
      (define (stop) (argument (if (= count 1) 0 1)))
      (define (step) (if (= count 3) (argument 2) 1))
      (cond ((= count 0) 'SRFI42)
            ((all? list?) (:generator-proc (:list (concatenate arguments))))
            ((all? string?) (:generator-proc (:string (string-concatenate arguments))))
            ((all? vector?)
             (:generator-proc (:vector (if (= count 1) (argument 0) (apply vector-append arguments)))))
            ((> count 3) #f)
            ((all? exact-integer?) (:generator-proc (:range (start) (stop) (step))))
            ((all? real?) (:generator-proc (:real-range (start) (stop) (step))))
            ((and (= count 2) (all? char?)) (:generator-proc (:char-range (start) (stop))))
            ((not (input-port? (argument 0))) #f)
            ((= count 1) (:generator-proc (:port (argument 0))))
            ((and (= count 2) (procedure? (argument 1))) (:generator-proc (:port (argument 0) (argument 1))))
            (else #f)))

    (define-mutable current-dispatcher initial-dispatcher)

    ;;> (make-initial-:-dispatch)
    ;;> Returns the dispatcher that `:` starts with.
    (define (make-initial-:-dispatch) initial-dispatcher)

    ;;> (:-dispatch-ref)
    ;;> Returns the dispatcher with which `:` chooses a generator for its arguments.
    (define (:-dispatch-ref) current-dispatcher)

    ;;> (:-dispatch-set! dispatcher)
    ;;> Makes `:` use `dispatcher`, which turns a list of arguments into a generator procedure or `#f`.
    (define (:-dispatch-set! dispatcher)
      (check-procedure ':-dispatch-set! dispatcher)
      (set! current-dispatcher dispatcher))

    ;;> (dispatch-union first second)
    ;;> Returns a dispatcher for the arguments that either `first` or `second` takes; it is an error if both
    ;;> do.
    (define (dispatch-union first second)
      (define (listed name) (if (list? name) name (list name)))
      (check-procedure 'dispatch-union first)
      (check-procedure 'dispatch-union second)
      (lambda (arguments)
        (let ((a (first arguments)) (b (second arguments)))
          (cond ((null? arguments) (append (listed a) (listed b)))
                ((and a b) (raise-error 'dispatch-union "both dispatchers accept" arguments))
                (else (or a b))))))))

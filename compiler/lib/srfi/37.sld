;; `args-fold`, which parses command-line options in the manner of POSIX and GNU.
(define-library (srfi 37)
  (export option option? option-names option-required-arg? option-optional-arg? option-processor args-fold)
  (import (scheme base) (only (srfi 1) find) (only (srfi 13) string-index string-prefix?)
          (schwa core srfi checks))
  (begin
    ;;> (option? object)
    ;;> Tests whether `object` is a command-line option that `option` made.
    ;;> (option-names option)
    ;;> Returns the list of the characters and strings that name `option`.
    ;;> (option-required-arg? option)
    ;;> Tests whether `option` must be given a value.
    ;;> (option-optional-arg? option)
    ;;> Tests whether `option` may be given a value.
    ;;> (option-processor option)
    ;;> Returns the procedure that `args-fold` calls when it meets `option`.
    (define-record-type command-line-option
      (make-option names required-arg? optional-arg? processor)
      option?
      (names option-names)
      (required-arg? option-required-arg?)
      (optional-arg? option-optional-arg?)
      (processor option-processor))

    ;;> (option names required? optional? processor)
    ;;> Describes an option with short `names`, which are characters, and long ones, which are strings;
    ;;> `(processor option name value seed ...)` gives the next seeds.
    (define (option names required-arg? optional-arg? processor)
      (check-list 'option names)
      (for-each (lambda (name)
                  (unless (or (char? name) (string? name))
                    (raise-mismatch 'option "expected a character or a string as a name" name)))
                names)
      (check-procedure 'option processor)
      (make-option names required-arg? optional-arg? processor))

    ;;> (args-fold arguments options unrecognized on-operand seed ...)
    ;;> Parses the list of strings `arguments`, passing the seeds through the processor of each of the
    ;;> `options`, or `unrecognized` or `on-operand`, and returns them.
    (define (args-fold arguments options unrecognized on-operand . seeds)
      (define (option-named name has-value?)
        (or (find (lambda (option) (member name (option-names option))) options)
            (make-option (list name) has-value? #f unrecognized)))

      (define (process option name value seeds)
        (call-with-values (lambda () (apply (option-processor option) option name value seeds)) list))

      (define (operand text seeds) (call-with-values (lambda () (apply on-operand text seeds)) list))

      ;; With no value attached, an option that needs one takes the next argument.
      (define (finish-option option name value rest seeds)
        (if (and (not value) (option-required-arg? option) (pair? rest))
            (next (cdr rest) (process option name (car rest) seeds))
            (next rest (process option name value seeds))))

      (define (long text rest seeds)
        (let* ((sign (string-index text #\= 2))
               (name (substring text 2 (or sign (string-length text))))
               (value (and sign (string-copy text (+ sign 1)))))
          (finish-option (option-named name (string? value)) name value rest seeds)))

      (define (short text index rest seeds)
        (let* ((name (string-ref text index))
               (option (option-named name #f)))
          (cond ((= (+ index 1) (string-length text)) (finish-option option name #f rest seeds))
                ((or (option-required-arg? option) (option-optional-arg? option))
                 (finish-option option name (string-copy text (+ index 1)) rest seeds))
                (else (short text (+ index 1) rest (process option name #f seeds))))))

      (define (only-operands rest seeds)
        (if (null? rest) (apply values seeds) (only-operands (cdr rest) (operand (car rest) seeds))))

      (define (next arguments seeds)
        (if (null? arguments)
            (apply values seeds)
            (let ((text (car arguments)) (rest (cdr arguments)))
              (cond ((string=? text "--") (only-operands rest seeds))
                    ((string-prefix? "--" text) (long text rest seeds))
                    ((and (string-prefix? "-" text) (> (string-length text) 1)) (short text 1 rest seeds))
                    (else (next rest (operand text seeds)))))))

      (check-list 'args-fold arguments)
      (for-each (lambda (text) (check-string 'args-fold text)) arguments)
      (check-list 'args-fold options)
      (check-procedure 'args-fold unrecognized)
      (check-procedure 'args-fold on-operand)
      (next arguments seeds))))

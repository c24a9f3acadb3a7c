(define-library (schwa core process)
  (export command-line exit emergency-exit get-environment-variable get-environment-variables
          current-second current-jiffy jiffies-per-second features set-exit-hook!)
  (import (schwa keywords) (schwa primitives) (schwa core control) (schwa core lists))
  (begin
    ;;> (command-line)
    ;;> Returns a list of strings: the program's name and then its arguments.
    (define (command-line) (%command-line))
    ;;> (get-environment-variable name)
    ;;> Returns the value of the environment variable `name` as a string, or `#f` if it is not set.
    (define (get-environment-variable name) (%environment-variable name))
    ;;> (get-environment-variables)
    ;;> Returns all the environment variables, as a list of pairs of a name and a value.
    (define (get-environment-variables) (%environment-variables))

    ;;> (current-second)
    ;;> Returns the seconds since the start of 1970, as an inexact number.
    (define (current-second) (%current-second))
    ;;> (current-jiffy)
    ;;> Returns an exact count of microseconds since an arbitrary moment of this run, for timing.
    (define (current-jiffy) (%current-microsecond))
    ;;> (jiffies-per-second)
    ;;> Returns how many units of `current-jiffy` make a second, which is a million.
    (define (jiffies-per-second) 1000000)

    ;;> (features)
    ;;> Returns a list of the symbols that `cond-expand` takes as true.
    (define (features) (list-copy (%features)))

    ;; A host that keeps the instance alive sets (hook status), which must not return.
    (define-mutable exit-hook #f)
    (define (set-exit-hook! hook) (set! exit-hook hook))

    ;;> (exit [status])
    ;;> Runs the pending after-thunks of `dynamic-wind` and ends the program; `status` is an integer, or `#t`
    ;;> for success, the default, or `#f` for failure.
    (define exit
      (case-lambda
        (() (exit #t))
        ((outcome) (unwind-all!) (emergency-exit outcome))))

    ;;> (emergency-exit [status])
    ;;> Ends the program with `status` as `exit` does, but runs no after-thunks of `dynamic-wind`.
    (define emergency-exit
      (case-lambda
        (() (emergency-exit #t))
        ((outcome)
         (let ((status (cond ((or (eq? outcome #t) (%void? outcome)) 0)
                             ((fixnum? outcome) (%fxand outcome 255))
                             (else 1))))
           (%flush-channels)
           (when (procedure? exit-hook) (exit-hook status))
           (%exit-process status)))))))

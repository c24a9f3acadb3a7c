;; MIT Scheme's clocks, environments and paths. A pathname is a string here.
(define-library (schwa core mit system)
  ;;> system-global-environment
  ;;> user-initial-environment
  ;;> The interaction environment, for `eval` and `load`.
  (export runtime real-time (rename whole-milliseconds real-time-clock) current-time with-timings
          (rename top-level system-global-environment) (rename top-level user-initial-environment)
          load-option current-load-pathname directory-namestring with-working-directory-pathname)
  (import (scheme base) (scheme time) (only (srfi 13) string-index-right)
          (only (schwa core checks) check-procedure check-string fail-as)
          (only (schwa core eval) loading top-level) (schwa core folders))
  (begin
    ;;> (runtime)
    ;;> Returns the seconds since the program first looked at a clock, with a fraction.
    (define (runtime) (/ (inexact (current-jiffy)) (jiffies-per-second)))

    ;;> (real-time)
    ;;> Returns the milliseconds since the program first looked at a clock, with a fraction.
    (define (real-time) (* 1000 (runtime)))

    ;;> (real-time-clock)
    ;;> Returns the whole milliseconds that have passed since the program first looked at a clock.
    (define (whole-milliseconds) (quotient (current-jiffy) (quotient (jiffies-per-second) 1000)))

    ;;> (current-time)
    ;;> Returns the whole seconds since the start of 1970.
    (define (current-time) (exact (floor (current-second))))

    ;;> (with-timings thunk receiver)
    ;;> Calls `thunk`, then `receiver` with the milliseconds that it took, 0 and those milliseconds again, and
    ;;> returns the value of `thunk`.
    (define (with-timings thunk receiver)
      (check-procedure 'with-timings receiver)
      (let* ((start (whole-milliseconds))
             (result (thunk))
             (elapsed (- (whole-milliseconds) start)))
        (receiver elapsed 0 elapsed)
        result))

    ;;> (load-option name)
    ;;> Does nothing if `name` is an option of MIT Scheme that needs no loading here, such as `'format`, and
    ;;> is an error for any other.
    (define (load-option name)
      (unless (memq name '(format hash-table regular-expression sos))
        (fail-as 'load-option "Schwa does not have this option" name)))

    ;;> (current-load-pathname)
    ;;> Returns the path of the file that `load` is running, as a string.
    (define (current-load-pathname)
      (from-first-folder (or (loading) (fail-as 'current-load-pathname "no file is being loaded"))))

    ;;> (directory-namestring path)
    ;;> Returns the string `path` up to and with its last slash.
    (define (directory-namestring path)
      (substring path 0 (+ (or (string-index-right path #\/) -1) 1)))

    ;;> (with-working-directory-pathname folder thunk)
    ;;> Calls `thunk`, during which relative paths start from `folder`.
    (define (with-working-directory-pathname folder thunk)
      (check-string 'with-working-directory-pathname folder)
      (let ((other (located folder)))
        (define (swap!)
          (let ((present (working-folder)))
            (set-working-folder! other)
            (set! other present)))
        (dynamic-wind swap! thunk swap!)))))

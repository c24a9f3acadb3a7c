;; MIT Scheme's clocks, environments and paths. A pathname is a string here.
(define-library (schwa core mit system)
  (export runtime real-time (rename whole-milliseconds real-time-clock) current-time with-timings
          (rename top-level system-global-environment) (rename top-level user-initial-environment)
          load-option current-load-pathname directory-namestring with-working-directory-pathname)
  (import (scheme base) (scheme time) (only (srfi 13) string-index-right)
          (only (schwa core checks) check-procedure check-string fail-as)
          (only (schwa core eval) loading top-level) (schwa core folders))
  (begin
    ;; The seconds since the program first looked at a clock.
    (define (runtime) (/ (inexact (current-jiffy)) (jiffies-per-second)))

    ;; The same in milliseconds.
    (define (real-time) (* 1000 (runtime)))

    ;; The same in whole milliseconds.
    (define (whole-milliseconds) (quotient (current-jiffy) (quotient (jiffies-per-second) 1000)))

    ;; The whole seconds since 1970.
    (define (current-time) (exact (floor (current-second))))

    ;; Calls a thunk, then `(receiver run-time gc-time real-time)` in milliseconds, and gives the thunk's value.
    (define (with-timings thunk receiver)
      (check-procedure 'with-timings receiver)
      (let* ((start (whole-milliseconds))
             (result (thunk))
             (elapsed (- (whole-milliseconds) start)))
        (receiver elapsed 0 elapsed)
        result))

    ;; Does nothing for an option whose names the prelude has or hints at, and fails for any other.
    (define (load-option name)
      (unless (memq name '(format hash-table regular-expression sos))
        (fail-as 'load-option "Schwa does not have this option" name)))

    ;; The path of the file that is being loaded.
    (define (current-load-pathname)
      (from-first-folder (or (loading) (fail-as 'current-load-pathname "no file is being loaded"))))

    ;; A path up to and with its last slash.
    (define (directory-namestring path)
      (substring path 0 (+ (or (string-index-right path #\/) -1) 1)))

    ;; Calls a thunk, during which relative paths start from this folder.
    (define (with-working-directory-pathname folder thunk)
      (check-string 'with-working-directory-pathname folder)
      (let ((other (located folder)))
        (define (swap!)
          (let ((present (working-folder)))
            (set-working-folder! other)
            (set! other present)))
        (dynamic-wind swap! thunk swap!)))))

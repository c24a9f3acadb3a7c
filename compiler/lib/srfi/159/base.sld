;; The core of `(srfi 159)`.
(define-library (srfi 159 base)
  (export show)
  (re-export (except (schwa core show combinators) optional padding)
             (schwa core show numbers)
             (schwa core show data))
  (import (scheme base) (only (schwa core checks) mismatch-as) (schwa core show state)
          (only (schwa core show combinators) each-in-list) (only (schwa core show data) written))
  (begin
    ;;> (show destination item ...)
    ;;> Writes each `item`, a formatter or any value, to the port `destination`. With #t it uses the current
    ;;> output, and with #f it returns a string.
    (define (show destination . items)
      (let ((port (case destination
                    ((#t) (current-output-port))
                    ((#f) (open-output-string))
                    (else destination))))
        (unless (output-port? port) (mismatch-as 'show "expected an output port or a boolean" destination))
        (run-formatter (each-in-list items) (new-state port written))
        (when (not destination) (get-output-string port))))))

;; Splits the bill for an order, so that no cent is lost.
(define-library (orders)
  (export split-order)
  (import (scheme base) (srfi 1) (srfi 180))
  (begin
    (define (field object key)
      (let ((entry (and (list? object) (assq key object))))
        (if entry (cdr entry) (error (string-append (symbol->string key) " is missing")))))

    (define (whole-number object key least most)
      (let ((n (field object key)))
        (unless (and (exact-integer? n) (<= least n most))
          (error (string-append (symbol->string key) " must be a whole number from "
                                (number->string least) " to " (number->string most))))
        n))

    (define (cost item)
      (* (whole-number item 'cents 0 100000000) (whole-number item 'count 1 1000)))

    (define (shares total people)
      (let-values (((each extra) (floor/ total people)))
        (list-tabulate people (lambda (person) (if (< person extra) (+ each 1) each)))))

    ;; From the JSON {items: [{cents, count}], people} to the JSON {total, shares}.
    (define (split-order text)
      (let* ((order (json-read (open-input-string text)))
             (total (fold + 0 (map cost (vector->list (field order 'items)))))
             (people (whole-number order 'people 1 100))
             (port (open-output-string)))
        (json-write `((total . ,total) (shares . ,(list->vector (shares total people)))) port)
        (get-output-string port)))))

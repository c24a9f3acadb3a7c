;; What strings, vectors and bytevectors have in common.
(define-library (schwa core sequences)
  (export define-ranged range->list total-length shortest-length elements-at)
  (import (schwa keywords) (schwa primitives) (schwa core checks) (schwa core lists))
  (begin
    ;; Defines a procedure whose last two arguments, a start and an end, are optional. The body
    ;; sees a valid range within `length`, an expression that also checks the sequence's type.
    (define-syntax define-ranged
      (syntax-rules ()
        ((_ (name argument ...) (start end length) body ...)
         (define name
           (case-lambda
             ((argument ...) (name argument ... 0 length))
             ((argument ... start) (name argument ... start length))
             ((argument ... start end) (check-range 'name start end length) body ...))))))

    (define-syntax range->list
      (syntax-rules ()
        ((_ ref sequence start end)
         (let loop ((index end) (list '()))
           (if (%fx> index start)
               (loop (%fx- index 1) (cons (ref sequence (%fx- index 1)) list))
               list)))))

    ;; `check` refuses any of the sequences that has the wrong type.
    (define (total-length who check sequences)
      (do ((rest sequences (%cdr rest)) (total 0 (%fx+ total (%length (%car rest)))))
          ((null? rest) total)
        (check who (%car rest))))

    (define (shortest-length who check sequences)
      (let loop ((rest sequences) (shortest #x7FFFFFFF))
        (cond ((pair? rest)
               (check who (%car rest))
               (let ((length (%length (%car rest))))
                 (loop (%cdr rest) (if (%fx< length shortest) length shortest))))
              (else shortest))))

    (define (elements-at sequences index)
      (map (lambda (sequence)
             (if (string? sequence) (%string-ref sequence index) (%vector-ref sequence index)))
           sequences))))

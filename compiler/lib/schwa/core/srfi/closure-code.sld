;; The source of procedures, for SIOD's `%%closure-code`. The expander calls `remember-code` only in a
;; file that mentions that name, so no other program pays for it.
(define-library (schwa core srfi closure-code)
  (export remember-code %%closure-code)
  (import (scheme base)
          (only (srfi 69) make-hash-table hash-table-set! hash-table-ref)
          (only (schwa core errors) raise-mismatch))
  (begin
    (define sources (make-hash-table eq?))

    (define (remember-code procedure source)
      (hash-table-set! sources procedure source)
      procedure)

    ;;> (%%closure-code procedure)
    ;;> Returns the parameters of `procedure` paired with the source of its body; it must come from a file
    ;;> that mentions this name.
    ;; The formals paired with the body as one expression.
    (define (%%closure-code procedure)
      (let ((source (hash-table-ref sources procedure (lambda () #f))))
        (cond ((not source) (raise-mismatch '%%closure-code "expected a procedure that this file made" procedure))
              ((null? (cddr source)) (cons (car source) (cadr source)))
              (else (cons (car source) (cons 'begin (cdr source)))))))))

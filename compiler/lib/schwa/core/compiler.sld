;; Requests to the host's compiler. `operation` in the runtime's protocol lists them.
(define-library (schwa core compiler)
  (export ask ask-compiler call-for-compiler answer-request)
  (import (schwa keywords) (schwa primitives) (schwa core errors))
  (begin
    ;; The compiler is waiting for the present computation, which is a macro's transformer. The
    ;; session learns from this name that a program needs it.
    (define-mutable compiler-waits? #f)

    (define (ask request a b)
      (let ((answer (%host-call request a b)))
        (cond ((not (eq? answer #t)) answer)
              ;; It cannot be entered twice, so the request is returned to it instead.
              (compiler-waits?
               (%capture (lambda (frames) (%resume '() (%box (%vector frames request a b))))))
              (else (raise-error 'eval "cannot be used without the compiler")))))

    (define (answer-request frames answer) (%resume frames answer))

    ;; For a request whose answer is a string if the compiler refuses.
    (define (ask-compiler who request a b)
      (let ((answer (ask request a b)))
        (if (string? answer) (raise-error who answer) answer)))

    ;; Calls (work finish), which must pass its result through `finish`.
    (define (call-for-compiler work)
      (let ((outer compiler-waits?))
        (set! compiler-waits? #t)
        (work (lambda (result)
                (unless compiler-waits?
                  (raise-error #f "a transformer cannot be re-entered once it has returned"))
                (set! compiler-waits? outer)
                result))))))

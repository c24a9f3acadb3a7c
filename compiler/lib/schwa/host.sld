;; Calls the functions that the embedding program supplies, in JavaScript or in Rust. A Rust host
;; answers with (#t . value) or (#f . message).
(define-library (schwa host)
  (export host-call)
  (import (schwa keywords) (schwa primitives) (schwa core checks) (schwa core control) (schwa core errors)
          (only (schwa core loader) loader-present? call-host) (schwa core constants))
  (begin
    ;;> (host-call name argument ...)
    ;;> Calls the function that the embedding JavaScript or Rust program supplies as `name`, and returns its
    ;;> result.
    (define (host-call name . arguments)
      (check-string 'host-call name)
      (if (loader-present?)
          (apply call-host name arguments)
          (let ((answer (%host-call operation/call-host name arguments)))
            (cond ((not (pair? answer)) (raise-error 'host-call "the host has no such function" name))
                  ((%car answer) (%cdr answer))
                  (else (error (%cdr answer)))))))))

(define-library (samples schwa syntax)
  (export samples)
  (import (scheme base) (misuse) (schwa syntax))
  (begin
    (define samples (makers #'x #'(f x #(1 y)) (car (generate-temporaries '(1)))))))

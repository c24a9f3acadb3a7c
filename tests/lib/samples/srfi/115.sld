(define-library (samples srfi 115)
  (export samples)
  (import (scheme base) (misuse) (srfi 115))
  (begin
    (define samples
      (makers (regexp '(: (-> symbol (* alpha)) (? ($ "c"))))
              (regexp '(or bow (look-behind any) grapheme))
              (regexp-search '(or ($ "b") ($ "x")) "abc")))))

(define-library (schwa core symbols)
  (export symbol=? string->symbol symbol->string)
  (import (schwa keywords) (schwa primitives) (schwa core equality))
  (begin
    (define (string->symbol name) (%string->symbol name))
    (define (symbol->string symbol) (%symbol->string symbol))

    (define-comparison (symbol=? a b)
      (if (and (symbol? a) (symbol? b))
          (eq? a b)
          (%mismatch 'symbol=? "expected a symbol" (if (symbol? a) b a))))))

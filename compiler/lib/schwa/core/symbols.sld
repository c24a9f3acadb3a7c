(define-library (schwa core symbols)
  (export symbol=? string->symbol symbol->string)
  (import (schwa keywords) (schwa primitives) (schwa core equality))
  (begin
    ;;> (string->symbol string)
    ;;> Returns the symbol whose name is `string`.
    (define (string->symbol name) (%string->symbol name))
    ;;> (symbol->string symbol)
    ;;> Returns the name of `symbol`, as a string that cannot be changed.
    (define (symbol->string symbol) (%symbol->string symbol))

    ;;> (symbol=? symbol1 symbol2 ...)
    ;;> Tests whether all the symbols are the same; anything but a symbol is an error.
    (define-comparison (symbol=? a b)
      (if (and (symbol? a) (symbol? b))
          (eq? a b)
          (%mismatch 'symbol=? "expected a symbol" (if (symbol? a) b a))))))

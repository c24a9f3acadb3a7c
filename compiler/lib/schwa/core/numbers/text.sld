(define-library (schwa core numbers text)
  (export number->string string->number)
  (import (schwa keywords) (schwa primitives)
          (only (schwa core numbers positional) inexact->string))
  (begin
    (define (radix? radix) (and (%index? radix 37) (%fx>= radix 2)))

    ;;> (number->string number [radix])
    ;;> Returns the digits of `number` as a string, in a `radix` from 2 to 36, by default 10.
    (define number->string
      (case-lambda
        ((z) (if (fixnum? z) (%fixnum->string z 10) (%number->string z 10)))
        ((z radix)
         (cond ((not (radix? radix)) (%mismatch 'number->string "expected a radix from 2 to 36" radix))
               ((fixnum? z) (%fixnum->string z radix))
               ((and (not (eq? radix 10)) (flonum? (if (%compnum? z) (%car z) z))) (inexact->string z radix))
               (else (%number->string z radix))))))

    ;;> (string->number string [radix])
    ;;> Returns the number that `string` spells in `radix`, by default 10, or `#f` if it spells none.
    (define string->number
      (case-lambda
        ((text) (%string->number text 10))
        ((text radix)
         (if (radix? radix)
             (%string->number text radix)
             (%mismatch 'string->number "expected a radix from 2 to 36" radix)))))))

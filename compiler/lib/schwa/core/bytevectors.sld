(define-library (schwa core bytevectors)
  (export make-bytevector bytevector bytevector-copy bytevector-copy! bytevector-append
          utf8->string string->utf8 list->bytevector)
  (import (schwa keywords) (schwa primitives) (schwa core checks) (schwa core sequences))
  (begin
    (define make-bytevector
      (case-lambda
        ((length) (make-bytevector length 0))
        ((length fill)
         (check-count 'make-bytevector length)
         (check-byte 'make-bytevector fill)
         (%make-bytevector length fill))))

    (define (bytevector . bytes) (list->bytevector 'bytevector bytes))

    (define (list->bytevector who bytes)
      (let ((result (%make-bytevector (check-list who bytes) 0)))
        (do ((rest bytes (%cdr rest)) (index 0 (%fx+ index 1)))
            ((null? rest) result)
          (check-byte who (%car rest))
          (%u8-set! result index (%car rest)))))

    (define-ranged (bytevector-copy bytes) (start end (bytevector-length bytes))
      (%subbytevector bytes start end))

    (define-ranged (bytevector-copy! target at source) (start end (bytevector-length source))
      (check-mutable-bytevector 'bytevector-copy! target)
      (check-room 'bytevector-copy! at (%fx- end start) (%length target))
      (%bytevector-copy! target at source start end))

    (define (bytevector-append . parts)
      (let ((result (%make-bytevector (total-length 'bytevector-append check-bytevector parts) 0)))
        (do ((rest parts (%cdr rest)) (at 0 (%fx+ at (%length (%car rest)))))
            ((null? rest) result)
          (%bytevector-copy! result at (%car rest) 0 (%length (%car rest))))))

    (define-ranged (string->utf8 text) (start end (string-length text))
      (%string->utf8 text start end))

    (define-ranged (utf8->string bytes) (start end (bytevector-length bytes))
      (or (%utf8->string bytes start end)
          (%mismatch 'utf8->string "expected valid UTF-8" bytes)))))

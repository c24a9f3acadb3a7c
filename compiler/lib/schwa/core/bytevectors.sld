(define-library (schwa core bytevectors)
  (export make-bytevector bytevector bytevector-copy bytevector-copy! bytevector-append
          utf8->string string->utf8 list->bytevector)
  (import (schwa keywords) (schwa primitives) (schwa core checks) (schwa core sequences))
  (begin
    ;;> (make-bytevector length [fill])
    ;;> Returns a new bytevector of `length` bytes, each `fill` or else 0.
    (define make-bytevector
      (case-lambda
        ((length) (make-bytevector length 0))
        ((length fill)
         (check-count 'make-bytevector length)
         (check-byte 'make-bytevector fill)
         (%make-bytevector length fill))))

    ;;> (bytevector byte ...)
    ;;> Returns a new bytevector of the arguments, which are integers from 0 to 255.
    (define (bytevector . bytes) (list->bytevector 'bytevector bytes))

    (define (list->bytevector who bytes)
      (let ((result (%make-bytevector (check-list who bytes) 0)))
        (do ((rest bytes (%cdr rest)) (index 0 (%fx+ index 1)))
            ((null? rest) result)
          (check-byte who (%car rest))
          (%u8-set! result index (%car rest)))))

    ;;> (bytevector-copy bytevector [start [end]])
    ;;> Returns a new bytevector of the bytes of `bytevector` from `start` up to `end`.
    (define-ranged (bytevector-copy bytes) (start end (bytevector-length bytes))
      (%subbytevector bytes start end))

    ;;> (bytevector-copy! target at source [start [end]])
    ;;> Copies the bytes of `source` from `start` up to `end` into `target`, beginning at the index `at`.
    (define-ranged (bytevector-copy! target at source) (start end (bytevector-length source))
      (check-mutable-bytevector 'bytevector-copy! target)
      (check-room 'bytevector-copy! at (%fx- end start) (%length target))
      (%bytevector-copy! target at source start end))

    ;;> (bytevector-append bytevector ...)
    ;;> Returns a new bytevector of the bytes of each argument in turn.
    (define (bytevector-append . parts)
      (let ((result (%make-bytevector (total-length 'bytevector-append check-bytevector parts) 0)))
        (do ((rest parts (%cdr rest)) (at 0 (%fx+ at (%length (%car rest)))))
            ((null? rest) result)
          (%bytevector-copy! result at (%car rest) 0 (%length (%car rest))))))

    ;;> (string->utf8 string [start [end]])
    ;;> Returns a bytevector that encodes `string`, from `start` up to `end`, in UTF-8.
    (define-ranged (string->utf8 text) (start end (string-length text))
      (%string->utf8 text start end))

    ;;> (utf8->string bytevector [start [end]])
    ;;> Returns the string that `bytevector` encodes from `start` up to `end`; bytes that are not UTF-8 are an
    ;;> error.
    (define-ranged (utf8->string bytes) (start end (bytevector-length bytes))
      (or (%utf8->string bytes start end)
          (%mismatch 'utf8->string "expected valid UTF-8" bytes)))))

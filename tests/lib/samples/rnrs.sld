(define-library (samples rnrs)
  (export samples)
  (import (rnrs) (misuse))
  (begin
    (define-record-type point (fields (mutable x)))
    (define type (make-record-type-descriptor 'child (record-type-descriptor point) #f #f #f '#((mutable y))))

    (define samples
      (makers (make-point 1) type (record-type-descriptor point) (record-constructor-descriptor point) &error
              (make-i/o-encoding-error 1 2) (condition (make-who-condition 1) (make-irritants-condition 2))
              (make-enumeration '(symbol no-fail)) (make-eqv-hashtable) (hashtable-copy (make-eq-hashtable))
              'big (make-bytevector 16 -1) -2.5 47 (least-fixnum)
              (utf-8-codec) (make-transcoder (utf-16-codec) 'crlf 'raise)
              (open-bytevector-input-port #vu8(216 0 1) (make-transcoder (utf-16-codec)))
              (open-bytevector-input-port #vu8(1 2))
              (let-values (((port extract) (open-bytevector-output-port))) port)))))

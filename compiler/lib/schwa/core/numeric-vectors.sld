;; Numeric vectors: a header and then the elements as the machine has them, under a tag for each type.
;; A u8vector is a bytevector.
(define-library (schwa core numeric-vectors)
  (export make-u8vector u8vector u8vector? u8vector-length u8vector-ref u8vector-set! u8vector->list
          list->u8vector u8?
          make-s8vector s8vector s8vector? s8vector-length s8vector-ref s8vector-set! s8vector->list
          list->s8vector s8?
          make-u16vector u16vector u16vector? u16vector-length u16vector-ref u16vector-set!
          u16vector->list list->u16vector u16?
          make-s16vector s16vector s16vector? s16vector-length s16vector-ref s16vector-set!
          s16vector->list list->s16vector s16?
          make-u32vector u32vector u32vector? u32vector-length u32vector-ref u32vector-set!
          u32vector->list list->u32vector u32?
          make-s32vector s32vector s32vector? s32vector-length s32vector-ref s32vector-set!
          s32vector->list list->s32vector s32?
          make-u64vector u64vector u64vector? u64vector-length u64vector-ref u64vector-set!
          u64vector->list list->u64vector u64?
          make-s64vector s64vector s64vector? s64vector-length s64vector-ref s64vector-set!
          s64vector->list list->s64vector s64?
          make-f32vector f32vector f32vector? f32vector-length f32vector-ref f32vector-set!
          f32vector->list list->f32vector f32?
          make-f64vector f64vector f64vector? f64vector-length f64vector-ref f64vector-set!
          f64vector->list list->f64vector f64?
          make-c64vector c64vector c64vector? c64vector-length c64vector-ref c64vector-set!
          c64vector->list list->c64vector c64?
          make-c128vector c128vector c128vector? c128vector-length c128vector-ref c128vector-set!
          c128vector->list list->c128vector c128?)
  (import (scheme base) (scheme case-lambda) (schwa primitives)
          (only (schwa core constants) tag/numeric-vector) (schwa core containers checks))
  (begin
    ;;> @ = u8 s8 u16 s16 u32 s32 u64 s64 f32 f64 c64 c128
    ;;> (make-@vector length [fill])
    ;;> Returns a new @vector of `length` unboxed elements, each `fill` or else zero.
    ;;> (@vector element ...)
    ;;> Returns a new @vector of the arguments, each of which must fit its type.
    ;;> (@vector? object)
    ;;> Tests whether `object` is a numeric vector of the type @.
    ;;> (@vector-length vector)
    ;;> Returns how many elements the @vector `vector` has.
    ;;> (@vector-ref vector index)
    ;;> Returns the element of the @vector `vector` at `index`, counting from 0.
    ;;> (@vector-set! vector index value)
    ;;> Stores `value`, which must fit the type, in the @vector `vector` at `index`.
    ;;> (@vector->list vector [start [end]])
    ;;> Returns a list of the elements of the @vector `vector` from `start` up to `end`.
    ;;> (list->@vector list)
    ;;> Returns a new @vector of the elements of `list`, each of which must fit its type.
    ;; An element takes 2^shift bytes. `checked` gives what to store for `x`, or refuses it.
    (define-syntax define-accessors
      (syntax-rules ()
        ((_ (make construct is? size ref put! ->list list->) message shift adopt load store! (x checked))
         (begin
           (define (size v) (if (is? v) (%fxshr (%length v) shift) (%mismatch #f message v)))

           (define (ref v index)
             (if (%index? index (size v)) (load v (%fxshl index shift)) (refuse "index out of range" index)))

           (define (put! v index x)
             (if (%index? index (size v))
                 (store! v (%fxshl index shift) checked)
                 (refuse "index out of range" index)))

           (define make
             (case-lambda
               ((count)
                (expect-count count)
                (unless (%index? count #x100000000) (refuse "the count is out of range" count))
                (adopt (make-bytevector (%* count (%fxshl 1 shift)) 0)))
               ((count x)
                (let* ((fill checked) (v (make count)) (end (%length v)))
                  (do ((at 0 (%fx+ at (%fxshl 1 shift)))) ((%fx>= at end) v)
                    (store! v at fill))))))

           (define (list-> elements)
             (let ((v (make (expect-list elements))))
               (do ((rest elements (cdr rest)) (index 0 (%fx+ index 1))) ((null? rest) v)
                 (put! v index (car rest)))))

           (define (construct . elements) (list-> elements))

           (define-ranged (->list v) (start end (size v))
             (do ((index end (%fx- index 1)) (elements '() (cons (ref v (%fx- index 1)) elements)))
                 ((%fx<= index start) elements)))))))

    ;; `number` is the type's place in `numeric::ELEMENTS` of the runtime's layout.
    (define-syntax define-type
      (syntax-rules ()
        ((_ (make construct is? . others) message number shift . access)
         (begin
           (define (is? object) (%fx= (%tag object) (%fx+ tag/numeric-vector number)))
           (define-accessors (make construct is? . others) message shift
             (lambda (bytes) (%as-numeric-vector bytes (%fx+ tag/numeric-vector number)))
             . access)))))

    (define-syntax valid
      (syntax-rules ()
        ((_ valid? x message) (if (valid? x) x (%mismatch #f message x)))))

    ;;> (u8? object)
    ;;> Tests whether `object` is an exact integer from 0 to 255, as a u8vector holds.
    (define (u8? x) (%index? x 256))
    ;;> (s8? object)
    ;;> Tests whether `object` is an exact integer from -128 to 127, as an s8vector holds.
    (define (s8? x) (and (fixnum? x) (%index? (%fx+ (%fxshr x 7) 1) 2)))
    ;;> (u16? object)
    ;;> Tests whether `object` is an exact integer from 0 to 65535, as a u16vector holds.
    (define (u16? x) (%index? x 65536))
    ;;> (s16? object)
    ;;> Tests whether `object` is an exact integer from -32768 to 32767, as an s16vector holds.
    (define (s16? x) (and (fixnum? x) (%index? (%fx+ (%fxshr x 15) 1) 2)))
    ;;> (u32? object)
    ;;> Tests whether `object` is an exact integer from 0 to 2^32 - 1, as a u32vector holds.
    (define (u32? x) (%index? x 4294967296))
    ;;> (s32? object)
    ;;> Tests whether `object` is an exact integer from -2^31 to 2^31 - 1, as an s32vector holds.
    (define (s32? x) (and (fixnum? x) (%index? (%fx+ (%fxshr x 31) 1) 2)))
    ;;> (u64? object)
    ;;> Tests whether `object` is an exact integer from 0 to 2^64 - 1, as a u64vector holds.
    (define (u64? x) (and (exact-integer? x) (%>= x 0) (%<= x #xFFFFFFFFFFFFFFFF)))
    ;;> (s64? object)
    ;;> Tests whether `object` is an exact integer from -2^63 to 2^63 - 1, as an s64vector holds.
    (define (s64? x) (and (exact-integer? x) (%>= x #x-8000000000000000) (%<= x #x7FFFFFFFFFFFFFFF)))
    ;;> (f32? object)
    ;;> Tests whether `object` is a flonum, which an f32vector rounds to 32 bits.
    (define (f32? x) (flonum? x))
    ;;> (f64? object)
    ;;> Tests whether `object` is a flonum, as an f64vector holds.
    (define (f64? x) (flonum? x))
    ;;> (c64? object)
    ;;> Tests whether `object` is an inexact number, whose parts a c64vector rounds to 32 bits each.
    (define (c64? x) (and (number? x) (inexact? x)))
    ;;> (c128? object)
    ;;> Tests whether `object` is an inexact number, real or complex, as a c128vector holds.
    (define (c128? x) (c64? x))

    (define (as-flonum x) (if (flonum? x) x (exact->flonum x)))
    (define (exact->flonum x) (%real->flonum (valid real? x "expected a real number")))

    (define (store-byte! bytes at byte) (bytevector-u8-set! bytes at byte))

    (define-syntax define-complex-access
      (syntax-rules ()
        ((_ load store! load-part store-part! part-bytes)
         (begin
           (define (load v at) (make-rectangular (load-part v at) (load-part v (%fx+ at part-bytes))))
           (define (store! v at z)
             (store-part! v at (as-flonum (if (%compnum? z) (%car z) z)))
             (store-part! v (%fx+ at part-bytes) (if (%compnum? z) (as-flonum (%cdr z)) 0.0)))))))

    (define-complex-access load-c64 store-c64! %load-f32 %store-f32! 4)
    (define-complex-access load-c128 store-c128! %load-f64 %store-f64! 8)

    (define (u8vector? object) (bytevector? object))

    (define-accessors
      (make-u8vector u8vector u8vector? u8vector-length u8vector-ref u8vector-set! u8vector->list
                     list->u8vector)
      "expected a u8vector" 0 (lambda (bytes) bytes) %load-u8 store-byte!
      (x (valid u8? x "expected an exact integer from 0 to 255")))

    (define-type
      (make-s8vector s8vector s8vector? s8vector-length s8vector-ref s8vector-set! s8vector->list
                     list->s8vector)
      "expected an s8vector" 0 0 %load-s8 %store-s8!
      (x (valid s8? x "expected an exact integer from -128 to 127")))

    (define-type
      (make-u16vector u16vector u16vector? u16vector-length u16vector-ref u16vector-set! u16vector->list
                      list->u16vector)
      "expected a u16vector" 1 1 %load-u16 %store-u16!
      (x (valid u16? x "expected an exact integer from 0 to 65535")))

    (define-type
      (make-s16vector s16vector s16vector? s16vector-length s16vector-ref s16vector-set! s16vector->list
                      list->s16vector)
      "expected an s16vector" 2 1 %load-s16 %store-s16!
      (x (valid s16? x "expected an exact integer from -32768 to 32767")))

    (define-type
      (make-u32vector u32vector u32vector? u32vector-length u32vector-ref u32vector-set! u32vector->list
                      list->u32vector)
      "expected a u32vector" 3 2 %load-u32 %store-u32!
      (x (valid u32? x "expected an exact integer from 0 to 4294967295")))

    (define-type
      (make-s32vector s32vector s32vector? s32vector-length s32vector-ref s32vector-set! s32vector->list
                      list->s32vector)
      "expected an s32vector" 4 2 %load-s32 %store-s32!
      (x (valid s32? x "expected an exact integer from -2147483648 to 2147483647")))

    (define-type
      (make-u64vector u64vector u64vector? u64vector-length u64vector-ref u64vector-set! u64vector->list
                      list->u64vector)
      "expected a u64vector" 5 3 %load-u64 %store-u64!
      (x (valid u64? x "expected an exact integer from 0 to 2^64 - 1")))

    (define-type
      (make-s64vector s64vector s64vector? s64vector-length s64vector-ref s64vector-set! s64vector->list
                      list->s64vector)
      "expected an s64vector" 6 3 %load-s64 %store-s64!
      (x (valid s64? x "expected an exact integer from -2^63 to 2^63 - 1")))

    (define-type
      (make-f32vector f32vector f32vector? f32vector-length f32vector-ref f32vector-set! f32vector->list
                      list->f32vector)
      "expected an f32vector" 7 2 %load-f32 %store-f32!
      (x (as-flonum x)))

    (define-type
      (make-f64vector f64vector f64vector? f64vector-length f64vector-ref f64vector-set! f64vector->list
                      list->f64vector)
      "expected an f64vector" 8 3 %load-f64 %store-f64!
      (x (as-flonum x)))

    (define-type
      (make-c64vector c64vector c64vector? c64vector-length c64vector-ref c64vector-set! c64vector->list
                      list->c64vector)
      "expected a c64vector" 9 3 load-c64 store-c64!
      (x (valid number? x "expected a number")))

    (define-type
      (make-c128vector c128vector c128vector? c128vector-length c128vector-ref c128vector-set!
                       c128vector->list list->c128vector)
      "expected a c128vector" 10 4 load-c128 store-c128!
      (x (valid number? x "expected a number")))))

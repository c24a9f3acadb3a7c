;; SRFI 4: vectors of integers or flonums of one size, stored unboxed.
;;
;; A u8vector is a bytevector. Reading and writing an element compile to inline code. A float vector
;; converts any real number that is put in it. `write`, `read` and source text use the notation
;; `#f64(1.5 2.0)`. Only a u8vector literal refuses to be changed. `equal?` compares the bits of the elements.
(define-library (srfi 4)
  (export make-u8vector u8vector u8vector? u8vector-length u8vector-ref u8vector-set! u8vector->list
          list->u8vector
          make-s8vector s8vector s8vector? s8vector-length s8vector-ref s8vector-set! s8vector->list
          list->s8vector
          make-u16vector u16vector u16vector? u16vector-length u16vector-ref u16vector-set!
          u16vector->list list->u16vector
          make-s16vector s16vector s16vector? s16vector-length s16vector-ref s16vector-set!
          s16vector->list list->s16vector
          make-u32vector u32vector u32vector? u32vector-length u32vector-ref u32vector-set!
          u32vector->list list->u32vector
          make-s32vector s32vector s32vector? s32vector-length s32vector-ref s32vector-set!
          s32vector->list list->s32vector
          make-u64vector u64vector u64vector? u64vector-length u64vector-ref u64vector-set!
          u64vector->list list->u64vector
          make-s64vector s64vector s64vector? s64vector-length s64vector-ref s64vector-set!
          s64vector->list list->s64vector
          make-f32vector f32vector f32vector? f32vector-length f32vector-ref f32vector-set!
          f32vector->list list->f32vector
          make-f64vector f64vector f64vector? f64vector-length f64vector-ref f64vector-set!
          f64vector->list list->f64vector)
  (import (schwa core numeric-vectors)))

;; R6RS's bytevectors: integers of any width, flonums and Unicode text, in either byte order.
;; The native order is little-endian.
(define-library (rnrs bytevectors)
  (export endianness native-endianness make-bytevector bytevector=? bytevector-fill! bytevector-copy!
          bytevector-s8-ref bytevector-s8-set! bytevector->u8-list u8-list->bytevector
          bytevector-uint-ref bytevector-sint-ref bytevector-uint-set! bytevector-sint-set!
          bytevector->uint-list bytevector->sint-list uint-list->bytevector sint-list->bytevector
          bytevector-u16-ref bytevector-u16-native-ref bytevector-u16-set! bytevector-u16-native-set!
          bytevector-s16-ref bytevector-s16-native-ref bytevector-s16-set! bytevector-s16-native-set!
          bytevector-u32-ref bytevector-u32-native-ref bytevector-u32-set! bytevector-u32-native-set!
          bytevector-s32-ref bytevector-s32-native-ref bytevector-s32-set! bytevector-s32-native-set!
          bytevector-u64-ref bytevector-u64-native-ref bytevector-u64-set! bytevector-u64-native-set!
          bytevector-s64-ref bytevector-s64-native-ref bytevector-s64-set! bytevector-s64-native-set!
          bytevector-ieee-single-ref bytevector-ieee-single-native-ref
          bytevector-ieee-single-set! bytevector-ieee-single-native-set!
          bytevector-ieee-double-ref bytevector-ieee-double-native-ref
          bytevector-ieee-double-set! bytevector-ieee-double-native-set!
          string->utf16 string->utf32 utf8->string utf16->string utf32->string)
  (re-export (only (scheme base)
                   bytevector? bytevector-length bytevector-u8-ref bytevector-u8-set! bytevector-copy
                   string->utf8))
  (import (except (scheme base) make-bytevector bytevector-copy! utf8->string)
          (only (schwa keywords) case-lambda %one-of)
          (schwa primitives) (schwa core checks)
          (only (schwa core bytevectors) list->bytevector)
          (only (schwa core sequences) define-ranged range->list)
          (only (schwa core rnrs transcoders) lenient-utf8->string)
          (only (srfi 151) arithmetic-shift bitwise-and))
  (begin
    ;;> (endianness name)
    ;;> Gives the symbol `'big` or `'little`, and refuses any other `name` when compiling.
    (define-syntax endianness
      (syntax-rules () ((_ name) (%one-of name endianness big little))))

    ;;> (native-endianness)
    ;;> Returns `'little`, the byte order of WebAssembly.
    (define (native-endianness) 'little)

    (define-syntax big?
      (syntax-rules ()
        ((_ who order)
         (cond ((eq? order 'little) #f)
               ((eq? order 'big) #t)
               (else (mismatch-as who "expected the symbol big or little" order))))))

    (define (fill->byte who fill)
      (if (and (fixnum? fill) (<= -128 fill 255))
          (%fxand fill 255)
          (mismatch-as who "expected an integer from -128 to 255" fill)))

    ;;> (make-bytevector length [fill])
    ;;> Returns a new bytevector of `length` bytes, each `fill` or else zero. The fill may be from -128 to
    ;;> 255.
    (define make-bytevector
      (case-lambda
        ((length) (make-bytevector length 0))
        ((length fill)
         (check-count 'make-bytevector length)
         (%make-bytevector length (fill->byte 'make-bytevector fill)))))

    ;;> (bytevector=? a b)
    ;;> Tells whether the bytevectors `a` and `b` have the same length and the same bytes.
    (define (bytevector=? a b)
      (check-bytevector 'bytevector=? a)
      (check-bytevector 'bytevector=? b)
      (%equal? a b))

    ;;> (bytevector-fill! bytes fill)
    ;;> Stores `fill`, which may be from -128 to 255, in every byte of `bytes`.
    (define (bytevector-fill! bytes fill)
      (check-mutable-bytevector 'bytevector-fill! bytes)
      (let ((byte (fill->byte 'bytevector-fill! fill)))
        (do ((index 0 (%fx+ index 1))) ((%fx= index (%length bytes)))
          (%u8-set! bytes index byte))))

    ;;> (bytevector-copy! source start target at count)
    ;;> Copies `count` bytes from index `start` of `source` to index `at` of `target`; they may overlap.
    ;;> R7RS's procedure of this name takes the target first.
    (define (bytevector-copy! source start target at count)
      (check-mutable-bytevector 'bytevector-copy! target)
      (check-count 'bytevector-copy! count)
      (check-span 'bytevector-copy! source start count)
      (check-span 'bytevector-copy! target at count)
      (%bytevector-copy! target at source start (%fx+ start count)))

    ;;> (bytevector->u8-list bytes)
    ;;> Returns a list of the bytes of `bytes`, as integers from 0 to 255.
    (define (bytevector->u8-list bytes) (range->list %u8-ref bytes 0 (bytevector-length bytes)))
    ;;> (u8-list->bytevector list)
    ;;> Returns a new bytevector of the integers in `list`, each from 0 to 255.
    (define (u8-list->bytevector list) (list->bytevector 'u8-list->bytevector list))

    ;;; Numbers of fixed widths

    ;; The size may be any count, so adding it to the index could overflow.
    (define-syntax check-span
      (syntax-rules ()
        ((_ who bytes index size)
         (let ((length (bytevector-length bytes)))
           (unless (and (%index? index (%fx+ length 1)) (%fx<= size (%fx- length index)))
             (fail-as who "index out of range" index))))))

    (define-syntax check-aligned
      (syntax-rules ()
        ((_ who index size)
         (unless (%fx= (%fxand index (%fx- size 1)) 0)
           (%fail 'who "the index is not a multiple of the size" index)))))

    ;; A number in the other byte order passes through here.
    (define scratch (%make-bytevector 8 0))

    (define (copy-reversed! target at source start size)
      (do ((from start (%fx+ from 1)) (to (%fx+ at (%fx- size 1)) (%fx- to 1)))
          ((%fx< to at))
        (%u8-set! target to (%u8-ref source from))))

    (define (swapped who order bytes index size)
      (big? who order)
      (copy-reversed! scratch 0 bytes index size)
      scratch)

    (define-syntax within
      (syntax-rules ()
        ((_ who x low high)
         (if (and (exact-integer? x) (%<= low x) (%<= x high))
             x
             (%mismatch 'who "expected an exact integer that fits this size" x)))))

    (define-syntax as-flonum
      (syntax-rules ()
        ((_ who x) (if (flonum? x) x (%real->flonum x)))))

    (define-syntax define-ref
      (syntax-rules ()
        ((_ name size load)
         (define (name bytes index order)
           (check-span 'name bytes index size)
           (if (eq? order 'little) (load bytes index) (load (swapped 'name order bytes index size) 0))))))

    (define-syntax define-native-ref
      (syntax-rules ()
        ((_ name size load)
         (define (name bytes index)
           (check-span 'name bytes index size)
           (check-aligned name index size)
           (load bytes index)))))

    (define-syntax define-set
      (syntax-rules ()
        ((_ name size store! (convert bound ...))
         (define (name bytes index x order)
           (check-mutable-bytevector 'name bytes)
           (check-span 'name bytes index size)
           (let ((x (convert name x bound ...)))
             (cond ((big? 'name order) (store! scratch 0 x) (copy-reversed! bytes index scratch 0 size))
                   (else (store! bytes index x))))))))

    (define-syntax define-native-set
      (syntax-rules ()
        ((_ name size store! (convert bound ...))
         (define (name bytes index x)
           (check-mutable-bytevector 'name bytes)
           (check-span 'name bytes index size)
           (check-aligned name index size)
           (store! bytes index (convert name x bound ...))))))

    ;;> (bytevector-s8-ref bytes index)
    ;;> Returns the byte at `index` of `bytes` as an integer from -128 to 127.
    (define-native-ref bytevector-s8-ref 1 %load-s8)
    ;;> (bytevector-s8-set! bytes index n)
    ;;> Stores `n`, from -128 to 127, as the byte at `index` of `bytes`.
    (define-native-set bytevector-s8-set! 1 %store-s8! (within -128 127))

    ;;> (bytevector-u16-ref bytes index order)
    ;;> Reads an unsigned integer from the 2 bytes at `index`, in the byte order `'big` or `'little`.
    (define-ref bytevector-u16-ref 2 %load-u16)
    ;;> (bytevector-u16-native-ref bytes index)
    ;;> Reads an unsigned integer from the 2 little-endian bytes at `index`, which must be a multiple of 2.
    (define-native-ref bytevector-u16-native-ref 2 %load-u16)
    ;;> (bytevector-u16-set! bytes index n order)
    ;;> Writes `n` as an unsigned integer in the 2 bytes at `index`, in the byte order `'big` or `'little`.
    (define-set bytevector-u16-set! 2 %store-u16! (within 0 #xFFFF))
    ;;> (bytevector-u16-native-set! bytes index n)
    ;;> Writes `n` as an unsigned integer in the 2 little-endian bytes at `index`, which must be a multiple of
    ;;> 2.
    (define-native-set bytevector-u16-native-set! 2 %store-u16! (within 0 #xFFFF))

    ;;> (bytevector-s16-ref bytes index order)
    ;;> Reads a signed integer from the 2 bytes at `index`, in the byte order `'big` or `'little`.
    (define-ref bytevector-s16-ref 2 %load-s16)
    ;;> (bytevector-s16-native-ref bytes index)
    ;;> Reads a signed integer from the 2 little-endian bytes at `index`, which must be a multiple of 2.
    (define-native-ref bytevector-s16-native-ref 2 %load-s16)
    ;;> (bytevector-s16-set! bytes index n order)
    ;;> Writes `n` as a signed integer in the 2 bytes at `index`, in the byte order `'big` or `'little`.
    (define-set bytevector-s16-set! 2 %store-s16! (within #x-8000 #x7FFF))
    ;;> (bytevector-s16-native-set! bytes index n)
    ;;> Writes `n` as a signed integer in the 2 little-endian bytes at `index`, which must be a multiple of 2.
    (define-native-set bytevector-s16-native-set! 2 %store-s16! (within #x-8000 #x7FFF))

    ;;> (bytevector-u32-ref bytes index order)
    ;;> Reads an unsigned integer from the 4 bytes at `index`, in the byte order `'big` or `'little`.
    (define-ref bytevector-u32-ref 4 %load-u32)
    ;;> (bytevector-u32-native-ref bytes index)
    ;;> Reads an unsigned integer from the 4 little-endian bytes at `index`, which must be a multiple of 4.
    (define-native-ref bytevector-u32-native-ref 4 %load-u32)
    ;;> (bytevector-u32-set! bytes index n order)
    ;;> Writes `n` as an unsigned integer in the 4 bytes at `index`, in the byte order `'big` or `'little`.
    (define-set bytevector-u32-set! 4 %store-u32! (within 0 #xFFFFFFFF))
    ;;> (bytevector-u32-native-set! bytes index n)
    ;;> Writes `n` as an unsigned integer in the 4 little-endian bytes at `index`, which must be a multiple of
    ;;> 4.
    (define-native-set bytevector-u32-native-set! 4 %store-u32! (within 0 #xFFFFFFFF))

    ;;> (bytevector-s32-ref bytes index order)
    ;;> Reads a signed integer from the 4 bytes at `index`, in the byte order `'big` or `'little`.
    (define-ref bytevector-s32-ref 4 %load-s32)
    ;;> (bytevector-s32-native-ref bytes index)
    ;;> Reads a signed integer from the 4 little-endian bytes at `index`, which must be a multiple of 4.
    (define-native-ref bytevector-s32-native-ref 4 %load-s32)
    ;;> (bytevector-s32-set! bytes index n order)
    ;;> Writes `n` as a signed integer in the 4 bytes at `index`, in the byte order `'big` or `'little`.
    (define-set bytevector-s32-set! 4 %store-s32! (within #x-80000000 #x7FFFFFFF))
    ;;> (bytevector-s32-native-set! bytes index n)
    ;;> Writes `n` as a signed integer in the 4 little-endian bytes at `index`, which must be a multiple of 4.
    (define-native-set bytevector-s32-native-set! 4 %store-s32! (within #x-80000000 #x7FFFFFFF))

    ;;> (bytevector-u64-ref bytes index order)
    ;;> Reads an unsigned integer from the 8 bytes at `index`, in the byte order `'big` or `'little`.
    (define-ref bytevector-u64-ref 8 %load-u64)
    ;;> (bytevector-u64-native-ref bytes index)
    ;;> Reads an unsigned integer from the 8 little-endian bytes at `index`, which must be a multiple of 8.
    (define-native-ref bytevector-u64-native-ref 8 %load-u64)
    ;;> (bytevector-u64-set! bytes index n order)
    ;;> Writes `n` as an unsigned integer in the 8 bytes at `index`, in the byte order `'big` or `'little`.
    (define-set bytevector-u64-set! 8 %store-u64! (within 0 #xFFFFFFFFFFFFFFFF))
    ;;> (bytevector-u64-native-set! bytes index n)
    ;;> Writes `n` as an unsigned integer in the 8 little-endian bytes at `index`, which must be a multiple of
    ;;> 8.
    (define-native-set bytevector-u64-native-set! 8 %store-u64! (within 0 #xFFFFFFFFFFFFFFFF))

    ;;> (bytevector-s64-ref bytes index order)
    ;;> Reads a signed integer from the 8 bytes at `index`, in the byte order `'big` or `'little`.
    (define-ref bytevector-s64-ref 8 %load-s64)
    ;;> (bytevector-s64-native-ref bytes index)
    ;;> Reads a signed integer from the 8 little-endian bytes at `index`, which must be a multiple of 8.
    (define-native-ref bytevector-s64-native-ref 8 %load-s64)
    ;;> (bytevector-s64-set! bytes index n order)
    ;;> Writes `n` as a signed integer in the 8 bytes at `index`, in the byte order `'big` or `'little`.
    (define-set bytevector-s64-set! 8 %store-s64! (within #x-8000000000000000 #x7FFFFFFFFFFFFFFF))
    ;;> (bytevector-s64-native-set! bytes index n)
    ;;> Writes `n` as a signed integer in the 8 little-endian bytes at `index`, which must be a multiple of 8.
    (define-native-set bytevector-s64-native-set! 8 %store-s64!
      (within #x-8000000000000000 #x7FFFFFFFFFFFFFFF))

    ;;> (bytevector-ieee-single-ref bytes index order)
    ;;> Reads a single-precision float from the 4 bytes at `index`, in the byte order `'big` or `'little`.
    (define-ref bytevector-ieee-single-ref 4 %load-f32)
    ;;> (bytevector-ieee-single-native-ref bytes index)
    ;;> Reads a single-precision float from the 4 little-endian bytes at `index`, which must be a multiple of
    ;;> 4.
    (define-native-ref bytevector-ieee-single-native-ref 4 %load-f32)
    ;;> (bytevector-ieee-single-set! bytes index x order)
    ;;> Writes `x` as a single-precision float in the 4 bytes at `index`, in the byte order `'big` or
    ;;> `'little`.
    (define-set bytevector-ieee-single-set! 4 %store-f32! (as-flonum))
    ;;> (bytevector-ieee-single-native-set! bytes index x)
    ;;> Writes `x` as a single-precision float in the 4 little-endian bytes at `index`, which must be a
    ;;> multiple of 4.
    (define-native-set bytevector-ieee-single-native-set! 4 %store-f32! (as-flonum))

    ;;> (bytevector-ieee-double-ref bytes index order)
    ;;> Reads a double-precision float from the 8 bytes at `index`, in the byte order `'big` or `'little`.
    (define-ref bytevector-ieee-double-ref 8 %load-f64)
    ;;> (bytevector-ieee-double-native-ref bytes index)
    ;;> Reads a double-precision float from the 8 little-endian bytes at `index`, which must be a multiple of
    ;;> 8.
    (define-native-ref bytevector-ieee-double-native-ref 8 %load-f64)
    ;;> (bytevector-ieee-double-set! bytes index x order)
    ;;> Writes `x` as a double-precision float in the 8 bytes at `index`, in the byte order `'big` or
    ;;> `'little`.
    (define-set bytevector-ieee-double-set! 8 %store-f64! (as-flonum))
    ;;> (bytevector-ieee-double-native-set! bytes index x)
    ;;> Writes `x` as a double-precision float in the 8 little-endian bytes at `index`, which must be a
    ;;> multiple of 8.
    (define-native-set bytevector-ieee-double-native-set! 8 %store-f64! (as-flonum))

    ;;; Integers of any width

    (define (check-size who size)
      (unless (and (fixnum? size) (> size 0)) (mismatch-as who "expected a positive size" size)))

    ;; Halving keeps a long integer from taking quadratic time.
    (define (load-unsigned bytes index size big?)
      (if (= size 1)
          (bytevector-u8-ref bytes index)
          (let* ((low (quotient size 2)) (high (- size low)))
            (+ (load-unsigned bytes (if big? (+ index high) index) low big?)
               (arithmetic-shift (load-unsigned bytes (if big? index (+ index low)) high big?) (* 8 low))))))

    (define (store-bits! bytes index size big? n)
      (if (= size 1)
          (bytevector-u8-set! bytes index (bitwise-and n 255))
          (let* ((low (quotient size 2)) (high (- size low)))
            (store-bits! bytes (if big? (+ index high) index) low big?
                         (bitwise-and n (- (arithmetic-shift 1 (* 8 low)) 1)))
            (store-bits! bytes (if big? index (+ index low)) high big? (arithmetic-shift n (* -8 low))))))

    (define (integer-ref who signed? bytes index order size)
      (check-size who size)
      (check-span who bytes index size)
      (let ((n (load-unsigned bytes index size (big? who order))))
        (if (and signed? (= (integer-length n) (* 8 size))) (- n (arithmetic-shift 1 (* 8 size))) n)))

    (define (integer-set! who signed? bytes index n order size)
      (check-size who size)
      (check-span who bytes index size)
      (unless (and (exact-integer? n)
                   (if signed?
                       (< (integer-length n) (* 8 size))
                       (and (>= n 0) (<= (integer-length n) (* 8 size)))))
        (mismatch-as who "expected an exact integer that fits this size" n))
      (store-bits! bytes index size (big? who order) n))

    (define (bytes->integers who signed? bytes order size)
      (check-size who size)
      (big? who order)
      (unless (= (remainder (bytevector-length bytes) size) 0)
        (fail-as who "the length is not a multiple of the size" (bytevector-length bytes)))
      (do ((index (- (bytevector-length bytes) size) (- index size))
           (integers '() (cons (integer-ref who signed? bytes index order size) integers)))
          ((< index 0) integers)))

    (define (integers->bytes who signed? integers order size)
      (check-size who size)
      (big? who order)
      (let ((bytes (make-bytevector (* size (check-list who integers)))))
        (do ((rest integers (cdr rest)) (index 0 (+ index size)))
            ((null? rest) bytes)
          (integer-set! who signed? bytes index (car rest) order size))))

    ;;> (bytevector-uint-ref bytes index order size)
    ;;> Reads the `size` bytes at `index` as one unsigned integer, in the byte order `'big` or `'little`.
    (define (bytevector-uint-ref bytes index order size)
      (integer-ref 'bytevector-uint-ref #f bytes index order size))
    ;;> (bytevector-sint-ref bytes index order size)
    ;;> Reads the `size` bytes at `index` as one two's complement integer, in the byte order `'big` or
    ;;> `'little`.
    (define (bytevector-sint-ref bytes index order size)
      (integer-ref 'bytevector-sint-ref #t bytes index order size))
    ;;> (bytevector-uint-set! bytes index n order size)
    ;;> Writes the unsigned integer `n`, which must fit, into the `size` bytes at `index`, in the byte order
    ;;> `'big` or `'little`.
    (define (bytevector-uint-set! bytes index n order size)
      (integer-set! 'bytevector-uint-set! #f bytes index n order size))
    ;;> (bytevector-sint-set! bytes index n order size)
    ;;> Writes `n`, which must fit, in two's complement into the `size` bytes at `index`, in the byte order
    ;;> `'big` or `'little`.
    (define (bytevector-sint-set! bytes index n order size)
      (integer-set! 'bytevector-sint-set! #t bytes index n order size))
    ;;> (bytevector->uint-list bytes order size)
    ;;> Cuts all of `bytes` into unsigned integers of `size` bytes in the byte order `order`, and returns a
    ;;> list of them.
    (define (bytevector->uint-list bytes order size)
      (bytes->integers 'bytevector->uint-list #f bytes order size))
    ;;> (bytevector->sint-list bytes order size)
    ;;> Cuts all of `bytes` into two's complement integers of `size` bytes in the byte order `order`, and
    ;;> returns a list of them.
    (define (bytevector->sint-list bytes order size)
      (bytes->integers 'bytevector->sint-list #t bytes order size))
    ;;> (uint-list->bytevector list order size)
    ;;> Returns a new bytevector in which each unsigned integer of `list` takes `size` bytes, in the byte
    ;;> order `order`.
    (define (uint-list->bytevector list order size)
      (integers->bytes 'uint-list->bytevector #f list order size))
    ;;> (sint-list->bytevector list order size)
    ;;> Returns a new bytevector in which each signed integer of `list` takes `size` bytes, in the byte order
    ;;> `order`.
    (define (sint-list->bytevector list order size)
      (integers->bytes 'sint-list->bytevector #t list order size))

    ;;; Text

    ;;> (utf8->string bytes [start [end]])
    ;;> Decodes the UTF-8 in `bytes` from `start` up to `end`, with U+FFFD in place of whatever is not valid.
    (define-ranged (utf8->string bytes) (start end (bytevector-length bytes))
      (lenient-utf8->string bytes start end))

    (define (utf-16-units char)
      (let ((code (char->integer char)))
        (if (< code #x10000)
            (list code)
            (list (+ #xD800 (quotient (- code #x10000) #x400)) (+ #xDC00 (remainder code #x400))))))

    ;;> (string->utf16 text [order])
    ;;> Returns a bytevector of `text` in UTF-16 with no byte-order mark, big-endian unless `order` is
    ;;> `'little`.
    (define string->utf16
      (case-lambda
        ((text) (string->utf16 text 'big))
        ((text order)
         (do ((index (- (string-length text) 1) (- index 1))
              (units '() (append (utf-16-units (string-ref text index)) units)))
             ((< index 0) (integers->bytes 'string->utf16 #f units order 2))))))

    ;;> (string->utf32 text [order])
    ;;> Returns a bytevector of `text` in UTF-32 with no byte-order mark, big-endian unless `order` is
    ;;> `'little`.
    (define string->utf32
      (case-lambda
        ((text) (string->utf32 text 'big))
        ((text order) (integers->bytes 'string->utf32 #f (map char->integer (string->list text)) order 4))))

    (define (decode who bytes size order mandatory?)
      (define length (bytevector-length bytes))
      (define (unit-at index order)
        (and (<= (+ index size) length) (integer-ref who #f bytes index order size)))
      (define (marked? order) (and (not mandatory?) (eqv? (unit-at 0 order) #xFEFF)))
      (define (from start order)
        (let next ((index start) (chars '()))
          (define (add units code) (next (+ index (* units size)) (cons (integer->char code) chars)))
          (let ((unit (unit-at index order)))
            (cond ((>= index length) (list->string (reverse chars)))
                  ((or (not unit) (> unit #x10FFFF)) (add 1 #xFFFD))
                  ((not (<= #xD800 unit #xDFFF)) (add 1 unit))
                  (else
                   (let ((low (and (= size 2) (< unit #xDC00) (unit-at (+ index 2) order))))
                     (if (and low (<= #xDC00 low #xDFFF))
                         (add 2 (+ #x10000 (* (- unit #xD800) #x400) (- low #xDC00)))
                         (add 1 #xFFFD))))))))
      (big? who order)
      (cond ((marked? 'big) (from size 'big))
            ((marked? 'little) (from size 'little))
            (else (from 0 order))))

    ;;> (utf16->string bytes order [mandatory?])
    ;;> Decodes the UTF-16 in `bytes`. A byte-order mark overrides `order` unless `mandatory?` is true, and
    ;;> what is not valid becomes U+FFFD.
    (define utf16->string
      (case-lambda
        ((bytes order) (utf16->string bytes order #f))
        ((bytes order mandatory?) (decode 'utf16->string bytes 2 order mandatory?))))

    ;;> (utf32->string bytes order [mandatory?])
    ;;> Decodes the UTF-32 in `bytes`. A byte-order mark overrides `order` unless `mandatory?` is true, and
    ;;> what is not valid becomes U+FFFD.
    (define utf32->string
      (case-lambda
        ((bytes order) (utf32->string bytes order #f))
        ((bytes order mandatory?) (decode 'utf32->string bytes 4 order mandatory?))))))

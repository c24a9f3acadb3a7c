;; The representation of character sets. A set is immutable and holds an increasing vector of code
;; points, its bounds: the members run from each bound at an even index up to the next bound.
;; A byte for each ASCII character answers the common look-ups without a search.
(define-library (schwa core srfi char-sets)
  (export bounds->char-set char-set? char-set-bounds bounds-of bounds-reached char-set-contains?)
  (import (scheme base) (only (schwa core errors) raise-mismatch))
  (begin
    ;;> (char-set? object)
    ;;> Tests whether `object` is a set of characters.
    (define-record-type char-set
      (make-char-set %bounds %ascii)
      char-set?
      (%bounds char-set-bounds)
      (%ascii char-set-ascii))

    (define ascii-limit 128)

    (define (bounds->char-set bounds)
      (let ((ascii (make-bytevector ascii-limit 0)))
        (do ((i 0 (+ i 2)))
            ((or (= i (vector-length bounds)) (>= (vector-ref bounds i) ascii-limit)))
          (do ((code (vector-ref bounds i) (+ code 1)))
              ((or (= code (vector-ref bounds (+ i 1))) (= code ascii-limit)))
            (bytevector-u8-set! ascii code 1)))
        (make-char-set bounds ascii)))

    (define (bounds-of who set)
      (if (char-set? set) (char-set-bounds set) (raise-mismatch who "expected a char-set" set)))

    ;; How many bounds are at or below `code`.
    (define (bounds-reached bounds code)
      (let loop ((low 0) (high (vector-length bounds)))
        (if (< low high)
            (let ((middle (quotient (+ low high) 2)))
              (if (<= (vector-ref bounds middle) code) (loop (+ middle 1) high) (loop low middle)))
            low)))

    ;;> (char-set-contains? set char)
    ;;> Tests whether `char` is in `set`.
    (define (char-set-contains? set char)
      (let ((bounds (bounds-of 'char-set-contains? set)) (code (char->integer char)))
        (if (< code ascii-limit)
            (= (bytevector-u8-ref (char-set-ascii set) code) 1)
            (odd? (bounds-reached bounds code)))))))

;; The character sets of regular expressions: the named ones, and case variants.
(define-library (schwa core regex sets)
  (export named-set with-case-variants word-set)
  (import (scheme base) (scheme char) (only (schwa keywords) define-mutable) (srfi 14)
          (only (srfi 69) make-hash-table hash-table-ref/default hash-table-update!/default))
  (begin
    (define (cased) (char-set-union char-set:lower-case char-set:upper-case char-set:title-case))
    (define (graphic) (char-set-union char-set:letter+digit char-set:punctuation char-set:symbol))
    (define (whitespace ascii?) (if ascii? (string->char-set " \t\n\xC;\r") char-set:whitespace))
    (define (limited set ascii?) (if ascii? (char-set-intersection set char-set:ascii) set))

    (define (word-set ascii?) (limited (char-set-adjoin char-set:letter+digit #\_) ascii?))

    ;; The set that a symbol names, or #f.
    (define (named-set name fold? ascii?)
      (let ((set (case name
                   ((any) char-set:full)
                   ((nonl) (char-set-delete char-set:full #\newline #\return))
                   ((ascii) char-set:ascii)
                   ((lower-case lower) (if fold? (cased) char-set:lower-case))
                   ((upper-case upper) (if fold? (cased) char-set:upper-case))
                   ((title-case title) char-set:title-case)
                   ((alphabetic alpha) char-set:letter)
                   ((numeric num digit) char-set:digit)
                   ((alphanumeric alphanum alnum) char-set:letter+digit)
                   ((punctuation punct) char-set:punctuation)
                   ((symbol) char-set:symbol)
                   ((graphic graph) (graphic))
                   ((whitespace white space) (whitespace ascii?))
                   ((printing print) (char-set-union (graphic) (whitespace ascii?)))
                   ((control cntrl)
                    (if ascii?
                        (ucs-range->char-set 0 32)
                        (char-set-union char-set:iso-control (char-set-complement char-set:printing))))
                   ((hex-digit xdigit) char-set:hex-digit)
                   (else #f))))
        (and set (limited set ascii?))))

    ;; From each folded character to those that fold to it. It is made when first needed.
    (define-mutable variants #f)

    (define (variants-of char)
      (unless variants
        (let ((table (make-hash-table eqv?)))
          (char-set-for-each
           (lambda (char)
             (hash-table-update!/default table (char-foldcase char) (lambda (all) (cons char all)) '()))
           (cased))
          (set! variants table)))
      (hash-table-ref/default variants (char-foldcase char) '()))

    (define (with-case-variants set ascii?)
      (define (add char others)
        (if ascii?
            (cons (char-upcase char) (cons (char-downcase char) others))
            (append (variants-of char) others)))
      (let ((members (limited (if (< (char-set-size set) 1000) set (char-set-intersection set (cased)))
                              ascii?)))
        (list->char-set (char-set-fold add '() members) set)))))

;; The representation of SRFI 135's texts: a range of a string that nothing else can change.
(define-library (schwa core containers texts)
  (export text? textual? own-text part-of storage-of offset-of length-of as-string piece->string
          define-textual)
  (import (scheme base) (scheme case-lambda) (schwa core containers checks))
  (begin
    (define-record-type text
      (new-text string start end)
      is-text?
      (string text-string)
      (start text-start)
      (end text-end))

    ;;> (text? object)
    ;;> Tells whether `object` is an immutable text, which a string is not.
    (define (text? object) (is-text? object))
    ;;> (textual? object)
    ;;> Tells whether `object` is a text or a string.
    (define (textual? object) (or (is-text? object) (string? object)))

    (define (own-text fresh) (new-text fresh 0 (string-length fresh)))

    (define (storage-of textual)
      (expect (textual? textual) "expected a text or a string" textual)
      (if (string? textual) textual (text-string textual)))

    (define (offset-of textual) (if (is-text? textual) (text-start textual) 0))

    (define (length-of textual)
      (if (is-text? textual)
          (- (text-end textual) (text-start textual))
          (string-length (storage-of textual))))

    ;; A text of this range of the storage. It shares a text's storage if it is a quarter of that or more.
    (define (part-of textual start end)
      (let ((storage (storage-of textual)))
        (cond ((or (string? textual) (< (* 4 (- end start)) (string-length storage)))
               (own-text (substring storage start end)))
              ((= (- end start) (length-of textual)) textual)
              (else (new-text storage start end)))))

    ;; The characters, in a string that must not be changed or kept.
    (define (as-string textual)
      (let ((storage (storage-of textual)))
        (if (= (length-of textual) (string-length storage))
            storage
            (substring storage (text-start textual) (text-end textual)))))

    (define (piece->string piece)
      (expect (or (char? piece) (textual? piece)) "expected a character, a text or a string" piece)
      (if (char? piece) (string piece) (as-string piece)))

    ;; Defines a procedure whose last two arguments are an optional range in `textual`. The body sees
    ;; them as a range in its storage.
    (define-syntax define-textual
      (syntax-rules ()
        ((_ (name argument ...) (textual storage start end) body ...)
         (define-ranged (name argument ...) (start end (length-of textual))
           (let ((storage (storage-of textual))
                 (start (+ start (offset-of textual)))
                 (end (+ end (offset-of textual))))
             body ...)))))))

;; The prelude's `paint`. A reader's own painters take frames apart with the reader's own selectors, so
;; the first frame has to come from the `make-frame` and `make-vect` that are in scope where `paint` is used.
(define-library (schwa core picture scripts)
  (export paint (rename paint paint-hi-res) (rename paint paint-hires))
  (import (scheme base) (only (schwa keywords) identifier-syntax %join-names)
          (only (schwa core picture painters) paint-using))
  (begin
    ;;> (paint painter)
    ;;> Starts a new picture for `painter` to fill, with a frame from the script's own `make-frame` and
    ;;> `make-vect` if it has them.
    (define-syntax paint
      (identifier-syntax
       (use (let () (%join-names (paint-using) ((use) "make-frame") ((use) "make-vect"))))
       ((set! use value) (syntax-error "`paint` cannot be assigned; define it instead"))))))

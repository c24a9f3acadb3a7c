;; Transformers that work on symbols: explicit and implicit renaming, and syntactic closures.
;;
;; Each is an ordinary transformer that converts its form and its result. A bare symbol belongs either
;; to the macro's use or to its definition, and any other identifier travels as an alias: an uninterned
;; symbol of its name.
(define-library (schwa core syntax renaming)
  (export er-macro-transformer ir-macro-transformer sc-macro-transformer rsc-macro-transformer
          make-syntactic-closure close-syntax identifier=? strip-syntax)
  (import (schwa keywords) (schwa primitives) (schwa core checks) (schwa core errors)
          (schwa core tables) (schwa core syntax objects) (scheme base))
  (begin
    ;; What one call of a transformer has converted. The identifiers of its form that have the wrap of
    ;; `bare`, if that is not #f, are plain symbols.
    (define-record-type renaming
      (new-renaming %bare %aliases %identifiers %originals)
      renaming?
      (%bare renaming-bare)
      (%aliases renaming-aliases)
      (%identifiers renaming-identifiers)
      (%originals renaming-originals))

    ;; The context is an identifier that was written there.
    (define-record-type syntactic-environment
      (make-environment %renaming %context)
      environment?
      (%renaming environment-renaming)
      (%context environment-context))

    (define (alias-of renaming identifier)
      (let* ((name (identifier-name identifier))
             (known (table-ref (renaming-aliases renaming) name '()))
             (entry (assoc identifier known bound-identifier=?)))
        (if entry
            (cdr entry)
            (let ((alias (%uninterned-symbol (symbol->string name))))
              (table-store! (renaming-aliases renaming) name (cons (cons identifier alias) known))
              (table-store! (renaming-identifiers renaming) alias identifier)
              alias))))

    (define (to-symbols renaming object copies)
      (let ((bare (renaming-bare renaming)))
        (copy-syntax object
                     (lambda (part)
                       (and (wrapped? part)
                            (if (and bare (eq? (identifier-wrap part) (identifier-wrap bare)))
                                (identifier-name part)
                                (alias-of renaming part))))
                     copies)))

    ;; The part of the form that this is an unchanged copy of, which knows its place, or #f.
    (define (original-of renaming copy)
      (let ((original (table-ref (renaming-originals renaming) copy #f)))
        (and original (equal? copy (to-symbols renaming original (make-eq-table))) original)))

    ;; The object as syntax, with its bare symbols taken from the environment, except the `free` ones.
    (define (close environment free object)
      (let* ((renaming (environment-renaming environment))
             (context (environment-context environment))
             (bare (renaming-bare renaming))
             (keeps-form? (and (null? free) (or (not bare) (eq? bare context)))))
        (copy-syntax object
                     (lambda (part)
                       (cond ((not (symbol? part)) (and keeps-form? (pair? part) (original-of renaming part)))
                             ((memq part free) #f)
                             ((table-ref (renaming-identifiers renaming) part #f))
                             (else (identifier-like context part))))
                     (make-eq-table))))

    ;; (convert form at-use at-definition) gives the result as syntax. With `bare?`, names that were
    ;; written at the use are plain symbols.
    (define (symbol-transformer who procedure bare? convert)
      (check-procedure who procedure)
      (lambda (form)
        (let* ((use (or (current-use) (raise-error who "its result can be called only to expand a macro")))
               (renaming (new-renaming (and bare? (use-context use))
                                       (make-eq-table) (make-eq-table) (make-eq-table)))
               (copies (make-eq-table))
               (copy (to-symbols renaming form copies)))
          (table-fold copies
                      (lambda (original copy _) (table-store! (renaming-originals renaming) copy original))
                      #f)
          (take-symbols-as-identifiers! use)
          (convert copy
                   (make-environment renaming (use-context use))
                   (make-environment renaming (use-definition-context use))))))

    ;; Calls (procedure form rename compare), where `rename` takes symbols from the `other` environment.
    (define (call-renaming procedure form own other)
      (define (rename object)
        (to-symbols (environment-renaming other) (close other '() object) (make-eq-table)))
      (define (compare a b) (if (and (symbol? a) (symbol? b)) (identifier=? own a own b) (eq? a b)))
      (close own '() (procedure form rename compare)))

    ;;> (er-macro-transformer procedure)
    ;;> Returns a transformer that calls `(procedure form rename compare)`; symbols in the result belong to
    ;;> the macro's use unless they are renamed.
    (define (er-macro-transformer procedure)
      (symbol-transformer 'er-macro-transformer procedure #t
                          (lambda (form at-use at-definition)
                            (call-renaming procedure form at-use at-definition))))

    ;;> (ir-macro-transformer procedure)
    ;;> Returns a transformer that calls `(procedure form inject compare)`; symbols in the result belong to
    ;;> the macro unless they are injected.
    (define (ir-macro-transformer procedure)
      (symbol-transformer 'ir-macro-transformer procedure #f
                          (lambda (form at-use at-definition)
                            (call-renaming procedure form at-definition at-use))))

    ;;> (sc-macro-transformer procedure)
    ;;> Returns a transformer that calls `(procedure form use-environment)`, and reads the result where the
    ;;> macro was defined.
    (define (sc-macro-transformer procedure)
      (symbol-transformer 'sc-macro-transformer procedure #t
                          (lambda (form at-use at-definition)
                            (close at-definition '() (procedure form at-use)))))

    ;;> (rsc-macro-transformer procedure)
    ;;> Returns a transformer that calls `(procedure form macro-environment)`, and reads the result where the
    ;;> macro is used.
    (define (rsc-macro-transformer procedure)
      (symbol-transformer 'rsc-macro-transformer procedure #t
                          (lambda (form at-use at-definition)
                            (close at-use '() (procedure form at-definition)))))

    (define (check-environment who object)
      (unless (environment? object) (mismatch-as who "expected a syntactic environment" object)))

    ;;> (make-syntactic-closure environment free form)
    ;;> Returns `form` with the meaning that it has in the syntactic `environment`, except for the names in
    ;;> the list `free`.
    (define (make-syntactic-closure environment free form)
      (check-environment 'make-syntactic-closure environment)
      (check-list 'make-syntactic-closure free)
      (close environment free form))

    ;;> (close-syntax form environment)
    ;;> Returns `form` with the meaning that it has in the syntactic `environment`, wherever it is put.
    (define (close-syntax form environment)
      (check-environment 'close-syntax environment)
      (close environment '() form))

    ;;> (identifier=? a-environment a b-environment b)
    ;;> Tests whether the names `a` and `b`, each in its syntactic environment, refer to the same binding.
    (define (identifier=? a-environment a b-environment b)
      (define (closed environment name)
        (check-environment 'identifier=? environment)
        (unless (or (symbol? name) (wrapped? name)) (%mismatch 'identifier=? "expected an identifier" name))
        (close environment '() name))
      (same-binding? (closed a-environment a) (closed b-environment b)))

    ;;> (strip-syntax form)
    ;;> Returns `form` with an ordinary symbol in place of each identifier or renamed name.
    (define (strip-syntax form)
      (copy-syntax (syntax->datum form)
                   (lambda (part) (and (symbol? part) (string->symbol (symbol->string part))))
                   (make-eq-table)))))

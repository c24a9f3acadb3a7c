;; Syntax objects: plain data with an identifier in place of each symbol. Nothing here needs the
;; compiler, so a program may use them as it runs.
(define-library (schwa core syntax objects)
  (export identifier? bound-identifier=? free-identifier=? datum->syntax syntax->datum generate-temporaries
          syntax-source syntax-violation make-variable-transformer make-compile-time-value
          make-identifier wrapped? identifier-name identifier-wrap identifier-like same-binding? copy-syntax
          make-use current-use use-context use-definition-context use-violation take-symbols-as-identifiers!
          with-violation variable-transformer? variable-transformer-procedure
          compile-time-value? compile-time-value-content make-eq-table table-ref question/transformer)
  (import (schwa keywords) (schwa primitives) (schwa core checks) (schwa core tables) (scheme base)
          (only (schwa core conditions) raise-described make-syntax-violation))
  (begin
    (define (raise-violation who message form subform)
      (raise-described (make-syntax-violation form subform) who message (list (syntax->datum form))))

    ;; The compiler's `marshal/syntax.rs` makes and reads these. A wrap pairs the bytes of its marks
    ;; with the rest. The facts, unless they are #f, pair the meaning and the source that it had where
    ;; it was written, for when there is no expander to ask.
    (define-record-type identifier
      (make-identifier name %wrap %place %facts)
      wrapped?
      (name identifier-name)
      (%wrap identifier-wrap)
      (%place identifier-place)
      (%facts identifier-facts))

    ;; One use of a macro. The contexts are identifiers from its place and from the macro's.
    (define-record-type use
      (new-use %context %definition-context %ask %meanings %violation %symbols?)
      use?
      (%context use-context)
      (%definition-context use-definition-context)
      (%ask use-ask)
      (%meanings use-meanings)
      (%violation use-violation set-use-violation!)
      (%symbols? use-takes-symbols? set-use-takes-symbols!))

    (define (make-use context definition-context ask)
      (new-use context definition-context ask (make-eq-table) #f #f))

    ;; The compiler's `Question`.
    (define question/meaning 0)
    (define question/transformer 1)
    (define question/source 2)

    (define current-use (make-parameter #f))

    (define (take-symbols-as-identifiers! use) (set-use-takes-symbols! use #t))

    (define (make-eq-table) (make-built-in-table eq-keys #f #f))

    (define (table-ref table key default)
      (let ((entry (table-find table key)))
        (if (%fx< entry 0) default (entry-value table entry))))

    ;;> (identifier? object)
    ;;> Tests whether `object` is a name in a syntax object, as a symbol also is inside a renaming
    ;;> transformer.
    (define (identifier? object)
      (or (wrapped? object)
          (and (symbol? object) (current-use) (use-takes-symbols? (current-use)))))

    (define (check-identifier who object)
      (unless (wrapped? object) (mismatch-as who "expected an identifier" object)))

    ;;> (bound-identifier=? a b)
    ;;> Tests whether a binding of the identifier `a` would capture a use of `b`.
    (define (bound-identifier=? a b)
      (check-identifier 'bound-identifier=? a)
      (check-identifier 'bound-identifier=? b)
      (and (eq? (identifier-name a) (identifier-name b))
           (equal? (car (identifier-wrap a)) (car (identifier-wrap b)))))

    ;;> (free-identifier=? a b)
    ;;> Tests whether the identifiers `a` and `b` refer to the same binding, or have the same name and none.
    (define (free-identifier=? a b)
      (check-identifier 'free-identifier=? a)
      (check-identifier 'free-identifier=? b)
      (same-binding? a b))

    ;; A meaning is 0 for no binding, and otherwise a binding's number and a bit for an import. An
    ;; import matches an unbound name, as it does in `syntax-rules`.
    (define (same-binding? a b)
      (let ((left (meaning-of a))
            (right (meaning-of b))
            (same-name? (eq? (identifier-name a) (identifier-name b))))
        (cond ((not (and (fixnum? left) (fixnum? right))) same-name?)
              ((and (%fx> left 0) (%fx> right 0)) (%fx= (%fxshr left 1) (%fxshr right 1)))
              (else (let ((other (%fx+ left right)))
                      (and same-name? (or (%fx= other 0) (%fx= (%fxand other 1) 1))))))))

    (define (meaning-of identifier)
      (let ((use (current-use)))
        (if use
            (let* ((name (identifier-name identifier))
                   (known (table-ref (use-meanings use) name '()))
                   (entry (assq (identifier-wrap identifier) known)))
              (if entry
                  (cdr entry)
                  (let ((meaning ((use-ask use) question/meaning identifier)))
                    (table-store! (use-meanings use) name
                                  (cons (cons (identifier-wrap identifier) meaning) known))
                    meaning)))
            (and (identifier-facts identifier) (car (identifier-facts identifier))))))

    (define (identifier-like context name)
      (make-identifier name (identifier-wrap context) (identifier-place context) #f))

    ;; Copies pairs and vectors, but for the parts to which `replace` gives something other than #f.
    ;; `copies` gets the copy of each, which keeps sharing and ends cycles.
    (define (copy-syntax object replace copies)
      (let copy ((object object))
        (cond ((replace object))
              ((not (or (pair? object) (vector? object))) object)
              ((table-ref copies object #f))
              ((pair? object)
               (let ((pair (cons #f #f)))
                 (table-store! copies object pair)
                 (set-car! pair (copy (car object)))
                 (set-cdr! pair (copy (cdr object)))
                 pair))
              (else
               (let ((vector (make-vector (vector-length object) #f)))
                 (table-store! copies object vector)
                 (do ((index 0 (%fx+ index 1))) ((%fx= index (vector-length object)) vector)
                   (vector-set! vector index (copy (vector-ref object index)))))))))

    (define (convert-leaves object replace)
      (copy-syntax object replace (and (or (pair? object) (vector? object)) (make-eq-table))))

    ;;> (datum->syntax context datum)
    ;;> Returns `datum` as syntax whose names mean what they would where the identifier `context` was written.
    (define (datum->syntax context datum)
      (check-identifier 'datum->syntax context)
      (convert-leaves datum (lambda (part) (and (symbol? part) (identifier-like context part)))))

    ;;> (syntax->datum syntax)
    ;;> Returns `syntax` as plain data, with a symbol in place of each identifier.
    (define (syntax->datum object)
      (convert-leaves object (lambda (part) (and (wrapped? part) (identifier-name part)))))

    ;;> (syntax-source syntax)
    ;;> Returns a list of the file, line and column at which `syntax` was written, or `#f` if that is not
    ;;> known.
    (define (syntax-source object)
      (let ((use (current-use)))
        (if use
            ((use-ask use) question/source object)
            (and (wrapped? object) (identifier-facts object) (cdr (identifier-facts object))))))

    (define-mutable temporaries 0)

    ;;> (generate-temporaries list)
    ;;> Returns a list of new identifiers, one for each element of `list`, that clash with no others.
    (define (generate-temporaries elements)
      (check-list 'generate-temporaries elements)
      (map (lambda (element)
             (set! temporaries (+ temporaries 1))
             (let ((name (%uninterned-symbol (string-append "t" (number->string temporaries)))))
               (if (current-use)
                   (identifier-like (use-context (current-use)) name)
                   (make-identifier name '(#u8() . #u8()) #u8() #f))))
           elements))

    ;; Calls `raise-it`, and notes what its condition is about, so that the expander can point there.
    (define (with-violation text form subform raise-it)
      (let ((use (current-use)))
        (if use
            (with-exception-handler
             (lambda (condition)
               (set-use-violation! use (list condition text form subform))
               (raise condition))
             raise-it)
            (raise-it))))

    ;;> (syntax-violation who message form [subform])
    ;;> Raises a syntax error with `message` that points at `form`, or at its part `subform`; `who` is a name
    ;;> or `#f`.
    (define syntax-violation
      (case-lambda
        ((who message form) (syntax-violation who message form #f))
        ((who message form subform)
         (check-string 'syntax-violation message)
         (unless (or (not who) (symbol? who) (string? who))
           (%mismatch 'syntax-violation "expected a symbol, a string or #f" who))
         (let* ((head (if (pair? form) (car form) form))
                (who (or who (and (identifier? head) (syntax->datum head))))
                (name (if (symbol? who) (symbol->string who) who)))
           (with-violation (if name (string-append name ": " message) message) form subform
                           (lambda () (raise-violation who message form subform)))))))

    (define-record-type variable-transformer
      (new-variable-transformer %procedure)
      variable-transformer?
      (%procedure variable-transformer-procedure))

    ;;> (make-variable-transformer procedure)
    ;;> Returns a transformer that calls `procedure` on each `set!` of its keyword, as well as on other uses.
    (define (make-variable-transformer procedure)
      (check-procedure 'make-variable-transformer procedure)
      (new-variable-transformer procedure))

    (define-record-type compile-time-value
      (new-compile-time-value %content)
      compile-time-value?
      (%content compile-time-value-content))

    ;;> (make-compile-time-value object)
    ;;> Returns a value for `define-syntax` that binds a name to `object`, which transformers can then look
    ;;> up.
    (define (make-compile-time-value object) (new-compile-time-value object))))

;; Sets of symbols from an ordered universe. A set is a bit for each symbol, in an exact integer.
(define-library (rnrs enums)
  (export make-enumeration enum-set-universe enum-set-indexer enum-set-constructor enum-set->list
          enum-set-member? enum-set-subset? enum-set=? enum-set-union enum-set-intersection
          enum-set-difference enum-set-complement enum-set-projection define-enumeration)
  (import (scheme base)
          (only (schwa keywords) %one-of)
          (only (srfi 151) bit-set? bitwise-and bitwise-andc2 bitwise-ior arithmetic-shift)
          (only (schwa core checks) check-list fail-as mismatch-as)
          (schwa core tables))
  (begin
    (define-record-type universe
      (make-universe %symbols %indices)
      universe?
      (%symbols universe-symbols)
      (%indices universe-indices))

    (define-record-type enum-set
      (make-set %universe %bits)
      enum-set?
      (%universe set-universe)
      (%bits set-bits))

    (define (check-symbol who x)
      (unless (symbol? x) (mismatch-as who "expected a symbol" x)))

    (define (index-in universe symbol)
      (let ((entry (table-find (universe-indices universe) symbol)))
        (and (>= entry 0) (entry-value (universe-indices universe) entry))))

    (define (whole universe)
      (make-set universe (- (arithmetic-shift 1 (table-count (universe-indices universe))) 1)))

    ;;> (make-enumeration symbols)
    ;;> Makes a new universe of the list `symbols`, in that order, and returns the enum set of all of them.
    (define (make-enumeration symbols)
      (check-list 'make-enumeration symbols)
      (let ((indices (make-built-in-table eq-keys #f #f)))
        (for-each (lambda (symbol)
                    (check-symbol 'make-enumeration symbol)
                    (when (< (table-find indices symbol) 0)
                      (table-store! indices symbol (table-count indices))))
                  symbols)
        (whole (make-universe (table-fold-right indices (lambda (symbol index rest) (cons symbol rest)) '())
                              indices))))

    ;;> (enum-set-universe set)
    ;;> Returns the enum set of every symbol that `set` could hold.
    (define (enum-set-universe set) (whole (set-universe set)))

    ;;> (enum-set-indexer set)
    ;;> Returns a procedure that gives a symbol's index in the universe of `set`, or #f if it is not there.
    (define (enum-set-indexer set)
      (let ((universe (set-universe set)))
        (lambda (symbol)
          (check-symbol 'enum-set-indexer symbol)
          (index-in universe symbol))))

    ;; `missing` gives the bits for a symbol that the universe lacks.
    (define (symbols->set universe symbols missing)
      (do ((rest symbols (cdr rest))
           (bits 0 (let ((index (index-in universe (car rest))))
                     (bitwise-ior bits (if index (arithmetic-shift 1 index) (missing (car rest)))))))
          ((null? rest) (make-set universe bits))))

    ;;> (enum-set-constructor set)
    ;;> Returns a procedure that turns a list of symbols from the universe of `set` into an enum set.
    (define (enum-set-constructor set)
      (let ((universe (set-universe set)))
        (lambda (symbols)
          (check-list 'enum-set-constructor symbols)
          (symbols->set universe symbols
                        (lambda (symbol)
                          (fail-as 'enum-set-constructor "this is not in the universe" symbol))))))

    ;;> (enum-set->list set)
    ;;> Returns a list of the symbols in `set`, in the order of its universe.
    (define (enum-set->list set)
      (let next ((symbols (universe-symbols (set-universe set))) (index 0))
        (cond ((null? symbols) '())
              ((bit-set? index (set-bits set)) (cons (car symbols) (next (cdr symbols) (+ index 1))))
              (else (next (cdr symbols) (+ index 1))))))

    ;;> (enum-set-member? symbol set)
    ;;> Tells whether the enum set `set` holds `symbol`.
    (define (enum-set-member? symbol set)
      (check-symbol 'enum-set-member? symbol)
      (let ((index (index-in (set-universe set) symbol)))
        (and index (bit-set? index (set-bits set)))))

    (define (all-in? set other)
      (let next ((symbols (enum-set->list set)))
        (or (null? symbols) (and (enum-set-member? (car symbols) other) (next (cdr symbols))))))

    ;;> (enum-set-subset? a b)
    ;;> Tells whether `b` holds every symbol of `a`, and the universe of `b` every symbol of the universe of
    ;;> `a`.
    (define (enum-set-subset? a b)
      (if (eq? (set-universe a) (set-universe b))
          (zero? (bitwise-andc2 (set-bits a) (set-bits b)))
          (and (all-in? (enum-set-universe a) (enum-set-universe b)) (all-in? a b))))

    ;;> (enum-set=? a b)
    ;;> Tells whether `a` and `b` hold the same symbols, and their universes do too.
    (define (enum-set=? a b) (and (enum-set-subset? a b) (enum-set-subset? b a)))

    (define (combine who operation a b)
      (unless (eq? (set-universe a) (set-universe b)) (fail-as who "the sets are of different enumerations"))
      (make-set (set-universe a) (operation (set-bits a) (set-bits b))))

    ;;> (enum-set-union a b)
    ;;> Returns the enum set of the symbols in `a` or `b`, which must come from one enumeration.
    (define (enum-set-union a b) (combine 'enum-set-union bitwise-ior a b))
    ;;> (enum-set-intersection a b)
    ;;> Returns the enum set of the symbols in both `a` and `b`, which must come from one enumeration.
    (define (enum-set-intersection a b) (combine 'enum-set-intersection bitwise-and a b))
    ;;> (enum-set-difference a b)
    ;;> Returns the enum set of the symbols in `a` and not in `b`, which must come from one enumeration.
    (define (enum-set-difference a b) (combine 'enum-set-difference bitwise-andc2 a b))
    ;;> (enum-set-complement set)
    ;;> Returns the enum set of the symbols that the universe of `set` has and `set` lacks.
    (define (enum-set-complement set) (enum-set-difference (enum-set-universe set) set))

    ;;> (enum-set-projection set other)
    ;;> Moves the symbols of `set` into the universe of `other`, dropping those that it lacks, and returns
    ;;> that enum set.
    (define (enum-set-projection set other)
      (symbols->set (set-universe other) (enum-set->list set) (lambda (symbol) 0)))

    ;;> (define-enumeration type (symbol ...) constructor)
    ;;> Defines two macros that check their symbols when compiling: `(type symbol)` gives that symbol, and
    ;;> `(constructor symbol ...)` an enum set.
    (define-syntax define-enumeration
      (syntax-rules ()
        ((_ type (symbol ...) constructor)
         (begin
           (define make (enum-set-constructor (make-enumeration '(symbol ...))))
           (define-syntax type
             (syntax-rules ()
               ((_ name) (%one-of name type symbol ...))))
           (define-syntax constructor
             (syntax-rules ()
               ((_ name (... ...)) (make (list (type name) (... ...))))))))))))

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

    ;; The set of these symbols, in a new universe that has them in this order.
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

    ;; The set of all the symbols in a set's universe.
    (define (enum-set-universe set) (whole (set-universe set)))

    ;; Gives a procedure from a symbol to its index in the set's universe, or #f.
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

    ;; Gives a procedure from a list of symbols to the set of them in this set's universe.
    (define (enum-set-constructor set)
      (let ((universe (set-universe set)))
        (lambda (symbols)
          (check-list 'enum-set-constructor symbols)
          (symbols->set universe symbols
                        (lambda (symbol)
                          (fail-as 'enum-set-constructor "this is not in the universe" symbol))))))

    ;; The symbols of the set, in the order of its universe.
    (define (enum-set->list set)
      (let next ((symbols (universe-symbols (set-universe set))) (index 0))
        (cond ((null? symbols) '())
              ((bit-set? index (set-bits set)) (cons (car symbols) (next (cdr symbols) (+ index 1))))
              (else (next (cdr symbols) (+ index 1))))))

    ;; Whether the symbol is in the set.
    (define (enum-set-member? symbol set)
      (check-symbol 'enum-set-member? symbol)
      (let ((index (index-in (set-universe set) symbol)))
        (and index (bit-set? index (set-bits set)))))

    (define (all-in? set other)
      (let next ((symbols (enum-set->list set)))
        (or (null? symbols) (and (enum-set-member? (car symbols) other) (next (cdr symbols))))))

    ;; Whether the first set and its universe lie within the second and its universe.
    (define (enum-set-subset? a b)
      (if (eq? (set-universe a) (set-universe b))
          (zero? (bitwise-andc2 (set-bits a) (set-bits b)))
          (and (all-in? (enum-set-universe a) (enum-set-universe b)) (all-in? a b))))

    ;; Whether each set is a subset of the other.
    (define (enum-set=? a b) (and (enum-set-subset? a b) (enum-set-subset? b a)))

    (define (combine who operation a b)
      (unless (eq? (set-universe a) (set-universe b)) (fail-as who "the sets are of different enumerations"))
      (make-set (set-universe a) (operation (set-bits a) (set-bits b))))

    ;; The symbols that are in either of two sets of one enumeration.
    (define (enum-set-union a b) (combine 'enum-set-union bitwise-ior a b))
    ;; The symbols that are in both of two sets of one enumeration.
    (define (enum-set-intersection a b) (combine 'enum-set-intersection bitwise-and a b))
    ;; The symbols that are in the first of two sets of one enumeration and not in the second.
    (define (enum-set-difference a b) (combine 'enum-set-difference bitwise-andc2 a b))
    ;; The symbols of the set's universe that are not in the set.
    (define (enum-set-complement set) (enum-set-difference (enum-set-universe set) set))

    ;; The first set's symbols, as far as the second's universe has them, as a set of that universe.
    (define (enum-set-projection set other)
      (symbols->set (set-universe other) (enum-set->list set) (lambda (symbol) 0)))

    ;; Defines syntax that checks a symbol of the enumeration, and syntax that makes a set of them.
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

;; The SIOD procedures that SigScheme keeps for old programs.
(define-library (siod)
  (export symbol-value set-symbol-value! verbose eof-val)
  (re-export (rename (only (srfi 151) bitwise-and bitwise-ior bitwise-xor bitwise-not)
                     (bitwise-and bit-and) (bitwise-ior bit-or) (bitwise-xor bit-xor) (bitwise-not bit-not))
             (only (schwa keywords) undefine)
             (only (schwa core srfi closure-code) %%closure-code))
  (import (scheme base)
          (scheme eval)
          (scheme repl)
          (only (schwa keywords) case-lambda define-mutable)
          (only (schwa core checks) check-count mismatch-as))
  (begin
    (define (check-symbol who name)
      (unless (symbol? name) (mismatch-as who "expected a symbol" name)))

    ;;> (symbol-value name)
    ;;> Returns the value of the top-level variable that the symbol `name` names.
    (define (symbol-value name)
      (check-symbol 'symbol-value name)
      (eval name (interaction-environment)))

    ;;> (set-symbol-value! name value)
    ;;> Defines or assigns the top-level variable that the symbol `name` names, and returns `value`.
    ;; Defines the variable if it is not yet bound.
    (define (set-symbol-value! name value)
      (check-symbol 'set-symbol-value! name)
      (eval `(define ,name ',value) (interaction-environment))
      value)

    ;; SIOD's level of chatter. Schwa keeps it for the program to read, and prints the same at any level.
    (define-mutable verbosity 2)

    ;;> (verbose [level])
    ;;> Returns SIOD's level of chatter, after setting it to `level`; nothing here prints more or less for it.
    (define verbose
      (case-lambda
        (() verbosity)
        ((level)
         (check-count 'verbose level)
         (set! verbosity level)
         level)))

    ;;> (eof-val)
    ;;> Returns the end-of-file object.
    (define (eof-val) (eof-object))))

;; Built with --fold-case, which the module has to remember.
(import (scheme base) (scheme eval) (scheme write) (doubling))

(DISPLAY (eval '(double 21) (environment '(doubling))))
(newline)

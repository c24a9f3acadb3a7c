;; R6RS's procedural macros.
(define-library (rnrs syntax-case)
  (export syntax-case syntax quasisyntax unsyntax unsyntax-splicing with-syntax _ ...
          identifier? bound-identifier=? free-identifier=? datum->syntax syntax->datum generate-temporaries
          make-variable-transformer syntax-violation)
  (import (schwa keywords) (schwa core syntax objects) (schwa core syntax patterns)))

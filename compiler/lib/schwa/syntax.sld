;; Hygienic procedural macros: `syntax-case`, syntax parameters, renaming and syntactic closures.
(define-library (schwa syntax)
  (export syntax-case syntax quasisyntax unsyntax unsyntax-splicing with-syntax identifier-syntax
          identifier? bound-identifier=? free-identifier=? datum->syntax syntax->datum generate-temporaries
          make-variable-transformer syntax-violation syntax-source make-compile-time-value
          define-syntax-parameter syntax-parameterize
          er-macro-transformer ir-macro-transformer sc-macro-transformer rsc-macro-transformer
          make-syntactic-closure close-syntax identifier=? strip-syntax)
  (import (schwa keywords) (schwa core syntax objects) (schwa core syntax patterns)
          (schwa core syntax renaming)))

;; The working folder. WASI has none to change, so a relative path is joined to it before each use.
(define-library (schwa core folders)
  (export located working-folder set-working-folder! from-first-folder)
  (import (scheme base) (only (schwa keywords) define-mutable)
          (only (schwa primitives) %environment-variable %find-file))
  (begin
    ;; A procedure once the folder has changed, so that other programs link none of this.
    (define-mutable locate #f)

    (define (located path) (if (procedure? locate) (locate path) path))

    ;; The folder is given as from the one in which the program started.
    (define-mutable present ".")
    (define (working-folder) present)

    (define (set-working-folder! folder)
      (set! present folder)
      (set! locate (lambda (path) (joined folder path))))

    ;; Where the first folder has no absolute path, `.//` stands for it.
    (define (is-anchored? path)
      (or (char=? (string-ref path 0) #\/)
          (and (>= (string-length path) 3) (string=? (substring path 0 3) ".//"))))

    (define (joined folder path)
      (cond ((or (string=? folder "") (string=? path "") (is-anchored? path)) path)
            ((char=? (string-ref folder (- (string-length folder) 1)) #\/) (string-append folder path))
            (else (string-append folder "/" path))))

    ;; A path that means the same whatever the working folder is.
    (define (from-first-folder path)
      (joined (or (%environment-variable "PWD") (if (eqv? (%find-file "/") 0) "/" ".//")) path))))

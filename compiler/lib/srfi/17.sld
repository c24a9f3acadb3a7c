;; Generalized `set!`. It is the ordinary keyword: once this library is imported, the expander turns
;; (set! (f operand ...) value) into ((setter f) operand ... value).
(define-library (srfi 17)
  (export setter getter-with-setter)
  (re-export (only (scheme base) set!))
  (import (scheme base) (scheme cxr) (only (schwa keywords) define-mutable)
          (only (schwa core checks) check-procedure fail-as)
          (only (srfi 124) reference-barrier)
          (schwa core containers weak-tables))
  (begin
    ;; The setters that the program has given, or #f while there are none.
    (define-mutable given #f)

    (define (set-setter! getter new-setter)
      (check-procedure 'setter getter)
      (check-procedure 'setter new-setter)
      (unless given (set! given (make-weak-table)))
      (weak-table-set! given getter new-setter))

    ;;> (setter getter)
    ;;> Returns the procedure that `(set! (getter argument ...) value)` calls: `(setter car)` is `set-car!`.
    (define (setter getter)
      (cond ((and given (weak-table-ref given getter)))
            ((eq? getter car) set-car!)
            ((eq? getter cdr) set-cdr!)
            ((eq? getter vector-ref) vector-set!)
            (else (rarer-setter getter))))

    ;; Each getter reads the car or the cdr of what its `inner` reads.
    (define-syntax pair-setter
      (syntax-rules ()
        ((_ wanted (inner car-of-inner cdr-of-inner) ...)
         (or (cond ((eq? wanted car-of-inner) (lambda (pair value) (set-car! (inner pair) value)))
                   ((eq? wanted cdr-of-inner) (lambda (pair value) (set-cdr! (inner pair) value)))
                   (else #f))
             ...))))

    (define (rarer-setter getter)
      (cond ((eq? getter string-ref) string-set!)
            ((eq? getter bytevector-u8-ref) bytevector-u8-set!)
            ((eq? getter list-ref) list-set!)
            ((eq? getter setter) set-setter!)
            ((pair-setter getter
                          (car caar cdar) (cdr cadr cddr)
                          (caar caaar cdaar) (cadr caadr cdadr) (cdar cadar cddar) (cddr caddr cdddr)
                          (caaar caaaar cdaaar) (caadr caaadr cdaadr) (cadar caadar cdadar)
                          (caddr caaddr cdaddr) (cdaar cadaar cddaar) (cdadr cadadr cddadr)
                          (cddar caddar cdddar) (cdddr cadddr cddddr)))
            (else (check-procedure 'setter getter)
                  (fail-as 'setter "this procedure has no setter" getter))))

    ;;> (getter-with-setter getter setter)
    ;;> Returns a procedure that calls `getter`, and whose calls `set!` can assign to by calling `setter`.
    (define (getter-with-setter getter new-setter)
      (check-procedure 'getter-with-setter getter)
      (check-procedure 'getter-with-setter new-setter)
      ;; With a known getter the closure would hold nothing, and every call would give the same procedure.
      (let* ((identity (list getter))
             (procedure (lambda arguments
                          (reference-barrier identity)
                          (apply getter arguments))))
        (set-setter! procedure new-setter)
        procedure))))

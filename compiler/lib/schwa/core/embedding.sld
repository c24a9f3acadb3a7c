;; For hosts that call into an instance and outlive its errors: the REPL, the Rust API and the
;; expander. No program can get hold of a box, so a boxed (message . report) marks failure.
(define-library (schwa core embedding)
  (export return-errors-to-host! call-guarded make-step print-result)
  (import (schwa keywords) (schwa primitives) (schwa core compiler) (schwa core constants)
          (schwa core control) (schwa core errors) (schwa core interpreter)
          (schwa core output))
  (begin
    (define (return-failure message report)
      (%resume '() (%box (cons message report))))

    (define (return-errors-to-host!)
      (set-uncaught-hook!
       (lambda (condition report)
         (reset-dynamic-state!)
         (return-failure (condition-text condition) report))))

    ;; Keeps errors from the handlers of any program that is waiting for the compiler.
    (define (call-guarded procedure arguments)
      (let ((state (dynamic-state)))
        (call-for-compiler
         (lambda (finish)
           (finish (with-exception-handler
                    (lambda (condition)
                      (switch-dynamic-state! state)
                      (let ((message (finish (condition-text condition))))
                        (return-failure message message)))
                    (lambda () (apply procedure arguments))))))))

    (define (print-result result)
      (%apply-values
       (lambda results
         (do ((rest results (%cdr rest))) ((null? rest))
           (unless (%void? (%car rest))
             (%poke-u32! cell/shows-names 1)
             (write (%car rest))
             (%poke-u32! cell/shows-names 0)
             (newline))))
       result))

    ;; The step before may have been stopped at any point.
    (define (make-step node)
      (lambda ()
        (reset-dynamic-state!)
        (%poke-u32! cell/shows-names 0)
        (print-result (interpret node))))))

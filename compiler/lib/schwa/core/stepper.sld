;; What stepped code calls; the compiler's `watch/steps.rs` gives the idea. The host hears of each
;; step, and may keep the program waiting there.
;;
;; A position is #(site frame value ...), and a call is #(site argument ...). `frame` in the runtime's
;; protocol has the slots of a frame. The top level has none.
(define-library (schwa core stepper)
  (export before after finish calling leave leaving? enter stepped)
  (import (schwa keywords) (schwa primitives) (schwa core constants)
          (only (schwa core interpreter) interpreted? procedure-code))
  (begin
    ;; The position that the next call will return to, and the frame that it will replace, if any.
    (define-mutable caller #f)
    (define-mutable replaced #f)
    (define-mutable calls-made 0)

    (define (frame-at position) (and position (%vector-ref position 1)))
    (define (field frame index otherwise) (if frame (%vector-ref frame index) otherwise))

    (define (before position) (%host-call operation/before-step position #f))

    (define (after position value)
      (%host-call operation/after-step position value)
      value)

    ;; The value is the procedure's own. Whatever called that, such as `map`, may make another call.
    (define (finish position value)
      (%host-call operation/last-step position value)
      (calling (field (frame-at position) frame/caller #f))
      value)

    (define (calling position)
      (set! caller position)
      (set! replaced #f))

    (define (leave position)
      (set! replaced (frame-at position))
      (set! caller (field replaced frame/caller #f)))

    ;; Other procedures are called as if not in tail position, so that their value can be shown.
    (define (leaving? position operator)
      (cond ((stepped? operator) (leave position) #t)
            (else (calling position) #f)))

    ;; A frame keeps only the call of the one that it replaces, so a loop runs in constant space.
    (define (enter call)
      (set! calls-made (%fx+ calls-made 1))
      (%vector calls-made
               (%fx+ (field (frame-at caller) frame/depth 0) 1)
               caller
               call
               (field replaced frame/first calls-made)
               (field replaced frame/call #f)
               (%fx+ (field replaced frame/tail-calls -1) 1)))

    ;; A procedure with steps is known by a patience that never runs out, which keeps it interpreted.
    (define endless-patience 140737488355327)

    (define (stepped procedure)
      (when (interpreted? procedure)
        (%vector-set! (procedure-code procedure) lambda/patience endless-patience))
      procedure)

    (define (stepped? x)
      (and (procedure? x)
           (interpreted? x)
           (eq? (%vector-ref (procedure-code x) lambda/patience) endless-patience)))))

;; Prompts, and the continuations that they delimit.
;;
;; The code under a prompt is a *segment*. It has a dynamic state of its own, which starts with no winder
;; and no handler, and it never returns into the frames under it. A *link* joins it to what is outside:
;; where to return, and in which state. The links in force form a chain, after Dybvig, Peyton Jones and
;; Sabry, "A Monadic Framework for Delimited Continuations" (2007). So a delimited continuation is some
;; segments and frames, and calling it makes new links to them. No frame or winder is copied, and the
;; states that the frames have saved stay right.
(define-library (schwa core prompts)
  (export call-under-prompt abort compose-continuation make-starter present-links switch-to!)
  (import (schwa keywords) (schwa primitives) (schwa core control) (schwa core lists)
          (only (schwa core errors) make-handler-joint))
  (begin
    ;; `base` is the state and `bottom` the frames in which it starts. `latest` is its innermost link in
    ;; force, or else the last that was, through which a handler comes back in.
    (define-record-type segment
      (make-segment)
      segment?
      (base segment-base set-segment-base!)
      (bottom segment-bottom set-segment-bottom!)
      (latest segment-latest set-segment-latest!)
      (in-force? segment-in-force? set-segment-in-force!))

    (define-record-type link
      (make-link segment tag handler frames outside next level previous handlers swaps)
      link?
      (segment link-segment)
      (tag link-tag)
      (handler link-handler)
      (frames link-frames)
      (outside link-outside)
      (next link-next)
      (level link-level)
      ;; A continuation may be called from inside itself. This is then its segment's link further out.
      (previous link-previous)
      (handlers link-handlers)
      ;; The parameters' bindings that it shares with that one, which must not be made twice.
      (swaps link-swaps))

    (define-mutable links #f)
    (define (present-links) links)
    (define (level link) (if link (link-level link) 0))

    (define (new-segment)
      (let ((segment (make-segment)))
        (set-segment-base! segment (cons (make-winder #f #f (cons #f segment)) (make-handler-joint)))
        (set-segment-bottom! segment #f)
        (set-segment-in-force! segment #f)
        segment))

    (define (winder-parent winder) (%car (winder-outside winder)))

    (define (segment-of winder)
      (cond ((not winder) #f)
            ((winder-parent winder) => segment-of)
            (else (let ((mark (%cdr (winder-outside winder)))) (and (segment? mark) mark)))))

    (define (shared-winder a b)
      (cond ((eq? a b) a)
            ((%fx> (winder-depth a) (winder-depth b)) (shared-winder (winder-parent a) b))
            (else (shared-winder a (winder-parent b)))))

    ;; The state in which the code of a link in force is waiting.
    (define (state-under link)
      (let search ((inner links) (state (dynamic-state)))
        (if (eq? inner link) state (search (link-next inner) (link-outside inner)))))

    (define (swaps-from winder)
      (cond ((not (winder-parent winder)) '())
            ((winder-after winder) (swaps-from (winder-parent winder)))
            (else (cons (winder-before winder) (swaps-from (winder-parent winder))))))

    ;; A link from here to a segment, whose code will go on in the state `inside`.
    (define (new-link segment tag handler frames inside)
      (let ((previous (and (segment-in-force? segment) (segment-latest segment))))
        (make-link segment tag handler frames (dynamic-state) links (%fx+ (level links) 1) previous
                   ;; These lead through the segment's own joint, which is about to change.
                   (if previous (list-copy (current-handlers)) (current-handlers))
                   (if previous (swaps-from (shared-winder (%car inside) (%car (state-under previous)))) '()))))

    (define (put-in-force! link)
      (let ((segment (link-segment link)))
        (set-segment-latest! segment link)
        (set-segment-in-force! segment #t)
        (set-cdr! (%cdr (segment-base segment)) (link-handlers link))))

    (define (call-each thunks)
      (when (pair? thunks)
        ((%car thunks))
        (call-each (%cdr thunks))))

    (define (enter! link)
      (call-each (link-swaps link))
      (put-in-force! link)
      (set! links link)
      (set-dynamic-state! (segment-base (link-segment link))))

    (define (leave! thunks?)
      (let* ((link links) (segment (link-segment link)))
        (wind-to! (%car (segment-base segment)) thunks?)
        (if (link-previous link) (put-in-force! (link-previous link)) (set-segment-in-force! segment #f))
        (set! links (link-next link))
        (set-dynamic-state! (link-outside link))
        (call-each (reverse (link-swaps link)))))

    (define (wind-to-state! state thunks?)
      (wind-to! (%car state) thunks?)
      (set-dynamic-state! state))

    ;; Leaves and enters links until `link` is the innermost.
    (define (go-under! link thunks?)
      (cond ((eq? links link))
            ((%fx>= (level links) (level link))
             (leave! thunks?)
             (go-under! link thunks?))
            (else (go-under! (link-next link) thunks?)
                  (wind-to-state! (link-outside link) thunks?)
                  (enter! link))))

    (define-record-type place
      (make-place link state)
      place?
      (link place-link)
      (state place-state))

    (define (present-place) (if links (make-place links (dynamic-state)) (dynamic-state)))

    (define (is-in-force? link)
      (let search ((inner (segment-latest (link-segment link))))
        (and inner (or (eq? inner link) (search (link-previous inner))))))

    ;; An escape from code that was resumed stays under the call that resumed it.
    (define (way-back link)
      (let ((segment (link-segment link)))
        (if (and (segment-in-force? segment) (not (is-in-force? link))) (segment-latest segment) link)))

    (define (cross! target thunks?)
      (cond ((place? target)
             (go-under! (way-back (place-link target)) thunks?)
             (place-state target))
            ((shared-winder (%car (dynamic-state)) (%car target)) target)
            (else (let ((segment (segment-of (%car target))))
                    (go-under! (and segment (segment-latest segment)) thunks?)
                    target))))

    ;; For a change of thread, which runs no thunk of `dynamic-wind`.
    (define (switch-to! link state)
      (go-under! link #f)
      (wind-to-state! state #f))

    ;; A link's frames take a thunk, and call it in tail position.
    (define (return thunk)
      (let ((frames (link-frames links)))
        (leave! #t)
        (%resume frames thunk)))

    (define (call-under-prompt tag thunk handler)
      (set-prompt-hooks! present-place cross!)
      ((%capture
        (lambda (frames)
          (let ((segment (new-segment)))
            (enter! (new-link segment tag handler frames #f))
            (let ((result (%capture (lambda (bottom) (set-segment-bottom! segment bottom) (thunk)))))
              (return (lambda () result))))))))

    ;; No abort goes past a link with this tag.
    (define barrier (cons 'barrier '()))
    (define no-tag (cons 'no-tag '()))

    (define (innermost-barrier link)
      (and link (if (eq? (link-tag link) barrier) link (innermost-barrier (link-next link)))))

    ;; A procedure that abandons what it is doing, and calls the thunk behind a barrier with the parameters
    ;; that are in force now. It keeps no frame of the present thread, and no link that binds no parameter,
    ;; so that threads which start each other do not pile up.
    (define (make-starter thunk)
      (define (starter frames)
        (let outward ((link links) (state (dynamic-state)))
          (if (and link (null? (swaps-from (%car state))))
              (outward (link-next link) (link-outside link))
              (lambda ()
                (switch-to! link state)
                (%resume frames (lambda () (call-under-prompt barrier thunk #f)))))))
      (let ((own (innermost-barrier links)))
        (if own
            (starter (link-frames own))
            ((%capture (lambda (frames) (let ((start (starter frames))) (lambda () start))))))))

    ;; `inner` lists the links inside the outermost segment, from the outside in.
    (define-record-type piece
      (make-piece segment inner state frames)
      piece?
      (segment piece-segment)
      (inner piece-inner)
      (state piece-state)
      (frames piece-frames))

    ;; Calls `(receiver handler piece)` in place of the innermost prompt with the tag.
    (define (abort tag receiver refuse)
      (let search ((link links) (inner '()))
        (cond ((or (not link) (eq? (link-tag link) barrier)) (refuse))
              ((not (eq? (link-tag link) tag)) (search (link-next link) (cons link inner)))
              (else
               (%capture
                (lambda (frames)
                  (let ((piece (make-piece (link-segment link) inner (dynamic-state) frames)))
                    (go-under! link #t)
                    (return (lambda () (receiver (link-handler link) piece))))))))))

    (define (reinstate piece tag handler frames value)
      (let enter ((segment (piece-segment piece)) (tag tag) (handler handler) (frames frames)
                  (inner (piece-inner piece)))
        (let ((inside (if (pair? inner) (link-outside (%car inner)) (piece-state piece))))
          (enter! (new-link segment tag handler frames inside))
          (wind-to-state! inside #t)
          (if (pair? inner)
              (let ((link (%car inner)))
                (enter (link-segment link) (link-tag link) (link-handler link) (link-frames link) (%cdr inner)))
              (%resume (piece-frames piece) value)))))

    (define (is-all-that-is-left? frames)
      (and links
           (eq? frames (segment-bottom (link-segment links)))
           (eq? (dynamic-state) (segment-base (link-segment links)))))

    (define (is-present-prompt? tag handler)
      (and (eq? tag (link-tag links)) (eq? handler (link-handler links))))

    ;; Goes on with a piece, under a prompt if there is a handler. A piece that is called in tail position
    ;; of a prompt takes over its link, so that a loop of aborts and calls needs no more and more of them.
    (define (compose-continuation piece tag handler value)
      (%capture
       (lambda (frames)
         (if (and (is-all-that-is-left? frames) (or (not handler) (is-present-prompt? tag handler)))
             (let ((link links))
               (leave! #t)
               (reinstate piece (link-tag link) (link-handler link) (link-frames link) value))
             ((%capture
               (lambda (frames) (reinstate piece (if handler tag no-tag) handler frames value))))))))))

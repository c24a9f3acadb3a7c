;; The stable sort and merge that the sorting libraries share. A vector to sort must be fresh, so that
;; the comparison cannot reach it.
(define-library (schwa core srfi sorting)
  (export sort-fresh-vector! merge-sort! merge-lists)
  (import (scheme base)
          (only (schwa primitives)
                %fx+ %fx- %fx< %fx<= %fx= %fxshr %length %vector-ref %vector-set! %vector-copy!
                %sort-numbers!)
          (only (schwa core checks) check-list check-procedure))
  (begin
    (define longest-insertion-sort 5)
    (define shortest-radix-sort 128)

    (define (sort-fresh-vector! vector less?)
      (unless (and (%fx<= shortest-radix-sort (%length vector))
                   (or (eq? less? <) (eq? less? >))
                   (%sort-numbers! vector (eq? less? >)))
        (merge-sort! vector less?)))

    (define (merge-sort! vector less?)
      (sort-into! (vector-copy vector) vector 0 (%length vector) less?))

    ;; The two vectors hold the same elements in the range. Sorts them in `to`, spoiling `from`.
    (define (sort-into! from to start end less?)
      (if (%fx<= (%fx- end start) longest-insertion-sort)
          (insertion-sort! to start end less?)
          (let ((middle (%fxshr (%fx+ start end) 1)))
            (sort-into! to from start middle less?)
            (sort-into! to from middle end less?)
            (if (less? (%vector-ref from middle) (%vector-ref from (%fx- middle 1)))
                (merge-into! from to start middle end less?)
                (%vector-copy! to start from start end)))))

    (define (insertion-sort! vector start end less?)
      (do ((next (%fx+ start 1) (%fx+ next 1)))
          ((%fx<= end next))
        (let ((element (%vector-ref vector next)))
          (let shift ((gap next))
            (if (and (%fx< start gap) (less? element (%vector-ref vector (%fx- gap 1))))
                (begin (%vector-set! vector gap (%vector-ref vector (%fx- gap 1)))
                       (shift (%fx- gap 1)))
                (%vector-set! vector gap element))))))

    (define (merge-into! from to start middle end less?)
      (let next ((left start) (right middle))
        (let ((a (%vector-ref from left)) (b (%vector-ref from right)) (at (%fx+ left (%fx- right middle))))
          (cond ((less? b a)
                 (%vector-set! to at b)
                 (if (%fx= (%fx+ right 1) end)
                     (%vector-copy! to (%fx+ at 1) from left middle)
                     (next left (%fx+ right 1))))
                (else
                 (%vector-set! to at a)
                 (if (%fx= (%fx+ left 1) middle)
                     (%vector-copy! to (%fx+ at 1) from right end)
                     (next (%fx+ left 1) right)))))))

    ;; `prepare` gives the list whose pairs may be relinked.
    (define (merge-lists who a b less? key prepare)
      (check-list who a)
      (check-list who b)
      (check-procedure who less?)
      (check-procedure who key)
      (let ((a (prepare a)) (b (prepare b)) (head (cons #f '())))
        (cond ((null? a) b)
              ((null? b) a)
              (else
               (let next ((last head) (a a) (a-key (key (car a))) (b b) (b-key (key (car b))))
                 (cond ((less? b-key a-key)
                        (set-cdr! last b)
                        (if (null? (cdr b)) (set-cdr! b a) (next b a a-key (cdr b) (key (cadr b)))))
                       (else
                        (set-cdr! last a)
                        (if (null? (cdr a)) (set-cdr! a b) (next a (cdr a) (key (cadr a)) b b-key)))))
               (cdr head)))))))

;; Matches by trying a graph's choices in order. It finds the submatches within a match, and does the
;; whole search where the automaton cannot. It notes each split that it has tried at each position, so
;; its time is linear in the text; back-references alone make that note unsound, and go without it.
(define-library (schwa core regex backtracker)
  (export backtrack)
  (import (scheme base) (only (srfi 1) find) (only (srfi 151) bitwise-and bitwise-ior arithmetic-shift)
          (only (schwa core srfi char-sets) char-set-contains?) (schwa core regex graph)
          (only (schwa core regex boundaries) kind-at holds? grapheme-boundary? grapheme-end))
  (begin
    ;; The slots of the first match that starts between `first` and `last`, or #f. `goal` is the position at
    ;; which the match must end, or `preferred`, or `longest`. Nothing outside `start` and `end` is seen.
    (define (backtrack graph remembers? text first last goal start end)
      (define splits (graph-splits graph))
      (define slots (make-vector (graph-slots graph) #f))

      (define (search entrance step first last goal)
        (define offset (if (= step 1) 0 -1))
        (define limit (cond ((= step -1) start) ((number? goal) goal) (else end)))
        (define tried (make-bytevector 32 0))
        (define best #f)

        (define (first-try? split index)
          (or (not remembers?)
              (let* ((position (+ (* (* step (- index first)) splits) (node-argument split)))
                     (byte (arithmetic-shift position -3))
                     (bit (arithmetic-shift 1 (bitwise-and position 7))))
                (when (>= byte (bytevector-length tried))
                  (set! tried (bytevector-append tried (make-bytevector byte 0))))
                (let ((bits (bytevector-u8-ref tried byte)))
                  (bytevector-u8-set! tried byte (bitwise-ior bits bit))
                  (= (bitwise-and bits bit) 0)))))

        (define (takes? node index)
          (and (not (= index limit))
               (char-set-contains? (node-argument node) (string-ref text (+ index offset)))))

        ;; A greedy loop over one set needs no frame for each character.
        (define (try-run split from)
          (let take ((index from))
            (if (and (takes? (node-next split) index) (first-try? split (+ index step)))
                (take (+ index step))
                (let give-back ((index index))
                  (or (try (node-other split) index)
                      (and (not (= index from)) (give-back (- index step))))))))

        (define (try-split split index)
          (let ((next (node-next split)))
            (cond ((not (first-try? split index)) #f)
                  ((and (eq? (node-operation next) 'set) (eq? (node-next next) split)) (try-run split index))
                  (else (or (try next index) (try (node-other split) index))))))

        (define (try-look node index)
          (let* ((before (vector-copy slots))
                 (found (search (cdr (node-argument node)) (car (node-argument node)) index index
                                'preferred)))
            (or (and (eq? (eq? (node-operation node) 'look) (vector? found)) (try (node-next node) index))
                (begin (vector-copy! slots 0 before) #f))))

        (define (try-backref node index)
          (let ((same? (car (node-argument node)))
                (group (find (lambda (group) (group-length group)) (cdr (node-argument node)))))
            (and group
                 (<= (group-length group) (abs (- limit index)))
                 (let* ((length (group-length group))
                        (original (vector-ref slots (* 2 group)))
                        (copy (+ index (* offset length))))
                   (let compare ((i 0))
                     (if (= i length)
                         (try (node-next node) (+ index (* step length)))
                         (and (same? (string-ref text (+ original i)) (string-ref text (+ copy i)))
                              (compare (+ i 1)))))))))

        (define (finish index)
          (case goal
            ((preferred) (set! best slots) index)
            ((longest)
             (when (or (not best) (> index (vector-ref best 1)))
               (set! best (vector-copy slots))
               (vector-set! best 1 index))
             (and (= index end) index))
            (else (and (= index goal) (begin (set! best slots) index)))))

        ;; The end of the match, or #f to try other ways.
        (define (try node index)
          (case (node-operation node)
            ((set) (and (takes? node index) (try (node-next node) (+ index step))))
            ((split) (try-split node index))
            ((save)
             (let ((old (vector-ref slots (node-argument node))))
               (vector-set! slots (node-argument node) index)
               (or (try (node-next node) index)
                   (begin (vector-set! slots (node-argument node) old) #f))))
            ((match) (finish index))
            ((test)
             (and (holds? (node-argument node) (kind-at text (- index 1) start end)
                          (kind-at text index start end))
                  (try (node-next node) index)))
            ((advanced)
             (try (if (= index (vector-ref slots (node-argument node))) (node-other node) (node-next node))
                  index))
            ((look look-not) (try-look node index))
            ((backref) (try-backref node index))
            ((boundary) (and (grapheme-boundary? text index start end) (try (node-next node) index)))
            (else (and (not (= index limit))
                       (try (node-next node) (grapheme-end text index step start end))))))

        (let from ((index first))
          (let ((ended (try entrance index)))
            (cond (best (vector-set! best 0 index)
                        (when ended (vector-set! best 1 ended))
                        best)
                  (else (and (< index last) (from (+ index 1))))))))

      ;; A group that is being matched again has a start that is past its old end.
      (define (group-length group)
        (let ((from (vector-ref slots (* 2 group))) (to (vector-ref slots (+ (* 2 group) 1))))
          (and from to (<= from to) (- to from))))

      (search (graph-start graph) 1 first last goal))))

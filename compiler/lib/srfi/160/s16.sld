;; SRFI 160: vectors of signed 16-bit integers.
(define-library (srfi 160 s16)
  (export make-s16vector s16vector s16vector? s16vector-length s16vector-ref s16vector-set!
          s16vector->list list->s16vector s16? s16vector-copy s16vector-reverse-copy s16vector-append
          s16vector-concatenate s16vector-append-subvectors s16vector-take s16vector-take-right
          s16vector-drop s16vector-drop-right s16vector-segment s16vector-copy! s16vector-reverse-copy!
          s16vector-swap! s16vector-fill! s16vector-reverse! s16vector-unfold s16vector-unfold-right
          s16vector-unfold! s16vector-unfold-right! reverse-s16vector->list reverse-list->s16vector
          s16vector->vector vector->s16vector make-s16vector-generator write-s16vector s16vector-fold
          s16vector-fold-right s16vector-map s16vector-map! s16vector-for-each s16vector-count
          s16vector-cumulate s16vector-index s16vector-index-right s16vector-skip s16vector-skip-right
          s16vector-any s16vector-every s16vector-take-while s16vector-take-while-right
          s16vector-drop-while s16vector-drop-while-right s16vector-partition s16vector-filter
          s16vector-remove s16vector-empty? s16vector= s16vector-comparator)
  (import (schwa core numeric-vectors) (schwa core numeric-vectors operations))
  (begin
    (define-copying (make-s16vector s16vector-length s16vector-ref s16vector-set!)
      s16vector-copy s16vector-reverse-copy s16vector-append s16vector-concatenate
      s16vector-append-subvectors s16vector-take s16vector-take-right s16vector-drop s16vector-drop-right
      s16vector-segment s16vector-copy! s16vector-reverse-copy! s16vector-swap! s16vector-fill!
      s16vector-reverse!)
    (define-building (make-s16vector s16vector-length s16vector-ref s16vector-set!)
      s16vector-unfold s16vector-unfold-right s16vector-unfold! s16vector-unfold-right!
      reverse-s16vector->list reverse-list->s16vector s16vector->vector vector->s16vector
      make-s16vector-generator write-s16vector)
    (define-iteration (make-s16vector s16vector-length s16vector-ref s16vector-set!)
      s16vector-fold s16vector-fold-right s16vector-map s16vector-map! s16vector-for-each s16vector-count
      s16vector-cumulate)
    (define-searching (make-s16vector s16vector-length s16vector-ref s16vector-set!)
      s16vector-index s16vector-index-right s16vector-skip s16vector-skip-right s16vector-any
      s16vector-every s16vector-take-while s16vector-take-while-right s16vector-drop-while
      s16vector-drop-while-right s16vector-partition s16vector-filter s16vector-remove)
    (define-comparing (make-s16vector s16vector-length s16vector-ref s16vector-set!)
      s16vector? s16vector-empty? s16vector= s16vector-comparator)))

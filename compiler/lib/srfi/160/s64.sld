;; SRFI 160: vectors of signed 64-bit integers.
(define-library (srfi 160 s64)
  (export make-s64vector s64vector s64vector? s64vector-length s64vector-ref s64vector-set!
          s64vector->list list->s64vector s64? s64vector-copy s64vector-reverse-copy s64vector-append
          s64vector-concatenate s64vector-append-subvectors s64vector-take s64vector-take-right
          s64vector-drop s64vector-drop-right s64vector-segment s64vector-copy! s64vector-reverse-copy!
          s64vector-swap! s64vector-fill! s64vector-reverse! s64vector-unfold s64vector-unfold-right
          s64vector-unfold! s64vector-unfold-right! reverse-s64vector->list reverse-list->s64vector
          s64vector->vector vector->s64vector make-s64vector-generator write-s64vector s64vector-fold
          s64vector-fold-right s64vector-map s64vector-map! s64vector-for-each s64vector-count
          s64vector-cumulate s64vector-index s64vector-index-right s64vector-skip s64vector-skip-right
          s64vector-any s64vector-every s64vector-take-while s64vector-take-while-right
          s64vector-drop-while s64vector-drop-while-right s64vector-partition s64vector-filter
          s64vector-remove s64vector-empty? s64vector= s64vector-comparator)
  (import (schwa core numeric-vectors) (schwa core numeric-vectors operations))
  (begin
    (define-copying (make-s64vector s64vector-length s64vector-ref s64vector-set!)
      s64vector-copy s64vector-reverse-copy s64vector-append s64vector-concatenate
      s64vector-append-subvectors s64vector-take s64vector-take-right s64vector-drop s64vector-drop-right
      s64vector-segment s64vector-copy! s64vector-reverse-copy! s64vector-swap! s64vector-fill!
      s64vector-reverse!)
    (define-building (make-s64vector s64vector-length s64vector-ref s64vector-set!)
      s64vector-unfold s64vector-unfold-right s64vector-unfold! s64vector-unfold-right!
      reverse-s64vector->list reverse-list->s64vector s64vector->vector vector->s64vector
      make-s64vector-generator write-s64vector)
    (define-iteration (make-s64vector s64vector-length s64vector-ref s64vector-set!)
      s64vector-fold s64vector-fold-right s64vector-map s64vector-map! s64vector-for-each s64vector-count
      s64vector-cumulate)
    (define-searching (make-s64vector s64vector-length s64vector-ref s64vector-set!)
      s64vector-index s64vector-index-right s64vector-skip s64vector-skip-right s64vector-any
      s64vector-every s64vector-take-while s64vector-take-while-right s64vector-drop-while
      s64vector-drop-while-right s64vector-partition s64vector-filter s64vector-remove)
    (define-comparing (make-s64vector s64vector-length s64vector-ref s64vector-set!)
      s64vector? s64vector-empty? s64vector= s64vector-comparator)))

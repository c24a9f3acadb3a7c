;; SRFI 160: vectors of unsigned 32-bit integers.
(define-library (srfi 160 u32)
  (export make-u32vector u32vector u32vector? u32vector-length u32vector-ref u32vector-set!
          u32vector->list list->u32vector u32? u32vector-copy u32vector-reverse-copy u32vector-append
          u32vector-concatenate u32vector-append-subvectors u32vector-take u32vector-take-right
          u32vector-drop u32vector-drop-right u32vector-segment u32vector-copy! u32vector-reverse-copy!
          u32vector-swap! u32vector-fill! u32vector-reverse! u32vector-unfold u32vector-unfold-right
          u32vector-unfold! u32vector-unfold-right! reverse-u32vector->list reverse-list->u32vector
          u32vector->vector vector->u32vector make-u32vector-generator write-u32vector u32vector-fold
          u32vector-fold-right u32vector-map u32vector-map! u32vector-for-each u32vector-count
          u32vector-cumulate u32vector-index u32vector-index-right u32vector-skip u32vector-skip-right
          u32vector-any u32vector-every u32vector-take-while u32vector-take-while-right
          u32vector-drop-while u32vector-drop-while-right u32vector-partition u32vector-filter
          u32vector-remove u32vector-empty? u32vector= u32vector-comparator)
  (import (schwa core numeric-vectors) (schwa core numeric-vectors operations))
  (begin
    (define-copying (make-u32vector u32vector-length u32vector-ref u32vector-set!)
      u32vector-copy u32vector-reverse-copy u32vector-append u32vector-concatenate
      u32vector-append-subvectors u32vector-take u32vector-take-right u32vector-drop u32vector-drop-right
      u32vector-segment u32vector-copy! u32vector-reverse-copy! u32vector-swap! u32vector-fill!
      u32vector-reverse!)
    (define-building (make-u32vector u32vector-length u32vector-ref u32vector-set!)
      u32vector-unfold u32vector-unfold-right u32vector-unfold! u32vector-unfold-right!
      reverse-u32vector->list reverse-list->u32vector u32vector->vector vector->u32vector
      make-u32vector-generator write-u32vector)
    (define-iteration (make-u32vector u32vector-length u32vector-ref u32vector-set!)
      u32vector-fold u32vector-fold-right u32vector-map u32vector-map! u32vector-for-each u32vector-count
      u32vector-cumulate)
    (define-searching (make-u32vector u32vector-length u32vector-ref u32vector-set!)
      u32vector-index u32vector-index-right u32vector-skip u32vector-skip-right u32vector-any
      u32vector-every u32vector-take-while u32vector-take-while-right u32vector-drop-while
      u32vector-drop-while-right u32vector-partition u32vector-filter u32vector-remove)
    (define-comparing (make-u32vector u32vector-length u32vector-ref u32vector-set!)
      u32vector? u32vector-empty? u32vector= u32vector-comparator)))

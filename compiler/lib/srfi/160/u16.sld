;; SRFI 160: vectors of unsigned 16-bit integers.
(define-library (srfi 160 u16)
  (export make-u16vector u16vector u16vector? u16vector-length u16vector-ref u16vector-set!
          u16vector->list list->u16vector u16? u16vector-copy u16vector-reverse-copy u16vector-append
          u16vector-concatenate u16vector-append-subvectors u16vector-take u16vector-take-right
          u16vector-drop u16vector-drop-right u16vector-segment u16vector-copy! u16vector-reverse-copy!
          u16vector-swap! u16vector-fill! u16vector-reverse! u16vector-unfold u16vector-unfold-right
          u16vector-unfold! u16vector-unfold-right! reverse-u16vector->list reverse-list->u16vector
          u16vector->vector vector->u16vector make-u16vector-generator write-u16vector u16vector-fold
          u16vector-fold-right u16vector-map u16vector-map! u16vector-for-each u16vector-count
          u16vector-cumulate u16vector-index u16vector-index-right u16vector-skip u16vector-skip-right
          u16vector-any u16vector-every u16vector-take-while u16vector-take-while-right
          u16vector-drop-while u16vector-drop-while-right u16vector-partition u16vector-filter
          u16vector-remove u16vector-empty? u16vector= u16vector-comparator)
  (import (schwa core numeric-vectors) (schwa core numeric-vectors operations))
  (begin
    (define-copying (make-u16vector u16vector-length u16vector-ref u16vector-set!)
      u16vector-copy u16vector-reverse-copy u16vector-append u16vector-concatenate
      u16vector-append-subvectors u16vector-take u16vector-take-right u16vector-drop u16vector-drop-right
      u16vector-segment u16vector-copy! u16vector-reverse-copy! u16vector-swap! u16vector-fill!
      u16vector-reverse!)
    (define-building (make-u16vector u16vector-length u16vector-ref u16vector-set!)
      u16vector-unfold u16vector-unfold-right u16vector-unfold! u16vector-unfold-right!
      reverse-u16vector->list reverse-list->u16vector u16vector->vector vector->u16vector
      make-u16vector-generator write-u16vector)
    (define-iteration (make-u16vector u16vector-length u16vector-ref u16vector-set!)
      u16vector-fold u16vector-fold-right u16vector-map u16vector-map! u16vector-for-each u16vector-count
      u16vector-cumulate)
    (define-searching (make-u16vector u16vector-length u16vector-ref u16vector-set!)
      u16vector-index u16vector-index-right u16vector-skip u16vector-skip-right u16vector-any
      u16vector-every u16vector-take-while u16vector-take-while-right u16vector-drop-while
      u16vector-drop-while-right u16vector-partition u16vector-filter u16vector-remove)
    (define-comparing (make-u16vector u16vector-length u16vector-ref u16vector-set!)
      u16vector? u16vector-empty? u16vector= u16vector-comparator)))

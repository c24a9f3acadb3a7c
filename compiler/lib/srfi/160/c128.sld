;; SRFI 160: vectors of 128-bit complex numbers.
(define-library (srfi 160 c128)
  (export make-c128vector c128vector c128vector? c128vector-length c128vector-ref c128vector-set!
          c128vector->list list->c128vector c128? c128vector-copy c128vector-reverse-copy
          c128vector-append c128vector-concatenate c128vector-append-subvectors c128vector-take
          c128vector-take-right c128vector-drop c128vector-drop-right c128vector-segment c128vector-copy!
          c128vector-reverse-copy! c128vector-swap! c128vector-fill! c128vector-reverse! c128vector-unfold
          c128vector-unfold-right c128vector-unfold! c128vector-unfold-right! reverse-c128vector->list
          reverse-list->c128vector c128vector->vector vector->c128vector make-c128vector-generator
          write-c128vector c128vector-fold c128vector-fold-right c128vector-map c128vector-map!
          c128vector-for-each c128vector-count c128vector-cumulate c128vector-index c128vector-index-right
          c128vector-skip c128vector-skip-right c128vector-any c128vector-every c128vector-take-while
          c128vector-take-while-right c128vector-drop-while c128vector-drop-while-right
          c128vector-partition c128vector-filter c128vector-remove c128vector-empty? c128vector=
          c128vector-comparator)
  (import (schwa core numeric-vectors) (schwa core numeric-vectors operations))
  (begin
    (define-copying (make-c128vector c128vector-length c128vector-ref c128vector-set!)
      c128vector-copy c128vector-reverse-copy c128vector-append c128vector-concatenate
      c128vector-append-subvectors c128vector-take c128vector-take-right c128vector-drop
      c128vector-drop-right c128vector-segment c128vector-copy! c128vector-reverse-copy! c128vector-swap!
      c128vector-fill! c128vector-reverse!)
    (define-building (make-c128vector c128vector-length c128vector-ref c128vector-set!)
      c128vector-unfold c128vector-unfold-right c128vector-unfold! c128vector-unfold-right!
      reverse-c128vector->list reverse-list->c128vector c128vector->vector vector->c128vector
      make-c128vector-generator write-c128vector)
    (define-iteration (make-c128vector c128vector-length c128vector-ref c128vector-set!)
      c128vector-fold c128vector-fold-right c128vector-map c128vector-map! c128vector-for-each
      c128vector-count c128vector-cumulate)
    (define-searching (make-c128vector c128vector-length c128vector-ref c128vector-set!)
      c128vector-index c128vector-index-right c128vector-skip c128vector-skip-right c128vector-any
      c128vector-every c128vector-take-while c128vector-take-while-right c128vector-drop-while
      c128vector-drop-while-right c128vector-partition c128vector-filter c128vector-remove)
    (define-comparing (make-c128vector c128vector-length c128vector-ref c128vector-set!)
      c128vector? c128vector-empty? c128vector= c128vector-comparator)))

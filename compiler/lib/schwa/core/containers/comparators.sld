;; The representation of comparators, apart from the default ordering, which tables need not link.
(define-library (schwa core containers comparators)
  (export new-comparator comparator? expect-comparator
          comparator-type-test comparator-equality comparator-ordering comparator-hasher comparator-order)
  (import (scheme base) (schwa core containers checks))
  (begin
    ;; The order is the ordering as one call that gives -1, 0 or 1. They and the hasher may be #f.
    (define-record-type comparator
      (new-comparator %type-test %equality %ordering %order %hasher)
      is-comparator?
      (%type-test comparator-type-test)
      (%equality comparator-equality)
      (%ordering comparator-ordering)
      (%order comparator-order)
      (%hasher comparator-hasher))

    ;;> (comparator? object)
    ;;> Tells whether `object` is a comparator, which bundles a type test, an equality, and perhaps an
    ;;> ordering and a hash.
    (define (comparator? object) (is-comparator? object))

    (define (expect-comparator object)
      (expect (comparator? object) "expected a comparator" object))))

;; SRFI 113: sets, which are multisets whose every count is 1.
(define-library (schwa core containers sets)
  (export set? set-element-comparator set-copy set list->set list->set! set-unfold set-contains?
          set-empty? set-disjoint? set-member set-adjoin set-adjoin! set-replace set-replace! set-delete
          set-delete! set-delete-all set-delete-all! set-search! set-size set-find set-count set-any?
          set-every? set-map set-for-each set-fold set->list set-filter set-filter! set-remove set-remove!
          set-partition set-partition! set=? set<? set>? set<=? set>=? set-union set-intersection
          set-difference set-xor set-union! set-intersection! set-difference! set-xor! set-comparator
          as-set of-set)
  (import (scheme base) (scheme case-lambda)
          (schwa core containers checks)
          (only (schwa core containers comparators) new-comparator)
          (only (schwa core containers default-order) register-fallback!)
          (schwa core containers multisets))
  (begin
    (define-record-type <set>
      (make-set %contents)
      is-set?
      (%contents contents-of))

    (define (of-set object)
      (expect (is-set? object) "expected a set" object)
      (contents-of object))

    (define (as-set contents)
      (register-fallback! set-comparator)
      (make-set contents))

    ;; Whether the object is a set.
    (define (set? object) (is-set? object))
    ;; The comparator of the set's elements.
    (define (set-element-comparator set) (multiset-comparator (of-set set)))
    ;; A new set of the same elements.
    (define (set-copy set) (as-set (multiset-copy (of-set set))))

    ;; A set of the elements.
    (define (set comparator . elements) (list->set comparator elements))
    ;; A set of the list's elements.
    (define (list->set comparator elements) (list->set! (as-set (make-multiset comparator)) elements))

    ;; Adds the list's elements to the set, and gives it.
    (define (list->set! set elements)
      (for-each-listed add-new! (of-set set) elements)
      set)

    ;; A set of `mapper` of each seed, until one satisfies `stop?`; the comparator comes first or last.
    (define (set-unfold a b c d e)
      (as-set (if (procedure? a) (multiset-unfold add-new! e a b c d) (multiset-unfold add-new! a b c d e))))

    ;; Whether the element is in the set.
    (define (set-contains? set element) (> (multiplicity (of-set set) element) 0))
    ;; Whether the set has no elements.
    (define (set-empty? set) (= (unique-size (of-set set)) 0))
    ;; Whether the sets have no element in common.
    (define (set-disjoint? a b) (disjoint? (of-set a) (of-set b)))
    ;; The set's own element that equals this one, or else the default.
    (define (set-member set element default) (own-element (of-set set) element default))

    ;; A new set with the elements added.
    (define (set-adjoin set . elements) (list->set! (set-copy set) elements))

    ;; Adds the elements to the set, and gives it.
    (define set-adjoin!
      (case-lambda
        ((set element) (add-new! (of-set set) element) set)
        ((set . elements) (list->set! set elements))))

    ;; A new set with this element in place of an equal one.
    (define (set-replace set element) (set-replace! (set-copy set) element))
    ;; Puts this element in place of an equal one, and gives the set.
    (define (set-replace! set element) (replace! (of-set set) element) set)

    ;; A new set with the elements taken out.
    (define (set-delete set . elements) (set-delete-all set elements))
    ;; Takes the elements out of the set, and gives it.
    (define (set-delete! set . elements) (set-delete-all! set elements))
    ;; A new set with the list's elements taken out.
    (define (set-delete-all set elements) (set-delete-all! (set-copy set) elements))

    ;; Takes the list's elements out of the set, and gives it.
    (define (set-delete-all! set elements)
      (for-each-listed remove-one! (of-set set) elements)
      set)

    ;; Calls (absent insert ignore) or (present element update remove), to choose a change.
    (define (set-search! set element absent present)
      (search! add-new! set (of-set set) element absent present))

    ;; The number of elements.
    (define (set-size set) (unique-size (of-set set)))
    ;; An element that satisfies the predicate, or else the thunk's result.
    (define (set-find wanted? set absent) (multiset-find wanted? (of-set set) absent))
    ;; How many elements satisfy the predicate.
    (define (set-count wanted? set) (multiset-count wanted? (of-set set)))
    ;; Whether some element satisfies the predicate.
    (define (set-any? test set) (multiset-any? test (of-set set)))
    ;; Whether every element satisfies the predicate.
    (define (set-every? test set) (not (multiset-any? (negation test) (of-set set))))

    ;; A set of the procedure's results on the elements; the comparator comes first or second.
    (define (set-map a b set)
      (let ((contents (of-set set)))
        (as-set (if (procedure? a) (multiset-map add-new! b a contents)
                    (multiset-map add-new! a b contents)))))

    ;; Calls the procedure on each element.
    (define (set-for-each procedure set) (multiset-for-each procedure (of-set set)))
    ;; Folds (combine element result) over the elements.
    (define (set-fold combine seed set) (multiset-fold combine seed (of-set set)))
    ;; A list of the elements.
    (define (set->list set) (reverse (set-fold cons '() set)))

    ;; A new set of the elements that satisfy the predicate.
    (define (set-filter keep? set) (set-filter! keep? (set-copy set)))
    ;; Keeps only the elements that satisfy the predicate, and gives the set.
    (define (set-filter! keep? set) (filter! keep? (of-set set)) set)
    ;; A new set of the elements that do not satisfy the predicate.
    (define (set-remove drop? set) (set-filter (negation drop?) set))
    ;; Takes out the elements that satisfy the predicate, and gives the set.
    (define (set-remove! drop? set) (set-filter! (negation drop?) set))
    ;; New sets of the elements that do and that do not satisfy the predicate.
    (define (set-partition keep? set) (set-partition! keep? (set-copy set)))

    ;; Moves the elements that do not satisfy the predicate to a new set, and gives both.
    (define (set-partition! keep? set)
      (let* ((all (set-copy set)) (kept (set-filter! keep? set)))
        (values kept (set-difference! all kept))))

    (define (set-chain related? first others) (chain-holds? related? (of-set first) (map of-set others)))

    ;; Whether the sets have the same elements.
    (define (set=? first . others) (set-chain same-elements? first others))
    ;; Whether each set is a proper part of the next.
    (define (set<? first . others) (set-chain properly-within? first others))
    ;; Whether each set has the next as a proper part.
    (define (set>? first . others) (set-chain (lambda (a b) (properly-within? b a)) first others))
    ;; Whether each set is part of the next.
    (define (set<=? first . others) (set-chain within? first others))
    ;; Whether each set has the next as a part.
    (define (set>=? first . others) (set-chain (lambda (a b) (within? b a)) first others))

    (define (change-set! operation! first others)
      (for-each-listed operation! (of-set first) (map of-set others))
      first)

    ;; A new set of what is in any of the sets.
    (define (set-union first . others) (change-set! union! (set-copy first) others))
    ;; A new set of what is in all of the sets.
    (define (set-intersection first . others) (change-set! intersection! (set-copy first) others))
    ;; A new set of what is in the first set and not in the others.
    (define (set-difference first . others) (change-set! difference! (set-copy first) others))
    ;; A new set of what is in one of the two and not in the other.
    (define (set-xor a b) (change-set! xor! (set-copy a) (list b)))

    ;; Like `set-union`, but changes the first set.
    (define (set-union! first . others) (change-set! union! first others))
    ;; Like `set-intersection`, but changes the first set.
    (define (set-intersection! first . others) (change-set! intersection! first others))
    ;; Like `set-difference`, but changes the first set.
    (define (set-difference! first . others) (change-set! difference! first others))
    ;; Like `set-xor`, but changes the first set.
    (define (set-xor! a b) (change-set! xor! a (list b)))

    ;; A comparator of sets, with a hash function and no ordering.
    (define set-comparator
      (new-comparator set? (lambda (a b) (set=? a b)) #f #f (lambda (set) (multiset-hash (of-set set)))))))

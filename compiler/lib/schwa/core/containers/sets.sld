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

    ;;> (set? object)
    ;;> Tests whether `object` is a set.
    (define (set? object) (is-set? object))
    ;;> (set-element-comparator set)
    ;;> Returns the comparator by which `set` tells its elements apart.
    (define (set-element-comparator set) (multiset-comparator (of-set set)))
    ;;> (set-copy set)
    ;;> Returns a new set of the elements of `set`.
    (define (set-copy set) (as-set (multiset-copy (of-set set))))

    ;;> (set comparator element ...)
    ;;> Returns a new set of the elements, which `comparator` compares and hashes.
    (define (set comparator . elements) (list->set comparator elements))
    ;;> (list->set comparator list)
    ;;> Returns a new set of the elements of `list`, which `comparator` compares and hashes.
    (define (list->set comparator elements) (list->set! (as-set (make-multiset comparator)) elements))

    ;;> (list->set! set list)
    ;;> Adds the elements of `list` to `set`, and returns it.
    (define (list->set! set elements)
      (for-each-listed add-new! (of-set set) elements)
      set)

    ;;> (set-unfold comparator stop? element next seed)
    ;;> (set-unfold stop? element next seed comparator)
    ;;> Returns a new set of each `(element seed)`, moving on to `(next seed)` until `stop?` is true of the
    ;;> seed.
    (define (set-unfold a b c d e)
      (as-set (if (procedure? a) (multiset-unfold add-new! e a b c d) (multiset-unfold add-new! a b c d e))))

    ;;> (set-contains? set element)
    ;;> Tests whether `element` is in `set`.
    (define (set-contains? set element) (> (multiplicity (of-set set) element) 0))
    ;;> (set-empty? set)
    ;;> Tests whether `set` has no elements.
    (define (set-empty? set) (= (unique-size (of-set set)) 0))
    ;;> (set-disjoint? a b)
    ;;> Tests whether the sets `a` and `b` have no element in common.
    (define (set-disjoint? a b) (disjoint? (of-set a) (of-set b)))
    ;;> (set-member set element default)
    ;;> Returns the object in `set` that equals `element`, or `default` if there is none.
    (define (set-member set element default) (own-element (of-set set) element default))

    ;;> (set-adjoin set element ...)
    ;;> Returns a copy of `set` with each `element` that it lacks added.
    (define (set-adjoin set . elements) (list->set! (set-copy set) elements))

    ;;> (set-adjoin! set element ...)
    ;;> Adds each `element` that `set` lacks, and returns `set`.
    (define set-adjoin!
      (case-lambda
        ((set element) (add-new! (of-set set) element) set)
        ((set . elements) (list->set! set elements))))

    ;;> (set-replace set element)
    ;;> Returns a copy of `set` with `element` in place of an equal one, if it has one.
    (define (set-replace set element) (set-replace! (set-copy set) element))
    ;;> (set-replace! set element)
    ;;> Puts `element` in place of an equal one in `set`, if it has one, and returns `set`.
    (define (set-replace! set element) (replace! (of-set set) element) set)

    ;;> (set-delete set element ...)
    ;;> Returns a copy of `set` without each `element`.
    (define (set-delete set . elements) (set-delete-all set elements))
    ;;> (set-delete! set element ...)
    ;;> Takes each `element` out of `set`, and returns `set`.
    (define (set-delete! set . elements) (set-delete-all! set elements))
    ;;> (set-delete-all set list)
    ;;> Returns a copy of `set` without the elements of `list`.
    (define (set-delete-all set elements) (set-delete-all! (set-copy set) elements))

    ;;> (set-delete-all! set list)
    ;;> Takes the elements of `list` out of `set`, and returns `set`.
    (define (set-delete-all! set elements)
      (for-each-listed remove-one! (of-set set) elements)
      set)

    ;;> (set-search! set element absent present)
    ;;> Looks for `element` in `set`, and calls `(absent insert ignore)` or `(present found update remove)` to
    ;;> choose a change.
    (define (set-search! set element absent present)
      (search! add-new! set (of-set set) element absent present))

    ;;> (set-size set)
    ;;> Returns how many elements `set` has.
    (define (set-size set) (unique-size (of-set set)))
    ;;> (set-find test set absent)
    ;;> Returns an element of `set` that passes `test`, or else calls the thunk `absent`.
    (define (set-find wanted? set absent) (multiset-find wanted? (of-set set) absent))
    ;;> (set-count test set)
    ;;> Returns how many elements of `set` pass `test`.
    (define (set-count wanted? set) (multiset-count wanted? (of-set set)))
    ;;> (set-any? test set)
    ;;> Tests whether some element of `set` passes `test`.
    (define (set-any? test set) (multiset-any? test (of-set set)))
    ;;> (set-every? test set)
    ;;> Tests whether all the elements of `set` pass `test`.
    (define (set-every? test set) (not (multiset-any? (negation test) (of-set set))))

    ;;> (set-map comparator procedure set)
    ;;> (set-map procedure comparator set)
    ;;> Returns a new set, under `comparator`, of the results of `procedure` on the elements of `set`.
    (define (set-map a b set)
      (let ((contents (of-set set)))
        (as-set (if (procedure? a) (multiset-map add-new! b a contents)
                    (multiset-map add-new! a b contents)))))

    ;;> (set-for-each procedure set)
    ;;> Calls `procedure` on each element of `set`, for its effects.
    (define (set-for-each procedure set) (multiset-for-each procedure (of-set set)))
    ;;> (set-fold combine initial set)
    ;;> Calls `(combine element result)` on each element of `set`, starting from `initial`, and returns the
    ;;> last result.
    (define (set-fold combine seed set) (multiset-fold combine seed (of-set set)))
    ;;> (set->list set)
    ;;> Returns a list of the elements of `set`.
    (define (set->list set) (reverse (set-fold cons '() set)))

    ;;> (set-filter test set)
    ;;> Returns a new set of the elements of `set` that pass `test`.
    (define (set-filter keep? set) (set-filter! keep? (set-copy set)))
    ;;> (set-filter! test set)
    ;;> Takes the elements that fail `test` out of `set`, and returns it.
    (define (set-filter! keep? set) (filter! keep? (of-set set)) set)
    ;;> (set-remove test set)
    ;;> Returns a new set of the elements of `set` that fail `test`.
    (define (set-remove drop? set) (set-filter (negation drop?) set))
    ;;> (set-remove! test set)
    ;;> Takes the elements that pass `test` out of `set`, and returns it.
    (define (set-remove! drop? set) (set-filter! (negation drop?) set))
    ;;> (set-partition test set)
    ;;> Returns two new sets: the elements of `set` that pass `test`, and those that fail it.
    (define (set-partition keep? set) (set-partition! keep? (set-copy set)))

    ;;> (set-partition! test set)
    ;;> Moves the elements that fail `test` from `set` to a new set, and returns both.
    (define (set-partition! keep? set)
      (let* ((all (set-copy set)) (kept (set-filter! keep? set)))
        (values kept (set-difference! all kept))))

    (define (set-chain related? first others) (chain-holds? related? (of-set first) (map of-set others)))

    ;;> (set=? set1 set2 ...)
    ;;> Tests whether the sets have the same elements.
    (define (set=? first . others) (set-chain same-elements? first others))
    ;;> (set<? set1 set2 ...)
    ;;> Tests whether each set lies within the next and is smaller.
    (define (set<? first . others) (set-chain properly-within? first others))
    ;;> (set>? set1 set2 ...)
    ;;> Tests whether each set holds all of the next and more.
    (define (set>? first . others) (set-chain (lambda (a b) (properly-within? b a)) first others))
    ;;> (set<=? set1 set2 ...)
    ;;> Tests whether each set lies within the next.
    (define (set<=? first . others) (set-chain within? first others))
    ;;> (set>=? set1 set2 ...)
    ;;> Tests whether each set holds all of the next.
    (define (set>=? first . others) (set-chain (lambda (a b) (within? b a)) first others))

    (define (change-set! operation! first others)
      (for-each-listed operation! (of-set first) (map of-set others))
      first)

    ;;> (set-union set other ...)
    ;;> Returns a new set of the elements that are in `set` or in any `other`.
    (define (set-union first . others) (change-set! union! (set-copy first) others))
    ;;> (set-intersection set other ...)
    ;;> Returns a new set of the elements of `set` that are in every `other`.
    (define (set-intersection first . others) (change-set! intersection! (set-copy first) others))
    ;;> (set-difference set other ...)
    ;;> Returns a new set of the elements of `set` that are in no `other`.
    (define (set-difference first . others) (change-set! difference! (set-copy first) others))
    ;;> (set-xor a b)
    ;;> Returns a new set of the elements that are in just one of the sets `a` and `b`.
    (define (set-xor a b) (change-set! xor! (set-copy a) (list b)))

    ;;> (set-union! set other ...)
    ;;> Adds the elements of each `other` to `set`, and returns it.
    (define (set-union! first . others) (change-set! union! first others))
    ;;> (set-intersection! set other ...)
    ;;> Keeps in `set` only the elements that are in every `other`, and returns it.
    (define (set-intersection! first . others) (change-set! intersection! first others))
    ;;> (set-difference! set other ...)
    ;;> Takes the elements of each `other` out of `set`, and returns it.
    (define (set-difference! first . others) (change-set! difference! first others))
    ;;> (set-xor! a b)
    ;;> Changes the set `a` to hold the elements that are in just one of `a` and `b`, and returns it.
    (define (set-xor! a b) (change-set! xor! a (list b)))

    ;;> set-comparator
    ;;> A comparator that tests sets for equality and hashes them, but does not order them.
    (define set-comparator
      (new-comparator set? (lambda (a b) (set=? a b)) #f #f (lambda (set) (multiset-hash (of-set set)))))))

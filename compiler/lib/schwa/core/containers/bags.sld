;; SRFI 113: bags.
(define-library (schwa core containers bags)
  (export bag? bag-element-comparator bag-copy bag list->bag list->bag! bag-unfold bag-contains?
          bag-empty? bag-disjoint? bag-member bag-adjoin bag-adjoin! bag-replace bag-replace! bag-delete
          bag-delete! bag-delete-all bag-delete-all! bag-search! bag-size bag-find bag-count bag-any?
          bag-every? bag-map bag-for-each bag-fold bag->list bag-filter bag-filter! bag-remove bag-remove!
          bag-partition bag-partition! bag=? bag<? bag>? bag<=? bag>=? bag-union bag-intersection
          bag-difference bag-xor bag-union! bag-intersection! bag-difference! bag-xor! bag-comparator
          bag-sum bag-sum! bag-product bag-product! bag-unique-size bag-element-count bag-fold-unique
          bag-for-each-unique bag-increment! bag-decrement! bag->set set->bag set->bag! bag->alist
          alist->bag)
  (import (scheme base) (scheme case-lambda)
          (schwa core containers checks)
          (only (schwa core containers comparators) new-comparator)
          (only (schwa core containers default-order) register-fallback!)
          (schwa core containers multisets)
          (only (schwa core containers sets) as-set of-set))
  (begin
    (define-record-type <bag>
      (make-bag %contents)
      is-bag?
      (%contents contents-of))

    (define (of-bag object)
      (expect (is-bag? object) "expected a bag" object)
      (contents-of object))

    (define (as-bag contents)
      (register-fallback! bag-comparator)
      (make-bag contents))

    ;;> (bag? object)
    ;;> Tests whether `object` is a bag: a set in which an element may occur several times.
    (define (bag? object) (is-bag? object))
    ;;> (bag-element-comparator bag)
    ;;> Returns the comparator by which `bag` tells its elements apart.
    (define (bag-element-comparator bag) (multiset-comparator (of-bag bag)))
    ;;> (bag-copy bag)
    ;;> Returns a new bag with the elements and counts of `bag`.
    (define (bag-copy bag) (as-bag (multiset-copy (of-bag bag))))

    ;;> (bag comparator element ...)
    ;;> Returns a new bag that counts how often each `element` occurs, as `comparator` compares and hashes
    ;;> them.
    (define (bag comparator . elements) (list->bag comparator elements))
    ;;> (list->bag comparator list)
    ;;> Returns a new bag that counts how often each element occurs in `list`, as `comparator` compares and
    ;;> hashes them.
    (define (list->bag comparator elements) (list->bag! (as-bag (make-multiset comparator)) elements))

    ;;> (list->bag! bag list)
    ;;> Adds every element of `list` to `bag`, repeats too, and returns it.
    (define (list->bag! bag elements)
      (for-each-listed add-one! (of-bag bag) elements)
      bag)

    ;;> (bag-unfold comparator stop? element next seed)
    ;;> (bag-unfold stop? element next seed comparator)
    ;;> Returns a new bag of each `(element seed)`, moving on to `(next seed)` until `stop?` is true of the
    ;;> seed.
    (define (bag-unfold a b c d e)
      (as-bag (if (procedure? a) (multiset-unfold add-one! e a b c d) (multiset-unfold add-one! a b c d e))))

    ;;> (bag-contains? bag element)
    ;;> Tests whether `element` occurs in `bag` at least once.
    (define (bag-contains? bag element) (> (multiplicity (of-bag bag) element) 0))
    ;;> (bag-empty? bag)
    ;;> Tests whether nothing occurs in `bag`.
    (define (bag-empty? bag) (= (unique-size (of-bag bag)) 0))
    ;;> (bag-disjoint? a b)
    ;;> Tests whether no element occurs in both of the bags `a` and `b`.
    (define (bag-disjoint? a b) (disjoint? (of-bag a) (of-bag b)))
    ;;> (bag-member bag element default)
    ;;> Returns the object in `bag` that equals `element`, or `default` if there is none.
    (define (bag-member bag element default) (own-element (of-bag bag) element default))

    ;;> (bag-adjoin bag element ...)
    ;;> Returns a copy of `bag` with one more of each `element`.
    (define (bag-adjoin bag . elements) (list->bag! (bag-copy bag) elements))

    ;;> (bag-adjoin! bag element ...)
    ;;> Adds one more of each `element` to `bag`, and returns it.
    (define bag-adjoin!
      (case-lambda
        ((bag element) (add-one! (of-bag bag) element) bag)
        ((bag . elements) (list->bag! bag elements))))

    ;;> (bag-replace bag element)
    ;;> Returns a copy of `bag` in which `element` stands for all the occurrences equal to it.
    (define (bag-replace bag element) (bag-replace! (bag-copy bag) element))
    ;;> (bag-replace! bag element)
    ;;> Makes `element` stand for all the occurrences equal to it in `bag`, and returns `bag`.
    (define (bag-replace! bag element) (replace! (of-bag bag) element) bag)

    ;;> (bag-delete bag element ...)
    ;;> Returns a copy of `bag` with one fewer of each `element`.
    (define (bag-delete bag . elements) (bag-delete-all bag elements))
    ;;> (bag-delete! bag element ...)
    ;;> Takes one of each `element` out of `bag`, and returns it.
    (define (bag-delete! bag . elements) (bag-delete-all! bag elements))
    ;;> (bag-delete-all bag list)
    ;;> Returns a copy of `bag` with one occurrence fewer for each element of `list`.
    (define (bag-delete-all bag elements) (bag-delete-all! (bag-copy bag) elements))

    ;;> (bag-delete-all! bag list)
    ;;> Takes one occurrence out of `bag` for each element of `list`, and returns `bag`.
    (define (bag-delete-all! bag elements)
      (for-each-listed remove-one! (of-bag bag) elements)
      bag)

    ;;> (bag-search! bag element absent present)
    ;;> Looks for `element` in `bag`, and calls `(absent insert ignore)` or `(present found update remove)` to
    ;;> choose a change.
    (define (bag-search! bag element absent present)
      (search! add-one! bag (of-bag bag) element absent present))

    ;;> (bag-size bag)
    ;;> Returns how many elements `bag` has, counting repeats.
    (define (bag-size bag)
      (fold-unique (lambda (element count total) (+ total count)) 0 (of-bag bag)))
    ;;> (bag-find test bag absent)
    ;;> Returns an element of `bag` that passes `test`, or else calls the thunk `absent`.
    (define (bag-find wanted? bag absent) (multiset-find wanted? (of-bag bag) absent))
    ;;> (bag-count test bag)
    ;;> Returns how many elements of `bag` pass `test`, counting repeats.
    (define (bag-count wanted? bag) (multiset-count wanted? (of-bag bag)))
    ;;> (bag-any? test bag)
    ;;> Tests whether some element of `bag` passes `test`.
    (define (bag-any? test bag) (multiset-any? test (of-bag bag)))
    ;;> (bag-every? test bag)
    ;;> Tests whether all the elements of `bag` pass `test`.
    (define (bag-every? test bag) (not (multiset-any? (negation test) (of-bag bag))))

    ;;> (bag-map comparator procedure bag)
    ;;> (bag-map procedure comparator bag)
    ;;> Returns a new bag, under `comparator`, of the results of `procedure` on the elements of `bag`.
    (define (bag-map a b bag)
      (let ((contents (of-bag bag)))
        (as-bag (if (procedure? a) (multiset-map add-one! b a contents)
                    (multiset-map add-one! a b contents)))))

    ;;> (bag-for-each procedure bag)
    ;;> Calls `procedure` on each element of `bag`, once for every time that it occurs.
    (define (bag-for-each procedure bag) (multiset-for-each procedure (of-bag bag)))
    ;;> (bag-fold combine initial bag)
    ;;> Calls `(combine element result)` on every occurrence in `bag`, starting from `initial`, and returns
    ;;> the last result.
    (define (bag-fold combine seed bag) (multiset-fold combine seed (of-bag bag)))
    ;;> (bag->list bag)
    ;;> Returns a list of the elements of `bag`, each as often as it occurs.
    (define (bag->list bag) (reverse (bag-fold cons '() bag)))

    ;;> (bag-filter test bag)
    ;;> Returns a new bag of the elements of `bag` that pass `test`, with their counts.
    (define (bag-filter keep? bag) (bag-filter! keep? (bag-copy bag)))
    ;;> (bag-filter! test bag)
    ;;> Takes every occurrence of the elements that fail `test` out of `bag`, and returns it.
    (define (bag-filter! keep? bag) (filter! keep? (of-bag bag)) bag)
    ;;> (bag-remove test bag)
    ;;> Returns a new bag of the elements of `bag` that fail `test`, with their counts.
    (define (bag-remove drop? bag) (bag-filter (negation drop?) bag))
    ;;> (bag-remove! test bag)
    ;;> Takes every occurrence of the elements that pass `test` out of `bag`, and returns it.
    (define (bag-remove! drop? bag) (bag-filter! (negation drop?) bag))
    ;;> (bag-partition test bag)
    ;;> Returns two new bags: the elements of `bag` that pass `test`, and those that fail it.
    (define (bag-partition keep? bag) (bag-partition! keep? (bag-copy bag)))

    ;;> (bag-partition! test bag)
    ;;> Moves the elements that fail `test` from `bag` to a new bag, and returns both.
    (define (bag-partition! keep? bag)
      (let* ((all (bag-copy bag)) (kept (bag-filter! keep? bag)))
        (values kept (bag-difference! all kept))))

    (define (bag-chain related? first others) (chain-holds? related? (of-bag first) (map of-bag others)))

    ;;> (bag=? bag1 bag2 ...)
    ;;> Tests whether the bags have the same elements, each equally often.
    (define (bag=? first . others) (bag-chain same-elements? first others))
    ;;> (bag<? bag1 bag2 ...)
    ;;> Tests whether each bag is smaller than the next and has no element more often.
    (define (bag<? first . others) (bag-chain properly-within? first others))
    ;;> (bag>? bag1 bag2 ...)
    ;;> Tests whether each bag is larger than the next and has no element less often.
    (define (bag>? first . others) (bag-chain (lambda (a b) (properly-within? b a)) first others))
    ;;> (bag<=? bag1 bag2 ...)
    ;;> Tests whether no element occurs more often in a bag than in the next.
    (define (bag<=? first . others) (bag-chain within? first others))
    ;;> (bag>=? bag1 bag2 ...)
    ;;> Tests whether no element occurs less often in a bag than in the next.
    (define (bag>=? first . others) (bag-chain (lambda (a b) (within? b a)) first others))

    (define (change-bag! operation! first others)
      (for-each-listed operation! (of-bag first) (map of-bag others))
      first)

    ;;> (bag-union bag other ...)
    ;;> Returns a new bag in which each element has its highest count in `bag` or any `other`.
    (define (bag-union first . others) (change-bag! union! (bag-copy first) others))
    ;;> (bag-intersection bag other ...)
    ;;> Returns a new bag in which each element has its lowest count in `bag` and every `other`.
    (define (bag-intersection first . others) (change-bag! intersection! (bag-copy first) others))
    ;;> (bag-difference bag other ...)
    ;;> Returns a new bag with the counts of each `other` subtracted from those of `bag`, down to zero.
    (define (bag-difference first . others) (change-bag! difference! (bag-copy first) others))
    ;;> (bag-xor a b)
    ;;> Returns a new bag in which each count is the gap between those in the bags `a` and `b`.
    (define (bag-xor a b) (change-bag! xor! (bag-copy a) (list b)))

    ;;> (bag-union! bag other ...)
    ;;> Raises each count in `bag` to the highest in any `other`, and returns `bag`.
    (define (bag-union! first . others) (change-bag! union! first others))
    ;;> (bag-intersection! bag other ...)
    ;;> Lowers each count in `bag` to the lowest in any `other`, and returns `bag`.
    (define (bag-intersection! first . others) (change-bag! intersection! first others))
    ;;> (bag-difference! bag other ...)
    ;;> Subtracts the counts of each `other` from those of `bag`, down to zero, and returns `bag`.
    (define (bag-difference! first . others) (change-bag! difference! first others))
    ;;> (bag-xor! a b)
    ;;> Changes each count in the bag `a` to the gap between it and that in `b`, and returns `a`.
    (define (bag-xor! a b) (change-bag! xor! a (list b)))

    ;;> bag-comparator
    ;;> A comparator that tests bags for equality and hashes them, but does not order them.
    (define bag-comparator
      (new-comparator bag? (lambda (a b) (bag=? a b)) #f #f (lambda (bag) (multiset-hash (of-bag bag)))))

    ;;> (bag-sum bag other ...)
    ;;> Returns a new bag in which each element's counts in `bag` and every `other` are added up.
    (define (bag-sum first . others) (change-bag! sum! (bag-copy first) others))
    ;;> (bag-sum! bag other ...)
    ;;> Adds every occurrence in each `other` to `bag`, and returns it.
    (define (bag-sum! first . others) (change-bag! sum! first others))
    ;;> (bag-product factor bag)
    ;;> Returns a new bag with each element of `bag` `factor` times as often.
    (define (bag-product factor bag) (bag-product! factor (bag-copy bag)))

    ;;> (bag-product! factor bag)
    ;;> Multiplies each count in `bag` by `factor`, and returns `bag`.
    (define (bag-product! factor bag)
      (expect-multiplicity factor)
      (recount! (of-bag bag) (lambda (element count) (* count factor)))
      bag)

    (define (expect-multiplicity count)
      (expect (and (exact-integer? count) (>= count 0)) "expected an exact non-negative integer" count))

    ;;> (bag-unique-size bag)
    ;;> Returns how many different elements `bag` has.
    (define (bag-unique-size bag) (unique-size (of-bag bag)))
    ;;> (bag-element-count bag element)
    ;;> Returns how often `element` occurs in `bag`.
    (define (bag-element-count bag element) (multiplicity (of-bag bag) element))
    ;;> (bag-fold-unique combine initial bag)
    ;;> Calls `(combine element count result)` on each different element of `bag`, starting from `initial`,
    ;;> and returns the last result.
    (define (bag-fold-unique combine seed bag) (fold-unique combine seed (of-bag bag)))

    ;;> (bag-for-each-unique procedure bag)
    ;;> Calls `(procedure element count)` once for each different element of `bag`.
    (define (bag-for-each-unique procedure bag)
      (expect-procedure procedure)
      (bag-fold-unique (lambda (element count nothing) (procedure element count) nothing) (if #f #f) bag))

    ;;> (bag-increment! bag element count)
    ;;> Adds `element` to `bag` `count` times, and returns `bag`.
    (define (bag-increment! bag element count)
      (expect (exact-integer? count) "expected an exact integer" count)
      (add-count! (of-bag bag) element count)
      bag)

    ;;> (bag-decrement! bag element count)
    ;;> Takes `element` out of `bag` up to `count` times, and returns `bag`.
    (define (bag-decrement! bag element count) (bag-increment! bag element (- count)))

    ;;> (bag->set bag)
    ;;> Returns a new set of the different elements of `bag`.
    (define (bag->set bag)
      (let ((contents (multiset-copy (of-bag bag))))
        (recount! contents (lambda (element count) 1))
        (as-set contents)))

    ;;> (set->bag set)
    ;;> Returns a new bag in which each element of `set` occurs once.
    (define (set->bag set) (as-bag (multiset-copy (of-set set))))
    ;;> (set->bag! bag set)
    ;;> Adds one of each element of `set` to `bag`, and returns `bag`.
    (define (set->bag! bag set) (sum! (of-bag bag) (of-set set)) bag)

    ;;> (bag->alist bag)
    ;;> Returns a list that pairs each different element of `bag` with its count.
    (define (bag->alist bag)
      (reverse (bag-fold-unique (lambda (element count alist) (cons (cons element count) alist)) '() bag)))

    ;;> (alist->bag comparator alist)
    ;;> Returns a new bag, under `comparator`, in which each key of `alist` occurs as often as its value says.
    (define (alist->bag comparator alist)
      (define (add-entry! contents entry)
        (expect-multiplicity (cdr entry))
        (when (= (multiplicity contents (car entry)) 0)
          (add-count! contents (car entry) (cdr entry))))
      (let ((contents (make-multiset comparator)))
        (for-each-listed add-entry! contents alist)
        (as-bag contents)))))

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

    ;; Whether the object is a bag.
    (define (bag? object) (is-bag? object))
    ;; The comparator of the bag's elements.
    (define (bag-element-comparator bag) (multiset-comparator (of-bag bag)))
    ;; A new bag of the same elements.
    (define (bag-copy bag) (as-bag (multiset-copy (of-bag bag))))

    ;; A bag of the elements.
    (define (bag comparator . elements) (list->bag comparator elements))
    ;; A bag of the list's elements.
    (define (list->bag comparator elements) (list->bag! (as-bag (make-multiset comparator)) elements))

    ;; Adds the list's elements to the bag, and gives it.
    (define (list->bag! bag elements)
      (for-each-listed add-one! (of-bag bag) elements)
      bag)

    ;; A bag of `mapper` of each seed, until one satisfies `stop?`; the comparator comes first or last.
    (define (bag-unfold a b c d e)
      (as-bag (if (procedure? a) (multiset-unfold add-one! e a b c d) (multiset-unfold add-one! a b c d e))))

    ;; Whether the element is in the bag.
    (define (bag-contains? bag element) (> (multiplicity (of-bag bag) element) 0))
    ;; Whether the bag has no elements.
    (define (bag-empty? bag) (= (unique-size (of-bag bag)) 0))
    ;; Whether the bags have no element in common.
    (define (bag-disjoint? a b) (disjoint? (of-bag a) (of-bag b)))
    ;; The bag's own element that equals this one, or else the default.
    (define (bag-member bag element default) (own-element (of-bag bag) element default))

    ;; A new bag with the elements added.
    (define (bag-adjoin bag . elements) (list->bag! (bag-copy bag) elements))

    ;; Adds the elements to the bag, and gives it.
    (define bag-adjoin!
      (case-lambda
        ((bag element) (add-one! (of-bag bag) element) bag)
        ((bag . elements) (list->bag! bag elements))))

    ;; A new bag with this element in place of an equal one.
    (define (bag-replace bag element) (bag-replace! (bag-copy bag) element))
    ;; Puts this element in place of an equal one, and gives the bag.
    (define (bag-replace! bag element) (replace! (of-bag bag) element) bag)

    ;; A new bag with the elements taken out.
    (define (bag-delete bag . elements) (bag-delete-all bag elements))
    ;; Takes the elements out of the bag, and gives it.
    (define (bag-delete! bag . elements) (bag-delete-all! bag elements))
    ;; A new bag with the list's elements taken out.
    (define (bag-delete-all bag elements) (bag-delete-all! (bag-copy bag) elements))

    ;; Takes the list's elements out of the bag, and gives it.
    (define (bag-delete-all! bag elements)
      (for-each-listed remove-one! (of-bag bag) elements)
      bag)

    ;; Calls (absent insert ignore) or (present element update remove), to choose a change.
    (define (bag-search! bag element absent present)
      (search! add-one! bag (of-bag bag) element absent present))

    ;; The number of elements.
    (define (bag-size bag)
      (fold-unique (lambda (element count total) (+ total count)) 0 (of-bag bag)))
    ;; An element that satisfies the predicate, or else the thunk's result.
    (define (bag-find wanted? bag absent) (multiset-find wanted? (of-bag bag) absent))
    ;; How many elements satisfy the predicate.
    (define (bag-count wanted? bag) (multiset-count wanted? (of-bag bag)))
    ;; Whether some element satisfies the predicate.
    (define (bag-any? test bag) (multiset-any? test (of-bag bag)))
    ;; Whether every element satisfies the predicate.
    (define (bag-every? test bag) (not (multiset-any? (negation test) (of-bag bag))))

    ;; A bag of the procedure's results on the elements; the comparator comes first or second.
    (define (bag-map a b bag)
      (let ((contents (of-bag bag)))
        (as-bag (if (procedure? a) (multiset-map add-one! b a contents)
                    (multiset-map add-one! a b contents)))))

    ;; Calls the procedure on each element.
    (define (bag-for-each procedure bag) (multiset-for-each procedure (of-bag bag)))
    ;; Folds (combine element result) over the elements.
    (define (bag-fold combine seed bag) (multiset-fold combine seed (of-bag bag)))
    ;; A list of the elements.
    (define (bag->list bag) (reverse (bag-fold cons '() bag)))

    ;; A new bag of the elements that satisfy the predicate.
    (define (bag-filter keep? bag) (bag-filter! keep? (bag-copy bag)))
    ;; Keeps only the elements that satisfy the predicate, and gives the bag.
    (define (bag-filter! keep? bag) (filter! keep? (of-bag bag)) bag)
    ;; A new bag of the elements that do not satisfy the predicate.
    (define (bag-remove drop? bag) (bag-filter (negation drop?) bag))
    ;; Takes out the elements that satisfy the predicate, and gives the bag.
    (define (bag-remove! drop? bag) (bag-filter! (negation drop?) bag))
    ;; New bags of the elements that do and that do not satisfy the predicate.
    (define (bag-partition keep? bag) (bag-partition! keep? (bag-copy bag)))

    ;; Moves the elements that do not satisfy the predicate to a new bag, and gives both.
    (define (bag-partition! keep? bag)
      (let* ((all (bag-copy bag)) (kept (bag-filter! keep? bag)))
        (values kept (bag-difference! all kept))))

    (define (bag-chain related? first others) (chain-holds? related? (of-bag first) (map of-bag others)))

    ;; Whether the bags have the same elements.
    (define (bag=? first . others) (bag-chain same-elements? first others))
    ;; Whether each bag is a proper part of the next.
    (define (bag<? first . others) (bag-chain properly-within? first others))
    ;; Whether each bag has the next as a proper part.
    (define (bag>? first . others) (bag-chain (lambda (a b) (properly-within? b a)) first others))
    ;; Whether each bag is part of the next.
    (define (bag<=? first . others) (bag-chain within? first others))
    ;; Whether each bag has the next as a part.
    (define (bag>=? first . others) (bag-chain (lambda (a b) (within? b a)) first others))

    (define (change-bag! operation! first others)
      (for-each-listed operation! (of-bag first) (map of-bag others))
      first)

    ;; A new bag of what is in any of the bags.
    (define (bag-union first . others) (change-bag! union! (bag-copy first) others))
    ;; A new bag of what is in all of the bags.
    (define (bag-intersection first . others) (change-bag! intersection! (bag-copy first) others))
    ;; A new bag of what is in the first bag and not in the others.
    (define (bag-difference first . others) (change-bag! difference! (bag-copy first) others))
    ;; A new bag of what is in one of the two and not in the other.
    (define (bag-xor a b) (change-bag! xor! (bag-copy a) (list b)))

    ;; Like `bag-union`, but changes the first bag.
    (define (bag-union! first . others) (change-bag! union! first others))
    ;; Like `bag-intersection`, but changes the first bag.
    (define (bag-intersection! first . others) (change-bag! intersection! first others))
    ;; Like `bag-difference`, but changes the first bag.
    (define (bag-difference! first . others) (change-bag! difference! first others))
    ;; Like `bag-xor`, but changes the first bag.
    (define (bag-xor! a b) (change-bag! xor! a (list b)))

    ;; A comparator of bags, with a hash function and no ordering.
    (define bag-comparator
      (new-comparator bag? (lambda (a b) (bag=? a b)) #f #f (lambda (bag) (multiset-hash (of-bag bag)))))

    ;; A new bag of all the elements of the bags.
    (define (bag-sum first . others) (change-bag! sum! (bag-copy first) others))
    ;; Like `bag-sum`, but changes the first bag.
    (define (bag-sum! first . others) (change-bag! sum! first others))
    ;; A new bag with each element `factor` times as often.
    (define (bag-product factor bag) (bag-product! factor (bag-copy bag)))

    ;; Like `bag-product`, but changes the bag.
    (define (bag-product! factor bag)
      (expect-multiplicity factor)
      (recount! (of-bag bag) (lambda (element count) (* count factor)))
      bag)

    (define (expect-multiplicity count)
      (expect (and (exact-integer? count) (>= count 0)) "expected an exact non-negative integer" count))

    ;; The number of different elements.
    (define (bag-unique-size bag) (unique-size (of-bag bag)))
    ;; How often the element is in the bag.
    (define (bag-element-count bag element) (multiplicity (of-bag bag) element))
    ;; Folds (combine element count result) over the different elements.
    (define (bag-fold-unique combine seed bag) (fold-unique combine seed (of-bag bag)))

    ;; Calls (procedure element count) on each different element.
    (define (bag-for-each-unique procedure bag)
      (expect-procedure procedure)
      (bag-fold-unique (lambda (element count nothing) (procedure element count) nothing) (if #f #f) bag))

    ;; Adds the element `count` times, and gives the bag.
    (define (bag-increment! bag element count)
      (expect (exact-integer? count) "expected an exact integer" count)
      (add-count! (of-bag bag) element count)
      bag)

    ;; Takes the element out up to `count` times, and gives the bag.
    (define (bag-decrement! bag element count) (bag-increment! bag element (- count)))

    ;; A new set of the bag's different elements.
    (define (bag->set bag)
      (let ((contents (multiset-copy (of-bag bag))))
        (recount! contents (lambda (element count) 1))
        (as-set contents)))

    ;; A new bag of the set's elements.
    (define (set->bag set) (as-bag (multiset-copy (of-set set))))
    ;; Adds the set's elements to the bag, and gives that.
    (define (set->bag! bag set) (sum! (of-bag bag) (of-set set)) bag)

    ;; An association list of each different element and its count.
    (define (bag->alist bag)
      (reverse (bag-fold-unique (lambda (element count alist) (cons (cons element count) alist)) '() bag)))

    ;; A bag of the association list's keys, each as often as its first value says.
    (define (alist->bag comparator alist)
      (define (add-entry! contents entry)
        (expect-multiplicity (cdr entry))
        (when (= (multiplicity contents (car entry)) 0)
          (add-count! contents (car entry) (cdr entry))))
      (let ((contents (make-multiset comparator)))
        (for-each-listed add-entry! contents alist)
        (as-bag contents)))))

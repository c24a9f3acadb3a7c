;; What sets and bags have in common: a hash table from each element to its count, which is positive.
(define-library (schwa core containers multisets)
  (export make-multiset multiset-comparator multiset-copy multiset-unfold multiset-map multiset-hash
          multiplicity unique-size own-element add-count! add-one! add-new! remove-one! replace! search!
          for-each-listed recount! filter! negation fold-unique multiset-fold multiset-for-each
          multiset-find multiset-any? multiset-count disjoint? within? properly-within? same-elements?
          union! intersection! difference! xor! sum!)
  (import (scheme base) (srfi 69)
          (schwa core containers checks)
          (schwa core containers comparators)
          (only (schwa core containers default-order) mix-hashes hash-limit)
          (only (schwa core tables) table-find table-key table-search))
  (begin
    (define-record-type multiset
      (new-multiset comparator counts)
      multiset?
      (comparator multiset-comparator)
      (counts counts-of))

    (define (make-multiset comparator)
      (expect-comparator comparator)
      (new-multiset comparator (make-hash-table comparator)))

    (define (multiset-copy items)
      (new-multiset (multiset-comparator items) (hash-table-copy (counts-of items))))

    (define (unique-size items) (hash-table-size (counts-of items)))
    (define (multiplicity items element) (hash-table-ref/default (counts-of items) element 0))

    (define (own-element items element default)
      (let ((entry (table-find (counts-of items) element)))
        (if (< entry 0) default (table-key (counts-of items) entry))))

    (define (set-count! items element count)
      (cond ((<= count 0) (hash-table-delete! (counts-of items) element))
            (((comparator-type-test (multiset-comparator items)) element)
             (hash-table-set! (counts-of items) element count))
            (else (refuse "the element fails the comparator's type test" element))))

    (define (add-count! items element more) (set-count! items element (+ (multiplicity items element) more)))
    (define (add-one! items element) (add-count! items element 1))
    (define (remove-one! items element) (add-count! items element -1))
    (define (add-new! items element) (set-count! items element 1))

    (define (replace! items element)
      (let ((count (multiplicity items element)))
        (set-count! items element 0)
        (set-count! items element count)))

    (define (for-each-listed change! items arguments)
      (expect-list arguments)
      (for-each (lambda (argument) (change! items argument)) arguments))

    ;; `add!` is add-new! for a set and add-one! for a bag.
    (define (search! add! owner items element absent present)
      (define (unchanged result) (values owner result))
      (define (insert result) (add! items element) (unchanged result))
      (define (remove result) (remove-one! items element) (unchanged result))
      (define (update new result)
        (remove-one! items element)
        (add! items new)
        (replace! items new)
        (unchanged result))
      (if (= (multiplicity items element) 0)
          (absent insert unchanged)
          (present (own-element items element #f) update remove)))

    (define (multiset-unfold add! comparator stop? mapper successor seed)
      (expect-procedures stop? mapper successor)
      (do ((items (make-multiset comparator))
           (seed seed (successor seed)))
          ((stop? seed) items)
        (add! items (mapper seed))))

    (define (multiset-map add! comparator procedure items)
      (expect-procedure procedure)
      (let ((results (make-multiset comparator)))
        (multiset-for-each (lambda (element) (add! results (procedure element))) items)
        results))

    (define (fold-unique combine seed items) (hash-table-fold (counts-of items) combine seed))

    (define (multiset-fold combine seed items)
      (expect-procedure combine)
      (fold-unique (lambda (element count result)
                     (do ((left count (- left 1)) (result result (combine element result)))
                         ((= left 0) result)))
                   seed
                   items))

    (define (multiset-for-each procedure items)
      (expect-procedure procedure)
      (multiset-fold (lambda (element nothing) (procedure element) nothing) (if #f #f) items))

    (define (multiset-count wanted? items)
      (expect-procedure wanted?)
      (fold-unique (lambda (element count total) (if (wanted? element) (+ total count) total)) 0 items))

    (define (search test items) (table-search (counts-of items) test))

    (define (multiset-find wanted? items absent)
      (expect-procedures wanted? absent)
      (let ((found (search (lambda (element count) (and (wanted? element) (list element))) items)))
        (if found (car found) (absent))))

    (define (multiset-any? test items)
      (expect-procedure test)
      (and (search (lambda (element count) (test element)) items) #t))

    (define (negation test)
      (expect-procedure test)
      (lambda (element) (not (test element))))

    ;; Gives each element the count (new-count element count).
    (define (recount! items new-count)
      (hash-table-walk (counts-of items)
                       (lambda (element count)
                         (let ((new (new-count element count)))
                           (unless (= new count) (set-count! items element new))))))

    (define (filter! keep? items)
      (expect-procedure keep?)
      (recount! items (lambda (element count) (if (keep? element) count 0))))

    (define (multiset-hash items)
      (let ((hash (hash-table-hash-function (counts-of items))))
        (define (add-element element count sum) (+ sum (mix-hashes (mix-hashes 0 (hash element)) count)))
        (modulo (fold-unique add-element 0 items) hash-limit)))

    (define (equality-of items) (comparator-equality (multiset-comparator items)))

    (define (check-alike a b)
      (unless (eq? (equality-of a) (equality-of b))
        (refuse "the arguments have different comparators")))

    (define (disjoint? a b)
      (check-alike a b)
      (if (> (unique-size a) (unique-size b))
          (disjoint? b a)
          (not (search (lambda (element count) (> (multiplicity b element) 0)) a))))

    (define (within? a b)
      (check-alike a b)
      (and (<= (unique-size a) (unique-size b))
           (not (search (lambda (element count) (> count (multiplicity b element))) a))))

    (define (properly-within? a b) (and (within? a b) (not (within? b a))))
    (define (same-elements? a b) (and (within? a b) (within? b a)))

    ;; For each element of `b`, combines its counts in the two.
    (define (merge! a b combine)
      (check-alike a b)
      (hash-table-walk (counts-of b)
                       (lambda (element count)
                         (set-count! a element (combine (multiplicity a element) count)))))

    (define (union! a b) (merge! a b (lambda (ours theirs) (max ours theirs))))
    (define (sum! a b) (merge! a b (lambda (ours theirs) (+ ours theirs))))
    (define (xor! a b) (merge! a b (lambda (ours theirs) (abs (- ours theirs)))))
    (define (difference! a b) (merge! a b (lambda (ours theirs) (- ours theirs))))

    (define (intersection! a b)
      (check-alike a b)
      (recount! a (lambda (element count) (min count (multiplicity b element)))))))

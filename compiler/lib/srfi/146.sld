;; Mappings: immutable dictionaries with ordered keys.
(define-library (srfi 146)
  (export mapping? mapping-key-comparator mapping-size mapping-empty? mapping-contains? mapping-disjoint?
          mapping mapping-unfold alist->mapping alist->mapping! mapping-copy mapping-ref
          mapping-ref/default mapping-set mapping-adjoin mapping-replace mapping-delete mapping-delete-all
          mapping-intern mapping-update mapping-update/default mapping-pop mapping-search mapping-find
          mapping-count mapping-any? mapping-every? mapping-keys mapping-values mapping-entries
          mapping->alist mapping-fold mapping-for-each mapping-map->list mapping-map mapping-filter
          mapping-remove mapping-partition mapping=? mapping<? mapping>? mapping<=? mapping>=?
          mapping-union mapping-intersection mapping-difference mapping-xor mapping-set! mapping-adjoin!
          mapping-replace! mapping-delete! mapping-delete-all! mapping-intern! mapping-update!
          mapping-update!/default mapping-pop! mapping-search! mapping-filter! mapping-remove!
          mapping-partition! mapping-union! mapping-intersection! mapping-difference! mapping-xor!
          mapping/ordered alist->mapping/ordered alist->mapping/ordered! mapping-map/monotone
          mapping-unfold/ordered mapping-fold/reverse mapping-min-key mapping-max-key mapping-min-value
          mapping-max-value mapping-min-entry mapping-max-entry mapping-key-predecessor
          mapping-key-successor mapping-range< mapping-range<= mapping-range> mapping-range>=
          mapping-range= mapping-split mapping-catenate mapping-range<! mapping-range<=! mapping-range>!
          mapping-range>=! mapping-range=! mapping-split! mapping-map/monotone! mapping-catenate!
          make-mapping-comparator mapping-comparator comparator?)
  (import (scheme base) (scheme case-lambda) (srfi 128)
          (schwa core containers checks)
          (schwa core containers comparators)
          (only (schwa core containers default-order) default-order register-fallback!)
          (schwa core containers maps)
          (schwa core containers trees))
  (begin
    (define-record-type <mapping>
      (make-mapping %comparator %tree)
      is-mapping?
      (%comparator stored-comparator)
      (%tree stored-tree))

    (define (checked object)
      (expect (is-mapping? object) "expected a mapping" object)
      object)

    (define (comparator-of object) (stored-comparator (checked object)))
    (define (tree-of object) (stored-tree (checked object)))

    (define (empty comparator)
      (unless (comparator-order comparator) (refuse "the comparator has no ordering"))
      (register-fallback! mapping-comparator)
      (make-mapping comparator #f))

    ;; The default order agrees with `<` and `string<?`, and takes one step where they take two.
    (define (order-of map)
      (let ((less? (comparator-ordering (comparator-of map))))
        (if (or (eq? less? <) (eq? less? string<?)) default-order (comparator-order (comparator-of map)))))

    (define (with-tree map tree) (make-mapping (comparator-of map) tree))
    (define (size map) (tree-size (tree-of map)))
    (define (find map key) (tree-find (tree-of map) (order-of map) key))
    (define (delete map key) (with-tree map (tree-delete (tree-of map) (order-of map) key)))
    (define (search test map) (tree-search test (tree-of map)))

    (define (entry map key)
      (let ((node (find map key))) (and node (cons (node-key node) (node-value node)))))

    (define (put map key value)
      (check-key (comparator-of map) key)
      (with-tree map (tree-put (tree-of map) (order-of map) key value)))

    (define (fold combine seed map)
      (expect-procedure combine)
      (tree-fold combine seed (tree-of map)))

    (define (filter keep? map)
      (expect-procedure keep?)
      (with-tree map (tree-filter keep? (tree-of map))))

    (define kind (make-kind empty comparator-of size entry put delete fold search filter))

    ;; Whether the object is a mapping.
    (define (mapping? object) (is-mapping? object))
    ;; The comparator of the mapping's keys.
    (define (mapping-key-comparator map) (comparator-of map))
    ;; The number of entries.
    (define (mapping-size map) (size map))
    ;; Whether the mapping has no entries.
    (define (mapping-empty? map) (= (size map) 0))
    ;; Whether the mapping has the key.
    (define (mapping-contains? map key) (and (find map key) #t))
    ;; Whether the mappings have no key in common.
    (define (mapping-disjoint? a b) (map-disjoint? kind a b))

    ;; A mapping of the keys and values, which alternate; the first of equal keys wins.
    (define (mapping comparator . arguments) (apply mapping-adjoin (empty comparator) arguments))

    ;; A mapping of the key and value that `mapper` gives for each seed, until one satisfies `stop?`.
    (define (mapping-unfold stop? mapper successor seed comparator)
      (map-unfold kind stop? mapper successor seed (empty comparator)))

    ;; A mapping of the association list's entries; the first of equal keys wins.
    (define (alist->mapping comparator alist) (map-add-alist kind (empty comparator) alist))
    ;; The mapping with those entries of the association list whose keys it lacks.
    (define (alist->mapping! map alist) (map-add-alist kind map alist))
    ;; The mapping itself, since it never changes.
    (define (mapping-copy map) (size map) map)

    ;; The key's value, passed to `present` if that is given; or else the result of `absent`.
    (define mapping-ref
      (case-lambda
        ((map key) (let ((found (find map key))) (if found (node-value found) (missing-key key))))
        ((map key absent) (let ((found (find map key))) (if found (node-value found) (absent))))
        ((map key absent present)
         (let ((found (find map key))) (if found (present (node-value found)) (absent))))))

    ;; The key's value, or else the default.
    (define (mapping-ref/default map key default)
      (let ((found (find map key))) (if found (node-value found) default)))

    ;; The mapping with these keys and values, in place of any that it has.
    (define-updater kind (mapping-set map key value) (put map key value))
    ;; The mapping with those of these keys and values whose keys it lacks.
    (define-updater kind (mapping-adjoin map key value) (map-adjoin kind map key value))
    ;; The mapping with this key and value, if it has an equal key.
    (define (mapping-replace map key value) (map-replace kind map key value))

    ;; The mapping without the keys.
    (define mapping-delete
      (case-lambda
        ((map key) (delete map key))
        ((map . keys) (map-delete-all kind map keys))))

    ;; The mapping without the keys in the list.
    (define (mapping-delete-all map keys) (map-delete-all kind map keys))
    ;; The mapping, with the key set to the thunk's result if it lacks the key, and the key's value.
    (define (mapping-intern map key absent) (map-intern kind map key absent))

    ;; The mapping with the key set to `update` of what `mapping-ref` gives.
    (define mapping-update
      (case-lambda
        ((map key update) (put map key (update (mapping-ref map key))))
        ((map key update absent) (put map key (update (mapping-ref map key absent))))
        ((map key update absent present) (put map key (update (mapping-ref map key absent present))))))

    ;; The mapping with the key set to `update` of its value, or of the default.
    (define (mapping-update/default map key update default)
      (put map key (update (mapping-ref/default map key default))))

    ;; The mapping without its first entry, and that entry's key and value; or else the thunk's result.
    (define (mapping-pop map . if-empty) (apply map-pop kind map if-empty))
    ;; Calls (absent insert ignore) or (present key value update remove), to choose a change.
    (define (mapping-search map key absent present) (map-search kind map key absent present))

    ;; The key and value of the first entry that satisfies (test key value), or else the thunk's result.
    (define (mapping-find test map absent) (map-find kind test map absent))
    ;; How many entries satisfy (test key value).
    (define (mapping-count test map) (map-count kind test map))
    ;; Whether some entry satisfies (test key value).
    (define (mapping-any? test map) (map-any? kind test map))
    ;; Whether every entry satisfies (test key value).
    (define (mapping-every? test map) (map-every? kind test map))

    ;; A list of the keys.
    (define (mapping-keys map) (map->list kind (lambda (key value) key) map))
    ;; A list of the values.
    (define (mapping-values map) (map->list kind (lambda (key value) value) map))
    ;; A list of the keys and a list of their values.
    (define (mapping-entries map) (values (mapping-keys map) (mapping-values map)))
    ;; An association list of the entries.
    (define (mapping->alist map) (map->list kind cons map))

    ;; Folds (combine key value result) over the entries.
    (define (mapping-fold combine seed map) (fold combine seed map))
    ;; Calls (procedure key value) on each entry.
    (define (mapping-for-each procedure map) (map-for-each kind procedure map))
    ;; A list of the results of (procedure key value).
    (define (mapping-map->list procedure map) (map->list kind procedure map))
    ;; A mapping of the key and value that (procedure key value) gives for each entry.
    (define (mapping-map procedure comparator map) (map-map kind procedure (empty comparator) map))
    ;; A mapping of the entries that satisfy (test key value).
    (define (mapping-filter test map) (filter test map))
    ;; A mapping of the entries that do not satisfy (test key value).
    (define (mapping-remove test map) (map-remove kind test map))
    ;; The results of `mapping-filter` and `mapping-remove`.
    (define (mapping-partition test map) (map-partition kind test map))

    ;; Whether the mappings have the same entries, by the comparator of values.
    (define (mapping=? comparator first . others) (map-relation kind map=? comparator first others))
    ;; Whether each mapping's entries are a proper subset of the next one's.
    (define (mapping<? comparator first . others) (map-relation kind map<? comparator first others))
    ;; Whether each mapping's entries are a proper superset of the next one's.
    (define (mapping>? comparator first . others) (map-relation kind map>? comparator first others))
    ;; Whether each mapping's entries are a subset of the next one's.
    (define (mapping<=? comparator first . others) (map-relation kind map<=? comparator first others))
    ;; Whether each mapping's entries are a superset of the next one's.
    (define (mapping>=? comparator first . others) (map-relation kind map>=? comparator first others))

    ;; A mapping of all the keys, each with its value in the first mapping that has it.
    (define (mapping-union first . others) (map-combine kind map-union first others))
    ;; A mapping of the first one's entries whose keys all the others have.
    (define (mapping-intersection first . others) (map-combine kind map-intersection first others))
    ;; A mapping of the first one's entries whose keys no other has.
    (define (mapping-difference first . others) (map-combine kind map-difference first others))
    ;; A mapping of the entries whose keys only one of the two has.
    (define (mapping-xor a b) (map-xor kind a b))

    ;; The linear-update procedures change nothing: each is the same as the one without `!`.
    (define-updater kind (mapping-set! map key value) (put map key value))
    (define-updater kind (mapping-adjoin! map key value) (map-adjoin kind map key value))
    (define (mapping-replace! map key value) (mapping-replace map key value))
    (define (mapping-delete! map . keys) (mapping-delete-all map keys))
    (define (mapping-delete-all! map keys) (mapping-delete-all map keys))
    (define (mapping-intern! map key absent) (mapping-intern map key absent))
    (define (mapping-update! map key update . options) (apply mapping-update map key update options))
    (define (mapping-update!/default map key update default) (mapping-update/default map key update default))
    (define (mapping-pop! map . if-empty) (apply mapping-pop map if-empty))
    (define (mapping-search! map key absent present) (mapping-search map key absent present))
    (define (mapping-filter! test map) (mapping-filter test map))
    (define (mapping-remove! test map) (mapping-remove test map))
    (define (mapping-partition! test map) (mapping-partition test map))
    (define (mapping-union! first . others) (apply mapping-union first others))
    (define (mapping-intersection! first . others) (apply mapping-intersection first others))
    (define (mapping-difference! first . others) (apply mapping-difference first others))
    (define (mapping-xor! a b) (mapping-xor a b))

    ;; The same as `mapping`, for keys that are in order.
    (define (mapping/ordered comparator . arguments) (apply mapping comparator arguments))
    ;; The same as `alist->mapping`, for keys that are in order.
    (define (alist->mapping/ordered comparator alist) (alist->mapping comparator alist))
    ;; The same as `alist->mapping!`, for keys that are in order.
    (define (alist->mapping/ordered! map alist) (alist->mapping! map alist))
    ;; The same as `mapping-map`, for a procedure that keeps the keys in order.
    (define (mapping-map/monotone procedure comparator map) (mapping-map procedure comparator map))

    ;; The same as `mapping-unfold`, for keys that come in order.
    (define (mapping-unfold/ordered stop? mapper successor seed comparator)
      (mapping-unfold stop? mapper successor seed comparator))

    ;; Folds (combine key value result) over the entries, greatest key first.
    (define (mapping-fold/reverse combine seed map)
      (expect-procedure combine)
      (tree-fold-right combine seed (tree-of map)))

    (define (nonempty-tree map) (or (tree-of map) (refuse "there are no entries")))

    ;; The least key.
    (define (mapping-min-key map) (node-key (tree-first (nonempty-tree map))))
    ;; The greatest key.
    (define (mapping-max-key map) (node-key (tree-last (nonempty-tree map))))
    ;; The value of the least key.
    (define (mapping-min-value map) (node-value (tree-first (nonempty-tree map))))
    ;; The value of the greatest key.
    (define (mapping-max-value map) (node-value (tree-last (nonempty-tree map))))
    ;; The least key and its value.
    (define (mapping-min-entry map) (values (mapping-min-key map) (mapping-min-value map)))
    ;; The greatest key and its value.
    (define (mapping-max-entry map) (values (mapping-max-key map) (mapping-max-value map)))

    (define (neighbour map key side absent)
      (let ((node (tree-neighbour (tree-of map) (order-of map) key side)))
        (if node (node-key node) (absent))))

    ;; The greatest key that is less than this one, or else the thunk's result.
    (define (mapping-key-predecessor map key absent) (neighbour map key -1 absent))
    ;; The least key that is greater than this one, or else the thunk's result.
    (define (mapping-key-successor map key absent) (neighbour map key 1 absent))

    (define (part cut map key inclusive?) (with-tree map (cut (tree-of map) (order-of map) key inclusive?)))

    ;; A mapping of the entries whose keys are less than this one.
    (define (mapping-range< map key) (part tree-below map key #f))
    ;; A mapping of the entries whose keys are at most this one.
    (define (mapping-range<= map key) (part tree-below map key #t))
    ;; A mapping of the entries whose keys are greater than this one.
    (define (mapping-range> map key) (part tree-above map key #f))
    ;; A mapping of the entries whose keys are at least this one.
    (define (mapping-range>= map key) (part tree-above map key #t))
    ;; A mapping of the key's entry, if there is one.
    (define (mapping-range= map key) (mapping-range<= (mapping-range>= map key) key))

    ;; The five ranges of the key: <, <=, =, >= and >.
    (define (mapping-split map key)
      (values (mapping-range< map key) (mapping-range<= map key) (mapping-range= map key)
              (mapping-range>= map key) (mapping-range> map key)))

    ;; A mapping of the entries of the first mapping, a greater key, and a mapping of yet greater keys.
    (define (mapping-catenate comparator low key value high)
      (let* ((result (empty comparator)) (less? (comparator-ordering comparator)))
        (check-key comparator key)
        (unless (and (or (mapping-empty? low) (less? (mapping-max-key low) key))
                     (or (mapping-empty? high) (less? key (mapping-min-key high))))
          (refuse "the key is not between those of the two mappings" key))
        (with-tree result (tree-join (tree-of low) key value (tree-of high)))))

    ;; Each of these is the same as the one without `!`.
    (define (mapping-range<! map key) (mapping-range< map key))
    (define (mapping-range<=! map key) (mapping-range<= map key))
    (define (mapping-range>! map key) (mapping-range> map key))
    (define (mapping-range>=! map key) (mapping-range>= map key))
    (define (mapping-range=! map key) (mapping-range= map key))
    (define (mapping-split! map key) (mapping-split map key))
    (define (mapping-map/monotone! procedure comparator map) (mapping-map procedure comparator map))

    ;; The same as `mapping-catenate`, whose comparator it may leave out.
    (define mapping-catenate!
      (case-lambda
        ((low key value high) (mapping-catenate (comparator-of low) low key value high))
        ((comparator low key value high) (mapping-catenate comparator low key value high))))

    ;; A comparator of mappings, by their entries in order, with this comparator for the values.
    (define (make-mapping-comparator of-values)
      (define (less? a b)
        (let ((of-entries (make-pair-comparator (comparator-of a) of-values)))
          (<? (make-list-comparator of-entries list? null? car cdr) (mapping->alist a) (mapping->alist b))))
      (make-comparator mapping? (lambda (a b) (mapping=? of-values a b))
                       (and (comparator-ordered? of-values) less?)
                       #f))

    ;; A comparator of mappings, with the default comparator for the values.
    (define mapping-comparator (make-mapping-comparator (make-default-comparator)))))

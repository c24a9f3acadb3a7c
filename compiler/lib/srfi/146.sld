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

    ;;> (mapping? object)
    ;;> Tells whether `object` is a mapping, an immutable dictionary with ordered keys.
    (define (mapping? object) (is-mapping? object))
    ;;> (mapping-key-comparator map)
    ;;> Returns the comparator with which `map` orders its keys.
    (define (mapping-key-comparator map) (comparator-of map))
    ;;> (mapping-size map)
    ;;> Returns how many entries the mapping `map` has, in constant time.
    (define (mapping-size map) (size map))
    ;;> (mapping-empty? map)
    ;;> Tells whether the mapping `map` has no entries.
    (define (mapping-empty? map) (= (size map) 0))
    ;;> (mapping-contains? map key)
    ;;> Tells whether `key` has a value in the mapping `map`.
    (define (mapping-contains? map key) (and (find map key) #t))
    ;;> (mapping-disjoint? a b)
    ;;> Tells whether the mappings `a` and `b` have no key in common.
    (define (mapping-disjoint? a b) (map-disjoint? kind a b))

    ;;> (mapping comparator [key value] ...)
    ;;> Returns an immutable dictionary of each `key` with its `value`, in which `comparator` orders the keys.
    ;;> Of equal keys the first wins.
    (define (mapping comparator . arguments) (apply mapping-adjoin (empty comparator) arguments))

    ;;> (mapping-unfold stop? mapper successor seed comparator)
    ;;> Steps `seed` with `successor` until `stop?` is true of it, and returns a mapping of the key and the
    ;;> value that `mapper` returns for each seed before that.
    (define (mapping-unfold stop? mapper successor seed comparator)
      (map-unfold kind stop? mapper successor seed (empty comparator)))

    ;;> (alist->mapping comparator alist)
    ;;> Returns a mapping of the entries of `alist`, in which `comparator` orders the keys. Of equal keys the
    ;;> first wins.
    (define (alist->mapping comparator alist) (map-add-alist kind (empty comparator) alist))
    ;;> (alist->mapping! map alist)
    ;;> Returns a mapping of `map` and those entries of `alist` whose keys it lacks. Use the result: `map`
    ;;> does not change.
    (define (alist->mapping! map alist) (map-add-alist kind map alist))
    ;;> (mapping-copy map)
    ;;> Returns `map` itself, since a mapping never changes and needs no copy.
    (define (mapping-copy map) (size map) map)

    ;;> (mapping-ref map key [absent [present]])
    ;;> Returns the value of `key` in `map`, passed through `present` if that is given. For a missing key it
    ;;> calls the thunk `absent`, or raises an error.
    (define mapping-ref
      (case-lambda
        ((map key) (let ((found (find map key))) (if found (node-value found) (missing-key key))))
        ((map key absent) (let ((found (find map key))) (if found (node-value found) (absent))))
        ((map key absent present)
         (let ((found (find map key))) (if found (present (node-value found)) (absent))))))

    ;;> (mapping-ref/default map key default)
    ;;> Returns the value of `key` in the mapping `map`, or `default` if it has none.
    (define (mapping-ref/default map key default)
      (let ((found (find map key))) (if found (node-value found) default)))

    ;;> (mapping-set map [key value] ...)
    ;;> Returns a mapping like `map` in which each `key` has its `value`, whether or not it had one.
    (define-updater kind (mapping-set map key value) (put map key value))
    ;;> (mapping-adjoin map [key value] ...)
    ;;> Returns a mapping like `map` with each `key` that it lacks added; the keys that it has keep their
    ;;> values.
    (define-updater kind (mapping-adjoin map key value) (map-adjoin kind map key value))
    ;;> (mapping-replace map key value)
    ;;> Returns a mapping like `map` in which `key` has `value`, or `map` itself if it lacks that key.
    (define (mapping-replace map key value) (map-replace kind map key value))

    ;;> (mapping-delete map key ...)
    ;;> Returns a mapping like `map` without each `key`.
    (define mapping-delete
      (case-lambda
        ((map key) (delete map key))
        ((map . keys) (map-delete-all kind map keys))))

    ;;> (mapping-delete-all map keys)
    ;;> Returns a mapping like `map` without the keys in the list `keys`.
    (define (mapping-delete-all map keys) (map-delete-all kind map keys))
    ;;> (mapping-intern map key absent)
    ;;> Returns two values: a mapping like `map` that has `key`, and its value. A missing key gets the result
    ;;> of the thunk `absent`.
    (define (mapping-intern map key absent) (map-intern kind map key absent))

    ;;> (mapping-update map key update [absent [present]])
    ;;> Returns a mapping like `map` in which `key` has the result of `update` on its old value, which is
    ;;> found as `mapping-ref` finds it.
    (define mapping-update
      (case-lambda
        ((map key update) (put map key (update (mapping-ref map key))))
        ((map key update absent) (put map key (update (mapping-ref map key absent))))
        ((map key update absent present) (put map key (update (mapping-ref map key absent present))))))

    ;;> (mapping-update/default map key update default)
    ;;> Returns a mapping like `map` in which `key` has the result of `update` on its old value, or on
    ;;> `default` if it had none.
    (define (mapping-update/default map key update default)
      (put map key (update (mapping-ref/default map key default))))

    ;;> (mapping-pop map [if-empty])
    ;;> Returns three values: `map` without the entry of its least key, and that entry's key and value. If
    ;;> there is none it calls the thunk `if-empty`, or raises an error.
    (define (mapping-pop map . if-empty) (apply map-pop kind map if-empty))
    ;;> (mapping-search map key absent present)
    ;;> Looks up `key`, and calls `(absent insert ignore)` or `(present key value update remove)`. The
    ;;> procedure that it calls in turn returns the new mapping, and its own last argument.
    (define (mapping-search map key absent present) (map-search kind map key absent present))

    ;;> (mapping-find test map absent)
    ;;> Returns the key and the value of the first entry of `map` for which `(test key value)` is true, or
    ;;> else calls the thunk `absent`.
    (define (mapping-find test map absent) (map-find kind test map absent))
    ;;> (mapping-count test map)
    ;;> Returns for how many entries of the mapping `map` `(test key value)` is true.
    (define (mapping-count test map) (map-count kind test map))
    ;;> (mapping-any? test map)
    ;;> Tells whether `(test key value)` is true for some entry of the mapping `map`.
    (define (mapping-any? test map) (map-any? kind test map))
    ;;> (mapping-every? test map)
    ;;> Tells whether `(test key value)` is true for every entry of the mapping `map`.
    (define (mapping-every? test map) (map-every? kind test map))

    ;;> (mapping-keys map)
    ;;> Returns a list of the keys of `map`, from the least up.
    (define (mapping-keys map) (map->list kind (lambda (key value) key) map))
    ;;> (mapping-values map)
    ;;> Returns a list of the values of `map`, in the same order as `mapping-keys`.
    (define (mapping-values map) (map->list kind (lambda (key value) value) map))
    ;;> (mapping-entries map)
    ;;> Returns two lists: the keys of `map`, from the least up, and their values.
    (define (mapping-entries map) (values (mapping-keys map) (mapping-values map)))
    ;;> (mapping->alist map)
    ;;> Returns an association list of the entries of `map`, from the least key up.
    (define (mapping->alist map) (map->list kind cons map))

    ;;> (mapping-fold combine seed map)
    ;;> Goes through `map` from the least key up, calling `(combine key value seed)` for each next seed, and
    ;;> returns the last.
    (define (mapping-fold combine seed map) (fold combine seed map))
    ;;> (mapping-for-each procedure map)
    ;;> Calls `(procedure key value)` on each entry of `map`, from the least key up.
    (define (mapping-for-each procedure map) (map-for-each kind procedure map))
    ;;> (mapping-map->list procedure map)
    ;;> Returns a list of the results of `(procedure key value)` on the entries of `map`, from the least key
    ;;> up.
    (define (mapping-map->list procedure map) (map->list kind procedure map))
    ;;> (mapping-map procedure comparator map)
    ;;> Returns a mapping, keyed by `comparator`, of the new key and value that `(procedure key value)`
    ;;> returns for each entry of `map`.
    (define (mapping-map procedure comparator map) (map-map kind procedure (empty comparator) map))
    ;;> (mapping-filter test map)
    ;;> Returns a mapping of the entries of `map` for which `(test key value)` is true.
    (define (mapping-filter test map) (filter test map))
    ;;> (mapping-remove test map)
    ;;> Returns a mapping of the entries of `map` for which `(test key value)` is false.
    (define (mapping-remove test map) (map-remove kind test map))
    ;;> (mapping-partition test map)
    ;;> Returns two mappings: the entries of `map` for which `(test key value)` is true, and the others.
    (define (mapping-partition test map) (map-partition kind test map))

    ;;> (mapping=? comparator map1 map2 ...)
    ;;> Tells whether the mappings share one key comparator and have the same keys, with values that are equal
    ;;> by `comparator`.
    (define (mapping=? comparator first . others) (map-relation kind map=? comparator first others))
    ;;> (mapping<? comparator map1 map2 ...)
    ;;> Tells whether the next mapping always has every entry of the one before, and more. Values are compared
    ;;> by `comparator`.
    (define (mapping<? comparator first . others) (map-relation kind map<? comparator first others))
    ;;> (mapping>? comparator map1 map2 ...)
    ;;> Tells whether each mapping has every entry of the next, and more. Values are compared by `comparator`.
    (define (mapping>? comparator first . others) (map-relation kind map>? comparator first others))
    ;;> (mapping<=? comparator map1 map2 ...)
    ;;> Tells whether every entry of each mapping is in the next too. Values are compared by `comparator`.
    (define (mapping<=? comparator first . others) (map-relation kind map<=? comparator first others))
    ;;> (mapping>=? comparator map1 map2 ...)
    ;;> Tells whether each mapping has every entry of the next. Values are compared by `comparator`.
    (define (mapping>=? comparator first . others) (map-relation kind map>=? comparator first others))

    ;;> (mapping-union map1 map2 ...)
    ;;> Returns a mapping of the keys of all the mappings, each with its value in the first that has it.
    (define (mapping-union first . others) (map-combine kind map-union first others))
    ;;> (mapping-intersection map1 map2 ...)
    ;;> Returns a mapping of the entries of `map1` whose keys all the others have.
    (define (mapping-intersection first . others) (map-combine kind map-intersection first others))
    ;;> (mapping-difference map1 map2 ...)
    ;;> Returns a mapping of the entries of `map1` whose keys none of the others has.
    (define (mapping-difference first . others) (map-combine kind map-difference first others))
    ;;> (mapping-xor a b)
    ;;> Returns a mapping of the entries whose keys are in just one of `a` and `b`.
    (define (mapping-xor a b) (map-xor kind a b))

    ;;> (mapping-set! map [key value] ...)
    ;;> Returns a mapping like `map` in which each `key` has its `value`, whether or not it had one. Despite
    ;;> the `!`, no argument changes.
    (define-updater kind (mapping-set! map key value) (put map key value))
    ;;> (mapping-adjoin! map [key value] ...)
    ;;> Returns a mapping like `map` with each `key` that it lacks added; the keys that it has keep their
    ;;> values. Despite the `!`, no argument changes.
    (define-updater kind (mapping-adjoin! map key value) (map-adjoin kind map key value))
    ;;> (mapping-replace! map key value)
    ;;> Returns a mapping like `map` in which `key` has `value`, or `map` itself if it lacks that key. Despite
    ;;> the `!`, no argument changes.
    (define (mapping-replace! map key value) (mapping-replace map key value))
    ;;> (mapping-delete! map key ...)
    ;;> Returns a mapping like `map` without each `key`. Despite the `!`, no argument changes.
    (define (mapping-delete! map . keys) (mapping-delete-all map keys))
    ;;> (mapping-delete-all! map keys)
    ;;> Returns a mapping like `map` without the keys in the list `keys`. Despite the `!`, no argument
    ;;> changes.
    (define (mapping-delete-all! map keys) (mapping-delete-all map keys))
    ;;> (mapping-intern! map key absent)
    ;;> Returns two values: a mapping like `map` that has `key`, and its value. A missing key gets the result
    ;;> of the thunk `absent`. Despite the `!`, no argument changes.
    (define (mapping-intern! map key absent) (mapping-intern map key absent))
    ;;> (mapping-update! map key update [absent [present]])
    ;;> Returns a mapping like `map` in which `key` has the result of `update` on its old value, which is
    ;;> found as `mapping-ref` finds it. Despite the `!`, no argument changes.
    (define (mapping-update! map key update . options) (apply mapping-update map key update options))
    ;;> (mapping-update!/default map key update default)
    ;;> Returns a mapping like `map` in which `key` has the result of `update` on its old value, or on
    ;;> `default`. Use the result: `map` does not change.
    (define (mapping-update!/default map key update default) (mapping-update/default map key update default))
    ;;> (mapping-pop! map [if-empty])
    ;;> Returns three values: `map` without the entry of its least key, and that entry's key and value. If
    ;;> there is none it calls the thunk `if-empty`, or raises an error. Despite the `!`, no argument changes.
    (define (mapping-pop! map . if-empty) (apply mapping-pop map if-empty))
    ;;> (mapping-search! map key absent present)
    ;;> Looks up `key`, and calls `(absent insert ignore)` or `(present key value update remove)`. The
    ;;> procedure that it calls in turn returns the new mapping, and its own last argument. Despite the `!`,
    ;;> no argument changes.
    (define (mapping-search! map key absent present) (mapping-search map key absent present))
    ;;> (mapping-filter! test map)
    ;;> Returns a mapping of the entries of `map` for which `(test key value)` is true. Despite the `!`, no
    ;;> argument changes.
    (define (mapping-filter! test map) (mapping-filter test map))
    ;;> (mapping-remove! test map)
    ;;> Returns a mapping of the entries of `map` for which `(test key value)` is false. Despite the `!`, no
    ;;> argument changes.
    (define (mapping-remove! test map) (mapping-remove test map))
    ;;> (mapping-partition! test map)
    ;;> Returns two mappings: the entries of `map` for which `(test key value)` is true, and the others.
    ;;> Despite the `!`, no argument changes.
    (define (mapping-partition! test map) (mapping-partition test map))
    ;;> (mapping-union! map1 map2 ...)
    ;;> Returns a mapping of the keys of all the mappings, each with its value in the first that has it.
    ;;> Despite the `!`, no argument changes.
    (define (mapping-union! first . others) (apply mapping-union first others))
    ;;> (mapping-intersection! map1 map2 ...)
    ;;> Returns a mapping of the entries of `map1` whose keys all the others have. Despite the `!`, no
    ;;> argument changes.
    (define (mapping-intersection! first . others) (apply mapping-intersection first others))
    ;;> (mapping-difference! map1 map2 ...)
    ;;> Returns a mapping of the entries of `map1` whose keys none of the others has. Despite the `!`, no
    ;;> argument changes.
    (define (mapping-difference! first . others) (apply mapping-difference first others))
    ;;> (mapping-xor! a b)
    ;;> Returns a mapping of the entries whose keys are in just one of `a` and `b`. Despite the `!`, no
    ;;> argument changes.
    (define (mapping-xor! a b) (mapping-xor a b))

    ;;> (mapping/ordered comparator [key value] ...)
    ;;> Returns a mapping of each `key` with its `value`, for keys that come in increasing order. It is no
    ;;> faster here than `mapping`.
    (define (mapping/ordered comparator . arguments) (apply mapping comparator arguments))
    ;;> (alist->mapping/ordered comparator alist)
    ;;> Returns a mapping of the entries of `alist`, whose keys increase. It is no faster here than
    ;;> `alist->mapping`.
    (define (alist->mapping/ordered comparator alist) (alist->mapping comparator alist))
    ;;> (alist->mapping/ordered! map alist)
    ;;> Returns a mapping of `map` and those entries of the sorted `alist` whose keys it lacks. Use the
    ;;> result: `map` does not change.
    (define (alist->mapping/ordered! map alist) (alist->mapping! map alist))
    ;;> (mapping-map/monotone procedure comparator map)
    ;;> Returns a mapping of the new key and value that `(procedure key value)` returns for each entry of
    ;;> `map`, where the keys keep their order.
    (define (mapping-map/monotone procedure comparator map) (mapping-map procedure comparator map))

    ;;> (mapping-unfold/ordered stop? mapper successor seed comparator)
    ;;> Builds a mapping from seeds just as `mapping-unfold` does, for a `mapper` whose keys come in
    ;;> increasing order.
    (define (mapping-unfold/ordered stop? mapper successor seed comparator)
      (mapping-unfold stop? mapper successor seed comparator))

    ;;> (mapping-fold/reverse combine seed map)
    ;;> Goes through `map` from the greatest key down, calling `(combine key value seed)` for each next seed,
    ;;> and returns the last.
    (define (mapping-fold/reverse combine seed map)
      (expect-procedure combine)
      (tree-fold-right combine seed (tree-of map)))

    (define (nonempty-tree map) (or (tree-of map) (refuse "there are no entries")))

    ;;> (mapping-min-key map)
    ;;> Returns the least key of `map`, which must not be empty.
    (define (mapping-min-key map) (node-key (tree-first (nonempty-tree map))))
    ;;> (mapping-max-key map)
    ;;> Returns the greatest key of `map`, which must not be empty.
    (define (mapping-max-key map) (node-key (tree-last (nonempty-tree map))))
    ;;> (mapping-min-value map)
    ;;> Returns the value of the least key of `map`, which must not be empty.
    (define (mapping-min-value map) (node-value (tree-first (nonempty-tree map))))
    ;;> (mapping-max-value map)
    ;;> Returns the value of the greatest key of `map`, which must not be empty.
    (define (mapping-max-value map) (node-value (tree-last (nonempty-tree map))))
    ;;> (mapping-min-entry map)
    ;;> Returns two values: the least key of `map`, which must not be empty, and its value.
    (define (mapping-min-entry map) (values (mapping-min-key map) (mapping-min-value map)))
    ;;> (mapping-max-entry map)
    ;;> Returns two values: the greatest key of `map`, which must not be empty, and its value.
    (define (mapping-max-entry map) (values (mapping-max-key map) (mapping-max-value map)))

    (define (neighbour map key side absent)
      (let ((node (tree-neighbour (tree-of map) (order-of map) key side)))
        (if node (node-key node) (absent))))

    ;;> (mapping-key-predecessor map key absent)
    ;;> Returns the greatest key of `map` that is less than `key`, or else calls the thunk `absent`.
    (define (mapping-key-predecessor map key absent) (neighbour map key -1 absent))
    ;;> (mapping-key-successor map key absent)
    ;;> Returns the least key of `map` that is greater than `key`, or else calls the thunk `absent`.
    (define (mapping-key-successor map key absent) (neighbour map key 1 absent))

    (define (part cut map key inclusive?) (with-tree map (cut (tree-of map) (order-of map) key inclusive?)))

    ;;> (mapping-range< map key)
    ;;> Returns a mapping of the entries of `map` whose keys are less than `key`.
    (define (mapping-range< map key) (part tree-below map key #f))
    ;;> (mapping-range<= map key)
    ;;> Returns a mapping of the entries of `map` whose keys are at most `key`.
    (define (mapping-range<= map key) (part tree-below map key #t))
    ;;> (mapping-range> map key)
    ;;> Returns a mapping of the entries of `map` whose keys are greater than `key`.
    (define (mapping-range> map key) (part tree-above map key #f))
    ;;> (mapping-range>= map key)
    ;;> Returns a mapping of the entries of `map` whose keys are at least `key`.
    (define (mapping-range>= map key) (part tree-above map key #t))
    ;;> (mapping-range= map key)
    ;;> Returns a mapping of just the entry for `key` in `map`, or an empty one.
    (define (mapping-range= map key) (mapping-range<= (mapping-range>= map key) key))

    ;;> (mapping-split map key)
    ;;> Returns five mappings: the entries of `map` whose keys are less than, at most, equal to, at least and
    ;;> greater than `key`.
    (define (mapping-split map key)
      (values (mapping-range< map key) (mapping-range<= map key) (mapping-range= map key)
              (mapping-range>= map key) (mapping-range> map key)))

    ;;> (mapping-catenate comparator low key value high)
    ;;> Joins the mapping `low`, an entry of `key` and `value`, and the mapping `high` into one. The key must
    ;;> lie between their keys.
    (define (mapping-catenate comparator low key value high)
      (let* ((result (empty comparator)) (less? (comparator-ordering comparator)))
        (check-key comparator key)
        (unless (and (or (mapping-empty? low) (less? (mapping-max-key low) key))
                     (or (mapping-empty? high) (less? key (mapping-min-key high))))
          (refuse "the key is not between those of the two mappings" key))
        (with-tree result (tree-join (tree-of low) key value (tree-of high)))))

    ;;> (mapping-range<! map key)
    ;;> Returns a mapping of the entries of `map` whose keys are less than `key`. Despite the `!`, no argument
    ;;> changes.
    (define (mapping-range<! map key) (mapping-range< map key))
    ;;> (mapping-range<=! map key)
    ;;> Returns a mapping of the entries of `map` whose keys are at most `key`. Despite the `!`, no argument
    ;;> changes.
    (define (mapping-range<=! map key) (mapping-range<= map key))
    ;;> (mapping-range>! map key)
    ;;> Returns a mapping of the entries of `map` whose keys are greater than `key`. Despite the `!`, no
    ;;> argument changes.
    (define (mapping-range>! map key) (mapping-range> map key))
    ;;> (mapping-range>=! map key)
    ;;> Returns a mapping of the entries of `map` whose keys are at least `key`. Despite the `!`, no argument
    ;;> changes.
    (define (mapping-range>=! map key) (mapping-range>= map key))
    ;;> (mapping-range=! map key)
    ;;> Returns a mapping of just the entry for `key` in `map`, or an empty one. Despite the `!`, no argument
    ;;> changes.
    (define (mapping-range=! map key) (mapping-range= map key))
    ;;> (mapping-split! map key)
    ;;> Returns five mappings: the entries of `map` whose keys are less than, at most, equal to, at least and
    ;;> greater than `key`. Despite the `!`, no argument changes.
    (define (mapping-split! map key) (mapping-split map key))
    ;;> (mapping-map/monotone! procedure comparator map)
    ;;> Returns a mapping of the new key and value that `(procedure key value)` returns for each entry of
    ;;> `map`, where the keys keep their order. Despite the `!`, no argument changes.
    (define (mapping-map/monotone! procedure comparator map) (mapping-map procedure comparator map))

    ;;> (mapping-catenate! [comparator] low key value high)
    ;;> Returns the mapping `low`, an entry of `key` and `value`, and the mapping `high` joined into one, and
    ;;> changes neither. The key must lie between their keys.
    (define mapping-catenate!
      (case-lambda
        ((low key value high) (mapping-catenate (comparator-of low) low key value high))
        ((comparator low key value high) (mapping-catenate comparator low key value high))))

    ;;> (make-mapping-comparator of-values)
    ;;> Returns a comparator that orders mappings by their entries from the least key up, with the comparator
    ;;> `of-values` for the values.
    (define (make-mapping-comparator of-values)
      (define (less? a b)
        (let ((of-entries (make-pair-comparator (comparator-of a) of-values)))
          (<? (make-list-comparator of-entries list? null? car cdr) (mapping->alist a) (mapping->alist b))))
      (make-comparator mapping? (lambda (a b) (mapping=? of-values a b))
                       (and (comparator-ordered? of-values) less?)
                       #f))

    ;;> mapping-comparator
    ;;> A comparator that orders mappings by their entries, with the default comparator for the values.
    (define mapping-comparator (make-mapping-comparator (make-default-comparator)))))

;; Hashmaps: immutable dictionaries with hashed keys.
(define-library (srfi 146 hash)
  (export hashmap? hashmap-key-comparator hashmap-size hashmap-empty? hashmap-contains? hashmap-disjoint?
          hashmap hashmap-unfold alist->hashmap alist->hashmap! hashmap-copy hashmap-ref
          hashmap-ref/default hashmap-set hashmap-adjoin hashmap-replace hashmap-delete hashmap-delete-all
          hashmap-intern hashmap-update hashmap-update/default hashmap-pop hashmap-search hashmap-find
          hashmap-count hashmap-any? hashmap-every? hashmap-keys hashmap-values hashmap-entries
          hashmap->alist hashmap-fold hashmap-for-each hashmap-map->list hashmap-map hashmap-filter
          hashmap-remove hashmap-partition hashmap=? hashmap<? hashmap>? hashmap<=? hashmap>=?
          hashmap-union hashmap-intersection hashmap-difference hashmap-xor hashmap-set! hashmap-adjoin!
          hashmap-replace! hashmap-delete! hashmap-delete-all! hashmap-intern! hashmap-update!
          hashmap-update!/default hashmap-pop! hashmap-search! hashmap-filter! hashmap-remove!
          hashmap-partition! hashmap-union! hashmap-intersection! hashmap-difference! hashmap-xor!
          make-hashmap-comparator hashmap-comparator comparator?)
  (import (scheme base) (scheme case-lambda) (srfi 128)
          (only (schwa primitives) fixnum? %fxand %fxxor %fxshr %equal-hash)
          (only (srfi 69) make-hash-table hash-table-hash-function)
          (schwa core containers checks)
          (schwa core containers comparators)
          (only (schwa core containers default-order) mix-hashes hash-limit register-fallback!)
          (schwa core containers maps)
          (schwa core containers tries))
  (begin
    (define-record-type <hashmap>
      (make-hashmap %comparator %hash %trie %size)
      is-hashmap?
      (%comparator stored-comparator)
      (%hash stored-hash)
      (%trie stored-trie)
      (%size stored-size))

    (define (checked object)
      (expect (is-hashmap? object) "expected a hashmap" object)
      object)

    (define (comparator-of object) (stored-comparator (checked object)))
    (define (hash-of object) (stored-hash (checked object)))
    (define (trie-of object) (stored-trie (checked object)))
    (define (size object) (stored-size (checked object)))

    ;; Hash tables know a hash for each standard equality.
    (define (empty comparator)
      (let ((hash (or (comparator-hasher comparator)
                      (hash-table-hash-function (make-hash-table comparator)))))
        (register-fallback! hashmap-comparator)
        (make-hashmap comparator hash #f 0)))

    (define (with-trie map trie size) (make-hashmap (comparator-of map) (hash-of map) trie size))

    (define (code-of map key)
      (let ((code ((hash-of map) key)))
        (expect (exact-integer? code) "expected an exact integer from the hash function" code)
        (if (fixnum? code) (%fxand (%fxxor code (%fxshr code 31)) #xFFFFFFFF) (%equal-hash code))))

    (define (find-coded map code key)
      (trie-find (trie-of map) code (comparator-equality (comparator-of map)) key))

    (define (find map key) (find-coded map (code-of map key) key))
    (define (search test map) (trie-search test (trie-of map)))

    (define (entry map key)
      (let ((leaf (find map key))) (and leaf (cons (leaf-key leaf) (leaf-value leaf)))))

    (define (put map key value)
      (check-key (comparator-of map) key)
      (let* ((code (code-of map key)) (old (find-coded map code key)))
        (with-trie map (trie-add (trie-of map) code key value old) (if old (size map) (+ (size map) 1)))))

    (define (delete map key)
      (let ((leaf (find map key)))
        (if leaf (with-trie map (trie-remove (trie-of map) leaf) (- (size map) 1)) map)))

    (define (fold combine seed map)
      (expect-procedure combine)
      (trie-fold combine seed (trie-of map)))

    (define (filter keep? map)
      (expect-procedure keep?)
      (fold (lambda (key value result) (if (keep? key value) result (delete result key))) map map))

    (define kind (make-kind empty comparator-of size entry put delete fold search filter))

    ;;> (hashmap? object)
    ;;> Tells whether `object` is a hashmap, an immutable dictionary with hashed keys.
    (define (hashmap? object) (is-hashmap? object))
    ;;> (hashmap-key-comparator map)
    ;;> Returns the comparator with which `map` hashes and compares its keys.
    (define (hashmap-key-comparator map) (comparator-of map))
    ;;> (hashmap-size map)
    ;;> Returns how many entries the hashmap `map` has, in constant time.
    (define (hashmap-size map) (size map))
    ;;> (hashmap-empty? map)
    ;;> Tells whether the hashmap `map` has no entries.
    (define (hashmap-empty? map) (= (size map) 0))
    ;;> (hashmap-contains? map key)
    ;;> Tells whether `key` has a value in the hashmap `map`.
    (define (hashmap-contains? map key) (and (find map key) #t))
    ;;> (hashmap-disjoint? a b)
    ;;> Tells whether the hashmaps `a` and `b` have no key in common.
    (define (hashmap-disjoint? a b) (map-disjoint? kind a b))

    ;;> (hashmap comparator [key value] ...)
    ;;> Returns an immutable dictionary of each `key` with its `value`, in which `comparator` hashes and
    ;;> compares the keys. Of equal keys the first wins.
    (define (hashmap comparator . arguments) (apply hashmap-adjoin (empty comparator) arguments))

    ;;> (hashmap-unfold stop? mapper successor seed comparator)
    ;;> Steps `seed` with `successor` until `stop?` is true of it, and returns a hashmap of the key and the
    ;;> value that `mapper` returns for each seed before that.
    (define (hashmap-unfold stop? mapper successor seed comparator)
      (map-unfold kind stop? mapper successor seed (empty comparator)))

    ;;> (alist->hashmap comparator alist)
    ;;> Returns a hashmap of the entries of `alist`, in which `comparator` hashes and compares the keys. Of
    ;;> equal keys the first wins.
    (define (alist->hashmap comparator alist) (map-add-alist kind (empty comparator) alist))
    ;;> (alist->hashmap! map alist)
    ;;> Returns a hashmap of `map` and those entries of `alist` whose keys it lacks. Use the result: `map`
    ;;> does not change.
    (define (alist->hashmap! map alist) (map-add-alist kind map alist))
    ;;> (hashmap-copy map)
    ;;> Returns `map` itself, since a hashmap never changes and needs no copy.
    (define (hashmap-copy map) (size map) map)

    ;;> (hashmap-ref map key [absent [present]])
    ;;> Returns the value of `key` in `map`, passed through `present` if that is given. For a missing key it
    ;;> calls the thunk `absent`, or raises an error.
    (define hashmap-ref
      (case-lambda
        ((map key) (let ((found (find map key))) (if found (leaf-value found) (missing-key key))))
        ((map key absent) (let ((found (find map key))) (if found (leaf-value found) (absent))))
        ((map key absent present)
         (let ((found (find map key))) (if found (present (leaf-value found)) (absent))))))

    ;;> (hashmap-ref/default map key default)
    ;;> Returns the value of `key` in the hashmap `map`, or `default` if it has none.
    (define (hashmap-ref/default map key default)
      (let ((found (find map key))) (if found (leaf-value found) default)))

    ;;> (hashmap-set map [key value] ...)
    ;;> Returns a hashmap like `map` in which each `key` has its `value`, whether or not it had one.
    (define-updater kind (hashmap-set map key value) (put map key value))
    ;;> (hashmap-adjoin map [key value] ...)
    ;;> Returns a hashmap like `map` with each `key` that it lacks added; the keys that it has keep their
    ;;> values.
    (define-updater kind (hashmap-adjoin map key value) (map-adjoin kind map key value))
    ;;> (hashmap-replace map key value)
    ;;> Returns a hashmap like `map` in which `key` has `value`, or `map` itself if it lacks that key.
    (define (hashmap-replace map key value) (map-replace kind map key value))

    ;;> (hashmap-delete map key ...)
    ;;> Returns a hashmap like `map` without each `key`.
    (define hashmap-delete
      (case-lambda
        ((map key) (delete map key))
        ((map . keys) (map-delete-all kind map keys))))

    ;;> (hashmap-delete-all map keys)
    ;;> Returns a hashmap like `map` without the keys in the list `keys`.
    (define (hashmap-delete-all map keys) (map-delete-all kind map keys))
    ;;> (hashmap-intern map key absent)
    ;;> Returns two values: a hashmap like `map` that has `key`, and its value. A missing key gets the result
    ;;> of the thunk `absent`.
    (define (hashmap-intern map key absent) (map-intern kind map key absent))

    ;;> (hashmap-update map key update [absent [present]])
    ;;> Returns a hashmap like `map` in which `key` has the result of `update` on its old value, which is
    ;;> found as `hashmap-ref` finds it.
    (define hashmap-update
      (case-lambda
        ((map key update) (put map key (update (hashmap-ref map key))))
        ((map key update absent) (put map key (update (hashmap-ref map key absent))))
        ((map key update absent present) (put map key (update (hashmap-ref map key absent present))))))

    ;;> (hashmap-update/default map key update default)
    ;;> Returns a hashmap like `map` in which `key` has the result of `update` on its old value, or on
    ;;> `default` if it had none.
    (define (hashmap-update/default map key update default)
      (put map key (update (hashmap-ref/default map key default))))

    ;;> (hashmap-pop map [if-empty])
    ;;> Returns three values: `map` without one of its entries, and that entry's key and value. If there is
    ;;> none it calls the thunk `if-empty`, or raises an error.
    (define (hashmap-pop map . if-empty) (apply map-pop kind map if-empty))
    ;;> (hashmap-search map key absent present)
    ;;> Looks up `key`, and calls `(absent insert ignore)` or `(present key value update remove)`. The
    ;;> procedure that it calls in turn returns the new hashmap, and its own last argument.
    (define (hashmap-search map key absent present) (map-search kind map key absent present))

    ;;> (hashmap-find test map absent)
    ;;> Returns the key and the value of some entry of `map` for which `(test key value)` is true, or else
    ;;> calls the thunk `absent`.
    (define (hashmap-find test map absent) (map-find kind test map absent))
    ;;> (hashmap-count test map)
    ;;> Returns for how many entries of the hashmap `map` `(test key value)` is true.
    (define (hashmap-count test map) (map-count kind test map))
    ;;> (hashmap-any? test map)
    ;;> Tells whether `(test key value)` is true for some entry of the hashmap `map`.
    (define (hashmap-any? test map) (map-any? kind test map))
    ;;> (hashmap-every? test map)
    ;;> Tells whether `(test key value)` is true for every entry of the hashmap `map`.
    (define (hashmap-every? test map) (map-every? kind test map))

    ;;> (hashmap-keys map)
    ;;> Returns a list of the keys of `map`, in no particular order.
    (define (hashmap-keys map) (map->list kind (lambda (key value) key) map))
    ;;> (hashmap-values map)
    ;;> Returns a list of the values of `map`, in the same order as `hashmap-keys`.
    (define (hashmap-values map) (map->list kind (lambda (key value) value) map))
    ;;> (hashmap-entries map)
    ;;> Returns two lists: the keys of `map`, in no particular order, and their values.
    (define (hashmap-entries map) (values (hashmap-keys map) (hashmap-values map)))
    ;;> (hashmap->alist map)
    ;;> Returns an association list of the entries of `map`, in no particular order.
    (define (hashmap->alist map) (map->list kind cons map))

    ;;> (hashmap-fold combine seed map)
    ;;> Goes through `map` in no particular order, calling `(combine key value seed)` for each next seed, and
    ;;> returns the last.
    (define (hashmap-fold combine seed map) (fold combine seed map))
    ;;> (hashmap-for-each procedure map)
    ;;> Calls `(procedure key value)` on each entry of `map`, in no particular order.
    (define (hashmap-for-each procedure map) (map-for-each kind procedure map))
    ;;> (hashmap-map->list procedure map)
    ;;> Returns a list of the results of `(procedure key value)` on the entries of `map`, in no particular
    ;;> order.
    (define (hashmap-map->list procedure map) (map->list kind procedure map))
    ;;> (hashmap-map procedure comparator map)
    ;;> Returns a hashmap, keyed by `comparator`, of the new key and value that `(procedure key value)`
    ;;> returns for each entry of `map`.
    (define (hashmap-map procedure comparator map) (map-map kind procedure (empty comparator) map))
    ;;> (hashmap-filter test map)
    ;;> Returns a hashmap of the entries of `map` for which `(test key value)` is true.
    (define (hashmap-filter test map) (filter test map))
    ;;> (hashmap-remove test map)
    ;;> Returns a hashmap of the entries of `map` for which `(test key value)` is false.
    (define (hashmap-remove test map) (map-remove kind test map))
    ;;> (hashmap-partition test map)
    ;;> Returns two hashmaps: the entries of `map` for which `(test key value)` is true, and the others.
    (define (hashmap-partition test map) (map-partition kind test map))

    ;;> (hashmap=? comparator map1 map2 ...)
    ;;> Tells whether the hashmaps share one key comparator and have the same keys, with values that are equal
    ;;> by `comparator`.
    (define (hashmap=? comparator first . others) (map-relation kind map=? comparator first others))
    ;;> (hashmap<? comparator map1 map2 ...)
    ;;> Tells whether the next hashmap always has every entry of the one before, and more. Values are compared
    ;;> by `comparator`.
    (define (hashmap<? comparator first . others) (map-relation kind map<? comparator first others))
    ;;> (hashmap>? comparator map1 map2 ...)
    ;;> Tells whether each hashmap has every entry of the next, and more. Values are compared by `comparator`.
    (define (hashmap>? comparator first . others) (map-relation kind map>? comparator first others))
    ;;> (hashmap<=? comparator map1 map2 ...)
    ;;> Tells whether every entry of each hashmap is in the next too. Values are compared by `comparator`.
    (define (hashmap<=? comparator first . others) (map-relation kind map<=? comparator first others))
    ;;> (hashmap>=? comparator map1 map2 ...)
    ;;> Tells whether each hashmap has every entry of the next. Values are compared by `comparator`.
    (define (hashmap>=? comparator first . others) (map-relation kind map>=? comparator first others))

    ;;> (hashmap-union map1 map2 ...)
    ;;> Returns a hashmap of the keys of all the hashmaps, each with its value in the first that has it.
    (define (hashmap-union first . others) (map-combine kind map-union first others))
    ;;> (hashmap-intersection map1 map2 ...)
    ;;> Returns a hashmap of the entries of `map1` whose keys all the others have.
    (define (hashmap-intersection first . others) (map-combine kind map-intersection first others))
    ;;> (hashmap-difference map1 map2 ...)
    ;;> Returns a hashmap of the entries of `map1` whose keys none of the others has.
    (define (hashmap-difference first . others) (map-combine kind map-difference first others))
    ;;> (hashmap-xor a b)
    ;;> Returns a hashmap of the entries whose keys are in just one of `a` and `b`.
    (define (hashmap-xor a b) (map-xor kind a b))

    ;;> (hashmap-set! map [key value] ...)
    ;;> Returns a hashmap like `map` in which each `key` has its `value`, whether or not it had one. Despite
    ;;> the `!`, no argument changes.
    (define-updater kind (hashmap-set! map key value) (put map key value))
    ;;> (hashmap-adjoin! map [key value] ...)
    ;;> Returns a hashmap like `map` with each `key` that it lacks added; the keys that it has keep their
    ;;> values. Despite the `!`, no argument changes.
    (define-updater kind (hashmap-adjoin! map key value) (map-adjoin kind map key value))
    ;;> (hashmap-replace! map key value)
    ;;> Returns a hashmap like `map` in which `key` has `value`, or `map` itself if it lacks that key. Despite
    ;;> the `!`, no argument changes.
    (define (hashmap-replace! map key value) (hashmap-replace map key value))
    ;;> (hashmap-delete! map key ...)
    ;;> Returns a hashmap like `map` without each `key`. Despite the `!`, no argument changes.
    (define (hashmap-delete! map . keys) (hashmap-delete-all map keys))
    ;;> (hashmap-delete-all! map keys)
    ;;> Returns a hashmap like `map` without the keys in the list `keys`. Despite the `!`, no argument
    ;;> changes.
    (define (hashmap-delete-all! map keys) (hashmap-delete-all map keys))
    ;;> (hashmap-intern! map key absent)
    ;;> Returns two values: a hashmap like `map` that has `key`, and its value. A missing key gets the result
    ;;> of the thunk `absent`. Despite the `!`, no argument changes.
    (define (hashmap-intern! map key absent) (hashmap-intern map key absent))
    ;;> (hashmap-update! map key update [absent [present]])
    ;;> Returns a hashmap like `map` in which `key` has the result of `update` on its old value, which is
    ;;> found as `hashmap-ref` finds it. Despite the `!`, no argument changes.
    (define (hashmap-update! map key update . options) (apply hashmap-update map key update options))
    ;;> (hashmap-update!/default map key update default)
    ;;> Returns a hashmap like `map` in which `key` has the result of `update` on its old value, or on
    ;;> `default`. Use the result: `map` does not change.
    (define (hashmap-update!/default map key update default) (hashmap-update/default map key update default))
    ;;> (hashmap-pop! map [if-empty])
    ;;> Returns three values: `map` without one of its entries, and that entry's key and value. If there is
    ;;> none it calls the thunk `if-empty`, or raises an error. Despite the `!`, no argument changes.
    (define (hashmap-pop! map . if-empty) (apply hashmap-pop map if-empty))
    ;;> (hashmap-search! map key absent present)
    ;;> Looks up `key`, and calls `(absent insert ignore)` or `(present key value update remove)`. The
    ;;> procedure that it calls in turn returns the new hashmap, and its own last argument. Despite the `!`,
    ;;> no argument changes.
    (define (hashmap-search! map key absent present) (hashmap-search map key absent present))
    ;;> (hashmap-filter! test map)
    ;;> Returns a hashmap of the entries of `map` for which `(test key value)` is true. Despite the `!`, no
    ;;> argument changes.
    (define (hashmap-filter! test map) (hashmap-filter test map))
    ;;> (hashmap-remove! test map)
    ;;> Returns a hashmap of the entries of `map` for which `(test key value)` is false. Despite the `!`, no
    ;;> argument changes.
    (define (hashmap-remove! test map) (hashmap-remove test map))
    ;;> (hashmap-partition! test map)
    ;;> Returns two hashmaps: the entries of `map` for which `(test key value)` is true, and the others.
    ;;> Despite the `!`, no argument changes.
    (define (hashmap-partition! test map) (hashmap-partition test map))
    ;;> (hashmap-union! map1 map2 ...)
    ;;> Returns a hashmap of the keys of all the hashmaps, each with its value in the first that has it.
    ;;> Despite the `!`, no argument changes.
    (define (hashmap-union! first . others) (apply hashmap-union first others))
    ;;> (hashmap-intersection! map1 map2 ...)
    ;;> Returns a hashmap of the entries of `map1` whose keys all the others have. Despite the `!`, no
    ;;> argument changes.
    (define (hashmap-intersection! first . others) (apply hashmap-intersection first others))
    ;;> (hashmap-difference! map1 map2 ...)
    ;;> Returns a hashmap of the entries of `map1` whose keys none of the others has. Despite the `!`, no
    ;;> argument changes.
    (define (hashmap-difference! first . others) (apply hashmap-difference first others))
    ;;> (hashmap-xor! a b)
    ;;> Returns a hashmap of the entries whose keys are in just one of `a` and `b`. Despite the `!`, no
    ;;> argument changes.
    (define (hashmap-xor! a b) (hashmap-xor a b))

    ;;> (make-hashmap-comparator of-values)
    ;;> Returns a comparator that hashes hashmaps and tests them for equality, with the comparator `of-values`
    ;;> for the values. It has no ordering.
    (define (make-hashmap-comparator of-values)
      (define (hash map)
        (define (add-entry key value sum)
          (let ((value-code (if (comparator-hasher of-values) (comparator-hash of-values value) 0)))
            (+ sum (mix-hashes (code-of map key) value-code))))
        (modulo (fold add-entry 0 map) hash-limit))
      (expect-comparator of-values)
      (make-comparator hashmap? (lambda (a b) (hashmap=? of-values a b)) #f hash))

    ;;> hashmap-comparator
    ;;> A comparator that hashes hashmaps and tests them for equality, with the default comparator for the
    ;;> values.
    (define hashmap-comparator (make-hashmap-comparator (make-default-comparator)))))

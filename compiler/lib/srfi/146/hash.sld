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

    ;; Whether the object is a hashmap.
    (define (hashmap? object) (is-hashmap? object))
    ;; The comparator of the hashmap's keys.
    (define (hashmap-key-comparator map) (comparator-of map))
    ;; The number of entries.
    (define (hashmap-size map) (size map))
    ;; Whether the hashmap has no entries.
    (define (hashmap-empty? map) (= (size map) 0))
    ;; Whether the hashmap has the key.
    (define (hashmap-contains? map key) (and (find map key) #t))
    ;; Whether the hashmaps have no key in common.
    (define (hashmap-disjoint? a b) (map-disjoint? kind a b))

    ;; A hashmap of the keys and values, which alternate; the first of equal keys wins.
    (define (hashmap comparator . arguments) (apply hashmap-adjoin (empty comparator) arguments))

    ;; A hashmap of the key and value that `mapper` gives for each seed, until one satisfies `stop?`.
    (define (hashmap-unfold stop? mapper successor seed comparator)
      (map-unfold kind stop? mapper successor seed (empty comparator)))

    ;; A hashmap of the association list's entries; the first of equal keys wins.
    (define (alist->hashmap comparator alist) (map-add-alist kind (empty comparator) alist))
    ;; The hashmap with those entries of the association list whose keys it lacks.
    (define (alist->hashmap! map alist) (map-add-alist kind map alist))
    ;; The hashmap itself, since it never changes.
    (define (hashmap-copy map) (size map) map)

    ;; The key's value, passed to `present` if that is given; or else the result of `absent`.
    (define hashmap-ref
      (case-lambda
        ((map key) (let ((found (find map key))) (if found (leaf-value found) (missing-key key))))
        ((map key absent) (let ((found (find map key))) (if found (leaf-value found) (absent))))
        ((map key absent present)
         (let ((found (find map key))) (if found (present (leaf-value found)) (absent))))))

    ;; The key's value, or else the default.
    (define (hashmap-ref/default map key default)
      (let ((found (find map key))) (if found (leaf-value found) default)))

    ;; The hashmap with these keys and values, in place of any that it has.
    (define-updater kind (hashmap-set map key value) (put map key value))
    ;; The hashmap with those of these keys and values whose keys it lacks.
    (define-updater kind (hashmap-adjoin map key value) (map-adjoin kind map key value))
    ;; The hashmap with this key and value, if it has an equal key.
    (define (hashmap-replace map key value) (map-replace kind map key value))

    ;; The hashmap without the keys.
    (define hashmap-delete
      (case-lambda
        ((map key) (delete map key))
        ((map . keys) (map-delete-all kind map keys))))

    ;; The hashmap without the keys in the list.
    (define (hashmap-delete-all map keys) (map-delete-all kind map keys))
    ;; The hashmap, with the key set to the thunk's result if it lacks the key, and the key's value.
    (define (hashmap-intern map key absent) (map-intern kind map key absent))

    ;; The hashmap with the key set to `update` of what `hashmap-ref` gives.
    (define hashmap-update
      (case-lambda
        ((map key update) (put map key (update (hashmap-ref map key))))
        ((map key update absent) (put map key (update (hashmap-ref map key absent))))
        ((map key update absent present) (put map key (update (hashmap-ref map key absent present))))))

    ;; The hashmap with the key set to `update` of its value, or of the default.
    (define (hashmap-update/default map key update default)
      (put map key (update (hashmap-ref/default map key default))))

    ;; The hashmap without some entry, and that entry's key and value; or else the thunk's result.
    (define (hashmap-pop map . if-empty) (apply map-pop kind map if-empty))
    ;; Calls (absent insert ignore) or (present key value update remove), to choose a change.
    (define (hashmap-search map key absent present) (map-search kind map key absent present))

    ;; The key and value of some entry that satisfies (test key value), or else the thunk's result.
    (define (hashmap-find test map absent) (map-find kind test map absent))
    ;; How many entries satisfy (test key value).
    (define (hashmap-count test map) (map-count kind test map))
    ;; Whether some entry satisfies (test key value).
    (define (hashmap-any? test map) (map-any? kind test map))
    ;; Whether every entry satisfies (test key value).
    (define (hashmap-every? test map) (map-every? kind test map))

    ;; A list of the keys.
    (define (hashmap-keys map) (map->list kind (lambda (key value) key) map))
    ;; A list of the values.
    (define (hashmap-values map) (map->list kind (lambda (key value) value) map))
    ;; A list of the keys and a list of their values.
    (define (hashmap-entries map) (values (hashmap-keys map) (hashmap-values map)))
    ;; An association list of the entries.
    (define (hashmap->alist map) (map->list kind cons map))

    ;; Folds (combine key value result) over the entries.
    (define (hashmap-fold combine seed map) (fold combine seed map))
    ;; Calls (procedure key value) on each entry.
    (define (hashmap-for-each procedure map) (map-for-each kind procedure map))
    ;; A list of the results of (procedure key value).
    (define (hashmap-map->list procedure map) (map->list kind procedure map))
    ;; A hashmap of the key and value that (procedure key value) gives for each entry.
    (define (hashmap-map procedure comparator map) (map-map kind procedure (empty comparator) map))
    ;; A hashmap of the entries that satisfy (test key value).
    (define (hashmap-filter test map) (filter test map))
    ;; A hashmap of the entries that do not satisfy (test key value).
    (define (hashmap-remove test map) (map-remove kind test map))
    ;; The results of `hashmap-filter` and `hashmap-remove`.
    (define (hashmap-partition test map) (map-partition kind test map))

    ;; Whether the hashmaps have the same entries, by the comparator of values.
    (define (hashmap=? comparator first . others) (map-relation kind map=? comparator first others))
    ;; Whether each hashmap's entries are a proper subset of the next one's.
    (define (hashmap<? comparator first . others) (map-relation kind map<? comparator first others))
    ;; Whether each hashmap's entries are a proper superset of the next one's.
    (define (hashmap>? comparator first . others) (map-relation kind map>? comparator first others))
    ;; Whether each hashmap's entries are a subset of the next one's.
    (define (hashmap<=? comparator first . others) (map-relation kind map<=? comparator first others))
    ;; Whether each hashmap's entries are a superset of the next one's.
    (define (hashmap>=? comparator first . others) (map-relation kind map>=? comparator first others))

    ;; A hashmap of all the keys, each with its value in the first hashmap that has it.
    (define (hashmap-union first . others) (map-combine kind map-union first others))
    ;; A hashmap of the first one's entries whose keys all the others have.
    (define (hashmap-intersection first . others) (map-combine kind map-intersection first others))
    ;; A hashmap of the first one's entries whose keys no other has.
    (define (hashmap-difference first . others) (map-combine kind map-difference first others))
    ;; A hashmap of the entries whose keys only one of the two has.
    (define (hashmap-xor a b) (map-xor kind a b))

    ;; The linear-update procedures change nothing: each is the same as the one without `!`.
    (define-updater kind (hashmap-set! map key value) (put map key value))
    (define-updater kind (hashmap-adjoin! map key value) (map-adjoin kind map key value))
    (define (hashmap-replace! map key value) (hashmap-replace map key value))
    (define (hashmap-delete! map . keys) (hashmap-delete-all map keys))
    (define (hashmap-delete-all! map keys) (hashmap-delete-all map keys))
    (define (hashmap-intern! map key absent) (hashmap-intern map key absent))
    (define (hashmap-update! map key update . options) (apply hashmap-update map key update options))
    (define (hashmap-update!/default map key update default) (hashmap-update/default map key update default))
    (define (hashmap-pop! map . if-empty) (apply hashmap-pop map if-empty))
    (define (hashmap-search! map key absent present) (hashmap-search map key absent present))
    (define (hashmap-filter! test map) (hashmap-filter test map))
    (define (hashmap-remove! test map) (hashmap-remove test map))
    (define (hashmap-partition! test map) (hashmap-partition test map))
    (define (hashmap-union! first . others) (apply hashmap-union first others))
    (define (hashmap-intersection! first . others) (apply hashmap-intersection first others))
    (define (hashmap-difference! first . others) (apply hashmap-difference first others))
    (define (hashmap-xor! a b) (hashmap-xor a b))

    ;; A comparator of hashmaps, with this comparator for the values.
    (define (make-hashmap-comparator of-values)
      (define (hash map)
        (define (add-entry key value sum)
          (let ((value-code (if (comparator-hasher of-values) (comparator-hash of-values value) 0)))
            (+ sum (mix-hashes (code-of map key) value-code))))
        (modulo (fold add-entry 0 map) hash-limit))
      (expect-comparator of-values)
      (make-comparator hashmap? (lambda (a b) (hashmap=? of-values a b)) #f hash))

    ;; A comparator of hashmaps, with the default comparator for the values.
    (define hashmap-comparator (make-hashmap-comparator (make-default-comparator)))))

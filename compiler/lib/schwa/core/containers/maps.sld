;; What mappings and hashmaps have in common, in terms of a kind's few basic operations.
(define-library (schwa core containers maps)
  (export make-kind missing-key check-key define-updater map-adjoin map-unfold map-add-alist map-delete-all
          map-replace map-intern map-pop map-search map-find map-count map-any? map-every? map-for-each
          map->list map-map map-remove map-partition map-disjoint? map-relation
          map=? map<? map>? map<=? map>=? map-combine map-union map-intersection map-difference map-xor)
  (import (scheme base) (scheme case-lambda)
          (schwa core containers checks)
          (schwa core containers comparators))
  (begin
    ;; (entry map key) gives (key . value) or #f. (search test map) gives the first true (test key value).
    (define-record-type kind
      (make-kind empty comparator size entry put delete fold search filter)
      kind?
      (empty kind-empty)
      (comparator kind-comparator)
      (size kind-size)
      (entry kind-entry)
      (put kind-put)
      (delete kind-delete)
      (fold kind-fold)
      (search kind-search)
      (filter kind-filter))

    (define (size kind map) ((kind-size kind) map))
    (define (entry kind map key) ((kind-entry kind) map key))
    (define (put kind map key value) ((kind-put kind) map key value))
    (define (delete kind map key) ((kind-delete kind) map key))
    (define (fold kind combine seed map) ((kind-fold kind) combine seed map))
    (define (search kind test map) ((kind-search kind) test map))
    (define (filter kind keep? map) ((kind-filter kind) keep? map))

    ;; Gives the map, having checked that it is one.
    (define (checked kind map) (size kind map) map)

    (define (missing-key key) (refuse "there is no such key" key))

    (define (check-key comparator key)
      (unless ((comparator-type-test comparator) key)
        (refuse "the key fails the comparator's type test" key)))

    ;; Defines a procedure of a map and any number of keys and values, from its case for one of each.
    (define-syntax define-updater
      (syntax-rules ()
        ((_ kind (name map key value) body)
         (define name
           (case-lambda
             ((map key value) body)
             ((map . arguments)
              (fold-keys-and-values (lambda (key value map) body) (checked kind map) arguments)))))))

    (define (map-adjoin kind map key value)
      (if (entry kind map key) map (put kind map key value)))

    (define (map-replace kind map key value)
      (if (entry kind map key) (put kind map key value) map))

    (define (map-unfold kind stop? mapper successor seed empty)
      (expect-procedures stop? mapper successor)
      (let loop ((seed seed) (map empty))
        (if (stop? seed)
            map
            (let-values (((key value) (mapper seed)))
              (loop (successor seed) (map-adjoin kind map key value))))))

    (define (fold-list kind combine map items)
      (expect-list items)
      (let loop ((map (checked kind map)) (rest items))
        (if (pair? rest) (loop (combine map (car rest)) (cdr rest)) map)))

    (define (map-add-alist kind map alist)
      (fold-list kind (lambda (map pair) (map-adjoin kind map (car pair) (cdr pair))) map alist))

    (define (map-delete-all kind map keys) (fold-list kind (kind-delete kind) map keys))

    (define (map-intern kind map key absent)
      (let ((found (entry kind map key)))
        (if found
            (values map (cdr found))
            (let ((value (absent))) (values (put kind map key value) value)))))

    (define map-pop
      (case-lambda
        ((kind map) (map-pop kind map (lambda () (refuse "there are no entries"))))
        ((kind map if-empty)
         (let ((first (search kind cons map)))
           (if first (values (delete kind map (car first)) (car first) (cdr first)) (if-empty))))))

    (define (map-search kind map key absent present)
      (let ((found (entry kind map key)))
        (if found
            (present (car found) (cdr found)
                     (lambda (new-key value result)
                       (values (put kind (delete kind map key) new-key value) result))
                     (lambda (result) (values (delete kind map key) result)))
            (absent (lambda (value result) (values (put kind map key value) result))
                    (lambda (result) (values map result))))))

    (define (map-find kind wanted? map absent)
      (expect-procedures wanted? absent)
      (let ((found (search kind (lambda (key value) (and (wanted? key value) (cons key value))) map)))
        (if found (values (car found) (cdr found)) (absent))))

    (define (map-count kind wanted? map)
      (expect-procedure wanted?)
      (fold kind (lambda (key value count) (if (wanted? key value) (+ count 1) count)) 0 map))

    (define (map-any? kind test map)
      (expect-procedure test)
      (and (search kind test map) #t))

    (define (negation test)
      (expect-procedure test)
      (lambda (key value) (not (test key value))))

    (define (map-every? kind test map) (not (search kind (negation test) map)))
    (define (map-remove kind drop? map) (filter kind (negation drop?) map))

    (define (map-partition kind keep? map)
      (let ((kept (filter kind keep? map)))
        (values kept (map-difference kind map kept))))

    (define (map-for-each kind procedure map)
      (expect-procedure procedure)
      (fold kind (lambda (key value nothing) (procedure key value) nothing) (if #f #f) map))

    (define (map->list kind procedure map)
      (expect-procedure procedure)
      (reverse (fold kind (lambda (key value results) (cons (procedure key value) results)) '() map)))

    (define (map-map kind procedure empty map)
      (expect-procedure procedure)
      (fold kind
            (lambda (key value result)
              (let-values (((key value) (procedure key value))) (map-adjoin kind result key value)))
            empty
            map))

    (define (smaller? kind a b) (< (size kind a) (size kind b)))

    (define (same-comparator? kind a b) (eq? ((kind-comparator kind) a) ((kind-comparator kind) b)))

    (define (has-key-of kind map) (lambda (key value) (entry kind map key)))

    (define (map-disjoint? kind a b)
      (not (if (smaller? kind a b)
               (search kind (has-key-of kind b) a)
               (search kind (has-key-of kind a) b))))

    (define (map<=? kind same? a b)
      (define (shared? key value)
        (let ((found (entry kind b key))) (and found (same? value (cdr found)))))
      (and (not (smaller? kind b a)) (map-every? kind shared? a)))

    (define (map<? kind same? a b) (and (smaller? kind a b) (map<=? kind same? a b)))
    (define (map>? kind same? a b) (map<? kind same? b a))
    (define (map>=? kind same? a b) (map<=? kind same? b a))

    (define (map=? kind same? a b)
      (and (same-comparator? kind a b) (= (size kind a) (size kind b)) (map<=? kind same? a b)))

    (define (map-relation kind related? comparator first others)
      (let ((same? (comparator-equality comparator)))
        (chain-holds? (lambda (a b) (related? kind same? a b)) (checked kind first) others)))

    (define (map-combine kind operation first others)
      (fold-list kind (lambda (a b) (operation kind a b)) first others))

    ;; These three walk the smaller map where they can.
    (define (map-union kind a b)
      (if (and (smaller? kind a b) (same-comparator? kind a b))
          (fold kind (lambda (key value result) (put kind result key value)) b a)
          (fold kind (lambda (key value result) (map-adjoin kind result key value)) a b)))

    (define (map-intersection kind a b)
      (define (add-shared key value result)
        (let ((found (entry kind a key)))
          (if found (put kind result (car found) (cdr found)) result)))
      (if (smaller? kind b a)
          (fold kind add-shared ((kind-empty kind) ((kind-comparator kind) a)) b)
          (filter kind (has-key-of kind b) a)))

    (define (map-difference kind a b)
      (if (smaller? kind b a)
          (fold kind (lambda (key value result) (delete kind result key)) a b)
          (map-remove kind (has-key-of kind b) a)))

    (define (map-xor kind a b)
      (map-union kind (map-difference kind a b) (map-difference kind b a)))))

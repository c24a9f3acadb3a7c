;; Tables whose keys are compared by `eq?`, and whose entries last only as long as their keys do.
(define-library (schwa core containers weak-tables)
  (export make-weak-table weak-table-ref weak-table-set!)
  (import (scheme base)
          (only (schwa primitives) %identity-hash)
          (only (srfi 1) find remove)
          (srfi 69)
          (srfi 124))
  (begin
    ;; The buckets go from an identity hash to a list of ephemerons. Once there are `limit` buckets, the
    ;; broken ones are swept out.
    (define-record-type weak-table
      (new-weak-table buckets limit)
      weak-table?
      (buckets buckets-of)
      (limit limit-of set-limit!))

    (define least-limit 64)

    (define (make-weak-table) (new-weak-table (make-hash-table eqv?) least-limit))

    (define (bucket-for table key) (hash-table-ref/default (buckets-of table) (%identity-hash key) '()))
    (define (entry-test key) (lambda (entry) (eq? (ephemeron-key entry) key)))

    ;; The key's value, or #f.
    (define (weak-table-ref table key)
      (let* ((entry (find (entry-test key) (bucket-for table key)))
             (value (and entry (ephemeron-datum entry))))
        (reference-barrier key)
        value))

    (define (weak-table-set! table key value)
      (when (>= (hash-table-size (buckets-of table)) (limit-of table))
        (sweep! table))
      (hash-table-set! (buckets-of table)
                       (%identity-hash key)
                       (cons (make-ephemeron key value) (remove (entry-test key) (bucket-for table key)))))

    (define (sweep! table)
      (let ((buckets (buckets-of table)))
        (hash-table-walk buckets
                         (lambda (hash bucket)
                           (unless (find (lambda (entry) (not (ephemeron-broken? entry))) bucket)
                             (hash-table-delete! buckets hash))))
        (set-limit! table (max least-limit (quotient (* 5 (hash-table-size buckets)) 4)))))))

(import (scheme base) (schwa eopl) (check))

(define-datatype tree tree?
  (leaf (number? number?))
  (node (label (maybe symbol?)) (children (list-of tree?)))
  (hole))
(define-datatype other other? (wrapped (value always?)))

(define (sum tree)
  (cases tree tree
    (leaf (n) n)
    (node (label children) (apply + (map sum children)))))

(define-syntax message-of
  (syntax-rules ()
    ((_ expression) (guard (e (#t (error-object-message e))) expression))))

(check (sum (node #f (list (leaf 1) (node 'a (list (leaf 2)))))) 3)
(check (map tree? (list (hole) (wrapped 1) 1)) '(#t #f #f))
(check (cases tree (hole) (leaf (n) n) (else 'neither)) 'neither)
(check (message-of (leaf 'a)) "leaf: bad value for the field number?: a")
(check (message-of (sum 1)) "cases: expected a value of the type tree: 1")
(check (message-of (sum (hole))) "cases: there is no clause for this variant")
(check (message-of (cases tree (leaf 1) (leaf () 0)))
       "cases: the clause does not have one name for each field")
(check (message-of (eopl:error 'apply-env "No binding for ~s" 'x)) "apply-env: No binding for x")

(check-report)

;; Immutable lists with access by index in logarithmic time: SRFI 101 under names of its own.
(define-library (scheme rlist)
  (export rpair? rcons rcar rcdr rcaar rcadr rcdar rcddr rcaaar rcaadr rcadar rcaddr rcdaar rcdadr
          rcddar rcdddr rcaaaar rcaaadr rcaadar rcaaddr rcadaar rcadadr rcaddar rcadddr rcdaaar rcdaadr
          rcdadar rcdaddr rcddaar rcddadr rcdddar rcddddr rlist? list->rlist rlist rlist->list make-rlist
          rlength rlength<=? rappend rreverse rlist-tail rlist-ref rlist-set rlist-ref/update rmap
          rfor-each rquote (rename null? rnull?))
  (import (scheme base) (scheme case-lambda)
          (only (srfi 125) make-hash-table hash-table-intern!)
          (only (schwa core checks) circular?)
          (schwa core containers checks))
  (begin
    ;; Okasaki's skew-binary lists: a chain of complete binary trees of growing sizes, of which only the
    ;; first two may be equal. A tree of size 1 is its element, and a larger one holds its first at the root.
    ;; The length decides the shape, so lists are equal if their parts are. The field's name tells `equal?`
    ;; to compare those.
    (define-record-type rpair
      (new-chain %equal-parts)
      chain?
      (%equal-parts chain-parts))

    (define (make-chain size tree rest) (new-chain (vector size tree rest)))
    (define (chain-size chain) (vector-ref (chain-parts chain) 0))
    (define (chain-tree chain) (vector-ref (chain-parts chain) 1))
    (define (chain-rest chain) (vector-ref (chain-parts chain) 2))

    (define (make-node element left right) (vector element left right))
    (define (node-element node) (vector-ref node 0))
    (define (node-left node) (vector-ref node 1))
    (define (node-right node) (vector-ref node 2))

    (define (half size) (quotient size 2))

    ;; Whether the object is a random-access pair.
    (define (rpair? object) (chain? object))

    ;; A random-access pair.
    (define (rcons first rest)
      (let ((next (and (chain? rest) (chain-rest rest))))
        (if (and (chain? next) (= (chain-size rest) (chain-size next)))
            (make-chain (+ (* 2 (chain-size rest)) 1)
                        (make-node first (chain-tree rest) (chain-tree next))
                        (chain-rest next))
            (make-chain 1 first rest))))

    ;; The pair's first field.
    (define (rcar pair)
      (if (= (chain-size pair) 1) (chain-tree pair) (node-element (chain-tree pair))))

    ;; The pair's second field.
    (define (rcdr pair)
      (let ((size (half (chain-size pair))) (tree (chain-tree pair)))
        (if (= size 0)
            (chain-rest pair)
            (make-chain size (node-left tree) (make-chain size (node-right tree) (chain-rest pair))))))

    ;; Compositions of `rcar` and `rcdr`.
    (define (rcaar pair) (rcar (rcar pair)))
    (define (rcadr pair) (rcar (rcdr pair)))
    (define (rcdar pair) (rcdr (rcar pair)))
    (define (rcddr pair) (rcdr (rcdr pair)))
    (define (rcaaar pair) (rcar (rcaar pair)))
    (define (rcaadr pair) (rcar (rcadr pair)))
    (define (rcadar pair) (rcar (rcdar pair)))
    (define (rcaddr pair) (rcar (rcddr pair)))
    (define (rcdaar pair) (rcdr (rcaar pair)))
    (define (rcdadr pair) (rcdr (rcadr pair)))
    (define (rcddar pair) (rcdr (rcdar pair)))
    (define (rcdddr pair) (rcdr (rcddr pair)))
    (define (rcaaaar pair) (rcar (rcaaar pair)))
    (define (rcaaadr pair) (rcar (rcaadr pair)))
    (define (rcaadar pair) (rcar (rcadar pair)))
    (define (rcaaddr pair) (rcar (rcaddr pair)))
    (define (rcadaar pair) (rcar (rcdaar pair)))
    (define (rcadadr pair) (rcar (rcdadr pair)))
    (define (rcaddar pair) (rcar (rcddar pair)))
    (define (rcadddr pair) (rcar (rcdddr pair)))
    (define (rcdaaar pair) (rcdr (rcaaar pair)))
    (define (rcdaadr pair) (rcdr (rcaadr pair)))
    (define (rcdadar pair) (rcdr (rcadar pair)))
    (define (rcdaddr pair) (rcdr (rcaddr pair)))
    (define (rcddaar pair) (rcdr (rcdaar pair)))
    (define (rcddadr pair) (rcdr (rcdadr pair)))
    (define (rcdddar pair) (rcdr (rcddar pair)))
    (define (rcddddr pair) (rcdr (rcdddr pair)))

    ;; Whether the object is a random-access list.
    (define (rlist? object) (if (chain? object) (rlist? (chain-rest object)) (null? object)))

    (define (expect-rlist object) (expect (rlist? object) "expected a random-access list" object))

    (define (expect-index object)
      (expect (and (exact-integer? object) (>= object 0)) "expected an exact non-negative integer" object))

    (define (prepend-reversed items rest)
      (if (pair? items) (prepend-reversed (cdr items) (rcons (car items) rest)) rest))

    ;; A random-access list of an ordinary list's elements.
    (define (list->rlist items) (prepend-reversed (reverse items) '()))
    ;; A random-access list of the arguments.
    (define (rlist . items) (list->rlist items))

    (define (fold combine seed rlist)
      (define (fold-tree size tree result)
        (if (= size 1)
            (combine tree result)
            (let ((result (fold-tree (half size) (node-left tree) (combine (node-element tree) result))))
              (fold-tree (half size) (node-right tree) result))))
      (expect-rlist rlist)
      (do ((rest rlist (chain-rest rest))
           (result seed (fold-tree (chain-size rest) (chain-tree rest) result)))
          ((null? rest) result)))

    ;; An ordinary list of a random-access list's elements.
    (define (rlist->list rlist)
      (expect-list-count (rlength rlist))
      (reverse (fold cons '() rlist)))

    ;; A list of `count` copies of one element, in logarithmic time and space.
    (define make-rlist
      (case-lambda
        ((count) (make-rlist count (if #f #f)))
        ((count element)
         (expect-count count)
         ;; The largest tree that fits goes last.
         (let prepend ((count count) (rest '()))
           (if (= count 0)
               rest
               (let grow ((size 1) (tree element))
                 (if (< (* 2 size) count)
                     (grow (+ (* 2 size) 1) (make-node element tree tree))
                     (prepend (- count size) (make-chain size tree rest)))))))))

    ;; The number of elements.
    (define (rlength rlist)
      (expect-rlist rlist)
      (do ((rest rlist (chain-rest rest)) (length 0 (+ length (chain-size rest))))
          ((null? rest) length)))

    ;; Whether the object is a chain of at least `count` pairs.
    (define (rlength<=? object count)
      (expect-index count)
      (let loop ((rest object) (missing count))
        (or (<= missing 0) (and (chain? rest) (loop (chain-rest rest) (- missing (chain-size rest)))))))

    ;; A list of the elements of each list in turn, whose tail is the last argument.
    (define (rappend . rlists)
      (cond ((null? rlists) '())
            ((null? (cdr rlists)) (car rlists))
            (else (prepend-reversed (reverse (rlist->list (car rlists))) (apply rappend (cdr rlists))))))

    ;; A list of the elements in reverse order.
    (define (rreverse rlist) (prepend-reversed (rlist->list rlist) '()))

    (define (out-of-range index) (refuse "the index is out of range" index))

    ;; The list after its first `count` elements.
    (define (rlist-tail rlist count)
      (expect-index count)
      (let loop ((rest rlist) (left count))
        (cond ((= left 0) rest)
              ((not (chain? rest)) (out-of-range count))
              ((>= left (chain-size rest)) (loop (chain-rest rest) (- left (chain-size rest))))
              (else (loop (rcdr rest) (- left 1))))))

    ;; The element at the index.
    (define (rlist-ref rlist index)
      (define (tree-ref size tree index)
        (cond ((= size 1) tree)
              ((= index 0) (node-element tree))
              ((<= index (half size)) (tree-ref (half size) (node-left tree) (- index 1)))
              (else (tree-ref (half size) (node-right tree) (- index (half size) 1)))))
      (expect-index index)
      (let loop ((rest rlist) (left index))
        (cond ((not (chain? rest)) (out-of-range index))
              ((< left (chain-size rest)) (tree-ref (chain-size rest) (chain-tree rest) left))
              (else (loop (chain-rest rest) (- left (chain-size rest)))))))

    (define (tree-set size tree index element)
      (if (= size 1)
          element
          (let ((first (node-element tree)) (left (node-left tree)) (right (node-right tree)))
            (cond ((= index 0) (make-node element left right))
                  ((<= index (half size))
                   (make-node first (tree-set (half size) left (- index 1) element) right))
                  (else
                   (make-node first left (tree-set (half size) right (- index (half size) 1) element)))))))

    ;; The list with another element at the index.
    (define (rlist-set rlist index element)
      (expect-index index)
      (let loop ((rest rlist) (left index))
        (unless (chain? rest) (out-of-range index))
        (let ((size (chain-size rest)))
          (if (< left size)
              (make-chain size (tree-set size (chain-tree rest) left element) (chain-rest rest))
              (make-chain size (chain-tree rest) (loop (chain-rest rest) (- left size)))))))

    ;; The element at the index, and the list with `update` of that in its place.
    (define (rlist-ref/update rlist index update)
      (let ((element (rlist-ref rlist index)))
        (values element (rlist-set rlist index (update element)))))

    (define (as-lists procedure rlists)
      (expect-procedure procedure)
      (unless (apply = (rlength (car rlists)) (map rlength rlists)) (refuse "the lists differ in length"))
      (map rlist->list rlists))

    ;; A list of the procedure's results on the elements of the lists.
    (define (rmap procedure first . others)
      (list->rlist (apply map procedure (as-lists procedure (cons first others)))))

    ;; Calls the procedure on the elements of the lists.
    (define (rfor-each procedure first . others)
      (apply for-each procedure (as-lists procedure (cons first others))))

    ;; Like `quote`, with random-access pairs.
    (define-syntax rquote
      (syntax-rules ()
        ((_ (first . rest)) (converted '(first . rest)))
        ((_ datum) 'datum)))

    ;; Each literal is converted once, so that a quotation always gives the same object.
    (define conversions (make-hash-table eq?))

    (define (converted literal)
      (hash-table-intern! conversions literal (lambda () (convert literal))))

    (define (convert datum)
      (when (circular? datum) (refuse "a random-access list cannot be circular"))
      (let loop ((rest datum) (reversed '()))
        (if (pair? rest)
            (loop (cdr rest) (cons (convert (car rest)) reversed))
            (prepend-reversed reversed rest))))))

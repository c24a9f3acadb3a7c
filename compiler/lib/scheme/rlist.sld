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

    ;;> (rpair? object)
    ;;> Tests whether `object` is a random-access pair, which an ordinary pair is not.
    (define (rpair? object) (chain? object))

    ;;> (rcons first rest)
    ;;> Returns an immutable random-access pair of `first` and `rest`, in constant time.
    (define (rcons first rest)
      (let ((next (and (chain? rest) (chain-rest rest))))
        (if (and (chain? next) (= (chain-size rest) (chain-size next)))
            (make-chain (+ (* 2 (chain-size rest)) 1)
                        (make-node first (chain-tree rest) (chain-tree next))
                        (chain-rest next))
            (make-chain 1 first rest))))

    ;;> (rcar pair)
    ;;> Returns the first part of the random-access `pair`.
    (define (rcar pair)
      (if (= (chain-size pair) 1) (chain-tree pair) (node-element (chain-tree pair))))

    ;;> (rcdr pair)
    ;;> Returns the second part of the random-access `pair`, which for a list is all but its first element.
    (define (rcdr pair)
      (let ((size (half (chain-size pair))) (tree (chain-tree pair)))
        (if (= size 0)
            (chain-rest pair)
            (make-chain size (node-left tree) (make-chain size (node-right tree) (chain-rest pair))))))

    ;;> (rcaar pair)
    ;;> Returns the first element of the first element of the random-access list `pair`.
    (define (rcaar pair) (rcar (rcar pair)))
    ;;> (rcadr pair)
    ;;> Returns the second element of the random-access list `pair`.
    (define (rcadr pair) (rcar (rcdr pair)))
    ;;> (rcdar pair)
    ;;> Returns the rest of the first element of the random-access list `pair`.
    (define (rcdar pair) (rcdr (rcar pair)))
    ;;> (rcddr pair)
    ;;> Returns the random-access list `pair` without its first two elements.
    (define (rcddr pair) (rcdr (rcdr pair)))
    ;;> (rcaaar pair)
    ;;> Returns the first element, three lists deep, of the random-access list `pair`.
    (define (rcaaar pair) (rcar (rcaar pair)))
    ;;> (rcaadr pair)
    ;;> Returns the first element of the second element of the random-access list `pair`.
    (define (rcaadr pair) (rcar (rcadr pair)))
    ;;> (rcadar pair)
    ;;> Returns the second element of the first element of the random-access list `pair`.
    (define (rcadar pair) (rcar (rcdar pair)))
    ;;> (rcaddr pair)
    ;;> Returns the third element of the random-access list `pair`.
    (define (rcaddr pair) (rcar (rcddr pair)))
    ;;> (rcdaar pair)
    ;;> Returns the rest of the list that opens the first element of the random-access list `pair`.
    (define (rcdaar pair) (rcdr (rcaar pair)))
    ;;> (rcdadr pair)
    ;;> Returns the rest of the second element of the random-access list `pair`.
    (define (rcdadr pair) (rcdr (rcadr pair)))
    ;;> (rcddar pair)
    ;;> Returns the first element of the random-access list `pair`, without its first two.
    (define (rcddar pair) (rcdr (rcdar pair)))
    ;;> (rcdddr pair)
    ;;> Returns the random-access list `pair` without its first three elements.
    (define (rcdddr pair) (rcdr (rcddr pair)))
    ;;> (rcaaaar pair)
    ;;> Returns the first element, four lists deep, of the random-access list `pair`.
    (define (rcaaaar pair) (rcar (rcaaar pair)))
    ;;> (rcaaadr pair)
    ;;> Returns what opens the first element of the second element of the random-access list `pair`.
    (define (rcaaadr pair) (rcar (rcaadr pair)))
    ;;> (rcaadar pair)
    ;;> Returns what opens the second element of the first element of the random-access list `pair`.
    (define (rcaadar pair) (rcar (rcadar pair)))
    ;;> (rcaaddr pair)
    ;;> Returns the first element of the third element of the random-access list `pair`.
    (define (rcaaddr pair) (rcar (rcaddr pair)))
    ;;> (rcadaar pair)
    ;;> Returns the second element of the list that opens the first element of the random-access list `pair`.
    (define (rcadaar pair) (rcar (rcdaar pair)))
    ;;> (rcadadr pair)
    ;;> Returns the second element of the second element of the random-access list `pair`.
    (define (rcadadr pair) (rcar (rcdadr pair)))
    ;;> (rcaddar pair)
    ;;> Returns the third element of the first element of the random-access list `pair`.
    (define (rcaddar pair) (rcar (rcddar pair)))
    ;;> (rcadddr pair)
    ;;> Returns the fourth element of the random-access list `pair`.
    (define (rcadddr pair) (rcar (rcdddr pair)))
    ;;> (rcdaaar pair)
    ;;> Returns the rest of the first element, three lists deep, of the random-access list `pair`.
    (define (rcdaaar pair) (rcdr (rcaaar pair)))
    ;;> (rcdaadr pair)
    ;;> Returns the rest of the list that opens the second element of the random-access list `pair`.
    (define (rcdaadr pair) (rcdr (rcaadr pair)))
    ;;> (rcdadar pair)
    ;;> Returns the rest of the second element of the first element of the random-access list `pair`.
    (define (rcdadar pair) (rcdr (rcadar pair)))
    ;;> (rcdaddr pair)
    ;;> Returns the rest of the third element of the random-access list `pair`.
    (define (rcdaddr pair) (rcdr (rcaddr pair)))
    ;;> (rcddaar pair)
    ;;> Returns the list that opens the first element of the random-access list `pair`, without its first two.
    (define (rcddaar pair) (rcdr (rcdaar pair)))
    ;;> (rcddadr pair)
    ;;> Returns the second element of the random-access list `pair`, without its first two.
    (define (rcddadr pair) (rcdr (rcdadr pair)))
    ;;> (rcdddar pair)
    ;;> Returns the first element of the random-access list `pair`, without its first three.
    (define (rcdddar pair) (rcdr (rcddar pair)))
    ;;> (rcddddr pair)
    ;;> Returns the random-access list `pair` without its first four elements.
    (define (rcddddr pair) (rcdr (rcdddr pair)))

    ;;> (rlist? object)
    ;;> Tests whether `object` is a random-access list, as the empty list also is.
    (define (rlist? object) (if (chain? object) (rlist? (chain-rest object)) (null? object)))

    (define (expect-rlist object) (expect (rlist? object) "expected a random-access list" object))

    (define (expect-index object)
      (expect (and (exact-integer? object) (>= object 0)) "expected an exact non-negative integer" object))

    (define (prepend-reversed items rest)
      (if (pair? items) (prepend-reversed (cdr items) (rcons (car items) rest)) rest))

    ;;> (list->rlist list)
    ;;> Returns a random-access list of the elements of the ordinary `list`.
    (define (list->rlist items) (prepend-reversed (reverse items) '()))
    ;;> (rlist object ...)
    ;;> Returns an immutable list of the arguments, which can be indexed in logarithmic time.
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

    ;;> (rlist->list list)
    ;;> Returns an ordinary list of the elements of the random-access `list`.
    (define (rlist->list rlist)
      (expect-list-count (rlength rlist))
      (reverse (fold cons '() rlist)))

    ;;> (make-rlist count [fill])
    ;;> Returns a random-access list of `count` copies of `fill`, in logarithmic time and space.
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

    ;;> (rlength list)
    ;;> Returns how many elements the random-access `list` has, in logarithmic time.
    (define (rlength rlist)
      (expect-rlist rlist)
      (do ((rest rlist (chain-rest rest)) (length 0 (+ length (chain-size rest))))
          ((null? rest) length)))

    ;;> (rlength<=? object count)
    ;;> Tests whether `object` is a chain of at least `count` random-access pairs.
    (define (rlength<=? object count)
      (expect-index count)
      (let loop ((rest object) (missing count))
        (or (<= missing 0) (and (chain? rest) (loop (chain-rest rest) (- missing (chain-size rest)))))))

    ;;> (rappend list ...)
    ;;> Returns a random-access list of the elements of each `list` in turn, which shares the last.
    (define (rappend . rlists)
      (cond ((null? rlists) '())
            ((null? (cdr rlists)) (car rlists))
            (else (prepend-reversed (reverse (rlist->list (car rlists))) (apply rappend (cdr rlists))))))

    ;;> (rreverse list)
    ;;> Returns a random-access list of the elements of `list`, last first.
    (define (rreverse rlist) (prepend-reversed (rlist->list rlist) '()))

    (define (out-of-range index) (refuse "the index is out of range" index))

    ;;> (rlist-tail list count)
    ;;> Returns what remains of the random-access `list` after its first `count` elements.
    (define (rlist-tail rlist count)
      (expect-index count)
      (let loop ((rest rlist) (left count))
        (cond ((= left 0) rest)
              ((not (chain? rest)) (out-of-range count))
              ((>= left (chain-size rest)) (loop (chain-rest rest) (- left (chain-size rest))))
              (else (loop (rcdr rest) (- left 1))))))

    ;;> (rlist-ref list index)
    ;;> Returns the element of the random-access `list` at `index`, in logarithmic time.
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

    ;;> (rlist-set list index value)
    ;;> Returns a random-access list like `list` but with `value` at `index`, and leaves `list` as it is.
    (define (rlist-set rlist index element)
      (expect-index index)
      (let loop ((rest rlist) (left index))
        (unless (chain? rest) (out-of-range index))
        (let ((size (chain-size rest)))
          (if (< left size)
              (make-chain size (tree-set size (chain-tree rest) left element) (chain-rest rest))
              (make-chain size (chain-tree rest) (loop (chain-rest rest) (- left size)))))))

    ;;> (rlist-ref/update list index update)
    ;;> Returns two values: the element of the random-access `list` at `index`, and a list with `update` of it
    ;;> there instead.
    (define (rlist-ref/update rlist index update)
      (let ((element (rlist-ref rlist index)))
        (values element (rlist-set rlist index (update element)))))

    (define (as-lists procedure rlists)
      (expect-procedure procedure)
      (unless (apply = (rlength (car rlists)) (map rlength rlists)) (refuse "the lists differ in length"))
      (map rlist->list rlists))

    ;;> (rmap procedure list1 list2 ...)
    ;;> Returns a random-access list of the results of `procedure` on one element of each of the equally long
    ;;> lists.
    (define (rmap procedure first . others)
      (list->rlist (apply map procedure (as-lists procedure (cons first others)))))

    ;;> (rfor-each procedure list1 list2 ...)
    ;;> Calls `procedure` on one element of each of the equally long random-access lists, in order.
    (define (rfor-each procedure first . others)
      (apply for-each procedure (as-lists procedure (cons first others))))

    ;;> (rquote datum)
    ;;> Gives `datum` as data without evaluating it, built of random-access pairs.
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

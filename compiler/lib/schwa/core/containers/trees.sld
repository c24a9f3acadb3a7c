;; Persistent search trees, balanced by weight (Adams, "Efficient sets: a balancing act", with the
;; ratios 3 and 2). The empty tree is #f, and `order` compares two keys to give -1, 0 or 1.
(define-library (schwa core containers trees)
  (export tree-size node-key node-value tree-find tree-put tree-delete tree-first tree-last
          tree-neighbour tree-join tree-below tree-above tree-filter tree-fold tree-fold-right tree-search)
  (import (scheme base)
          (only (schwa primitives) %fx+ %fx- %fx* %fx< %fx> %fxshr %index? %vector %vector-ref %vector-set!)
          (only (schwa core containers default-order) default-order))
  (begin
    ;; A node is a vector, so that a search can choose a child by index, with no branch to mispredict.
    (define (make-node key value left right size) (%vector left right key value size))
    (define (node-child node side) (%vector-ref node side))
    (define (node-left node) (%vector-ref node 0))
    (define (node-right node) (%vector-ref node 1))
    (define (node-key node) (%vector-ref node 2))
    (define (node-value node) (%vector-ref node 3))
    (define (node-size node) (%vector-ref node 4))

    (define (tree-size tree) (if tree (node-size tree) 0))
    (define (weight tree) (%fx+ (tree-size tree) 1))
    (define (outweighs? a b) (%fx> (weight a) (%fx* 3 (weight b))))

    ;; A node with the entry of `top`.
    (define (branch top left right)
      (make-node (node-key top) (node-value top) left right (%fx+ (weight left) (tree-size right))))

    ;; Like `branch`, for sides that are at most one step out of balance.
    (define (balanced top left right)
      (cond ((outweighs? right left) (rotate-left top left right))
            ((outweighs? left right) (rotate-right top left right))
            (else (branch top left right))))

    ;; Like `balanced`, for a tree with one side changed. It does not visit the other, which is likely to
    ;; be out of the cache, unless it must rotate.
    (define (with-child tree side child)
      (let* ((other-weight (%fx- (node-size tree) (tree-size (node-child tree side))))
             (copy (make-node (node-key tree) (node-value tree) (node-left tree) (node-right tree)
                              (%fx+ other-weight (tree-size child)))))
        (%vector-set! copy side child)
        (if (or (%fx> (weight child) (%fx* 3 other-weight)) (%fx> other-weight (%fx* 3 (weight child))))
            (balanced copy (node-left copy) (node-right copy))
            copy)))

    (define (rotate-left top left right)
      (let ((inner (node-left right)) (outer (node-right right)))
        (if (%fx< (weight inner) (%fx* 2 (weight outer)))
            (branch right (branch top left inner) outer)
            (branch inner (branch top left (node-left inner)) (branch right (node-right inner) outer)))))

    (define (rotate-right top left right)
      (let ((inner (node-right left)) (outer (node-left left)))
        (if (%fx< (weight inner) (%fx* 2 (weight outer)))
            (branch left outer (branch top inner right))
            (branch inner (branch left outer (node-left inner)) (branch top (node-right inner) right)))))

    ;; Like `branch`, for sides of any sizes.
    (define (link top left right)
      (cond ((outweighs? right left) (balanced right (link top left (node-left right)) (node-right right)))
            ((outweighs? left right) (balanced left (node-left left) (link top (node-right left) right)))
            (else (branch top left right))))

    (define (tree-join left key value right) (link (make-node key value #f #f 1) left right))

    (define (concatenate left right)
      (if (and left right) (link (tree-first right) left (without-first right)) (or left right)))

    (define (without-first tree)
      (if (node-left tree)
          (with-child tree 0 (without-first (node-left tree)))
          (node-right tree)))

    (define (tree-first tree) (if (node-left tree) (tree-first (node-left tree)) tree))
    (define (tree-last tree) (if (node-right tree) (tree-last (node-right tree)) tree))

    ;; The difference of two small keys is a fixnum, whose sign is its bit 46.
    (define (small? key) (%index? key #x400000000000))

    ;; The side of the tree on which the key belongs, 0 or 1, or #f if it is the root's key.
    (define-syntax side-for
      (syntax-rules ()
        ((_ order key tree)
         (let ((other (node-key tree)))
           (if (and (small? key) (small? other) (eq? order default-order))
               (and (not (eq? key other)) (%fx- 0 (%fxshr (%fx- other key) 46)))
               (let ((sign (order key other)))
                 (and (not (eq? sign 0)) (%fxshr (%fx+ sign 1) 1))))))))

    ;; The key's node, or #f.
    (define (tree-find tree order key)
      (let ((side (and tree (side-for order key tree))))
        (if side (tree-find (node-child tree side) order key) tree)))

    (define (tree-put tree order key value)
      (cond ((not tree) (make-node key value #f #f 1))
            ((side-for order key tree)
             => (lambda (side) (with-child tree side (tree-put (node-child tree side) order key value))))
            (else (make-node key value (node-left tree) (node-right tree) (node-size tree)))))

    (define (tree-delete tree order key)
      (cond ((not tree) #f)
            ((side-for order key tree)
             => (lambda (side) (with-child tree side (tree-delete (node-child tree side) order key))))
            (else (concatenate (node-left tree) (node-right tree)))))

    ;; The nearest node on one side of the key, -1 or 1, or #f.
    (define (tree-neighbour tree order key side)
      (let loop ((tree tree) (nearest #f))
        (cond ((not tree) nearest)
              ((eq? (order (node-key tree) key) side)
               (loop (if (eq? side 1) (node-left tree) (node-right tree)) tree))
              (else (loop (if (eq? side 1) (node-right tree) (node-left tree)) nearest)))))

    (define (tree-below tree order key inclusive?)
      (and tree
           (case (order key (node-key tree))
             ((-1) (tree-below (node-left tree) order key inclusive?))
             ((0) (if inclusive? (link tree (node-left tree) #f) (node-left tree)))
             (else (link tree (node-left tree) (tree-below (node-right tree) order key inclusive?))))))

    (define (tree-above tree order key inclusive?)
      (and tree
           (case (order key (node-key tree))
             ((-1) (link tree (tree-above (node-left tree) order key inclusive?) (node-right tree)))
             ((0) (if inclusive? (link tree #f (node-right tree)) (node-right tree)))
             (else (tree-above (node-right tree) order key inclusive?)))))

    (define (tree-filter keep? tree)
      (and tree
           (let* ((left (tree-filter keep? (node-left tree)))
                  (kept? (keep? (node-key tree) (node-value tree)))
                  (right (tree-filter keep? (node-right tree))))
             (if kept? (link tree left right) (concatenate left right)))))

    (define (tree-fold combine result tree)
      (if tree
          (let ((result (tree-fold combine result (node-left tree))))
            (tree-fold combine (combine (node-key tree) (node-value tree) result) (node-right tree)))
          result))

    (define (tree-fold-right combine result tree)
      (if tree
          (let ((result (tree-fold-right combine result (node-right tree))))
            (tree-fold-right combine (combine (node-key tree) (node-value tree) result) (node-left tree)))
          result))

    ;; The first true result of (test key value), or #f.
    (define (tree-search test tree)
      (and tree
           (or (tree-search test (node-left tree))
               (test (node-key tree) (node-value tree))
               (tree-search test (node-right tree)))))))

;; Persistent search trees, balanced by weight (Adams, "Efficient sets: a balancing act", with the
;; ratios 3 and 2). The empty tree is #f, and `order` compares two keys to give -1, 0 or 1.
(define-library (schwa core containers trees)
  (export tree-size node-key node-value tree-find tree-put tree-delete tree-first tree-last
          tree-neighbour tree-join tree-below tree-above tree-filter tree-fold tree-fold-right tree-search)
  (import (scheme base) (only (schwa primitives) %fx+ %fx* %fx< %fx>))
  (begin
    (define-record-type node
      (make-node key value left right size)
      node?
      (key node-key)
      (value node-value)
      (left node-left)
      (right node-right)
      (size node-size))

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
          (balanced tree (without-first (node-left tree)) (node-right tree))
          (node-right tree)))

    (define (tree-first tree) (if (node-left tree) (tree-first (node-left tree)) tree))
    (define (tree-last tree) (if (node-right tree) (tree-last (node-right tree)) tree))

    (define-syntax by-order
      (syntax-rules ()
        ((_ (order key tree) less same more)
         (let ((side (order key (node-key tree))))
           (cond ((eq? side -1) less) ((eq? side 0) same) (else more))))))

    ;; The key's node, or #f.
    (define (tree-find tree order key)
      (and tree
           (by-order (order key tree)
                     (tree-find (node-left tree) order key)
                     tree
                     (tree-find (node-right tree) order key))))

    (define (tree-put tree order key value)
      (if tree
          (by-order (order key tree)
                    (balanced tree (tree-put (node-left tree) order key value) (node-right tree))
                    (make-node key value (node-left tree) (node-right tree) (node-size tree))
                    (balanced tree (node-left tree) (tree-put (node-right tree) order key value)))
          (make-node key value #f #f 1)))

    (define (tree-delete tree order key)
      (and tree
           (by-order (order key tree)
                     (balanced tree (tree-delete (node-left tree) order key) (node-right tree))
                     (concatenate (node-left tree) (node-right tree))
                     (balanced tree (node-left tree) (tree-delete (node-right tree) order key)))))

    ;; The nearest node on one side of the key, -1 or 1, or #f.
    (define (tree-neighbour tree order key side)
      (let loop ((tree tree) (nearest #f))
        (cond ((not tree) nearest)
              ((eq? (order (node-key tree) key) side)
               (loop (if (eq? side 1) (node-left tree) (node-right tree)) tree))
              (else (loop (if (eq? side 1) (node-right tree) (node-left tree)) nearest)))))

    (define (tree-below tree order key inclusive?)
      (and tree
           (by-order (order key tree)
                     (tree-below (node-left tree) order key inclusive?)
                     (if inclusive? (link tree (node-left tree) #f) (node-left tree))
                     (link tree (node-left tree) (tree-below (node-right tree) order key inclusive?)))))

    (define (tree-above tree order key inclusive?)
      (and tree
           (by-order (order key tree)
                     (link tree (tree-above (node-left tree) order key inclusive?) (node-right tree))
                     (if inclusive? (link tree #f (node-right tree)) (node-right tree))
                     (tree-above (node-right tree) order key inclusive?))))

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

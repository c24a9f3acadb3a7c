;; A compiled regular expression is a graph, as in Thompson's construction. A node's operation is one of:
;;
;;   set        takes a character of the char-set that is its argument
;;   split      goes on at `next`, or else at `other`; the argument numbers the splits
;;   save       notes the position in the slot that is its argument
;;   advanced   goes on at `next` if the position has moved since that slot was saved, or else at `other`
;;   test       a boundary, named by the argument
;;   look, look-not   the argument is (step . first node of the pattern to try here)
;;   backref    the argument is (same? group ...)
;;   grapheme, boundary   takes a grapheme cluster, or tests for its edge
;;   match      the end
(define-library (schwa core regex graph)
  (export new-graph graph-size graph-nodes graph-splits graph-slots graph-start set-graph-start!
          add-node! add-split! add-slot! graph-spend!
          node-operation node-argument node-next node-other node-id set-node-next! set-node-other!)
  (import (scheme base))
  (begin
    (define-record-type node
      (make-node operation argument next other id)
      node?
      (operation node-operation)
      (argument node-argument)
      (next node-next set-node-next!)
      (other node-other set-node-other!)
      (id node-id))

    ;; The nodes are listed latest first.
    (define-record-type graph
      (make-graph nodes size splits slots spent refuse start)
      graph?
      (nodes graph-nodes set-graph-nodes!)
      (size graph-size set-graph-size!)
      (splits graph-splits set-graph-splits!)
      (slots graph-slots set-graph-slots!)
      (spent graph-spent set-graph-spent!)
      (refuse graph-refuse)
      (start graph-start set-graph-start!))

    ;; Calls `refuse` if counted repetitions make the graph too large.
    (define (new-graph slots refuse) (make-graph '() 0 0 slots 0 refuse #f))

    (define (graph-spend! graph)
      (set-graph-spent! graph (+ (graph-spent graph) 1))
      (when (> (graph-spent graph) 1000000) ((graph-refuse graph))))

    (define (add-node! graph operation argument next other)
      (graph-spend! graph)
      (let ((node (make-node operation argument next other (graph-size graph))))
        (set-graph-nodes! graph (cons node (graph-nodes graph)))
        (set-graph-size! graph (+ (graph-size graph) 1))
        node))

    (define (add-split! graph next other)
      (set-graph-splits! graph (+ (graph-splits graph) 1))
      (add-node! graph 'split (- (graph-splits graph) 1) next other))

    (define (add-slot! graph)
      (set-graph-slots! graph (+ (graph-slots graph) 1))
      (- (graph-slots graph) 1))))

;; Immutable lists. Their pairs are those of literals, which every list procedure can read.
(define-library (srfi 116)
  (export ipair ipair? not-ipair? xipair iappend-reverse list->ilist ilist->list ilist-copy pair->ipair
          ipair->pair replace-icar replace-icdr tree->itree itree->tree gtree->itree gtree->tree iq ilist
          ipair* ilist? proper-ilist? dotted-ilist? ireverse ialist-cons izip make-ilist ilist-tabulate
          iiota itake idrop-right iappend iconcatenate iunzip1 iunzip2 iunzip3 iunzip4 iunzip5 iunfold
          iunfold-right imap imap-in-order iappend-map ifilter-map ifilter iremove itake-while ipartition
          idelete idelete-duplicates ialist-delete isplit-at ispan ibreak icar icdr icaar icadr icdar
          icddr icaaar icaadr icadar icaddr icdaar icdadr icddar icdddr icaaaar icaaadr icaadar icaaddr
          icadaar icadadr icaddar icadddr icdaaar icdaadr icdadar icdaddr icddaar icddadr icdddar icddddr
          ifirst isecond ithird ifourth ififth isixth iseventh ieighth ininth itenth ilast ilength
          icar+icdr last-ipair null-ilist? ilist= ilist-ref ilist-tail idrop itake-right ifold ifold-right
          ipair-fold ipair-fold-right ireduce ireduce-right ifor-each ipair-for-each icount iany ievery
          ilist-index ifind ifind-tail idrop-while imember imemq imemv iassoc iassq iassv iapply
          make-icar-comparator make-icdr-comparator make-ipair-comparator make-ilist-comparator
          make-improper-ilist-comparator ipair-comparator ilist-comparator)
  (import (scheme base) (srfi 1) (srfi 128)
          (only (schwa primitives) %freeze-pair %mutable-pair?)
          (only (schwa core checks) circular?)
          (only (schwa core containers checks) refuse))
  (begin
    ;; An immutable pair.
    (define (ipair first rest) (%freeze-pair (cons first rest)))
    ;; Whether the object is an immutable pair, as those of literals are.
    (define (ipair? object) (and (pair? object) (not (%mutable-pair? object))))
    ;; Whether the object is not an immutable pair.
    (define (not-ipair? object) (not (ipair? object)))
    ;; An immutable pair of the arguments, swapped.
    (define (xipair rest first) (ipair first rest))

    ;; An immutable list of the items, last first, before the tail.
    (define (iappend-reverse items tail) (fold ipair tail items))

    ;; Copies pairs with `make` for as long as they satisfy `copy?`. Brent's method finds a cycle.
    (define (rebuilt make copy? items)
      (let loop ((rest items) (reversed '()) (steps 1) (mark #f) (next-mark 1))
        (cond ((not (copy? rest)) (fold make rest reversed))
              ((eq? rest mark) (refuse "the list is circular"))
              (else (let ((reversed (cons (car rest) reversed)))
                      (if (= steps next-mark)
                          (loop (cdr rest) reversed (+ steps 1) rest (* next-mark 2))
                          (loop (cdr rest) reversed (+ steps 1) mark next-mark)))))))

    (define (mutable-pair? object) (%mutable-pair? object))

    ;; SRFI 1 does most of the work. Its results are fresh pairs, before any tail of an argument.
    (define (frozen items) (rebuilt ipair mutable-pair? items))

    (define-syntax frozen-values
      (syntax-rules ()
        ((_ expression) (let-values ((lists expression)) (apply values (map frozen lists))))))

    ;; An immutable list of the list's elements.
    (define (list->ilist items) (frozen items))
    ;; A mutable list of the elements.
    (define (ilist->list items) (rebuilt cons pair? items))
    ;; A new immutable list of the elements.
    (define (ilist-copy items) (rebuilt ipair pair? items))
    ;; An immutable pair of the pair's fields.
    (define (pair->ipair pair) (ipair (car pair) (cdr pair)))
    ;; A mutable pair of the pair's fields.
    (define (ipair->pair pair) (cons (car pair) (cdr pair)))
    ;; An immutable pair with another car.
    (define (replace-icar pair first) (ipair first (cdr pair)))
    ;; An immutable pair with another cdr.
    (define (replace-icdr pair rest) (ipair (car pair) rest))

    (define (tree-copy make tree)
      (rebuilt (lambda (first rest) (make (tree-copy make first) rest)) pair? tree))

    ;; A copy of the tree, in immutable pairs.
    (define (tree->itree tree) (tree-copy ipair tree))
    ;; A copy of the tree, in mutable pairs.
    (define (itree->tree tree) (tree-copy cons tree))
    ;; The same as `tree->itree`.
    (define (gtree->itree tree) (tree-copy ipair tree))
    ;; The same as `itree->tree`.
    (define (gtree->tree tree) (tree-copy cons tree))

    ;; An immutable list of the data.
    (define-syntax iq
      (syntax-rules ()
        ((_ . data) (immutable-literal 'data))))

    ;; A literal in a form that a program has built for `eval` may be made of mutable pairs.
    (define (immutable-literal data) (if (mutable-pair? data) (tree->itree data) data))

    ;; An immutable list of the arguments.
    (define (ilist . items) (frozen items))

    ;; Like `ilist`, with the last argument as the tail.
    (define (ipair* first . others)
      (let ((reversed (reverse (cons first others))))
        (iappend-reverse (cdr reversed) (car reversed))))

    (define (end-of object) (if (ipair? object) (end-of (cdr object)) object))

    ;; Whether the object is a chain of immutable pairs that ends in ().
    (define (ilist? object) (and (not (circular? object)) (null? (end-of object))))
    ;; The same as `ilist?`.
    (define (proper-ilist? object) (ilist? object))
    ;; Whether the object is a chain of immutable pairs that ends in something other than ().
    (define (dotted-ilist? object) (not (or (circular? object) (null? (end-of object)))))

    ;; An immutable list of the elements in reverse order.
    (define (ireverse items) (iappend-reverse items '()))
    ;; The association list with one more entry at its front.
    (define (ialist-cons key value alist) (ipair (ipair key value) alist))

    ;; An immutable list of immutable lists, each with an element from every list.
    (define (izip first . others)
      (when (every circular? (cons first others)) (refuse "every list is circular"))
      (apply imap ilist first others))

    ;; Like `apply`, but a direct call in the usual case of no further arguments.
    (define-syntax pass-on
      (syntax-rules ()
        ((_ procedure argument ... more)
         (if (null? more) (procedure argument ...) (apply procedure argument ... more)))))

    ;; Each of these is the procedure of SRFI 1 without the `i`, but gives immutable lists.
    (define (make-ilist count . fill) (frozen (pass-on make-list count fill)))
    (define (ilist-tabulate count procedure) (frozen (list-tabulate count procedure)))
    (define (iiota count . options) (frozen (pass-on iota count options)))
    (define (itake items count) (frozen (take items count)))
    (define (idrop-right items count) (frozen (drop-right items count)))
    (define (iappend . lists) (frozen (pass-on append lists)))
    (define (iconcatenate lists) (frozen (concatenate lists)))
    (define (iunzip1 rows) (frozen (unzip1 rows)))
    (define (iunzip2 rows) (frozen-values (unzip2 rows)))
    (define (iunzip3 rows) (frozen-values (unzip3 rows)))
    (define (iunzip4 rows) (frozen-values (unzip4 rows)))
    (define (iunzip5 rows) (frozen-values (unzip5 rows)))
    (define (iunfold stop? mapper successor seed . make-tail)
      (frozen (pass-on unfold stop? mapper successor seed make-tail)))
    (define (iunfold-right stop? mapper successor seed . tail)
      (frozen (pass-on unfold-right stop? mapper successor seed tail)))
    (define (imap procedure first . others) (frozen (pass-on map procedure first others)))
    (define (imap-in-order procedure first . others) (frozen (pass-on map-in-order procedure first others)))
    (define (iappend-map procedure first . others) (frozen (pass-on append-map procedure first others)))
    (define (ifilter-map procedure first . others) (frozen (pass-on filter-map procedure first others)))
    (define (ifilter test items) (frozen (filter test items)))
    (define (iremove test items) (frozen (remove test items)))
    (define (itake-while test items) (frozen (take-while test items)))
    (define (ipartition test items) (frozen-values (partition test items)))
    (define (idelete unwanted items . same?) (frozen (pass-on delete unwanted items same?)))
    (define (idelete-duplicates items . same?) (frozen (pass-on delete-duplicates items same?)))
    (define (ialist-delete key alist . same?) (frozen (pass-on alist-delete key alist same?)))

    (define-syntax frozen-prefix
      (syntax-rules ()
        ((_ expression) (let-values (((prefix rest) expression)) (values (frozen prefix) rest)))))

    ;; The same for these, whose second result is a tail of the argument.
    (define (isplit-at items count) (frozen-prefix (split-at items count)))
    (define (ispan test items) (frozen-prefix (span test items)))
    (define (ibreak test items) (frozen-prefix (break test items)))

    ;; These make no lists, and so are the procedures of R7RS and SRFI 1 under other names.
    (define (icar pair) (car pair))
    (define (icdr pair) (cdr pair))
    (define (icaar pair) (icar (icar pair)))
    (define (icadr pair) (icar (icdr pair)))
    (define (icdar pair) (icdr (icar pair)))
    (define (icddr pair) (icdr (icdr pair)))
    (define (icaaar pair) (icar (icaar pair)))
    (define (icaadr pair) (icar (icadr pair)))
    (define (icadar pair) (icar (icdar pair)))
    (define (icaddr pair) (icar (icddr pair)))
    (define (icdaar pair) (icdr (icaar pair)))
    (define (icdadr pair) (icdr (icadr pair)))
    (define (icddar pair) (icdr (icdar pair)))
    (define (icdddr pair) (icdr (icddr pair)))
    (define (icaaaar pair) (icar (icaaar pair)))
    (define (icaaadr pair) (icar (icaadr pair)))
    (define (icaadar pair) (icar (icadar pair)))
    (define (icaaddr pair) (icar (icaddr pair)))
    (define (icadaar pair) (icar (icdaar pair)))
    (define (icadadr pair) (icar (icdadr pair)))
    (define (icaddar pair) (icar (icddar pair)))
    (define (icadddr pair) (icar (icdddr pair)))
    (define (icdaaar pair) (icdr (icaaar pair)))
    (define (icdaadr pair) (icdr (icaadr pair)))
    (define (icdadar pair) (icdr (icadar pair)))
    (define (icdaddr pair) (icdr (icaddr pair)))
    (define (icddaar pair) (icdr (icdaar pair)))
    (define (icddadr pair) (icdr (icdadr pair)))
    (define (icdddar pair) (icdr (icddar pair)))
    (define (icddddr pair) (icdr (icdddr pair)))
    (define (ifirst items) (first items))
    (define (isecond items) (second items))
    (define (ithird items) (third items))
    (define (ifourth items) (fourth items))
    (define (ififth items) (fifth items))
    (define (isixth items) (sixth items))
    (define (iseventh items) (seventh items))
    (define (ieighth items) (eighth items))
    (define (ininth items) (ninth items))
    (define (itenth items) (tenth items))
    (define (ilast items) (last items))
    (define (ilength items) (length items))
    (define (icar+icdr pair) (car+cdr pair))
    (define (last-ipair items) (last-pair items))
    (define (null-ilist? items) (null-list? items))
    (define (ilist= same? . lists) (pass-on list= same? lists))
    (define (ilist-ref items index) (list-ref items index))
    (define (ilist-tail items count) (list-tail items count))
    (define (idrop items count) (drop items count))
    (define (itake-right items count) (take-right items count))
    (define (ifold combine seed first . others) (pass-on fold combine seed first others))
    (define (ifold-right combine seed first . others) (pass-on fold-right combine seed first others))
    (define (ipair-fold combine seed first . others) (pass-on pair-fold combine seed first others))
    (define (ipair-fold-right combine seed first . others)
      (pass-on pair-fold-right combine seed first others))
    (define (ireduce combine identity items) (reduce combine identity items))
    (define (ireduce-right combine identity items) (reduce-right combine identity items))
    (define (ifor-each procedure first . others) (pass-on for-each procedure first others))
    (define (ipair-for-each procedure first . others) (pass-on pair-for-each procedure first others))
    (define (icount procedure first . others) (pass-on count procedure first others))
    (define (iany procedure first . others) (pass-on any procedure first others))
    (define (ievery procedure first . others) (pass-on every procedure first others))
    (define (ilist-index procedure first . others) (pass-on list-index procedure first others))
    (define (ifind test items) (find test items))
    (define (ifind-tail test items) (find-tail test items))
    (define (idrop-while test items) (drop-while test items))
    (define (imember wanted items . same?) (pass-on member wanted items same?))
    (define (imemq wanted items) (memq wanted items))
    (define (imemv wanted items) (memv wanted items))
    (define (iassoc key alist . same?) (pass-on assoc key alist same?))
    (define (iassq key alist) (assq key alist))
    (define (iassv key alist) (assv key alist))
    (define (iapply procedure first . others) (pass-on apply procedure first others))

    ;; A comparator of the objects that satisfy `type?`, which compares `part` of them.
    (define (comparator-by type? part comparator)
      (make-comparator (lambda (object) (and (type? object) (comparator-test-type comparator (part object))))
                       (lambda (a b) (=? comparator (part a) (part b)))
                       (and (comparator-ordered? comparator) (lambda (a b) (<? comparator (part a) (part b))))
                       (and (comparator-hashable? comparator)
                            (lambda (object) (comparator-hash comparator (part object))))))

    ;; A comparator of immutable pairs, by their cars alone.
    (define (make-icar-comparator comparator) (comparator-by ipair? car comparator))
    ;; A comparator of immutable pairs, by their cdrs alone.
    (define (make-icdr-comparator comparator) (comparator-by ipair? cdr comparator))

    ;; A comparator of immutable pairs, by their cars and then their cdrs.
    (define (make-ipair-comparator of-cars of-cdrs)
      (comparator-by ipair? (lambda (pair) pair) (make-pair-comparator of-cars of-cdrs)))

    ;; A comparator of immutable lists, in lexicographic order.
    (define (make-ilist-comparator of-elements) (make-list-comparator of-elements ilist? null? car cdr))

    ;; A comparator that puts () first, then immutable pairs, and then what the comparator accepts.
    (define (make-improper-ilist-comparator comparator)
      (define (rank object) (cond ((null? object) 0) ((ipair? object) 1) (else 2)))
      (define of-pairs (make-ipair-comparator comparator comparator))
      (define (for object) (if (ipair? object) of-pairs comparator))
      (define (accepts? object) (or (null? object) (comparator-test-type (for object) object)))
      (define (same? a b) (and (= (rank a) (rank b)) (or (null? a) (=? (for a) a b))))
      (define (less? a b)
        (if (= (rank a) (rank b)) (and (not (null? a)) (<? (for a) a b)) (< (rank a) (rank b))))
      (define (hash object) (if (null? object) 0 (comparator-hash (for object) object)))
      (make-comparator accepts? same?
                       (and (comparator-ordered? comparator) less?)
                       (and (comparator-hashable? comparator) hash)))

    ;; A comparator of immutable pairs, with the default comparator for both fields.
    (define ipair-comparator (make-ipair-comparator (make-default-comparator) (make-default-comparator)))
    ;; A comparator of immutable lists, with the default comparator for the elements.
    (define ilist-comparator (make-ilist-comparator (make-default-comparator)))))

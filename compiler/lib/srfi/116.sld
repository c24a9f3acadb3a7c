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
    ;;> (ipair first rest)
    ;;> Returns an immutable pair of `first` and `rest`. Any list procedure can read it, but `set-car!`
    ;;> refuses it.
    (define (ipair first rest) (%freeze-pair (cons first rest)))
    ;;> (ipair? object)
    ;;> Tells whether `object` is an immutable pair, as the pairs of quoted literals are too.
    (define (ipair? object) (and (pair? object) (not (%mutable-pair? object))))
    ;;> (not-ipair? object)
    ;;> Tells whether `object` is anything but an immutable pair.
    (define (not-ipair? object) (not (ipair? object)))
    ;;> (xipair rest first)
    ;;> Returns an immutable pair of `first` and `rest`, taking them in the opposite order from `ipair`.
    (define (xipair rest first) (ipair first rest))

    ;;> (iappend-reverse items tail)
    ;;> Returns an immutable list of the elements of `items`, last first, followed by `tail`.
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

    ;;> (list->ilist items)
    ;;> Returns an immutable list of the elements of the list `items`.
    (define (list->ilist items) (frozen items))
    ;;> (ilist->list items)
    ;;> Returns a new mutable list of the elements of `items`.
    (define (ilist->list items) (rebuilt cons pair? items))
    ;;> (ilist-copy items)
    ;;> Returns an immutable list of the elements of `items`, made of new pairs.
    (define (ilist-copy items) (rebuilt ipair pair? items))
    ;;> (pair->ipair pair)
    ;;> Returns an immutable pair with the car and the cdr of `pair`.
    (define (pair->ipair pair) (ipair (car pair) (cdr pair)))
    ;;> (ipair->pair pair)
    ;;> Returns a new mutable pair with the car and the cdr of `pair`.
    (define (ipair->pair pair) (cons (car pair) (cdr pair)))
    ;;> (replace-icar pair first)
    ;;> Returns an immutable pair of `first` and the cdr of `pair`.
    (define (replace-icar pair first) (ipair first (cdr pair)))
    ;;> (replace-icdr pair rest)
    ;;> Returns an immutable pair of the car of `pair` and `rest`.
    (define (replace-icdr pair rest) (ipair (car pair) rest))

    (define (tree-copy make tree)
      (rebuilt (lambda (first rest) (make (tree-copy make first) rest)) pair? tree))

    ;;> (tree->itree tree)
    ;;> Returns a copy of `tree` in which the pairs at every depth are immutable.
    (define (tree->itree tree) (tree-copy ipair tree))
    ;;> (itree->tree tree)
    ;;> Returns a copy of `tree` in which the pairs at every depth are mutable.
    (define (itree->tree tree) (tree-copy cons tree))
    ;;> (gtree->itree tree)
    ;;> Returns a copy of `tree`, whose pairs may be of both kinds, made only of immutable ones.
    (define (gtree->itree tree) (tree-copy ipair tree))
    ;;> (gtree->tree tree)
    ;;> Returns a copy of `tree`, whose pairs may be of both kinds, made only of mutable ones.
    (define (gtree->tree tree) (tree-copy cons tree))

    ;;> (iq datum ...)
    ;;> Gives an immutable list of the data, which are quoted and not evaluated.
    (define-syntax iq
      (syntax-rules ()
        ((_ . data) (immutable-literal 'data))))

    ;; A literal in a form that a program has built for `eval` may be made of mutable pairs.
    (define (immutable-literal data) (if (mutable-pair? data) (tree->itree data) data))

    ;;> (ilist item ...)
    ;;> Returns an immutable list of the arguments.
    (define (ilist . items) (frozen items))

    ;;> (ipair* item ... tail)
    ;;> Returns an immutable list of the items that goes on with `tail` in place of the empty list.
    (define (ipair* first . others)
      (let ((reversed (reverse (cons first others))))
        (iappend-reverse (cdr reversed) (car reversed))))

    (define (end-of object) (if (ipair? object) (end-of (cdr object)) object))

    ;;> (ilist? object)
    ;;> Tells whether `object` is the empty list or a chain of immutable pairs that ends in it.
    (define (ilist? object) (and (not (circular? object)) (null? (end-of object))))
    ;;> (proper-ilist? object)
    ;;> Tells whether `object` is a chain of immutable pairs that ends in the empty list, just as `ilist?`
    ;;> does.
    (define (proper-ilist? object) (ilist? object))
    ;;> (dotted-ilist? object)
    ;;> Tells whether `object`, after any immutable pairs, ends in something other than the empty list.
    (define (dotted-ilist? object) (not (or (circular? object) (null? (end-of object)))))

    ;;> (ireverse items)
    ;;> Returns an immutable list of the elements of `items`, last first.
    (define (ireverse items) (iappend-reverse items '()))
    ;;> (ialist-cons key value alist)
    ;;> Returns `alist` with an immutable entry of `key` and `value` in front.
    (define (ialist-cons key value alist) (ipair (ipair key value) alist))

    ;;> (izip items1 items2 ...)
    ;;> Returns an immutable list of rows, each an immutable list with one element from every argument, as
    ;;> long as the shortest.
    (define (izip first . others)
      (when (every circular? (cons first others)) (refuse "every list is circular"))
      (apply imap ilist first others))

    ;; Like `apply`, but a direct call in the usual case of no further arguments.
    (define-syntax pass-on
      (syntax-rules ()
        ((_ procedure argument ... more)
         (if (null? more) (procedure argument ...) (apply procedure argument ... more)))))

    ;; Each of these is the procedure of SRFI 1 without the `i`, but gives immutable lists.
    ;;> (make-ilist count [fill])
    ;;> Returns an immutable list of `count` elements, each of them `fill`.
    (define (make-ilist count . fill) (frozen (pass-on make-list count fill)))
    ;;> (ilist-tabulate count procedure)
    ;;> Returns an immutable list of the results of `procedure` on each index from 0 up to `count`.
    (define (ilist-tabulate count procedure) (frozen (list-tabulate count procedure)))
    ;;> (iiota count [start [step]])
    ;;> Returns an immutable list of `count` numbers that begin at `start`, by default 0, and go up by `step`,
    ;;> by default 1.
    (define (iiota count . options) (frozen (pass-on iota count options)))
    ;;> (itake items count)
    ;;> Returns an immutable list of the first `count` elements of `items`.
    (define (itake items count) (frozen (take items count)))
    ;;> (idrop-right items count)
    ;;> Returns an immutable list of all but the last `count` elements of `items`.
    (define (idrop-right items count) (frozen (drop-right items count)))
    ;;> (iappend items ...)
    ;;> Returns an immutable list of the elements of each list in turn.
    (define (iappend . lists) (frozen (pass-on append lists)))
    ;;> (iconcatenate lists)
    ;;> Returns an immutable list of the elements of each list in `lists`.
    (define (iconcatenate lists) (frozen (concatenate lists)))
    ;;> (iunzip1 rows)
    ;;> Returns an immutable list of the first element of each list in `rows`.
    (define (iunzip1 rows) (frozen (unzip1 rows)))
    ;;> (iunzip2 rows)
    ;;> Returns two immutable lists: the first elements of the lists in `rows`, and the second.
    (define (iunzip2 rows) (frozen-values (unzip2 rows)))
    ;;> (iunzip3 rows)
    ;;> Returns three immutable lists, one for each of the first three columns of the lists in `rows`.
    (define (iunzip3 rows) (frozen-values (unzip3 rows)))
    ;;> (iunzip4 rows)
    ;;> Returns four immutable lists, one for each of the first four columns of the lists in `rows`.
    (define (iunzip4 rows) (frozen-values (unzip4 rows)))
    ;;> (iunzip5 rows)
    ;;> Returns five immutable lists, one for each of the first five columns of the lists in `rows`.
    (define (iunzip5 rows) (frozen-values (unzip5 rows)))
    ;;> (iunfold stop? mapper successor seed [make-tail])
    ;;> Steps `seed` with `successor` until `stop?` is true of it, and returns an immutable list of `mapper`
    ;;> of each seed before that. It ends in `make-tail` of the last.
    (define (iunfold stop? mapper successor seed . make-tail)
      (frozen (pass-on unfold stop? mapper successor seed make-tail)))
    ;;> (iunfold-right stop? mapper successor seed [tail])
    ;;> Steps `seed` with `successor` until `stop?` is true of it, and returns an immutable list of `mapper`
    ;;> of each seed before that, last first, followed by `tail`.
    (define (iunfold-right stop? mapper successor seed . tail)
      (frozen (pass-on unfold-right stop? mapper successor seed tail)))
    ;;> (imap procedure items1 items2 ...)
    ;;> Returns an immutable list of the results of `procedure` on the elements of the lists, as long as the
    ;;> shortest.
    (define (imap procedure first . others) (frozen (pass-on map procedure first others)))
    ;;> (imap-in-order procedure items1 items2 ...)
    ;;> Calls `procedure` on the elements of the lists strictly from left to right, and returns an immutable
    ;;> list of the results.
    (define (imap-in-order procedure first . others) (frozen (pass-on map-in-order procedure first others)))
    ;;> (iappend-map procedure items1 items2 ...)
    ;;> Calls `procedure` on the elements of the lists, and joins the lists that it returns into one immutable
    ;;> list.
    (define (iappend-map procedure first . others) (frozen (pass-on append-map procedure first others)))
    ;;> (ifilter-map procedure items1 items2 ...)
    ;;> Returns an immutable list of the results of `procedure` on the elements of the lists, leaving out each
    ;;> #f.
    (define (ifilter-map procedure first . others) (frozen (pass-on filter-map procedure first others)))
    ;;> (ifilter test items)
    ;;> Returns an immutable list of the elements of `items` that pass `test`.
    (define (ifilter test items) (frozen (filter test items)))
    ;;> (iremove test items)
    ;;> Returns an immutable list of the elements of `items` that fail `test`.
    (define (iremove test items) (frozen (remove test items)))
    ;;> (itake-while test items)
    ;;> Returns an immutable list of the elements of `items` before the first that fails `test`.
    (define (itake-while test items) (frozen (take-while test items)))
    ;;> (ipartition test items)
    ;;> Returns two immutable lists: the elements of `items` that pass `test`, and those that fail it.
    (define (ipartition test items) (frozen-values (partition test items)))
    ;;> (idelete unwanted items [same?])
    ;;> Returns an immutable list of `items` without the elements that equal `unwanted` by `same?`, by default
    ;;> `equal?`.
    (define (idelete unwanted items . same?) (frozen (pass-on delete unwanted items same?)))
    ;;> (idelete-duplicates items [same?])
    ;;> Returns an immutable list of `items` with only the first of any elements that are equal by `same?`, by
    ;;> default `equal?`.
    (define (idelete-duplicates items . same?) (frozen (pass-on delete-duplicates items same?)))
    ;;> (ialist-delete key alist [same?])
    ;;> Returns an immutable list of the entries of `alist` whose keys differ from `key` by `same?`, by
    ;;> default `equal?`.
    (define (ialist-delete key alist . same?) (frozen (pass-on alist-delete key alist same?)))

    (define-syntax frozen-prefix
      (syntax-rules ()
        ((_ expression) (let-values (((prefix rest) expression)) (values (frozen prefix) rest)))))

    ;; The same for these, whose second result is a tail of the argument.
    ;;> (isplit-at items count)
    ;;> Returns two values: an immutable list of the first `count` elements of `items`, and the rest.
    (define (isplit-at items count) (frozen-prefix (split-at items count)))
    ;;> (ispan test items)
    ;;> Returns two values: an immutable list of the leading elements of `items` that pass `test`, and the
    ;;> rest.
    (define (ispan test items) (frozen-prefix (span test items)))
    ;;> (ibreak test items)
    ;;> Returns two values: an immutable list of the leading elements of `items` that fail `test`, and the
    ;;> rest.
    (define (ibreak test items) (frozen-prefix (break test items)))

    ;; These make no lists, and so are the procedures of R7RS and SRFI 1 under other names.
    ;;> (icar pair)
    ;;> Returns the first field of the immutable pair `pair`, which in a list is the first element.
    (define (icar pair) (car pair))
    ;;> (icdr pair)
    ;;> Returns the second field of the immutable pair `pair`, which in a list is the rest.
    (define (icdr pair) (cdr pair))
    ;;> (icaar pair)
    ;;> Returns the first element of the first element of the immutable list `pair`.
    (define (icaar pair) (icar (icar pair)))
    ;;> (icadr pair)
    ;;> Returns the second element of the immutable list `pair`.
    (define (icadr pair) (icar (icdr pair)))
    ;;> (icdar pair)
    ;;> Returns the rest of the first element of the immutable list `pair`.
    (define (icdar pair) (icdr (icar pair)))
    ;;> (icddr pair)
    ;;> Returns what follows the second element of the immutable list `pair`.
    (define (icddr pair) (icdr (icdr pair)))
    ;;> (icaaar pair)
    ;;> Returns the first element of the first element of the first element of the immutable list `pair`.
    (define (icaaar pair) (icar (icaar pair)))
    ;;> (icaadr pair)
    ;;> Returns the first element of the second element of the immutable list `pair`.
    (define (icaadr pair) (icar (icadr pair)))
    ;;> (icadar pair)
    ;;> Returns the second element of the first element of the immutable list `pair`.
    (define (icadar pair) (icar (icdar pair)))
    ;;> (icaddr pair)
    ;;> Returns the third element of the immutable list `pair`.
    (define (icaddr pair) (icar (icddr pair)))
    ;;> (icdaar pair)
    ;;> Returns the rest of the first element of the first element of the immutable list `pair`.
    (define (icdaar pair) (icdr (icaar pair)))
    ;;> (icdadr pair)
    ;;> Returns the rest of the second element of the immutable list `pair`.
    (define (icdadr pair) (icdr (icadr pair)))
    ;;> (icddar pair)
    ;;> Returns what follows the second element of the first element of the immutable list `pair`.
    (define (icddar pair) (icdr (icdar pair)))
    ;;> (icdddr pair)
    ;;> Returns what follows the third element of the immutable list `pair`.
    (define (icdddr pair) (icdr (icddr pair)))
    ;;> (icaaaar pair)
    ;;> Returns the first element of the first element of the first element of the first element of the
    ;;> immutable list `pair`.
    (define (icaaaar pair) (icar (icaaar pair)))
    ;;> (icaaadr pair)
    ;;> Returns the first element of the first element of the second element of the immutable list `pair`.
    (define (icaaadr pair) (icar (icaadr pair)))
    ;;> (icaadar pair)
    ;;> Returns the first element of the second element of the first element of the immutable list `pair`.
    (define (icaadar pair) (icar (icadar pair)))
    ;;> (icaaddr pair)
    ;;> Returns the first element of the third element of the immutable list `pair`.
    (define (icaaddr pair) (icar (icaddr pair)))
    ;;> (icadaar pair)
    ;;> Returns the second element of the first element of the first element of the immutable list `pair`.
    (define (icadaar pair) (icar (icdaar pair)))
    ;;> (icadadr pair)
    ;;> Returns the second element of the second element of the immutable list `pair`.
    (define (icadadr pair) (icar (icdadr pair)))
    ;;> (icaddar pair)
    ;;> Returns the third element of the first element of the immutable list `pair`.
    (define (icaddar pair) (icar (icddar pair)))
    ;;> (icadddr pair)
    ;;> Returns the fourth element of the immutable list `pair`.
    (define (icadddr pair) (icar (icdddr pair)))
    ;;> (icdaaar pair)
    ;;> Returns the rest of the first element of the first element of the first element of the immutable list
    ;;> `pair`.
    (define (icdaaar pair) (icdr (icaaar pair)))
    ;;> (icdaadr pair)
    ;;> Returns the rest of the first element of the second element of the immutable list `pair`.
    (define (icdaadr pair) (icdr (icaadr pair)))
    ;;> (icdadar pair)
    ;;> Returns the rest of the second element of the first element of the immutable list `pair`.
    (define (icdadar pair) (icdr (icadar pair)))
    ;;> (icdaddr pair)
    ;;> Returns the rest of the third element of the immutable list `pair`.
    (define (icdaddr pair) (icdr (icaddr pair)))
    ;;> (icddaar pair)
    ;;> Returns what follows the second element of the first element of the first element of the immutable
    ;;> list `pair`.
    (define (icddaar pair) (icdr (icdaar pair)))
    ;;> (icddadr pair)
    ;;> Returns what follows the second element of the second element of the immutable list `pair`.
    (define (icddadr pair) (icdr (icdadr pair)))
    ;;> (icdddar pair)
    ;;> Returns what follows the third element of the first element of the immutable list `pair`.
    (define (icdddar pair) (icdr (icddar pair)))
    ;;> (icddddr pair)
    ;;> Returns what follows the fourth element of the immutable list `pair`.
    (define (icddddr pair) (icdr (icdddr pair)))
    ;;> (ifirst items)
    ;;> Returns the first element of the immutable list `items`, the one at index 0.
    (define (ifirst items) (first items))
    ;;> (isecond items)
    ;;> Returns the second element of the immutable list `items`, the one at index 1.
    (define (isecond items) (second items))
    ;;> (ithird items)
    ;;> Returns the third element of the immutable list `items`, the one at index 2.
    (define (ithird items) (third items))
    ;;> (ifourth items)
    ;;> Returns the fourth element of the immutable list `items`, the one at index 3.
    (define (ifourth items) (fourth items))
    ;;> (ififth items)
    ;;> Returns the fifth element of the immutable list `items`, the one at index 4.
    (define (ififth items) (fifth items))
    ;;> (isixth items)
    ;;> Returns the sixth element of the immutable list `items`, the one at index 5.
    (define (isixth items) (sixth items))
    ;;> (iseventh items)
    ;;> Returns the seventh element of the immutable list `items`, the one at index 6.
    (define (iseventh items) (seventh items))
    ;;> (ieighth items)
    ;;> Returns the eighth element of the immutable list `items`, the one at index 7.
    (define (ieighth items) (eighth items))
    ;;> (ininth items)
    ;;> Returns the ninth element of the immutable list `items`, the one at index 8.
    (define (ininth items) (ninth items))
    ;;> (itenth items)
    ;;> Returns the tenth element of the immutable list `items`, the one at index 9.
    (define (itenth items) (tenth items))
    ;;> (ilast items)
    ;;> Returns the last element of the immutable list `items`, which must not be empty.
    (define (ilast items) (last items))
    ;;> (ilength items)
    ;;> Returns how many elements the immutable list `items` has.
    (define (ilength items) (length items))
    ;;> (icar+icdr pair)
    ;;> Returns the car and the cdr of the immutable pair `pair`, as two values.
    (define (icar+icdr pair) (car+cdr pair))
    ;;> (last-ipair items)
    ;;> Returns the last pair of the immutable list `items`, which must not be empty.
    (define (last-ipair items) (last-pair items))
    ;;> (null-ilist? items)
    ;;> Tells whether the immutable list `items` is empty. Anything but a pair or the empty list is an error.
    (define (null-ilist? items) (null-list? items))
    ;;> (ilist= same? items ...)
    ;;> Tells whether the lists have one length, and elements that are equal by `same?` at every place.
    (define (ilist= same? . lists) (pass-on list= same? lists))
    ;;> (ilist-ref items index)
    ;;> Returns the element at `index` of the immutable list `items`, counting from 0.
    (define (ilist-ref items index) (list-ref items index))
    ;;> (ilist-tail items count)
    ;;> Returns what follows the first `count` elements of the immutable list `items`, as `idrop` does.
    (define (ilist-tail items count) (list-tail items count))
    ;;> (idrop items count)
    ;;> Returns what follows the first `count` elements of the immutable list `items`, without copying.
    (define (idrop items count) (drop items count))
    ;;> (itake-right items count)
    ;;> Returns the last `count` elements of the immutable list `items`, without copying.
    (define (itake-right items count) (take-right items count))
    ;;> (ifold combine seed items1 items2 ...)
    ;;> Goes through the lists from the left, calling `(combine element ... seed)` for each next seed, and
    ;;> returns the last.
    (define (ifold combine seed first . others) (pass-on fold combine seed first others))
    ;;> (ifold-right combine seed items1 items2 ...)
    ;;> Goes through the lists from the right, calling `(combine element ... seed)` for each next seed, and
    ;;> returns the last.
    (define (ifold-right combine seed first . others) (pass-on fold-right combine seed first others))
    ;;> (ipair-fold combine seed items1 items2 ...)
    ;;> Calls `(combine tail ... seed)` on ever shorter tails of the lists for each next seed, and returns the
    ;;> last.
    (define (ipair-fold combine seed first . others) (pass-on pair-fold combine seed first others))
    ;;> (ipair-fold-right combine seed items1 items2 ...)
    ;;> Calls `(combine tail ... seed)` on ever longer tails of the lists for each next seed, and returns the
    ;;> last.
    (define (ipair-fold-right combine seed first . others)
      (pass-on pair-fold-right combine seed first others))
    ;;> (ireduce combine identity items)
    ;;> Folds `(combine element result)` over `items` from the left, starting from its first element. An empty
    ;;> list gives `identity`.
    (define (ireduce combine identity items) (reduce combine identity items))
    ;;> (ireduce-right combine identity items)
    ;;> Folds `(combine element result)` over `items` from the right, starting from its last element. An empty
    ;;> list gives `identity`.
    (define (ireduce-right combine identity items) (reduce-right combine identity items))
    ;;> (ifor-each procedure items1 items2 ...)
    ;;> Calls `procedure` on the elements of the immutable lists, in order, until the shortest ends.
    (define (ifor-each procedure first . others) (pass-on for-each procedure first others))
    ;;> (ipair-for-each procedure items1 items2 ...)
    ;;> Calls `procedure` on the immutable lists themselves, and then on each of their non-empty tails.
    (define (ipair-for-each procedure first . others) (pass-on pair-for-each procedure first others))
    ;;> (icount test items1 items2 ...)
    ;;> Returns at how many places the elements of the immutable lists pass `test`.
    (define (icount procedure first . others) (pass-on count procedure first others))
    ;;> (iany test items1 items2 ...)
    ;;> Returns the first true result of `test` on the elements of the immutable lists, or #f.
    (define (iany procedure first . others) (pass-on any procedure first others))
    ;;> (ievery test items1 items2 ...)
    ;;> Returns #f as soon as `test` does on the elements of the immutable lists, and otherwise its last
    ;;> result, or #t for an empty list.
    (define (ievery procedure first . others) (pass-on every procedure first others))
    ;;> (ilist-index test items1 items2 ...)
    ;;> Returns the first index at which the elements of the immutable lists pass `test`, or #f.
    (define (ilist-index procedure first . others) (pass-on list-index procedure first others))
    ;;> (ifind test items)
    ;;> Returns the first element of the immutable list `items` that passes `test`, or #f.
    (define (ifind test items) (find test items))
    ;;> (ifind-tail test items)
    ;;> Returns the rest of the immutable list `items` from the first element that passes `test`, or #f.
    (define (ifind-tail test items) (find-tail test items))
    ;;> (idrop-while test items)
    ;;> Returns the rest of the immutable list `items` from the first element that fails `test`.
    (define (idrop-while test items) (drop-while test items))
    ;;> (imember wanted items [same?])
    ;;> Returns the rest of `items` from the first element that equals `wanted` by `same?`, by default
    ;;> `equal?`; or #f.
    (define (imember wanted items . same?) (pass-on member wanted items same?))
    ;;> (imemq wanted items)
    ;;> Returns the rest of the immutable list `items` from the first element that is `eq?` to `wanted`, or
    ;;> #f.
    (define (imemq wanted items) (memq wanted items))
    ;;> (imemv wanted items)
    ;;> Returns the rest of the immutable list `items` from the first element that is `eqv?` to `wanted`, or
    ;;> #f.
    (define (imemv wanted items) (memv wanted items))
    ;;> (iassoc key alist [same?])
    ;;> Returns the first entry of `alist` whose car equals `key` by `same?`, by default `equal?`; or #f.
    (define (iassoc key alist . same?) (pass-on assoc key alist same?))
    ;;> (iassq key alist)
    ;;> Returns the first entry of the immutable list `alist` whose car is `eq?` to `key`, or #f.
    (define (iassq key alist) (assq key alist))
    ;;> (iassv key alist)
    ;;> Returns the first entry of the immutable list `alist` whose car is `eqv?` to `key`, or #f.
    (define (iassv key alist) (assv key alist))
    ;;> (iapply procedure argument ... items)
    ;;> Calls `procedure` on the arguments followed by the elements of the immutable list `items`.
    (define (iapply procedure first . others) (pass-on apply procedure first others))

    ;; A comparator of the objects that satisfy `type?`, which compares `part` of them.
    (define (comparator-by type? part comparator)
      (make-comparator (lambda (object) (and (type? object) (comparator-test-type comparator (part object))))
                       (lambda (a b) (=? comparator (part a) (part b)))
                       (and (comparator-ordered? comparator) (lambda (a b) (<? comparator (part a) (part b))))
                       (and (comparator-hashable? comparator)
                            (lambda (object) (comparator-hash comparator (part object))))))

    ;;> (make-icar-comparator comparator)
    ;;> Returns a comparator of immutable pairs that applies `comparator` to their cars and ignores their
    ;;> cdrs.
    (define (make-icar-comparator comparator) (comparator-by ipair? car comparator))
    ;;> (make-icdr-comparator comparator)
    ;;> Returns a comparator of immutable pairs that applies `comparator` to their cdrs and ignores their
    ;;> cars.
    (define (make-icdr-comparator comparator) (comparator-by ipair? cdr comparator))

    ;;> (make-ipair-comparator of-cars of-cdrs)
    ;;> Returns a comparator of immutable pairs that goes by the comparator `of-cars`, and in a tie by
    ;;> `of-cdrs`.
    (define (make-ipair-comparator of-cars of-cdrs)
      (comparator-by ipair? (lambda (pair) pair) (make-pair-comparator of-cars of-cdrs)))

    ;;> (make-ilist-comparator of-elements)
    ;;> Returns a comparator that orders immutable lists as a dictionary does, with the comparator
    ;;> `of-elements`.
    (define (make-ilist-comparator of-elements) (make-list-comparator of-elements ilist? null? car cdr))

    ;;> (make-improper-ilist-comparator comparator)
    ;;> Returns a comparator that puts the empty list first, then immutable pairs, then other objects.
    ;;> `comparator` judges those, and the fields of pairs.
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

    ;;> ipair-comparator
    ;;> A comparator of immutable pairs, which applies the default comparator to their cars and then their
    ;;> cdrs.
    (define ipair-comparator (make-ipair-comparator (make-default-comparator) (make-default-comparator)))
    ;;> ilist-comparator
    ;;> A comparator that orders immutable lists as a dictionary does, with the default comparator for their
    ;;> elements.
    (define ilist-comparator (make-ilist-comparator (make-default-comparator)))))

;; SRFI 146.
(import (scheme base) (scheme comparator) (scheme list) (scheme sort) (scheme mapping) (scheme mapping hash)
        (check))

(define default (make-default-comparator))
(define (by-key alist) (list-sort (lambda (a b) (< (car a) (car b))) alist))
(define-syntax all-values
  (syntax-rules ()
    ((_ expression) (call-with-values (lambda () expression) list))))

;; Random changes, beside an association list. Old versions must stay as they were.
(define (agrees? empty set delete size ->alist)
  (let loop ((step 0) (seed 1) (map empty) (model '()) (history '()))
    (if (= step 300)
        (every (lambda (old) (equal? (by-key (->alist (car old))) (by-key (cdr old)))) history)
        (let* ((seed (modulo (* seed 48271) 2147483647))
               (key (- (modulo seed 61) 30))
               (others (alist-delete key model))
               (history (if (= (modulo step 50) 49) (alist-cons map model history) history)))
          (and (= (size map) (length model))
               (if (= (modulo seed 3) 0)
                   (loop (+ step 1) seed (delete map key) others history)
                   (loop (+ step 1) seed (set map key step) (alist-cons key step others) history)))))))

(check (agrees? (mapping default) mapping-set mapping-delete mapping-size mapping->alist) #t)
(check (map (lambda (hash)
              (agrees? (hashmap (make-comparator integer? = #f hash))
                       hashmap-set hashmap-delete hashmap-size hashmap->alist))
            (list number-hash (lambda (n) (* (modulo n 5) #x10000000)) (lambda (n) (expt (abs n) 20))))
       '(#t #t #t))

;; Keys that come in order leave the tree balanced.
(define comparisons 0)
(define counting (make-comparator integer? = (lambda (a b) (set! comparisons (+ comparisons 1)) (< a b)) #f))
(define long
  (mapping-unfold (lambda (n) (= n 256)) (lambda (n) (values n n)) (lambda (n) (+ n 1)) 0 counting))
(define (depth map)
  (apply max
         (mapping-map->list (lambda (key value) (set! comparisons 0) (mapping-ref map key) comparisons) map)))
(check (map (lambda (map) (<= (depth map) 14))
            (list long (mapping-range> long 100)
                  (mapping-filter (lambda (key value) (> (modulo key 7) 2)) long)
                  (mapping-catenate counting (mapping counting -9 0) -1 0 long)))
       '(#t #t #t #t))

(define small (mapping default 'c 3 'a 1 'e 5 'a 0))
(check (mapping->alist small) '((a . 1) (c . 3) (e . 5)))
(check (map mapping-keys (all-values (mapping-split small 'c))) '((a) (a c) (c) (c e) (e)))
(check (map mapping-keys (all-values (mapping-split small 'b))) '((a) (a) () (c e) (c e)))
(check (list (mapping-key-successor small 'c list) (mapping-key-predecessor small 'a list)) '(e ()))
(check (all-values (mapping-max-entry small)) '(e 5))
(check (cdr (all-values (mapping-pop small))) '(a 1))
(check (mapping-fold/reverse (lambda (key value keys) (cons key keys)) '() small) '(a c e))
(check (mapping-values (mapping-update/default (mapping-update small 'a -) 'b - 2)) '(-1 -2 3 5))
(check (mapping-keys (car (all-values (mapping-search small 'a #f
                                                      (lambda (k v update remove) (update 'z v 0))))))
       '(c e z))
(check-error (mapping-ref small 'b))
(check-error (mapping-min-key (mapping default)))
(check-error (mapping-catenate default small 'd 0 (mapping default)))
(check-error (mapping (make-comparator symbol? eq? #f symbol-hash)))
(check-error (mapping counting 'symbol 1))

;; The first argument's entries win, whichever is the larger.
(define tiny (mapping default 'c 'x 'z 'x))
(check (map mapping-values
            (list (mapping-union small tiny) (mapping-union tiny small)
                  (mapping-intersection small tiny) (mapping-intersection tiny small)
                  (mapping-difference small tiny) (mapping-difference tiny small) (mapping-xor small tiny)))
       '((1 3 5 x) (1 x 5 x) (3) (x) (1 5) (x) (1 5 x)))
(check (list (mapping<? default (mapping-delete small 'a) small)
             (mapping=? default small (mapping-set small 'a 2))
             (<? mapping-comparator small (mapping-set small 'a 2)))
       '(#t #f #t))

(define table (hashmap default "a" 1 '(b) 2))
(check (list (hashmap-ref table '(b)) (hashmap-ref/default table 'c #f)
             (hashmap-count (lambda (k v) (odd? v)) table))
       '(2 #f 1))
(check (map hashmap-keys (all-values (hashmap-partition (lambda (key value) (odd? value)) table)))
       '(("a") ((b))))
(check (hashmap-ref (hashmap default table 'found) (hashmap default '(b) 2.0 "a" 1)) 'found)
(check (hashmap-ref (hashmap (make-comparator string? string=? #f #f) "a" 1) "a") 1)

(check-report)

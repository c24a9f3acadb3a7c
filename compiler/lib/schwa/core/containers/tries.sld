;; Persistent hash tries (Bagwell, "Ideal hash trees"). A trie is #f if empty, a leaf, or a vector: a
;; bitmap of which of 16 children are there, and then those. Each level uses four bits of a 32-bit code.
;; The leaves of keys with one code form a chain.
(define-library (schwa core containers tries)
  (export leaf-key leaf-value trie-find trie-add trie-remove trie-fold trie-search)
  (import (scheme base)
          (only (schwa primitives)
                %fx+ %fx- %fx< %fx= %fxand %fxior %fxxor %fxshl %fxshr
                %length %vector-ref %vector-set! %make-vector %subvector))
  (begin
    (define-record-type leaf
      (make-leaf code key value next)
      leaf?
      (code leaf-code)
      (key leaf-key)
      (value leaf-value)
      (next leaf-next))

    (define (bit-for code shift) (%fxshl 1 (%fxand (%fxshr code shift) 15)))
    (define (bitmap branch) (%vector-ref branch 0))
    (define (has-child? branch bit) (not (%fx= (%fxand (bitmap branch) bit) 0)))
    (define (child-index branch bit) (%fx+ (count-ones (%fxand (bitmap branch) (%fx- bit 1))) 1))

    (define (count-ones bits)
      (let* ((twos (%fx- bits (%fxand (%fxshr bits 1) #x5555)))
             (fours (%fx+ (%fxand twos #x3333) (%fxand (%fxshr twos 2) #x3333)))
             (eights (%fxand (%fx+ fours (%fxshr fours 4)) #x0F0F)))
        (%fxand (%fx+ eights (%fxshr eights 8)) 31)))

    (define (chain-of trie code)
      (let loop ((trie trie) (shift 0))
        (if (vector? trie)
            (let ((bit (bit-for code shift)))
              (and (has-child? trie bit) (loop (%vector-ref trie (child-index trie bit)) (%fx+ shift 4))))
            (and trie (eq? (leaf-code trie) code) trie))))

    ;; The key's leaf, or #f.
    (define (trie-find trie code same? key)
      (let loop ((leaf (chain-of trie code)))
        (and leaf (if (same? key (leaf-key leaf)) leaf (loop (leaf-next leaf))))))

    (define (chain-without chain unwanted)
      (if (eq? chain unwanted)
          (leaf-next chain)
          (make-leaf (leaf-code chain) (leaf-key chain) (leaf-value chain)
                     (chain-without (leaf-next chain) unwanted))))

    (define (replace-child branch index child)
      (let ((copy (%subvector branch 0 (%length branch))))
        (%vector-set! copy index child)
        copy))

    (define (copy-children! to at from start end)
      (do ((index start (%fx+ index 1)) (at at (%fx+ at 1)))
          ((not (%fx< index end)))
        (%vector-set! to at (%vector-ref from index))))

    (define (insert-child branch bit child)
      (let ((index (child-index branch bit)) (copy (%make-vector (%fx+ (%length branch) 1) 0)))
        (%vector-set! copy 0 (%fxior (bitmap branch) bit))
        (copy-children! copy 1 branch 1 index)
        (%vector-set! copy index child)
        (copy-children! copy (%fx+ index 1) branch index (%length branch))
        copy))

    (define (remove-child branch bit)
      (let ((index (child-index branch bit)) (copy (%subvector branch 0 (%fx- (%length branch) 1))))
        (%vector-set! copy 0 (%fxxor (bitmap branch) bit))
        (copy-children! copy index branch (%fx+ index 1) (%length branch))
        copy))

    ;; The trie with a new leaf in place of `old`, which is the key's present leaf or #f.
    (define (trie-add trie code key value old)
      (let add ((trie trie) (shift 0))
        (cond ((vector? trie)
               (let ((bit (bit-for code shift)))
                 (if (has-child? trie bit)
                     (let ((index (child-index trie bit)))
                       (replace-child trie index (add (%vector-ref trie index) (%fx+ shift 4))))
                     (insert-child trie bit (make-leaf code key value #f)))))
              ((or (not trie) (eq? (leaf-code trie) code))
               (make-leaf code key value (if old (chain-without trie old) trie)))
              (else (add (vector (bit-for (leaf-code trie) shift) trie) shift)))))

    ;; The trie without one of its leaves.
    (define (trie-remove trie leaf)
      (let remove ((trie trie) (shift 0))
        (if (vector? trie)
            (let* ((bit (bit-for (leaf-code leaf) shift))
                   (index (child-index trie bit))
                   (child (remove (%vector-ref trie index) (%fx+ shift 4))))
              (collapsed (if child (replace-child trie index child) (remove-child trie bit))))
            (chain-without trie leaf))))

    ;; A leaf needs no branch to itself, so a branch always holds two codes or more.
    (define (collapsed branch)
      (if (and (%fx= (%length branch) 2) (leaf? (%vector-ref branch 1))) (%vector-ref branch 1) branch))

    (define (trie-fold combine result trie)
      (cond ((vector? trie)
             (do ((index 1 (%fx+ index 1))
                  (result result (trie-fold combine result (%vector-ref trie index))))
                 ((%fx= index (%length trie)) result)))
            (trie (trie-fold combine (combine (leaf-key trie) (leaf-value trie) result) (leaf-next trie)))
            (else result)))

    ;; The first true result of (test key value), or #f.
    (define (trie-search test trie)
      (if (vector? trie)
          (let loop ((index 1))
            (and (%fx< index (%length trie))
                 (or (trie-search test (%vector-ref trie index)) (loop (%fx+ index 1)))))
          (and trie (or (test (leaf-key trie) (leaf-value trie)) (trie-search test (leaf-next trie))))))))

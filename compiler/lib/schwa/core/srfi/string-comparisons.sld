;; SRFI 13: comparing strings, and their prefixes and suffixes.
(define-library (schwa core srfi string-comparisons)
  (export string-compare string= string<> string< string> string<= string>=
          string-compare-ci string-ci= string-ci<> string-ci< string-ci> string-ci<= string-ci>=
          string-prefix-length string-suffix-length string-prefix? string-suffix?
          string-prefix-length-ci string-suffix-length-ci string-prefix-ci? string-suffix-ci?
          string-contains-ci)
  (import (scheme base)
          (only (scheme char) char-upcase char-downcase)
          (schwa core srfi checks)
          (only (schwa core srfi string-searches) substring-index))
  (begin
    ;; Characters are compared by a key: as they are, or folded one for one as the SRFI defines.
    (define (as-is char) char)
    (define (folded char) (char-downcase (char-upcase char)))

    (define (shared-prefix key a b a-start a-end b-start b-end)
      (let ((most (min (- a-end a-start) (- b-end b-start))))
        (let loop ((n 0))
          (if (and (< n most)
                   (eq? (key (string-ref a (+ a-start n))) (key (string-ref b (+ b-start n)))))
              (loop (+ n 1))
              n))))

    (define (shared-suffix key a b a-start a-end b-start b-end)
      (let ((most (min (- a-end a-start) (- b-end b-start))))
        (let loop ((n 0))
          (if (and (< n most)
                   (eq? (key (string-ref a (- a-end n 1))) (key (string-ref b (- b-end n 1)))))
              (loop (+ n 1))
              n))))

    (define-syntax define-affix
      (syntax-rules ()
        ((_ length-name predicate-name shared key)
         (begin
           (define-doubly-ranged (length-name a b) (a-start a-end b-start b-end)
             (shared key a b a-start a-end b-start b-end))
           (define-doubly-ranged (predicate-name a b) (a-start a-end b-start b-end)
             (= (shared key a b a-start a-end b-start b-end) (- a-end a-start)))))))

    ;;> (string-prefix-length a b [start1 [end1 [start2 [end2]]]])
    ;;> Returns how many characters the strings `a` and `b` have in common at their fronts.
    ;;> (string-prefix? prefix string [start1 [end1 [start2 [end2]]]])
    ;;> Tests whether `string` begins with `prefix`.
    (define-affix string-prefix-length string-prefix? shared-prefix as-is)
    ;;> (string-suffix-length a b [start1 [end1 [start2 [end2]]]])
    ;;> Returns how many characters the strings `a` and `b` have in common at their ends.
    ;;> (string-suffix? suffix string [start1 [end1 [start2 [end2]]]])
    ;;> Tests whether `string` ends with `suffix`.
    (define-affix string-suffix-length string-suffix? shared-suffix as-is)
    ;;> (string-prefix-length-ci a b [start1 [end1 [start2 [end2]]]])
    ;;> Returns how many characters the strings `a` and `b` have in common at their fronts, ignoring case.
    ;;> (string-prefix-ci? prefix string [start1 [end1 [start2 [end2]]]])
    ;;> Tests whether `string` begins with `prefix`, ignoring case.
    (define-affix string-prefix-length-ci string-prefix-ci? shared-prefix folded)
    ;;> (string-suffix-length-ci a b [start1 [end1 [start2 [end2]]]])
    ;;> Returns how many characters the strings `a` and `b` have in common at their ends, ignoring case.
    ;;> (string-suffix-ci? suffix string [start1 [end1 [start2 [end2]]]])
    ;;> Tests whether `string` ends with `suffix`, ignoring case.
    (define-affix string-suffix-length-ci string-suffix-ci? shared-suffix folded)

    ;; The order, as the sign of a number, and the index in `a` of the first difference.
    (define (compare key a b a-start a-end b-start b-end)
      (let* ((n (shared-prefix key a b a-start a-end b-start b-end))
             (i (+ a-start n))
             (j (+ b-start n)))
        (values (if (and (< i a-end) (< j b-end))
                    (- (char->integer (key (string-ref a i))) (char->integer (key (string-ref b j))))
                    (- (- a-end i) (- b-end j)))
                i)))

    (define-syntax define-orderings
      (syntax-rules ()
        ((_ key dispatcher (name holds?) ...)
         (begin
           (define-doubly-ranged (dispatcher a b if-less if-equal if-greater) (a-start a-end b-start b-end)
             (let-values (((order index) (compare key a b a-start a-end b-start b-end)))
               ((cond ((< order 0) if-less) ((= order 0) if-equal) (else if-greater)) index)))
           (define-doubly-ranged (name a b) (a-start a-end b-start b-end)
             (let-values (((order index) (compare key a b a-start a-end b-start b-end)))
               (holds? order 0)))
           ...))))

    (define (differ? a b) (not (= a b)))

    ;;> (string-compare a b if-less if-equal if-greater [start1 [end1 [start2 [end2]]]])
    ;;> Calls `if-less`, `if-equal` or `if-greater`, by how the string `a` sorts against `b`, with the index
    ;;> in `a` where they part.
    ;;> (string= a b [start1 [end1 [start2 [end2]]]])
    ;;> Tests whether the strings `a` and `b`, or the given ranges of them, have the same characters.
    ;;> (string<> a b [start1 [end1 [start2 [end2]]]])
    ;;> Tests whether the strings `a` and `b`, or the given ranges of them, differ.
    ;;> (string< a b [start1 [end1 [start2 [end2]]]])
    ;;> Tests whether the string `a` sorts before `b`, within the given ranges.
    ;;> (string> a b [start1 [end1 [start2 [end2]]]])
    ;;> Tests whether the string `a` sorts after `b`, within the given ranges.
    ;;> (string<= a b [start1 [end1 [start2 [end2]]]])
    ;;> Tests whether the string `a` sorts before `b` or equals it, within the given ranges.
    ;;> (string>= a b [start1 [end1 [start2 [end2]]]])
    ;;> Tests whether the string `a` sorts after `b` or equals it, within the given ranges.
    (define-orderings as-is string-compare
      (string= =) (string<> differ?) (string< <) (string> >) (string<= <=) (string>= >=))

    ;;> (string-compare-ci a b if-less if-equal if-greater [start1 [end1 [start2 [end2]]]])
    ;;> Calls `if-less`, `if-equal` or `if-greater`, by how `a` sorts against `b` ignoring case, with the
    ;;> index in `a` where they part.
    ;;> (string-ci= a b [start1 [end1 [start2 [end2]]]])
    ;;> Tests whether the strings `a` and `b`, or the given ranges of them, are the same but for case.
    ;;> (string-ci<> a b [start1 [end1 [start2 [end2]]]])
    ;;> Tests whether the strings `a` and `b`, or the given ranges of them, differ in more than case.
    ;;> (string-ci< a b [start1 [end1 [start2 [end2]]]])
    ;;> Tests whether the string `a` sorts before `b` within the given ranges, ignoring case.
    ;;> (string-ci> a b [start1 [end1 [start2 [end2]]]])
    ;;> Tests whether the string `a` sorts after `b` within the given ranges, ignoring case.
    ;;> (string-ci<= a b [start1 [end1 [start2 [end2]]]])
    ;;> Tests whether the string `a` does not sort after `b` within the given ranges, ignoring case.
    ;;> (string-ci>= a b [start1 [end1 [start2 [end2]]]])
    ;;> Tests whether the string `a` does not sort before `b` within the given ranges, ignoring case.
    (define-orderings folded string-compare-ci
      (string-ci= =) (string-ci<> differ?) (string-ci< <) (string-ci> >) (string-ci<= <=) (string-ci>= >=))

    ;;> (string-contains-ci string pattern [start1 [end1 [start2 [end2]]]])
    ;;> Returns the index at which `pattern` first begins in `string`, ignoring case, or `#f`.
    (define-doubly-ranged (string-contains-ci text pattern) (start end from to)
      (let ((index (substring-index (string-map folded (substring text start end))
                                    (string-map folded (substring pattern from to))
                                    0 (- end start) 0 (- to from))))
        (and index (+ start index))))))

;; The character-set library, over all of Unicode. Sets are immutable, so each linear-update procedure
;; is its pure counterpart.
(define-library (srfi 14)
  (export char-set? char-set= char-set<= char-set-hash
          char-set-cursor char-set-ref char-set-cursor-next end-of-char-set?
          char-set-fold char-set-unfold char-set-for-each char-set-map
          char-set-copy char-set list->char-set string->char-set char-set-filter ucs-range->char-set
          ->char-set char-set->list char-set->string char-set-size char-set-count char-set-contains?
          char-set-every char-set-any char-set-adjoin char-set-delete char-set-complement
          char-set-union char-set-intersection char-set-difference char-set-xor
          char-set-diff+intersection
          (rename char-set-unfold char-set-unfold!) (rename list->char-set list->char-set!)
          (rename string->char-set string->char-set!) (rename char-set-filter char-set-filter!)
          (rename ucs-range->char-set ucs-range->char-set!) (rename char-set-adjoin char-set-adjoin!)
          (rename char-set-delete char-set-delete!) (rename char-set-complement char-set-complement!)
          (rename char-set-union char-set-union!) (rename char-set-intersection char-set-intersection!)
          (rename char-set-difference char-set-difference!) (rename char-set-xor char-set-xor!)
          (rename char-set-diff+intersection char-set-diff+intersection!)
          char-set:lower-case char-set:upper-case char-set:title-case char-set:letter char-set:digit
          char-set:letter+digit char-set:graphic char-set:printing char-set:whitespace
          char-set:iso-control char-set:punctuation char-set:symbol char-set:hex-digit char-set:blank
          char-set:ascii char-set:empty char-set:full)
  (import (scheme base)
          (scheme case-lambda)
          (only (srfi 95) sort)
          (only (schwa core srfi list-folds) fold)
          (schwa core srfi checks)
          (schwa core srfi char-sets)
          (schwa core srfi unicode-classes))
  (begin
    (define code-limit #x110000)

    ;;> char-set:empty
    ;;> The set of no characters.
    (define char-set:empty (bounds->char-set '#()))
    ;;> char-set:full
    ;;> The set of every character.
    (define char-set:full (bounds->char-set '#(0 #xD800 #xE000 #x110000)))
    ;;> char-set:ascii
    ;;> The set of the 128 characters of ASCII.
    (define char-set:ascii (bounds->char-set '#(0 #x80)))
    ;;> char-set:iso-control
    ;;> The set of the control characters: the codes below 32, and from 127 to 159.
    (define char-set:iso-control (bounds->char-set '#(0 #x20 #x7F #xA0)))
    ;;> char-set:hex-digit
    ;;> The set of the digits 0 to 9 and the letters A to F, in both cases.
    (define char-set:hex-digit (bounds->char-set '#(#x30 #x3A #x41 #x47 #x61 #x67)))
    ;;> char-set:lower-case
    ;;> The set of Unicode's lower-case letters.
    (define char-set:lower-case (bounds->char-set lower-case-bounds))
    ;;> char-set:upper-case
    ;;> The set of Unicode's capital letters.
    (define char-set:upper-case (bounds->char-set upper-case-bounds))
    ;;> char-set:title-case
    ;;> The set of the few letters, such as ǅ, that are written only at the start of a capitalized word.
    (define char-set:title-case (bounds->char-set title-case-bounds))
    ;;> char-set:letter
    ;;> The set of the letters of every script.
    (define char-set:letter (bounds->char-set letter-bounds))
    ;;> char-set:digit
    ;;> The set of the decimal digits of every script.
    (define char-set:digit (bounds->char-set digit-bounds))
    ;;> char-set:graphic
    ;;> The set of the characters that leave a visible mark.
    (define char-set:graphic (bounds->char-set graphic-bounds))
    ;;> char-set:whitespace
    ;;> The set of spaces, tabs, line breaks and other blanks.
    (define char-set:whitespace (bounds->char-set whitespace-bounds))
    ;;> char-set:punctuation
    ;;> The set of Unicode's punctuation, such as commas, brackets and quotes.
    (define char-set:punctuation (bounds->char-set punctuation-bounds))
    ;;> char-set:symbol
    ;;> The set of Unicode's symbols, such as those of mathematics and currencies.
    (define char-set:symbol (bounds->char-set symbol-bounds))
    ;;> char-set:blank
    ;;> The set of the blanks that stay within a line: the tab and the spaces.
    (define char-set:blank (bounds->char-set blank-bounds))
    ;;> char-set:letter+digit
    ;;> The set of the letters and decimal digits of every script.
    (define char-set:letter+digit (char-set-union char-set:letter char-set:digit))
    ;;> char-set:printing
    ;;> The set of the visible characters together with whitespace.
    (define char-set:printing (char-set-union char-set:graphic char-set:whitespace))

    ;; Sweeps both vectors of bounds, keeping each code at which the answer of `member?` changes.
    (define (merge-bounds member? a b)
      (define (bound bounds i) (if (< i (vector-length bounds)) (vector-ref bounds i) (+ code-limit 1)))
      (let loop ((i 0) (j 0) (inside? #f) (merged '()))
        (let ((code (min (bound a i) (bound b j))))
          (if (> code code-limit)
              (list->vector (reverse merged))
              (let* ((i (if (= (bound a i) code) (+ i 1) i))
                     (j (if (= (bound b j) code) (+ j 1) j))
                     (now? (member? (odd? i) (odd? j))))
                (loop i j now? (if (eq? now? inside?) merged (cons code merged))))))))

    (define (either a b) (or a b))
    (define (both a b) (and a b))
    (define (only-first a b) (and a (not b)))
    (define (only-one a b) (not (eq? a b)))

    (define (combine who member? set others)
      (bounds->char-set
       (fold (lambda (other bounds) (merge-bounds member? bounds (bounds-of who other)))
             (bounds-of who set)
             others)))

    ;;> (char-set-union set ...)
    ;;> Returns the set of the characters that are in any `set`.
    (define (char-set-union . sets) (combine 'char-set-union either char-set:empty sets))
    ;;> (char-set-intersection set ...)
    ;;> Returns the set of the characters that are in every `set`.
    (define (char-set-intersection . sets) (combine 'char-set-intersection both char-set:full sets))
    ;;> (char-set-xor set ...)
    ;;> Returns the set of the characters that are in an odd number of the sets.
    (define (char-set-xor . sets) (combine 'char-set-xor only-one char-set:empty sets))
    ;;> (char-set-difference set other ...)
    ;;> Returns the set of the characters of `set` that are in no `other`.
    (define (char-set-difference set . others) (combine 'char-set-difference only-first set others))
    ;;> (char-set-complement set)
    ;;> Returns the set of all the characters that `set` lacks.
    (define (char-set-complement set) (combine 'char-set-complement only-first char-set:full (list set)))

    ;;> (char-set-diff+intersection set other ...)
    ;;> Returns two sets: the characters of `set` that are in no `other`, and those that are in some.
    (define (char-set-diff+intersection set . others)
      (let ((difference (combine 'char-set-diff+intersection only-first set others)))
        (values difference (char-set-difference set difference))))

    (define (chain? who related? sets)
      (let loop ((all (map (lambda (set) (bounds-of who set)) sets)))
        (or (null? all) (null? (cdr all)) (and (related? (car all) (cadr all)) (loop (cdr all))))))

    ;;> (char-set= set ...)
    ;;> Tests whether the sets have the same characters.
    (define (char-set= . sets) (chain? 'char-set= equal? sets))

    ;;> (char-set<= set ...)
    ;;> Tests whether each `set` lies within the next.
    (define (char-set<= . sets)
      (chain? 'char-set<= (lambda (a b) (= (vector-length (merge-bounds only-first a b)) 0)) sets))

    ;;> (char-set-hash set [bound])
    ;;> Returns a hash of `set`, below `bound` if that is given and not 0.
    (define char-set-hash
      (case-lambda
        ((set)
         (fold (lambda (code hash) (modulo (+ (* hash 8191) code) 2147483647))
               1
               (vector->list (bounds-of 'char-set-hash set))))
        ((set bound)
         (unless (and (exact-integer? bound) (>= bound 0))
           (raise-mismatch 'char-set-hash "expected an exact non-negative integer" bound))
         (if (= bound 0) (char-set-hash set) (modulo (char-set-hash set) bound)))))

    ;; Adds a code, no greater than any so far, to a list of bounds.
    (define (add-below code bounds)
      (if (and (pair? bounds) (>= (+ code 1) (car bounds)))
          (cons code (cdr bounds))
          (cons code (cons (+ code 1) bounds))))

    (define (add-bounds who bounds base)
      (combine who either base (list (bounds->char-set (list->vector bounds)))))

    (define (add-chars who chars base)
      (define (code char)
        (check-char who char)
        (char->integer char))
      (check-list who chars)
      (add-bounds who (fold add-below '() (sort (map code chars) >)) base))

    ;; Defines a constructor that adds to `base`, an optional last argument.
    (define-syntax define-constructor
      (syntax-rules ()
        ((_ (name argument ... base) body ...)
         (define name
           (case-lambda
             ((argument ...) (name argument ... char-set:empty))
             ((argument ... base) body ...))))))

    ;;> (char-set char ...)
    ;;> Returns the set of these characters.
    (define (char-set . chars) (add-chars 'char-set chars char-set:empty))
    ;;> (char-set-adjoin set char ...)
    ;;> Returns a new set of the characters of `set` and each `char`.
    (define (char-set-adjoin set . chars) (add-chars 'char-set-adjoin chars set))

    ;;> (char-set-delete set char ...)
    ;;> Returns a new set of the characters of `set` other than each `char`.
    (define (char-set-delete set . chars)
      (combine 'char-set-delete only-first set (list (add-chars 'char-set-delete chars char-set:empty))))

    ;;> (list->char-set chars [base])
    ;;> Returns a new set of the characters in the list `chars` and in the set `base`.
    (define-constructor (list->char-set chars base) (add-chars 'list->char-set chars base))

    ;;> (string->char-set string [base])
    ;;> Returns a new set of the characters in `string` and in the set `base`.
    (define-constructor (string->char-set s base)
      (check-string 'string->char-set s)
      (add-chars 'string->char-set (string->list s) base))

    ;;> (char-set-unfold stop? char-of next seed [base])
    ;;> Returns a new set of `base` and each `(char-of seed)`, moving on to `(next seed)` until `stop?` is
    ;;> true of the seed.
    (define-constructor (char-set-unfold stop? char-of next seed base)
      (let loop ((seed seed) (chars '()))
        (if (stop? seed)
            (add-chars 'char-set-unfold chars base)
            (let ((char (char-of seed))) (loop (next seed) (cons char chars))))))

    ;;> (char-set-filter test set [base])
    ;;> Returns a new set of the characters of `set` that pass `test`, and all those of `base`.
    (define-constructor (char-set-filter wanted? set base)
      (add-bounds 'char-set-filter
                  (fold-down 'char-set-filter
                             (lambda (char bounds)
                               (if (wanted? char) (add-below (char->integer char) bounds) bounds))
                             '()
                             set)
                  base))

    ;;> (ucs-range->char-set low high [ignored [base]])
    ;;> Returns a new set of the characters with codes from `low` up to `high`, and all those of `base`.
    ;; Every assigned character is representable, so there is never anything to report.
    (define ucs-range->char-set
      (case-lambda
        ((low high) (ucs-range->char-set low high #f char-set:empty))
        ((low high report?) (ucs-range->char-set low high report? char-set:empty))
        ((low high report? base)
         (unless (and (exact-integer? low) (exact-integer? high) (<= 0 low high))
           (raise-mismatch 'ucs-range->char-set "expected two code points in order" low high))
         (let* ((high (min high code-limit))
                (range (bounds->char-set (if (< low high) (vector low high) '#()))))
           (combine 'ucs-range->char-set either base (list (char-set-intersection range)))))))

    ;;> (char-set-copy set)
    ;;> Returns another set of the same characters as `set`.
    (define (char-set-copy set) (bounds->char-set (bounds-of 'char-set-copy set)))

    ;;> (->char-set object)
    ;;> Returns the set of the characters of `object`, which is a string, a character or a set already.
    (define (->char-set x)
      (cond ((char-set? x) x)
            ((string? x) (string->char-set x))
            ((char? x) (char-set x))
            (else (raise-mismatch '->char-set "expected a char-set, a string or a character" x))))

    ;; From the last member to the first, so that consing gives a list in order.
    (define (fold-down who combine seed set)
      (let ((bounds (bounds-of who set)))
        (do ((i (- (vector-length bounds) 2) (- i 2))
             (result seed
                     (do ((code (- (vector-ref bounds (+ i 1)) 1) (- code 1))
                          (result result (combine (integer->char code) result)))
                         ((< code (vector-ref bounds i)) result))))
            ((< i 0) result))))

    ;;> (char-set-fold combine initial set)
    ;;> Calls `(combine char result)` on each character of `set`, highest first and starting from `initial`,
    ;;> and returns the last result.
    (define (char-set-fold combine seed set) (fold-down 'char-set-fold combine seed set))
    ;;> (char-set->list set)
    ;;> Returns a list of the characters of `set`, in the order of their codes.
    (define (char-set->list set) (fold-down 'char-set->list cons '() set))
    ;;> (char-set->string set)
    ;;> Returns a string of the characters of `set`, in the order of their codes.
    (define (char-set->string set) (list->string (fold-down 'char-set->string cons '() set)))

    ;;> (char-set-map procedure set)
    ;;> Returns the set of the characters that `procedure` gives for those of `set`.
    (define (char-set-map change set)
      (add-chars 'char-set-map
                 (fold-down 'char-set-map (lambda (char chars) (cons (change char) chars)) '() set)
                 char-set:empty))

    ;;> (char-set-count test set)
    ;;> Returns how many characters of `set` pass `test`.
    (define (char-set-count wanted? set)
      (fold-down 'char-set-count (lambda (char total) (if (wanted? char) (+ total 1) total)) 0 set))

    ;;> (char-set-size set)
    ;;> Returns how many characters `set` has.
    (define (char-set-size set)
      (let ((bounds (bounds-of 'char-set-size set)))
        (do ((i 0 (+ i 2))
             (total 0 (+ total (- (vector-ref bounds (+ i 1)) (vector-ref bounds i)))))
            ((= i (vector-length bounds)) total))))

    ;; A cursor is a member's code, or `code-limit` at the end.
    (define (member-from bounds code)
      (let ((reached (bounds-reached bounds code)))
        (cond ((odd? reached) code)
              ((< reached (vector-length bounds)) (vector-ref bounds reached))
              (else code-limit))))

    (define (check-cursor who set cursor)
      (unless (and (exact-integer? cursor) (odd? (bounds-reached (bounds-of who set) cursor)))
        (raise-mismatch who "expected a cursor at a member of the set" cursor)))

    ;;> (char-set-cursor set)
    ;;> Returns a cursor at the lowest character of `set`, for `char-set-ref` and `char-set-cursor-next`.
    (define (char-set-cursor set) (member-from (bounds-of 'char-set-cursor set) 0))
    ;;> (end-of-char-set? cursor)
    ;;> Tests whether `cursor` has gone past the last character of its set.
    (define (end-of-char-set? cursor) (= cursor code-limit))

    ;;> (char-set-ref set cursor)
    ;;> Returns the character of `set` at `cursor`.
    (define (char-set-ref set cursor)
      (check-cursor 'char-set-ref set cursor)
      (integer->char cursor))

    ;;> (char-set-cursor-next set cursor)
    ;;> Returns a cursor at the character of `set` that follows the one at `cursor`.
    (define (char-set-cursor-next set cursor)
      (check-cursor 'char-set-cursor-next set cursor)
      (member-from (char-set-bounds set) (+ cursor 1)))

    ;; Calls `test` on the members in order until `decisive?` accepts a result, and returns the last.
    (define (scan who test set default decisive?)
      (let ((bounds (bounds-of who set)))
        (let loop ((code (member-from bounds 0)) (result default))
          (if (or (= code code-limit) (decisive? result))
              result
              (loop (member-from bounds (+ code 1)) (test (integer->char code)))))))

    ;;> (char-set-any test set)
    ;;> Returns the first true result of `test` on the characters of `set`, or `#f`.
    (define (char-set-any test set) (scan 'char-set-any test set #f (lambda (result) result)))
    ;;> (char-set-every test set)
    ;;> Returns `#f` if a character of `set` fails `test`, and otherwise its last result, or `#t` for an empty
    ;;> set.
    (define (char-set-every test set) (scan 'char-set-every test set #t not))

    ;;> (char-set-for-each procedure set)
    ;;> Calls `procedure` on each character of `set`, in the order of their codes.
    (define (char-set-for-each visit set)
      (scan 'char-set-for-each (lambda (char) (visit char) #f) set #f (lambda (result) #f))
      (if #f #f))))

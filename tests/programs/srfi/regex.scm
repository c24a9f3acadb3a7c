;; SRFI 115.
(import (scheme base) (scheme regex) (only (srfi 14) char-set) (check) (outcomes))

(define (found re text . range)
  (let ((match (apply regexp-search re text range)))
    (and match (regexp-match->list match))))

(check (found '(: ($ (+ alpha)) "=" (? "-") ($ (+ num))) "; größe=-12;") '("größe=-12" "größe" "12"))
(check (found '(or "a" "ab" (: "bc" any)) "xabcd") '("ab"))
(check (found '(: "<" ($ (*? any)) ">") "<a><b>") '("<a>" "a"))
(check (found '(: (or ($ "a") ($ "b")) (** 2 3 "c")) "bcccc") '("bccc" #f "b"))
(check (found '(: bos "b" eos) "abc" 1 2) '("b"))
(check (found '(w/nocase "ΟΔΟΣ" (~ ("k"))) "οδοςK οδοσ!") '("οδοσ!"))
(check (found '(w/ascii (+ (- alpha ("aeiou")))) "éaxyé") '("xy"))
(check (found '(: (look-behind (+ "$")) ($ (+ num)) (neg-look-ahead (or num "%"))) "$10% 7 $25") '("25" "25"))
(check (found '(: bow (-> w (+ alpha)) " " (backref w) eow) "so on one one") '("one one" "one"))
(check (found '(: ($ (* (* "a"))) "b" (backref 1)) "aaba") '("aba" "a"))
(check (regexp-matches? '(: (*? any) "b") "abab") #t)
(check (regexp-matches? (rx ,(char-set->sre (char-set #\a #\c)) "b") "bb") #f)

(let ((match (regexp-matches '(: any (or (-> x "1") (-> x "2"))) "a2")))
  (check (list (regexp-match-count match) (regexp-match-submatch match 'x)
               (regexp-match-submatch-start match 2)
               (regexp-match-submatch-end match 1))
         '(2 "2" 1 #f))
  (check (message-of (regexp-match-submatch match 3)) "regexp-match-submatch: there is no such submatch"))

(check (regexp-extract '(: bol (+ nonl) eol) "a\r\nbc\n\nd") '("a" "bc" "d"))
(check (regexp-extract 'word "it's a_b") '("it" "s" "a_b"))
(check (map string-length
            (regexp-extract 'grapheme "e\x301;\r\n\x1F1EB;\x1F1F7;\x1F1EB;\x1F468;\x200D;\x1F469;"))
       '(2 2 2 1 3))
(check (regexp-split '(* ",") "a,,b,") '("a" "b" ""))
(check (regexp-partition '(+ num) "1a22") '("" "1" "a" "22"))
(check (regexp-replace '($ num) "1 2 3" '("<" 1 ">") 0 #f 1) "1 <2> 3")
(check (regexp-replace-all '(* "x") "axb" (lambda (match) "-")) "-a-b-")
(check (regexp-fold "a" (lambda (from match text all) (cons from all)) '() "baba") '(2 0))

;; A plain backtracker would never finish these.
(define many (make-string 60 #\a))
(check (found '(: (* (* "a")) "b") many) #f)
(check (found '(: (+ (or "a" "aa")) (look-ahead "b")) many) #f)
(check (cadr (found '(: (= 60 (? "a")) ($ (= 60 "a"))) many)) many)

;; A pattern is compiled again once it has been changed.
(let ((sre (list ': (string #\a))))
  (check (found sre "ab") '("a"))
  (string-set! (cadr sre) 0 #\b)
  (check (found sre "ab") '("b")))

(check (map valid-sre? '((: "a") (/ "a") (~ "ab") (** 2 1 "a") (backref 1) (= -1 "a") nothing 5))
       '(#t #f #f #f #f #f #f #f))
(check (message-of (regexp '(~ "ab"))) "regexp: this is not a set of characters")

(check (map (lambda (text) (regexp-matches? '(w/ascii space) text)) '("\xC;" "\xB;")) '(#t #f))

(check-report)

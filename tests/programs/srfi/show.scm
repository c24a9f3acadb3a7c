;; SRFI 159.
(import (scheme base) (scheme char) (scheme show) (check) (outcomes))

(check (show #f "a" #\b '("c" 1.5) (space-to 13) "d" (tab-to 5) (fn (col row) (list col row)) fl fl)
       "ab(\"c\" 1.5)  d (15 0)\n")
(check (output-of (show #t (with ((radix 16)) '(255)) (with! (precision 1)) 1/4)) "(#xff)0.2")
(check (show #f (joined numeric '(1234.5 -1/8 1+2i) " ") " " (numeric 0.75 2) " " (numeric/si 1536))
       "1234.5 -1/8 1+2i 0.11 1.5Ki")
(check (show #f (numeric -1234567.891 10 2 '("(" . ")") 3 #\.) (numeric/fitted 4 123.4 10 1))
       "(1.234.567,89)##.#")
(check (show #f (padded 4 1) (padded/right 3 "b") (fitted/both 3 "abcde")
             (with ((ellipsis "~")) (trimmed 3 "abcd")))
       "   1b  bcd~cd")
(check (show #f (trimmed/right 7 (with ((radix 2)) (joined/range numeric 0 #f ","))) 2) "0,1,10,2")
(check (show #f (trimmed/lazy 4 (with ((radix 2)) (joined/range numeric 0))) 2 (fn (col) col)) "011025")
(check (show #f (joined/last displayed (lambda (x) (each "and " x)) '(a b) ", ")
             (joined/prefix displayed '(1) "/"))
       "a, and b/1")
(check (show #f (maybe-escaped "a \"b" char-whitespace?) (escaped "it's" #\' #f)) "\"a \\\"b\"it''s")
(check (show #f
             (fn (output) (with ((output (lambda (text) (output (string-upcase text))))) "a" (padded 2 "b"))))
       "A B")
(check (let ((ring (list 1 2))) (set-cdr! (cdr ring) ring) (show #f (list ring ring))) "(#0=(1 2 . #0#) #0#)")
(check (show #f (with ((width 24)) (pretty '(define (f x) (if (null? x) 'nothing (g x #(1 2)))))))
       "(define (f x)\n  (if (null? x)\n      'nothing\n      (g x #(1 2))))\n")

(check (show #f (columnar 2 'right 'infinite (line-numbers) "|" 7 (justified "a b c de fgh") "|"))
       " 1|a  b  c|\n 2|de fgh |\n")
(check (show #f (tabular (each "a\nbcd") " " 'right (each "1\n22\n3"))) "a    1\nbcd 22\n     3\n")
(check (show #f (with ((width 2)) (wrapped/char "abc\nd") nl (wrapped/list '("x" "y")))) "ab\nc\nd\nx\ny\n")
(check (show #f (as-red "a" (as-bold "b"))) "\x1B;[31ma\x1B;[1mb\x1B;[0m\x1B;[31m\x1B;[0m")
(check (show #f (as-unicode (padded 6 "日e\x301;"))) "   日e\x301;")
(check (message-of (show #f (numeric 1 99))) "numeric: expected a radix from 2 to 36")

;; A writer may leave what it does not know to `displayed`.
(check (show #f (with ((writer (lambda (x) (if (symbol? x) "?" (displayed x))))) 'a 1 (displayed 'b))) "?1b")

(check-report)

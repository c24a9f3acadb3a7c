;; SRFI 135.
(import (scheme base) (scheme char) (scheme text) (check))

(define-syntax check-text
  (syntax-rules ()
    ((_ form expected) (check (let ((result form)) (and (text? result) (textual->string result))) expected))))

;; This shares the storage of a longer text, so no index in it is one in that.
(define words (subtext (string->text "<< one two >>") 2 11))

(check (list (text-length words) (text-ref words 1) (textual? "a") (text? "a")) '(9 #\o #t #f))
(check-text (textual-trim-both words) "one two")
(check-text (textual-trim words char-alphabetic? 1) " two ")
(check-text (textual-pad words 4 #\. 1 4) ".one")
(check-text (textual-take-right (textual-drop-right words 1) 3) "two")
(check-text (textual-replace words words 1 4 5 8) " two two ")
(check-text (textual-reverse words 5) " owt")
(check-text (textual-replicate words -1 4 1 4) "eoneo")
(check-text (textual-remove char-whitespace? words) "onetwo")
(check-text (textual-map (lambda (a b) (if (char=? a #\space) "__" b)) words "abc") "__bc")
(check-text (textual-map-index (lambda (index) (text-ref words index)) words 5 7) "tw")
(check-text (textual-join (list words "x") (text #\,) 'suffix) " one two ,x,")
(check-text (textual-concatenate-reverse (list "b" (text #\a)) words 2) "ab o")
(check-text (text-unfold-right zero? number->string (lambda (n) (- n 1)) 3 #\. (lambda (n) "<")) "<123.")
(check-text (textual-titlecase "ßa ΟΔΟΣ don't") "Ssa Οδος Don't")
(check-text (let* ((string (string #\a)) (copy (string->text string))) (string-set! string 0 #\b) copy) "a")

(check (list (textual-index words char-alphabetic?) (textual-skip-right words char-whitespace?)
             (textual-contains words "o" 2) (textual-contains-right words "o") (textual-contains words ">")
             (textual-contains-right "aabaabaa" "aabaa") (textual-contains-right words "")
             (textual-prefix-length words " only") (textual-suffix? "two " words))
       '(1 7 7 7 #f 3 9 3 #t))
(check (list (textual<? words "a" (text #\b)) (textual-ci=? words " ONE TWO ")) '(#t #t))

(define (split . arguments) (map textual->string (apply textual-split arguments)))
(check (list (split words " ") (split words " " 'prefix) (split words " " 'suffix 2)
             (split "abc" "" 'infix 1))
       '(("" "one" "two" "") ("one" "two" "") ("" "one" "two ") ("a" "bc")))

(check (textual->utf16 "a\x1F600;") #u8(254 255 0 97 216 61 222 0))
(check (textual->utf8 words 1 2) #u8(111))
(check-text (utf16->text #u8(255 254 97 0 61 216 0 222)) "a\x1F600;")
(check-error (utf16be->text #u8(216 61 0 97)))
(check-error (text-ref words 9))
(check-error (text-length "string"))
(check-error (textual-copy words 0 10))

;; A second return from the procedure makes a second text from that point.
(check (let* ((again #f)
              (results '())
              (result (textual-map (lambda (char)
                                     (if (char=? char #\b) (call/cc (lambda (k) (set! again k) char)) char))
                                   "abc")))
         (set! results (cons (textual->string result) results))
         (if (null? (cdr results)) (again "zz") results))
       '("azzc" "abc"))

(check-report)

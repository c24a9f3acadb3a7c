;; Laid out as Emacs 28 indents it. The formatter and the playground must give this back from flat lines.

;; Calls
(call first
      second)
(call
 first second
 third)
(call first second
      third fourth
      fifth)
( call first
  second)
( let loop ()
  body)
(
 call first
      second)
(call ; a note
 first)
(call #| a note |# first
                   second)
(call #;gone first
             second)
(call
 #;gone
 first)
(call (inner
       first) second
       third)
(call first
      . rest)
(call first
      ;; a note
      )
(if test
    yes
    no)
[call first
      second]
(日本語 first
        second)
(call	first
        second)
(x' first
    second)

;; Lists that start with something else
((call) first
 second)
("text" first
 second)
(#\( first
 second)
(|a name| first
 second)
('(a) first
 second)
('a first
    second)
(,@a first
     second)
(#'a first
     second)
(1 2
   3)
(#t first
    second)
'(a b
    c)
#(a b
    c)
#u8(1 2
      3)
#`(list #,@(map f
                items)
        #,last)

;; Bodies
(begin
  first
  second)
(begin first
       second)
(lambda (x)
  body)
(lambda
    (x)
  body)
(when test first
      second)
(let ((a 1)
      (b 2))
  ;; a note
  body)
(let loop ((a 1))
  body)
(let loop
    ((a 1))
  body)
(let ,bindings
  body)
(do ((i 0 (+ i 1)))
    ((= i 10))
  body)
(dynamic-wind
    before
    during
    after)
(syntax-case form ()
  (pattern
   template))
(LET ()
     body)

;; Definitions
(define (f x)
  body)
(define
  x
  1)
(define x y
  z)
(DEFINE x
  1)
(define-anything x
  1)
(def x
     1)
(define-record-type point
  (make-point x)
  point?)
(define-library (a)
  (export a
          b)
  (import
   (scheme base)))

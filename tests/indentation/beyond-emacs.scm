;; Where the formatter and the playground go beyond Emacs 28.

(guard (problem (#t 'caught))
  body)
(match value
  ((a b) body))
(case-lambda
  ((a) body))
(match-let loop ((a 1))
  body)
(syntax-rules dots ()
  ((_ a dots) body))

(call (a\x20;name)
      second)

#;(define (gone x)
    (call first
          second))
#;
(define (gone x)
  body)

(define (f x)
  ; One semicolon on a line of its own.
  body)

(repeat 3 times
  body)
(when test
  body)
(delay
    first
  body)

;; Local Variables:
;; eval: (put 'repeat 'scheme-indent-function 2)
;; eval: (put 'delay 'scheme-indent-function 1)
;; End:

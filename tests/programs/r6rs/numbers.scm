(import (rnrs) (rnrs r5rs) (prefix (scheme fixnum) s:) (prefix (scheme flonum) s:) (check))

(define-syntax all (syntax-rules () ((_ form) (call-with-values (lambda () form) list))))

(check (map (lambda (x y) (all (div-and-mod x y))) '(7 -7 7 -7 -7/2 -7.5) '(2 2 -2 -2 1 2))
       '((3 1) (-4 1) (-3 1) (4 1) (-4 1/2) (-4.0 0.5)))
(check (map (lambda (x y) (all (div0-and-mod0 x y))) '(7 -7 5 5) '(4 4 2 -2)) '((2 -1) (-2 1) (3 -1) (-3 -1)))
(check (mod 1e22 7.0) 4.0)
(check-error (div 1 0))
(check-error (mod +inf.0 1))
(check (map integer-valued? '(1.0+0.0i 1.5 x)) '(#t #f #f))
(check (number->string 1.5 10 24) "1.5|24")
(check (modulo (inexact->exact -7.0) 2) 1)

(check (list (fx<? 1 2 3) (fx<? 1 3 2) (fxmax 1 3 2) (fx- 4) (fxand) (fxxor 1 3 7 15 31)) '(#t #f 3 -4 -1 21))
(check (list (fxdiv -7 2) (fxmod -7 2) (fxbit-count -2) (fxif 12 10 5)) '(-4 1 -2 9))
(check (all (fx+/carry (greatest-fixnum) 1 0)) (list (least-fixnum) 1))
(check (list (fxarithmetic-shift -1 47) (fxarithmetic-shift -8 -1)) (list (least-fixnum) -4))
(check (list (fxbit-field -1 40 47) (fxcopy-bit-field -1 2 4 1) (fxrotate-bit-field 6 0 4 1)) '(127 -9 12))
(check-error (fx<? 2 1 'x))
(check-error (fxdiv (least-fixnum) -1))
(check-error (fxarithmetic-shift 1 48))

(check (list (fl+) (fl+ 1.0 2.0 3.0 4.0 5.0) (fl- 0.0) (fl/ 4.0) (flmod -7.0 2.0)) '(0.0 15.0 -0.0 0.25 1.0))
(check (map flnan? (list (flsqrt -1.0) (flmax 1.0 +nan.0) (fllog 8.0 2.0))) '(#t #t #f))
(check-error (fl* 1.0 2))

(check (list (bitwise-bit-count -2) (bitwise-copy-bit 0 70 1) (bitwise-arithmetic-shift-right -9 1))
       (list -2 (expt 2 70) -5))

(check (list s:fx-width (s:fxbit-count -2) (s:fxbit-set? 1 2) (s:fxcopy-bit 47 0 #t) (s:fxquotient -7 2))
       (list 48 1 #t s:fx-least -3))
(check-error (s:fxabs s:fx-least))

(check (list (s:flmax 1.0 +nan.0) (s:flmin) (s:fladjacent 0.0 1.0) (s:make-flonum 1.5 3))
       (list 1.0 +inf.0 s:fl-least 12.0))
(check (s:fl+* 0.1 10.0 -1.0) 5.551115123125783e-17)
(check (append (all (s:flnormalized-fraction-exponent -12.0)) (all (s:flremquo 7.0 2.0))) '(-0.75 4 -1.0 4))
(check-close (s:flgamma 0.5) s:fl-gamma-1/2)
(check-close (s:flerf 1.0) 0.8427007929497149)
(check-close (s:flfirst-bessel 1 1.0) 0.4400505857449335)

(check-report)

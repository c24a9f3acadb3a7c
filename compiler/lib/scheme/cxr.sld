;; Compositions of three and four `car`s and `cdr`s.
(define-library (scheme cxr)
  (export caaar caadr cadar caddr cdaar cdadr cddar cdddr caaaar caaadr caadar caaddr cadaar cadadr caddar
          cadddr cdaaar cdaadr cdadar cdaddr cddaar cddadr cdddar cddddr)
  (import (schwa keywords) (schwa primitives))
  (begin
    ;;> (caaar pair)
    ;;> Returns `(car (car (car pair)))`: the first element, three lists deep.
    (define (caaar x) (car (car (car x))))
    ;;> (caadr pair)
    ;;> Returns `(car (cadr pair))`: the first element of a list's second element.
    (define (caadr x) (car (car (cdr x))))
    ;;> (cadar pair)
    ;;> Returns `(cadr (car pair))`: the second element of a list's first element.
    (define (cadar x) (car (cdr (car x))))
    ;;> (caddr pair)
    ;;> Returns `(car (cddr pair))`: the third element of a list.
    (define (caddr x) (car (cdr (cdr x))))
    ;;> (cdaar pair)
    ;;> Returns `(cdr (caar pair))`: the rest of the list that opens a list's first element.
    (define (cdaar x) (cdr (car (car x))))
    ;;> (cdadr pair)
    ;;> Returns `(cdr (cadr pair))`: the rest of a list's second element.
    (define (cdadr x) (cdr (car (cdr x))))
    ;;> (cddar pair)
    ;;> Returns `(cddr (car pair))`: a list's first element without its first two.
    (define (cddar x) (cdr (cdr (car x))))
    ;;> (cdddr pair)
    ;;> Returns `(cdr (cddr pair))`: a list without its first three elements.
    (define (cdddr x) (cdr (cdr (cdr x))))
    ;;> (caaaar pair)
    ;;> Returns `(caar (caar pair))`: the first element, four lists deep.
    (define (caaaar x) (car (car (car (car x)))))
    ;;> (caaadr pair)
    ;;> Returns `(caar (cadr pair))`: what opens the first element of a list's second element.
    (define (caaadr x) (car (car (car (cdr x)))))
    ;;> (caadar pair)
    ;;> Returns `(caadr (car pair))`: what opens the second element of a list's first element.
    (define (caadar x) (car (car (cdr (car x)))))
    ;;> (caaddr pair)
    ;;> Returns `(car (caddr pair))`: the first element of a list's third element.
    (define (caaddr x) (car (car (cdr (cdr x)))))
    ;;> (cadaar pair)
    ;;> Returns `(cadr (caar pair))`: the second element of the list that opens a list's first element.
    (define (cadaar x) (car (cdr (car (car x)))))
    ;;> (cadadr pair)
    ;;> Returns `(cadr (cadr pair))`: the second element of a list's second element.
    (define (cadadr x) (car (cdr (car (cdr x)))))
    ;;> (caddar pair)
    ;;> Returns `(caddr (car pair))`: the third element of a list's first element.
    (define (caddar x) (car (cdr (cdr (car x)))))
    ;;> (cadddr pair)
    ;;> Returns `(car (cdddr pair))`: the fourth element of a list.
    (define (cadddr x) (car (cdr (cdr (cdr x)))))
    ;;> (cdaaar pair)
    ;;> Returns `(cdr (caaar pair))`: the rest of the first element, three lists deep.
    (define (cdaaar x) (cdr (car (car (car x)))))
    ;;> (cdaadr pair)
    ;;> Returns `(cdr (caadr pair))`: the rest of the list that opens a list's second element.
    (define (cdaadr x) (cdr (car (car (cdr x)))))
    ;;> (cdadar pair)
    ;;> Returns `(cdr (cadar pair))`: the rest of the second element of a list's first element.
    (define (cdadar x) (cdr (car (cdr (car x)))))
    ;;> (cdaddr pair)
    ;;> Returns `(cdr (caddr pair))`: the rest of a list's third element.
    (define (cdaddr x) (cdr (car (cdr (cdr x)))))
    ;;> (cddaar pair)
    ;;> Returns `(cddr (caar pair))`: the list that opens a list's first element, without its first two.
    (define (cddaar x) (cdr (cdr (car (car x)))))
    ;;> (cddadr pair)
    ;;> Returns `(cddr (cadr pair))`: a list's second element without its first two.
    (define (cddadr x) (cdr (cdr (car (cdr x)))))
    ;;> (cdddar pair)
    ;;> Returns `(cdddr (car pair))`: a list's first element without its first three.
    (define (cdddar x) (cdr (cdr (cdr (car x)))))
    ;;> (cddddr pair)
    ;;> Returns `(cddr (cddr pair))`: a list without its first four elements.
    (define (cddddr x) (cdr (cdr (cdr (cdr x)))))))

;; Boxes: objects with one mutable value.
(define-library (srfi 111)
  (export box box? unbox set-box!)
  (import (scheme base))
  (begin
    ;; `box` makes a box, `box?` tests for one, `unbox` reads its value and `set-box!` changes it.
    (define-record-type <box>
      (box value)
      box?
      (value unbox set-box!))))

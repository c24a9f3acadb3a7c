;; Boxes: objects with one mutable value.
(define-library (srfi 111)
  (export box box? unbox set-box!)
  (import (scheme base))
  (begin
    ;;> (box value)
    ;;> Returns a new box: an object that holds one `value`, which can be changed.
    ;;> (box? object)
    ;;> Tests whether `object` is a box.
    ;;> (unbox box)
    ;;> Returns the value that `box` holds.
    ;;> (set-box! box value)
    ;;> Makes `box` hold `value` instead.
    (define-record-type <box>
      (box value)
      box?
      (value unbox set-box!))))

;; Text and comments that stay where their author put them.

(define (f x)
  (error "a string (
     over lines" x
         x)
  (list '|a name
 over lines| x
        x)
  #| a comment (
        #| within a comment |#
over lines |#
;;; Three semicolons
      ;;; stay.
                                        ; So does one at Emacs's column.
  (call x) ; A note in the margin
           ; goes on under itself,
           ; line after line.

  ; This is another.
  x)

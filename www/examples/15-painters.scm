;; SICP's picture language
;; A painter draws in the frame that it is given. Combine painters,
;; and `paint` the result. Try `rogers` or `einstein` for `wave`.

(define kite
  (vects->painter
   (list (make-vect 0.5 0) (make-vect 0.9 0.7) (make-vect 0.5 1)
         (make-vect 0.1 0.7) (make-vect 0.5 0))))

;; Each step turns the picture so far, and puts `tile` beside it.
(define (spiral tile steps)
  (if (= steps 0)
      tile
      (beside tile (rotate90 (spiral tile (- steps 1))))))

(paint (spiral wave 8))

(paint (below (beside rogers (flip-horiz rogers))
              (beside einstein (superpose (color->painter 'gold) kite))))

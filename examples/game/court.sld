;; The rules: where things are, and how the ball moves among them.
(define-library (court)
  (export width height paddle-y paddle-width radius brick-width brick-height
          new-wall brick-x brick-y brick-row serve ball-x ball-y advance)
  (import (scheme base) (srfi 1))
  (begin
    (define width 480)
    (define height 360)
    (define paddle-y 340)
    (define paddle-width 80)
    (define radius 6)
    (define brick-width 48)
    (define brick-height 18)
    (define speed 300.0)

    ;; A brick is its number, counted along the rows.
    (define (new-wall) (iota 50))
    (define (brick-row brick) (quotient brick 10))
    (define (brick-x brick) (* brick-width (remainder brick 10)))
    (define (brick-y brick) (+ 40 (* brick-height (brick-row brick))))

    (define-record-type ball
      (make-ball x y dx dy)
      ball?
      (x ball-x)
      (y ball-y)
      (dx ball-dx)
      (dy ball-dy))

    ;; A ball that leaves the middle of the paddle.
    (define (serve paddle)
      (make-ball paddle (- paddle-y radius) (/ speed 3) (- speed)))

    (define (brick-at x y wall)
      (find (lambda (brick)
              (and (<= 0 (- x (brick-x brick)) brick-width)
                   (<= 0 (- y (brick-y brick)) brick-height)))
            wall))

    ;; Gives the ball and the wall after a short time. A ball that is lost is #f.
    (define (advance ball wall paddle seconds)
      (let* ((dx (ball-dx ball))
             (dy (ball-dy ball))
             (x (+ (ball-x ball) (* dx seconds)))
             (y (+ (ball-y ball) (* dy seconds)))
             (off-centre (/ (- x paddle) (/ paddle-width 2))))
        (define (turn dx dy) (make-ball (ball-x ball) (ball-y ball) dx dy))
        (cond ((brick-at x y wall) => (lambda (brick) (values (turn dx (- dy)) (delete brick wall))))
              ((> y height) (values #f wall))
              ((< x radius) (values (turn (abs dx) dy) wall))
              ((> x (- width radius)) (values (turn (- (abs dx)) dy) wall))
              ((< y radius) (values (turn dx speed) wall))
              ((and (> dy 0) (> y (- paddle-y radius)) (<= -1.1 off-centre 1.1))
               (values (turn (* speed off-centre) (- speed)) wall))
              (else (values (make-ball x y dx dy) wall)))))))

;; SRFI 19.
(import (scheme base) (srfi 19) (check) (outcomes))

(define leap-day (make-date 250000000 9 5 17 29 2 2024 -19800))
(define (iso date) (date->string date "~4"))

(check (date->string leap-day) "Thu Feb 29 17:05:09-0530 2024")
(check (date->string leap-day "~A ~B~e ~r ~f ~j ~U ~V ~W ~s ~~")
       "Thursday February29 05:05:09 PM 9.25 060 08 09 09 1709246109 ~")
(check (iso (time-utc->date (date->time-utc leap-day) 7200)) "2024-03-01T00:35:09+0200")
(check (iso (time-utc->date (make-time time-utc 0 -1))) "1969-12-31T23:59:59Z")
(check (iso (julian-day->date 0)) "-4713-11-24T12:00:00Z")
(check (date->julian-day (make-date 0 0 0 12 1 1 2000 0)) 2451545)
(check (date->modified-julian-day (make-date 0 0 0 6 17 11 1858 0)) 1/4)
(check (iso (time-tai->date (date->time-tai (make-date 0 60 59 23 31 12 2016 0)))) "2016-12-31T23:59:60Z")
(check (time-second (time-utc->time-tai (make-time time-utc 0 1483228800))) 1483228837)

(let ((gap (time-difference (make-time time-utc 0 1) (make-time time-utc 500 3))))
  (check (list (time-type gap) (time-second gap) (time-nanosecond gap)) '(time-duration -2 -500))
  (check (time=? (add-duration! (make-time time-tai 500 2) gap) (make-time time-tai 0 0)) #t))
(check (time>? (current-time) (date->time-utc leap-day)) #t)

(check (iso (string->date "3 mar 1999, 7:08:09+01:00" "~d ~b ~Y, ~H:~M:~S~z")) "1999-03-03T07:08:09+0100")
(check (iso (string->date "20010203" "~Y~m~d")) "2001-02-03T00:00:00Z")
(check (message-of (string->date "2001/02" "~1")) "string->date: expected `-` at index 4")
(check (message-of (make-date 0 0 0 0 29 2 1900 0)) "make-date: the day is out of range")
(check (message-of (time<? (current-time) (current-time time-tai)))
       "time<?: expected a time of type time-utc")

(check (date->string (make-date 500000000 59 59 23 31 12 1969 0) "~s") "-1")

(check-report)

;; SRFI 19's time objects. Monotonic time is TAI.
(define-library (schwa core dates times)
  (export time-duration time-monotonic time-process time-tai time-thread time-utc
          make-time time? time-type time-nanosecond time-second set-time-type! set-time-nanosecond!
          set-time-second! copy-time current-time time-resolution time=? time<? time>? time<=? time>=?
          time-difference time-difference! add-duration add-duration! subtract-duration subtract-duration!
          time-utc->time-tai time-utc->time-tai! time-utc->time-monotonic time-utc->time-monotonic!
          time-tai->time-utc time-tai->time-utc! time-tai->time-monotonic time-tai->time-monotonic!
          time-monotonic->time-utc time-monotonic->time-utc! time-monotonic->time-tai
          time-monotonic->time-tai!
          billion check-integer utc-nanoseconds utc-nanoseconds->time leap-second?)
  (import (scheme base) (scheme case-lambda) (scheme time)
          (only (schwa core errors) raise-error raise-mismatch))
  (begin
    ;;> time-duration
    ;;> The type of a time that is a length rather than a moment.
    (define time-duration 'time-duration)
    ;;> time-monotonic
    ;;> The type of a time on a scale without leap seconds, which here is TAI.
    (define time-monotonic 'time-monotonic)
    ;;> time-process
    ;;> The type of the time that the program has run, which here goes by the clock on the wall.
    (define time-process 'time-process)
    ;;> time-tai
    ;;> The type of a moment in International Atomic Time, which counts leap seconds.
    (define time-tai 'time-tai)
    ;;> time-thread
    ;;> The type of the time that the thread has run, which here is the same as `time-process`.
    (define time-thread 'time-thread)
    ;;> time-utc
    ;;> The type of a moment in Coordinated Universal Time, counted from the start of 1970.
    (define time-utc 'time-utc)

    (define billion 1000000000)

    ;;> (time? object)
    ;;> Tests whether `object` is a time: a moment or a duration.
    ;;> (time-type time)
    ;;> Returns the scale of `time`, such as `time-utc` or `time-duration`.
    ;;> (time-nanosecond time)
    ;;> Returns the nanoseconds of `time` beyond its whole seconds.
    ;;> (time-second time)
    ;;> Returns the whole seconds of `time`.
    (define-record-type time-object
      (new-time type nanosecond second)
      time?
      (type time-type change-type!)
      (nanosecond time-nanosecond change-nanosecond!)
      (second time-second change-second!))

    (define (check-integer who n)
      (if (exact-integer? n) n (raise-mismatch who "expected an exact integer" n)))

    (define (check-type who type)
      (if (memq type '(time-utc time-tai time-monotonic time-duration time-process time-thread))
          type
          (raise-mismatch who "expected a type of time" type)))

    ;;> (make-time type nanosecond second)
    ;;> Returns a time of `type`, such as `time-utc`, that is `second` seconds and `nanosecond` nanoseconds.
    (define (make-time type nanosecond second)
      (nanoseconds->time (check-type 'make-time type)
                         (+ (check-integer 'make-time nanosecond)
                            (* billion (check-integer 'make-time second)))))

    ;;> (set-time-type! time type)
    ;;> Relabels `time` as being of `type`, without converting it.
    (define (set-time-type! time type) (change-type! time (check-type 'set-time-type! type)))
    ;;> (set-time-nanosecond! time nanosecond)
    ;;> Changes the nanoseconds of `time` to `nanosecond`.
    (define (set-time-nanosecond! time n) (change-nanosecond! time (check-integer 'set-time-nanosecond! n)))
    ;;> (set-time-second! time second)
    ;;> Changes the whole seconds of `time` to `second`.
    (define (set-time-second! time n) (change-second! time (check-integer 'set-time-second! n)))
    ;;> (copy-time time)
    ;;> Returns a new time with the type and value of `time`.
    (define (copy-time time) (new-time (time-type time) (time-nanosecond time) (time-second time)))

    (define (nanoseconds->time type total) (new-time type (remainder total billion) (quotient total billion)))

    (define (nanoseconds who time type)
      (unless (and (time? time) (eq? (time-type time) type))
        (raise-mismatch who (string-append "expected a time of type " (symbol->string type)) time))
      (+ (* (time-second time) billion) (time-nanosecond time)))

    (define (difference who a b) (- (nanoseconds who a (time-type a)) (nanoseconds who b (time-type a))))

    ;;> (time=? a b)
    ;;> Tests whether the times `a` and `b`, of one type, are the same.
    (define (time=? a b) (= (difference 'time=? a b) 0))
    ;;> (time<? a b)
    ;;> Tests whether the time `a` is before `b`, which has the same type.
    (define (time<? a b) (< (difference 'time<? a b) 0))
    ;;> (time>? a b)
    ;;> Tests whether the time `a` is after `b`, which has the same type.
    (define (time>? a b) (> (difference 'time>? a b) 0))
    ;;> (time<=? a b)
    ;;> Tests whether the time `a` is no later than `b`, which has the same type.
    (define (time<=? a b) (<= (difference 'time<=? a b) 0))
    ;;> (time>=? a b)
    ;;> Tests whether the time `a` is no earlier than `b`, which has the same type.
    (define (time>=? a b) (>= (difference 'time>=? a b) 0))

    ;; Defines a procedure, and one that stores the same result in its first argument.
    (define-syntax define-with-update
      (syntax-rules ()
        ((_ (name name! time more ...) who body)
         (begin (define (name time more ...) (let ((who 'name)) body))
                (define (name! time more ...) (overwrite! time (let ((who 'name!)) body)))))))

    (define (overwrite! time new)
      (change-type! time (time-type new))
      (change-nanosecond! time (time-nanosecond new))
      (change-second! time (time-second new))
      time)

    (define (shifted who time direction duration)
      (nanoseconds->time (time-type time)
                         (+ (nanoseconds who time (time-type time))
                            (* direction (nanoseconds who duration time-duration)))))

    ;;> (time-difference a b)
    ;;> (time-difference! a b)
    ;;> Returns the duration from the time `b` to `a`; the form with `!` stores it in `a`.
    (define-with-update (time-difference time-difference! a b) who
      (nanoseconds->time time-duration (difference who a b)))
    ;;> (add-duration time duration)
    ;;> (add-duration! time duration)
    ;;> Returns the time that is `duration` after `time`; the form with `!` stores it in `time`.
    (define-with-update (add-duration add-duration! time duration) who (shifted who time 1 duration))
    ;;> (subtract-duration time duration)
    ;;> (subtract-duration! time duration)
    ;;> Returns the time that is `duration` before `time`; the form with `!` stores it in `time`.
    (define-with-update (subtract-duration subtract-duration! time duration) who
      (shifted who time -1 duration))

    ;; The seconds of UTC at which TAI drew further ahead: by 37 from 2017, back to 10 from 1972.
    (define leaps
      '(1483228800 1435708800 1341100800 1230768000 1136073600 915148800 867715200
                   820454400 773020800 741484800 709948800 662688000 631152000 567993600
                   489024000 425865600 394329600 362793600 315532800 283996800 252460800
                   220924800 189302400 157766400 126230400 94694400 78796800 63072000))

    ;; How many seconds TAI is ahead at a second of UTC or of TAI.
    (define (lead-at second tai?)
      (let loop ((leaps leaps) (lead (+ (length leaps) 9)))
        (cond ((null? leaps) 0)
              ((>= second (+ (car leaps) (if tai? lead 0))) lead)
              (else (loop (cdr leaps) (- lead 1))))))

    ;; Whether a time is within a second that UTC inserted.
    (define (leap-second? time)
      (and (not (eq? (time-type time) time-utc))
           (= (lead-at (+ (time-second time) 1) #t) (+ (lead-at (time-second time) #t) 1))))

    (define (utc-nanoseconds who time type)
      (let ((total (nanoseconds who time type)))
        (if (eq? type time-utc) total (- total (* billion (lead-at (quotient total billion) #t))))))

    (define (utc-nanoseconds->time type total)
      (nanoseconds->time type
                         (if (eq? type time-utc)
                             total
                             (+ total (* billion (lead-at (quotient total billion) #f))))))

    (define (converted who time from to)
      (if (or (eq? from time-utc) (eq? to time-utc))
          (utc-nanoseconds->time to (utc-nanoseconds who time from))
          (nanoseconds->time to (nanoseconds who time from))))

    ;;> (time-utc->time-tai time)
    ;;> (time-utc->time-tai! time)
    ;;> Returns the UTC `time` as TAI, with the leap seconds added; the form with `!` changes `time` itself.
    (define-with-update (time-utc->time-tai time-utc->time-tai! time) who
      (converted who time time-utc time-tai))
    ;;> (time-utc->time-monotonic time)
    ;;> (time-utc->time-monotonic! time)
    ;;> Returns the UTC `time` as monotonic time, with the leap seconds added; the form with `!` changes
    ;;> `time` itself.
    (define-with-update (time-utc->time-monotonic time-utc->time-monotonic! time) who
      (converted who time time-utc time-monotonic))
    ;;> (time-tai->time-utc time)
    ;;> (time-tai->time-utc! time)
    ;;> Returns the TAI `time` as UTC, with the leap seconds taken off; the form with `!` changes `time`
    ;;> itself.
    (define-with-update (time-tai->time-utc time-tai->time-utc! time) who
      (converted who time time-tai time-utc))
    ;;> (time-tai->time-monotonic time)
    ;;> (time-tai->time-monotonic! time)
    ;;> Returns the TAI `time` as monotonic time, which has the same value; the form with `!` changes `time`
    ;;> itself.
    (define-with-update (time-tai->time-monotonic time-tai->time-monotonic! time) who
      (converted who time time-tai time-monotonic))
    ;;> (time-monotonic->time-utc time)
    ;;> (time-monotonic->time-utc! time)
    ;;> Returns the monotonic `time` as UTC, with the leap seconds taken off; the form with `!` changes `time`
    ;;> itself.
    (define-with-update (time-monotonic->time-utc time-monotonic->time-utc! time) who
      (converted who time time-monotonic time-utc))
    ;;> (time-monotonic->time-tai time)
    ;;> (time-monotonic->time-tai! time)
    ;;> Returns the monotonic `time` as TAI, which has the same value; the form with `!` changes `time`
    ;;> itself.
    (define-with-update (time-monotonic->time-tai time-monotonic->time-tai! time) who
      (converted who time time-monotonic time-tai))

    (define (check-clock who type)
      (when (eq? (check-type who type) time-duration)
        (raise-error who "no clock tells this type of time" type)))

    ;;> (current-time [type])
    ;;> Returns the present moment as a time of `type`, by default `time-utc`.
    (define current-time
      (case-lambda
        (() (current-time time-utc))
        ((type)
         (check-clock 'current-time type)
         (if (memq type '(time-process time-thread))
             (nanoseconds->time type (* (current-jiffy) (quotient billion (jiffies-per-second))))
             (utc-nanoseconds->time type (* 1000 (exact (round (* (current-second) 1e6)))))))))

    ;;> (time-resolution [type])
    ;;> Returns the nanoseconds in one step of the clock for `type`, which is 1000 for all.
    (define time-resolution
      (case-lambda
        (() (time-resolution time-utc))
        ((type) (check-clock 'time-resolution type) 1000)))))

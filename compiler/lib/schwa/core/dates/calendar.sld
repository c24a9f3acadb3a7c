;; SRFI 19's dates and Julian days, in the Gregorian calendar with a year 0.
(define-library (schwa core dates calendar)
  (export make-date date? date-nanosecond date-second date-minute date-hour date-day date-month date-year
          date-zone-offset date-year-day date-week-day date-week-number
          current-date current-julian-day current-modified-julian-day
          date->time-utc date->time-tai date->time-monotonic date->julian-day date->modified-julian-day
          time-utc->date time-tai->date time-monotonic->date julian-day->date modified-julian-day->date
          time-utc->julian-day time-tai->julian-day time-monotonic->julian-day
          time-utc->modified-julian-day time-tai->modified-julian-day time-monotonic->modified-julian-day
          julian-day->time-utc julian-day->time-tai julian-day->time-monotonic
          modified-julian-day->time-utc modified-julian-day->time-tai modified-julian-day->time-monotonic
          checked-date iso-week date->utc)
  (import (scheme base) (scheme case-lambda) (only (schwa core errors) raise-error raise-mismatch)
          (schwa core dates times))
  (begin
    ;;> (date? object)
    ;;> Tests whether `object` is a date: a day and a time of day in some zone.
    ;;> (date-nanosecond date)
    ;;> Returns the nanoseconds of `date` past its whole second.
    ;;> (date-second date)
    ;;> Returns the second of `date`, from 0 to 59, or 60 in a leap second.
    ;;> (date-minute date)
    ;;> Returns the minute of `date`, from 0 to 59.
    ;;> (date-hour date)
    ;;> Returns the hour of `date`, from 0 to 23.
    ;;> (date-day date)
    ;;> Returns the day of the month of `date`.
    ;;> (date-month date)
    ;;> Returns the month of `date`, with January as 1.
    ;;> (date-year date)
    ;;> Returns the year of `date` in full, such as 1975.
    ;;> (date-zone-offset date)
    ;;> Returns how many seconds the zone of `date` is east of Greenwich.
    (define-record-type date
      (new-date nanosecond second minute hour day month year zone-offset)
      date?
      (nanosecond date-nanosecond)
      (second date-second)
      (minute date-minute)
      (hour date-hour)
      (day date-day)
      (month date-month)
      (year date-year)
      (zone-offset date-zone-offset))

    (define day-seconds 86400)

    ;; Days since 1970 began. Years are counted from March here, which puts the leap day last.
    (define (day-number year month day)
      (let ((year (if (< month 3) (- year 1) year))
            (months (modulo (- month 3) 12)))
        (+ (* 365 year) (floor-quotient year 4) (- (floor-quotient year 100)) (floor-quotient year 400)
           (quotient (+ (* 153 months) 2) 5)
           (- day 719469))))

    (define (month-length year month)
      (if (= month 12) 31 (- (day-number year (+ month 1) 1) (day-number year month 1))))

    (define (year-of days)
      (let loop ((year (+ 1971 (floor-quotient (* days 400) 146097))))
        (if (< days (day-number year 1 1)) (loop (- year 1)) year)))

    (define (check-part who part n least most)
      (unless (<= least (check-integer who n) most)
        (raise-error who (string-append "the " part " is out of range") n)))

    (define (check-offset who offset) (check-part who "zone offset" offset (- day-seconds) day-seconds))

    (define (checked-date who nanosecond second minute hour day month year offset)
      (check-part who "nanosecond" nanosecond 0 (- billion 1))
      (check-part who "second" second 0 60)
      (check-part who "minute" minute 0 59)
      (check-part who "hour" hour 0 23)
      (check-part who "month" month 1 12)
      (check-part who "day" day 0 (month-length (check-integer who year) month))
      (check-offset who offset)
      (new-date nanosecond second minute hour day month year offset))

    ;;> (make-date nanosecond second minute hour day month year offset)
    ;;> Returns a date from its parts, smallest first, in the zone that is `offset` seconds east of Greenwich.
    (define (make-date nanosecond second minute hour day month year offset)
      (checked-date 'make-date nanosecond second minute hour day month year offset))

    (define (days-of date) (day-number (date-year date) (date-month date) (date-day date)))

    ;;> (date-year-day date)
    ;;> Returns the day of the year of `date`, with 1 January as 1.
    (define (date-year-day date) (- (days-of date) (day-number (date-year date) 1 0)))

    ;;> (date-week-day date)
    ;;> Returns the day of the week of `date`, with Sunday as 0.
    (define (date-week-day date) (modulo (+ (days-of date) 4) 7))

    ;;> (date-week-number date first-day)
    ;;> Returns the week of the year of `date`, where weeks begin on `first-day`, 0 for Sunday, and a partial
    ;;> first week is 0.
    (define (date-week-number date first-day)
      (check-part 'date-week-number "day of the week" first-day 0 6)
      (quotient (- (+ (date-year-day date) 6) (modulo (- (date-week-day date) first-day) 7)) 7))

    ;; A week of ISO 8601 belongs to the year of its Thursday.
    (define (iso-week date)
      (let ((thursday (+ (- (days-of date) (modulo (- (date-week-day date) 1) 7)) 3)))
        (+ (quotient (- thursday (day-number (year-of thursday) 1 1)) 7) 1)))

    ;; Every conversion goes through the nanoseconds of UTC since 1970.
    (define (date->utc date)
      (+ (date-nanosecond date)
         (* billion (+ (* day-seconds (days-of date)) (* 3600 (date-hour date)) (* 60 (date-minute date))
                       (date-second date) (- (date-zone-offset date))))))

    ;; A leap second is the one after the last second of its minute.
    (define (utc->date who total offset leap?)
      (check-offset who offset)
      (let*-values (((seconds nanosecond) (floor/ total billion))
                    ((days clock) (floor/ (+ seconds offset (if leap? -1 0)) day-seconds))
                    ((year) (year-of days)))
        (let loop ((month 12))
          (if (< days (day-number year month 1))
              (loop (- month 1))
              (new-date nanosecond (+ (remainder clock 60) (if leap? 1 0)) (remainder (quotient clock 60) 60)
                        (quotient clock 3600) (- days (day-number year month 0)) month year offset)))))

    (define (date->time date type)
      (if (and (= (date-second date) 60) (not (eq? type time-utc)))
          (add-duration (utc-nanoseconds->time type (- (date->utc date) billion))
                        (make-time time-duration 0 1))
          (utc-nanoseconds->time type (date->utc date))))

    ;; The days at which 1970 began.
    (define julian 4881175/2)
    (define modified-julian 40587)

    (define (utc->day total epoch) (+ epoch (/ total (* day-seconds billion))))

    (define (day->utc who day epoch)
      (unless (rational? day) (raise-mismatch who "expected a finite real number" day))
      (round (* (- (exact day) epoch) day-seconds billion)))

    (define-syntax define-with-zone
      (syntax-rules ()
        ((_ (name argument ... offset) body)
         (define name
           (case-lambda
             ((argument ...) (name argument ... 0))
             ((argument ... offset) body))))))

    (define-syntax define-time-conversions
      (syntax-rules ()
        ((_ type from-date to-date from-julian to-julian from-modified to-modified)
         (begin
           (define (from-date date) (date->time date type))
           (define-with-zone (to-date time offset)
             (let ((total (utc-nanoseconds 'to-date time type)))
               (utc->date 'to-date total offset (leap-second? time))))
           (define (from-julian day) (utc-nanoseconds->time type (day->utc 'from-julian day julian)))
           (define (to-julian time) (utc->day (utc-nanoseconds 'to-julian time type) julian))
           (define (from-modified day)
             (utc-nanoseconds->time type (day->utc 'from-modified day modified-julian)))
           (define (to-modified time) (utc->day (utc-nanoseconds 'to-modified time type) modified-julian))))))

    ;;> (date->time-utc date)
    ;;> Returns the moment of `date` as a time in UTC.
    ;;> (time-utc->date time [offset])
    ;;> Returns the date of the UTC `time` in the zone `offset` seconds east of Greenwich, by default 0.
    ;;> (julian-day->time-utc day)
    ;;> Returns the moment of the Julian `day` as a time in UTC.
    ;;> (time-utc->julian-day time)
    ;;> Returns the UTC `time` as an exact Julian day.
    ;;> (modified-julian-day->time-utc day)
    ;;> Returns the moment of the modified Julian `day` as a time in UTC.
    ;;> (time-utc->modified-julian-day time)
    ;;> Returns the UTC `time` as an exact modified Julian day.
    (define-time-conversions time-utc date->time-utc time-utc->date julian-day->time-utc time-utc->julian-day
      modified-julian-day->time-utc time-utc->modified-julian-day)
    ;;> (date->time-tai date)
    ;;> Returns the moment of `date` as a time in TAI, which counts leap seconds.
    ;;> (time-tai->date time [offset])
    ;;> Returns the date of the TAI `time` in the zone `offset` seconds east of Greenwich, by default 0.
    ;;> (julian-day->time-tai day)
    ;;> Returns the moment of the Julian `day` as a time in TAI.
    ;;> (time-tai->julian-day time)
    ;;> Returns the TAI `time` as an exact Julian day.
    ;;> (modified-julian-day->time-tai day)
    ;;> Returns the moment of the modified Julian `day` as a time in TAI.
    ;;> (time-tai->modified-julian-day time)
    ;;> Returns the TAI `time` as an exact modified Julian day.
    (define-time-conversions time-tai date->time-tai time-tai->date julian-day->time-tai time-tai->julian-day
      modified-julian-day->time-tai time-tai->modified-julian-day)
    ;;> (date->time-monotonic date)
    ;;> Returns the moment of `date` as a monotonic time.
    ;;> (time-monotonic->date time [offset])
    ;;> Returns the date of the monotonic `time` in the zone `offset` seconds east of Greenwich, by default 0.
    ;;> (julian-day->time-monotonic day)
    ;;> Returns the moment of the Julian `day` as a monotonic time.
    ;;> (time-monotonic->julian-day time)
    ;;> Returns the monotonic `time` as an exact Julian day.
    ;;> (modified-julian-day->time-monotonic day)
    ;;> Returns the moment of the modified Julian `day` as a monotonic time.
    ;;> (time-monotonic->modified-julian-day time)
    ;;> Returns the monotonic `time` as an exact modified Julian day.
    (define-time-conversions time-monotonic date->time-monotonic time-monotonic->date
      julian-day->time-monotonic time-monotonic->julian-day
      modified-julian-day->time-monotonic time-monotonic->modified-julian-day)

    ;;> (date->julian-day date)
    ;;> Returns `date` as an exact Julian day, the astronomers' count of days that begin at noon.
    (define (date->julian-day date) (utc->day (date->utc date) julian))
    ;;> (date->modified-julian-day date)
    ;;> Returns `date` as an exact modified Julian day: the days since 17 November 1858 began.
    (define (date->modified-julian-day date) (utc->day (date->utc date) modified-julian))
    ;;> (julian-day->date day [offset])
    ;;> Returns the date of the Julian `day` in the zone `offset` seconds east of Greenwich, by default 0.
    (define-with-zone (julian-day->date day offset)
      (utc->date 'julian-day->date (day->utc 'julian-day->date day julian) offset #f))
    ;;> (modified-julian-day->date day [offset])
    ;;> Returns the date of the modified Julian `day` in the zone `offset` seconds east of Greenwich, by
    ;;> default 0.
    (define-with-zone (modified-julian-day->date day offset)
      (utc->date 'modified-julian-day->date (day->utc 'modified-julian-day->date day modified-julian)
                 offset #f))

    (define (now) (utc-nanoseconds 'current-time (current-time) time-utc))

    ;;> (current-date [offset])
    ;;> Returns the present date and time of day in the zone `offset` seconds east of Greenwich, by default 0.
    (define-with-zone (current-date offset) (utc->date 'current-date (now) offset #f))
    ;;> (current-julian-day)
    ;;> Returns the present moment as an exact Julian day.
    (define (current-julian-day) (utc->day (now) julian))
    ;;> (current-modified-julian-day)
    ;;> Returns the present moment as an exact modified Julian day.
    (define (current-modified-julian-day) (utc->day (now) modified-julian))))

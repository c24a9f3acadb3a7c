;; Times and dates. WASI tells neither the local zone nor processor time, so the default zone is UTC, and
;; `time-process` and `time-thread` run with the clock on the wall. Monotonic time is TAI, with the leap
;; seconds up to 2017. There is a year 0, and names are English. `string->date` also reads `~N` and the
;; directives that stand for others, such as `~4`.
(define-library (srfi 19)
  (re-export (except (schwa core dates times) billion check-integer utc-nanoseconds utc-nanoseconds->time
                     leap-second?)
             (except (schwa core dates calendar) checked-date iso-week date->utc)
             (schwa core dates text)))

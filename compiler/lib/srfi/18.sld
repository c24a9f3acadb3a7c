;; Threads, mutexes and condition variables.
(define-library (srfi 18)
  (export (rename running-thread current-thread) thread? make-thread thread-name thread-specific
          thread-specific-set! thread-start! thread-yield! thread-sleep! thread-terminate! thread-join!
          mutex? make-mutex mutex-name mutex-specific mutex-specific-set! mutex-state mutex-lock! mutex-unlock!
          condition-variable? make-condition-variable condition-variable-name condition-variable-specific
          condition-variable-specific-set! condition-variable-signal! condition-variable-broadcast!
          current-time time? time->seconds seconds->time
          current-exception-handler with-exception-handler raise
          join-timeout-exception? abandoned-mutex-exception? terminated-thread-exception?
          uncaught-exception? uncaught-exception-reason)
  (import (scheme base) (scheme case-lambda) (scheme time) (only (scheme process-context) emergency-exit)
          (only (srfi 1) delete)
          (only (srfi 19) current-time make-time time? time-nanosecond time-second time-utc)
          (only (schwa keywords) define-mutable) (only (schwa core checks) check-procedure fail-as mismatch-as)
          (only (schwa core control) current-handlers)
          (only (schwa core errors) call-with-handlers skip-origins)
          (schwa core scheduler))
  (begin
    ;;> (time->seconds time)
    ;;> Returns the seconds from the start of 1970 to `time`, with a fraction.
    (define (time->seconds time) (+ (time-second time) (/ (time-nanosecond time) 1e9)))

    ;;> (seconds->time seconds)
    ;;> Returns the time that is `seconds` after the start of 1970, for use as a timeout.
    (define (seconds->time seconds)
      (unless (rational? seconds) (mismatch-as 'seconds->time "expected a finite real number" seconds))
      (let-values (((whole nanoseconds) (floor/ (round (* (exact seconds) 1000000000)) 1000000000)))
        (make-time time-utc nanoseconds whole)))

    (define (deadline-of who timeout)
      (cond ((not timeout) #f)
            ((time? timeout) (deadline-of who (- (time->seconds timeout) (current-second))))
            ((and (real? timeout) (= timeout timeout)) (+ (now) (* timeout 1e6)))
            (else (mismatch-as who "expected a time, a number of seconds or #f" timeout))))

    ;; Gives #f if the deadline comes first, and does not give up its turn if that has passed.
    (define (wait-in who queue note deadline)
      (and (not (and deadline (<= deadline (now)))) (wait! who queue note deadline #f)))

    ;;> (join-timeout-exception? object)
    ;;> Tests whether `object` is what `thread-join!` raises when its timeout passes.
    (define-record-type join-timeout-exception (make-join-timeout) join-timeout-exception?)
    ;;> (abandoned-mutex-exception? object)
    ;;> Tests whether `object` is what `mutex-lock!` raises when the last owner ended without unlocking.
    (define-record-type abandoned-mutex-exception (make-abandoned-mutex) abandoned-mutex-exception?)
    ;;> (terminated-thread-exception? object)
    ;;> Tests whether `object` is what `thread-join!` raises for a thread that `thread-terminate!` ended.
    (define-record-type terminated-thread-exception (make-terminated-thread) terminated-thread-exception?)
    ;;> (uncaught-exception? object)
    ;;> Tests whether `object` is what `thread-join!` raises for a thread that ended by raising something.
    ;;> (uncaught-exception-reason exception)
    ;;> Returns what the thread raised, given the `exception` from `thread-join!`.
    (define-record-type uncaught-exception
      (make-uncaught reason)
      uncaught-exception?
      (reason uncaught-exception-reason))

    ;;> (current-exception-handler)
    ;;> Returns the handler that a `raise` here would call.
    (define (current-exception-handler)
      (let ((handlers (skip-origins (current-handlers))))
        (if (pair? handlers) (car handlers) raise-uncaught)))

    (define (raise-uncaught condition) (call-with-handlers '() (lambda () (raise condition))))

    (define (check-thread who thread)
      (unless (thread? thread) (mismatch-as who "expected a thread" thread)))

    (define (ended? thread) (eq? (thread-state thread) 'ended))

    ;; An outcome is a thunk that gives the thread's result, or raises what became of it.
    (define (end! thread outcome)
      (finish! thread outcome)
      (for-each (lambda (mutex) (release! mutex 'abandoned)) (thread-mutexes thread))
      (when (eq? thread (running-thread)) (leave-for-good!)))

    (define (end-raising! thread condition) (end! thread (lambda () (raise-continuable condition))))

    (define (on-uncaught condition)
      (note-failure! condition)
      (let ((uncaught (make-uncaught condition)))
        (end! (running-thread) (lambda () (forget-failure! condition) (raise-continuable uncaught)))))

    ;;> (make-thread thunk [name])
    ;;> Returns a thread that will call `thunk` once `thread-start!` starts it, with the parameters that are
    ;;> in force now.
    (define make-thread
      (case-lambda
        ((thunk) (make-thread thunk #f))
        ((thunk name)
         (check-procedure 'make-thread thunk)
         (new-thread name on-uncaught
                     (lambda ()
                       (call-with-values thunk
                         (lambda results (end! (running-thread) (lambda () (apply values results))))))))))

    ;;> (thread-start! thread)
    ;;> Lets the new `thread` run when the others wait or yield, and returns it.
    (define (thread-start! thread)
      (check-thread 'thread-start! thread)
      (unless (eq? (thread-state thread) 'new) (fail-as 'thread-start! "this thread is not new" thread))
      (start! thread)
      thread)

    ;;> (thread-yield!)
    ;;> Lets each other thread that is ready have a turn.
    (define (thread-yield!)
      (yield!)
      (if #f #f))

    ;;> (thread-sleep! timeout)
    ;;> Lets other threads run until `timeout`, which is a time or a number of seconds from now.
    (define (thread-sleep! timeout)
      (unless timeout (mismatch-as 'thread-sleep! "expected a time or a number of seconds" timeout))
      (wait! 'thread-sleep! #f #f (deadline-of 'thread-sleep! timeout) #f)
      (if #f #f))

    ;;> (thread-terminate! thread)
    ;;> Ends `thread` at once and abandons its mutexes; ending the first thread ends the program.
    (define (thread-terminate! thread)
      (check-thread 'thread-terminate! thread)
      (when (root? thread) (emergency-exit))
      (unless (ended? thread) (end-raising! thread (make-terminated-thread))))

    (define (join thread timeout on-timeout)
      (check-thread 'thread-join! thread)
      (let ((deadline (deadline-of 'thread-join! timeout)))
        (spend-turn!)
        (if (or (ended? thread) (wait-in 'thread-join! (thread-joiners thread) #f deadline))
            ((thread-outcome thread))
            (on-timeout))))

    ;;> (thread-join! thread [timeout [default]])
    ;;> Waits for `thread` to end and returns its result; at the `timeout` it returns `default`, or raises an
    ;;> exception without one.
    (define thread-join!
      (case-lambda
        ((thread) (thread-join! thread #f))
        ((thread timeout) (join thread timeout (lambda () (raise-continuable (make-join-timeout)))))
        ((thread timeout value) (join thread timeout (lambda () value)))))

    ;; Nothing interrupts a thread, so a loop that only takes locks or polls gives way after so many.
    (define operations-per-turn 100)
    (define-mutable operations 0)

    (define (spend-turn!)
      (set! operations (+ operations 1))
      (when (= operations operations-per-turn)
        (set! operations 0)
        (yield!)))

    ;;> (mutex? object)
    ;;> Tests whether `object` is a mutex.
    ;;> (mutex-name mutex)
    ;;> Returns the name that `mutex` was made with, or `#f`.
    ;;> (mutex-specific mutex)
    ;;> Returns the value that the program has attached to `mutex`, at first `#f`.
    ;;> (mutex-specific-set! mutex value)
    ;;> Attaches `value` to `mutex`, for the program's own use.
    ;;> (mutex-state mutex)
    ;;> Returns the thread that holds `mutex`, `'not-owned` if it is locked for nobody, or `'abandoned` or
    ;;> `'not-abandoned` if it is free.
    (define-record-type mutex
      (new-mutex name %specific %state %waiting)
      mutex?
      (name mutex-name)
      (%specific mutex-specific mutex-specific-set!)
      (%state mutex-state set-mutex-state!)
      (%waiting mutex-waiting))

    ;;> (make-mutex [name])
    ;;> Returns a new lock, which is free, for one thread at a time to hold.
    (define make-mutex
      (case-lambda
        (() (make-mutex #f))
        ((name) (new-mutex name #f 'not-abandoned (make-queue)))))

    (define (unlocked? mutex) (memq (mutex-state mutex) '(not-abandoned abandoned)))

    ;; A claim is (owner . the state that the mutex was in when it was granted).
    (define (grant! mutex claim)
      (let ((owner (car claim)))
        (set-cdr! claim (mutex-state mutex))
        (cond ((not owner) (set-mutex-state! mutex 'not-owned))
              ((ended? owner) (release! mutex 'abandoned))
              (else (set-mutex-state! mutex owner)
                    (set-thread-mutexes! owner (cons mutex (thread-mutexes owner)))))))

    ;; The thread that has waited longest gets it.
    (define (release! mutex state)
      (let ((owner (mutex-state mutex)))
        (when (thread? owner) (set-thread-mutexes! owner (delete mutex (thread-mutexes owner) eq?))))
      (set-mutex-state! mutex state)
      (let ((wait (wake-first! (mutex-waiting mutex))))
        (when wait (grant! mutex (wait-note wait)))))

    ;;> (mutex-lock! mutex [timeout [owner]])
    ;;> Waits until `mutex` is free and locks it for `owner`, by default this thread; returns `#f` if the
    ;;> `timeout` comes first.
    (define mutex-lock!
      (case-lambda
        ((mutex) (mutex-lock! mutex #f))
        ((mutex timeout) (mutex-lock! mutex timeout (running-thread)))
        ((mutex timeout owner)
         (when owner (check-thread 'mutex-lock! owner))
         (let ((waiting (mutex-waiting mutex))
               (deadline (deadline-of 'mutex-lock! timeout))
               (claim (cons owner #f)))
           (spend-turn!)
           (if (unlocked? mutex) (grant! mutex claim) (wait-in 'mutex-lock! waiting claim deadline))
           (case (cdr claim)
             ((abandoned) (raise-continuable (make-abandoned-mutex)))
             ((not-abandoned) #t)
             (else #f))))))

    ;;> (mutex-unlock! mutex [condition-variable [timeout]])
    ;;> Frees `mutex`, and then waits for a signal on `condition-variable`; returns `#f` if the `timeout`
    ;;> comes first.
    (define mutex-unlock!
      (case-lambda
        ((mutex) (release! mutex 'not-abandoned) #t)
        ((mutex variable) (mutex-unlock! mutex variable #f))
        ((mutex variable timeout)
         (let ((waiting (variable-waiting variable))
               (deadline (deadline-of 'mutex-unlock! timeout)))
           (release! mutex 'not-abandoned)
           (wait-in 'mutex-unlock! waiting #f deadline)))))

    ;;> (condition-variable? object)
    ;;> Tests whether `object` is a condition variable.
    ;;> (condition-variable-name variable)
    ;;> Returns the name that the condition `variable` was made with, or `#f`.
    ;;> (condition-variable-specific variable)
    ;;> Returns the value that the program has attached to the condition `variable`, at first `#f`.
    ;;> (condition-variable-specific-set! variable value)
    ;;> Attaches `value` to the condition `variable`, for the program's own use.
    (define-record-type condition-variable
      (new-variable name %specific %waiting)
      condition-variable?
      (name condition-variable-name)
      (%specific condition-variable-specific condition-variable-specific-set!)
      (%waiting variable-waiting))

    ;;> (make-condition-variable [name])
    ;;> Returns a new place where threads can wait, in `mutex-unlock!`, until another signals them.
    (define make-condition-variable
      (case-lambda
        (() (make-condition-variable #f))
        ((name) (new-variable name #f (make-queue)))))

    ;;> (condition-variable-signal! variable)
    ;;> Wakes the thread that has waited longest on the condition `variable`, if there is one.
    (define (condition-variable-signal! variable)
      (wake-first! (variable-waiting variable))
      (if #f #f))

    ;;> (condition-variable-broadcast! variable)
    ;;> Wakes every thread that waits on the condition `variable`.
    (define (condition-variable-broadcast! variable) (wake-all! (variable-waiting variable)))))

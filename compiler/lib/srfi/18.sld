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
    ;; The seconds from 1970 to a time.
    (define (time->seconds time) (+ (time-second time) (/ (time-nanosecond time) 1e9)))

    ;; The time that is so many seconds from 1970.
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

    (define-record-type join-timeout-exception (make-join-timeout) join-timeout-exception?)
    (define-record-type abandoned-mutex-exception (make-abandoned-mutex) abandoned-mutex-exception?)
    (define-record-type terminated-thread-exception (make-terminated-thread) terminated-thread-exception?)
    (define-record-type uncaught-exception
      (make-uncaught reason)
      uncaught-exception?
      (reason uncaught-exception-reason))

    ;; The handler that a `raise` here would call.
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

    ;; A thread that will call the thunk once it is started, with the parameters that are in force now.
    (define make-thread
      (case-lambda
        ((thunk) (make-thread thunk #f))
        ((thunk name)
         (check-procedure 'make-thread thunk)
         (new-thread name on-uncaught
                     (lambda ()
                       (call-with-values thunk
                         (lambda results (end! (running-thread) (lambda () (apply values results))))))))))

    ;; Lets a new thread run, and gives it.
    (define (thread-start! thread)
      (check-thread 'thread-start! thread)
      (unless (eq? (thread-state thread) 'new) (fail-as 'thread-start! "this thread is not new" thread))
      (start! thread)
      thread)

    ;; Lets each other thread that is ready have a turn.
    (define (thread-yield!)
      (yield!)
      (if #f #f))

    ;; Waits until a time, or for a number of seconds.
    (define (thread-sleep! timeout)
      (unless timeout (mismatch-as 'thread-sleep! "expected a time or a number of seconds" timeout))
      (wait! 'thread-sleep! #f #f (deadline-of 'thread-sleep! timeout) #f)
      (if #f #f))

    ;; Ends a thread at once; ending the first thread ends the program.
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

    ;; Waits for a thread to end, and gives its result.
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

    (define-record-type mutex
      (new-mutex name %specific %state %waiting)
      mutex?
      (name mutex-name)
      (%specific mutex-specific mutex-specific-set!)
      (%state mutex-state set-mutex-state!)
      (%waiting mutex-waiting))

    ;; A mutex that is not locked.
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

    ;; Waits to lock a mutex for a thread or for nobody, and gives #f if the timeout comes first.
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

    ;; Unlocks a mutex, and waits for any condition variable; gives #f if the timeout comes first.
    (define mutex-unlock!
      (case-lambda
        ((mutex) (release! mutex 'not-abandoned) #t)
        ((mutex variable) (mutex-unlock! mutex variable #f))
        ((mutex variable timeout)
         (let ((waiting (variable-waiting variable))
               (deadline (deadline-of 'mutex-unlock! timeout)))
           (release! mutex 'not-abandoned)
           (wait-in 'mutex-unlock! waiting #f deadline)))))

    (define-record-type condition-variable
      (new-variable name %specific %waiting)
      condition-variable?
      (name condition-variable-name)
      (%specific condition-variable-specific condition-variable-specific-set!)
      (%waiting variable-waiting))

    ;; A condition variable for which no thread waits.
    (define make-condition-variable
      (case-lambda
        (() (make-condition-variable #f))
        ((name) (new-variable name #f (make-queue)))))

    ;; Wakes the thread that has waited longest.
    (define (condition-variable-signal! variable)
      (wake-first! (variable-waiting variable))
      (if #f #f))

    ;; Wakes every thread that waits.
    (define (condition-variable-broadcast! variable) (wake-all! (variable-waiting variable)))))

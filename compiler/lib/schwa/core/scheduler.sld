;; Threads that take turns. One runs until it waits or yields, and then seals its frames.
;;
;; A *root* is a thread that the host started: the program's body, or under JavaScript a call from outside
;; while the others wait. Each root owes its caller an answer, so only its own run of the scheduler resumes
;; it. The other threads go on in whichever run finds them ready.
(define-library (schwa core scheduler)
  (export thread? new-thread thread-name thread-specific thread-specific-set! thread-state
          thread-outcome thread-joiners thread-mutexes set-thread-mutexes! running-thread root?
          start! finish! yield! leave-for-good! now make-queue wait! wake-first! wake-all! wait-thread
          wait-note note-failure! forget-failure!)
  (import (scheme base) (only (schwa keywords) define-mutable)
          (only (schwa primitives)
                %capture %resume %current-microsecond %flush-channels %poll-input %sleep-microseconds)
          (only (schwa core control) dynamic-state) (only (schwa core errors) call-with-handlers raise-error)
          (only (schwa core input) set-before-read-hook!) (schwa core prompts)
          (only (schwa core loader) await-host call-host loader-present? set-await-hook!))
  (begin
    (define-record-type queue
      (new-queue first last credit)
      queue?
      (first queue-first set-queue-first!)
      (last queue-last set-queue-last!)
      (credit queue-credit set-queue-credit!))

    ;; A wait that ends in one way stays among those that wait in another. These are swept out when
    ;; the *credit* is spent: after as many more waits as were left the last time, and at least so many.
    (define least-credit 32)

    (define (make-queue) (new-queue '() '() least-credit))

    (define (enqueue! queue item)
      (let ((pair (list item)))
        (if (null? (queue-first queue)) (set-queue-first! queue pair) (set-cdr! (queue-last queue) pair))
        (set-queue-last! queue pair)))

    (define (dequeue! queue)
      (let ((items (queue-first queue)))
        (and (pair? items)
             (begin (set-queue-first! queue (cdr items))
                    (car items)))))

    ;; The state is `new`, `live` or `ended`. `resume` is a procedure of the reason for waking.
    ;;> (thread? object)
    ;;> Tests whether `object` is a thread.
    ;;> (thread-name thread)
    ;;> Returns the name that `thread` was made with.
    ;;> (thread-specific thread)
    ;;> Returns the value that the program has attached to `thread`.
    ;;> (thread-specific-set! thread value)
    ;;> Attaches `value` to `thread`, for the program's own use.
    (define-record-type thread
      (make-thread name %specific %state %root? %joiners %mutexes %resume %reason)
      thread?
      (name thread-name)
      (%specific thread-specific thread-specific-set!)
      (%state thread-state set-thread-state!)
      (%root? root?)
      (%outcome thread-outcome set-thread-outcome!)
      (%joiners thread-joiners)
      (%mutexes thread-mutexes set-thread-mutexes!)
      (%resume thread-resume set-thread-resume!)
      (%reason thread-reason set-thread-reason!))

    ;; A wait ends once: for a queue that it is in, at its deadline, or when its test passes.
    (define-record-type wait
      (make-wait thread note deadline test over?)
      wait?
      (thread wait-thread)
      (note wait-note)
      (deadline wait-deadline)
      (test wait-test)
      (over? wait-over? set-wait-over!))

    (define ready (make-queue))
    (define-mutable running #f)
    (define-mutable root #f)
    ;; The root's present wait, and a thunk that brings back its dynamic state.
    (define-mutable root-wait #f)
    (define-mutable return-to-root #f)
    ;; How many threads are live that are not roots, and how many runs are waiting for JavaScript.
    (define-mutable workers 0)
    (define-mutable absent-runs 0)
    (define-mutable timers '())
    (define-mutable timer-credit least-credit)
    (define-mutable polled '())
    (define-mutable next-poll 0)

    (define poll-microseconds 10000)
    (define (now) (%current-microsecond))

    ;;> (running-thread)
    ;;> Returns the thread that is running this call.
    (define (running-thread)
      (unless running
        (set! root (make-thread 'primordial #f 'live #t (make-queue) '() #f #f))
        (set! running root)
        (set-await-hook! before-await)
        (set-before-read-hook! before-read))
      running)

    (define (keep-place! thread frames)
      (let ((links (present-links)) (state (dynamic-state)))
        (define (restore!) (switch-to! links state))
        (when (root? thread) (set! return-to-root restore!))
        (set-thread-resume! thread (lambda (reason) (restore!) (%resume frames reason)))))

    ;; The thread runs `body`, which must not return, in the present dynamic state but with this handler.
    (define (new-thread name handler body)
      (let ((start (make-starter (lambda () (call-with-handlers (list handler) body)))))
        (make-thread name #f 'new #f (make-queue) '() (lambda (reason) (start)) #f)))

    ;; Another run may drop a root from the queue. Its own then finds that it has a reason to wake.
    (define (make-ready! thread reason)
      (set-thread-reason! thread reason)
      (enqueue! ready thread))

    (define (start! thread)
      (running-thread)
      (set-thread-state! thread 'live)
      (set! workers (+ workers 1))
      (make-ready! thread 'woken))

    (define (finish! thread outcome)
      (when (eq? (thread-state thread) 'live) (set! workers (- workers 1)))
      (set-thread-state! thread 'ended)
      (set-thread-outcome! thread outcome)
      (set-thread-resume! thread #f)
      (wake-all! (thread-joiners thread)))

    (define (is-waiting? wait) (and (not (wait-over? wait)) (eq? (thread-state (wait-thread wait)) 'live)))

    (define (end-wait! wait reason)
      (set-wait-over! wait #t)
      (make-ready! (wait-thread wait) reason))

    ;; Gives the wait that it has ended, or #f.
    (define (wake-first! queue)
      (let ((wait (dequeue! queue)))
        (cond ((not wait) #f)
              ((is-waiting? wait) (end-wait! wait 'woken) wait)
              (else (wake-first! queue)))))

    (define (wake-all! queue) (when (wake-first! queue) (wake-all! queue)))

    (define (sweep-queue! queue)
      (let ((waits (queue-first queue)))
        (set-queue-first! queue '())
        (for-each (lambda (wait) (when (is-waiting? wait) (enqueue! queue wait))) waits)
        (set-queue-credit! queue (+ least-credit (length (queue-first queue))))))

    (define (add-wait! queue wait)
      (when (= (queue-credit queue) 0) (sweep-queue! queue))
      (set-queue-credit! queue (- (queue-credit queue) 1))
      (enqueue! queue wait))

    ;; The timers are a pairing heap: empty, or a wait and a list of heaps whose deadlines are not earlier.
    (define (meld a b)
      (cond ((null? a) b)
            ((null? b) a)
            ((<= (wait-deadline (car a)) (wait-deadline (car b))) (cons (car a) (cons b (cdr a))))
            (else (cons (car b) (cons a (cdr b))))))

    (define (meld-all heaps)
      (cond ((null? heaps) '())
            ((null? (cdr heaps)) (car heaps))
            (else (meld (meld (cadr heaps) (car heaps)) (meld-all (cddr heaps))))))

    (define (sweep-timers!)
      (let sweep ((heaps (list timers)) (kept '()) (credit least-credit))
        (cond ((null? heaps) (set! timers kept) (set! timer-credit credit))
              ((null? (car heaps)) (sweep (cdr heaps) kept credit))
              (else (let ((wait (caar heaps)) (others (append (cdar heaps) (cdr heaps))))
                      (if (is-waiting? wait)
                          (sweep others (meld kept (list wait)) (+ credit 1))
                          (sweep others kept credit)))))))

    (define (add-timer! wait)
      (when (= timer-credit 0) (sweep-timers!))
      (set! timer-credit (- timer-credit 1))
      (set! timers (meld timers (list wait))))

    (define (expire-timers!)
      (when (pair? timers)
        (let ((wait (car timers)))
          (unless (and (is-waiting? wait) (> (wait-deadline wait) (now)))
            (set! timers (meld-all (cdr timers)))
            (when (is-waiting? wait) (end-wait! wait 'timeout))
            (expire-timers!)))))

    (define (poll!)
      (let ((waits polled))
        (set! polled '())
        (for-each (lambda (wait)
                    (when (is-waiting? wait)
                      (if ((wait-test wait)) (end-wait! wait 'woken) (set! polled (cons wait polled)))))
                  waits)
        (set! next-poll (+ (now) poll-microseconds))))

    (define (suspend!)
      (%capture (lambda (frames) (keep-place! running frames) (leave-for-good!))))

    (define (yield!)
      (make-ready! (running-thread) 'woken)
      (suspend!))

    ;; Waits in a queue, until a deadline or until a test passes; each may be #f. Gives #f at the deadline.
    (define (wait! who queue note deadline test)
      (let ((wait (make-wait (running-thread) note deadline test #f)))
        (when queue (add-wait! queue wait))
        (when deadline (add-timer! wait))
        (when test (set! polled (cons wait polled)))
        (when (root? running) (set! root-wait wait))
        (case (suspend!)
          ((woken) #t)
          ((timeout) #f)
          (else (report-deadlock who)))))

    ;; A list of what the latest thread to fail has raised, until that is joined.
    (define-mutable failure '())
    (define (note-failure! condition) (set! failure (list condition)))

    (define (forget-failure! condition)
      (when (memq condition failure) (set! failure '())))

    (define (report-deadlock who)
      (let ((message "deadlock: every thread is waiting, and none can wake another"))
        (if (null? failure)
            (raise-error who message)
            (raise-error who (string-append message "; one has ended by raising") (car failure)))))

    ;; Runs the next thread, in place of one that has ended or has kept its place.
    (define (leave-for-good!)
      (when (and (pair? polled) (>= (now) next-poll))
        (when (loader-present?) (pause 0))
        (poll!))
      (expire-timers!)
      (let ((next (dequeue! ready)))
        (cond ((not next) (if (thread-reason root) (resume root) (idle)))
              ((and (thread-reason next) (if (root? next) (eq? next root) (eq? (thread-state next) 'live)))
               (resume next))
              (else (leave-for-good!)))))

    (define (resume thread)
      (let ((reason (thread-reason thread)))
        (set-thread-reason! thread #f)
        (set! running thread)
        ((thread-resume thread) reason)))

    (define (idle)
      (let ((until-timer (if (pair? timers) (max 0 (- (wait-deadline (car timers)) (now))) +inf.0)))
        (cond ((and (null? timers) (null? polled) (= absent-runs 0)) (end-wait! root-wait 'deadlock))
              ;; Under JavaScript a call from outside may wake a thread at any time.
              ((or (pair? polled) (loader-present?)) (pause (min until-timer poll-microseconds)))
              (else (pause (min until-timer 1e9)))))
      (leave-for-good!))

    (define (pause microseconds)
      (%flush-channels)
      (cond ((loader-present?)
             (return-to-root)
             (set! running #f)
             (await-host "loader-sleep" (/ microseconds 1000.0)))
            (else (%sleep-microseconds (exact (ceiling microseconds))))))

    (define (before-read descriptor)
      (define (is-readable?) (%poll-input descriptor #f))
      (when (and (> workers 0) (not (loader-present?)) (not (is-readable?)))
        (wait! 'read #f #f #f is-readable?)))

    ;; Until the promise has settled, other threads run. Then this run leaves, and calls from outside are roots.
    (define (before-await promise)
      (when (and running (> workers 0)) (wait! 'js-await #f #f #f (call-host "loader-watch" promise)))
      (let ((thread running) (own-root root) (wait root-wait) (return return-to-root))
        (set! running #f)
        (set! absent-runs (+ absent-runs 1))
        (lambda ()
          (set! absent-runs (- absent-runs 1))
          (set! running thread)
          (set! root own-root)
          (set! root-wait wait)
          (set! return-to-root return))))))

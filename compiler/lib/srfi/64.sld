;; An API for test suites: groups, test cases and specifiers.
(define-library (srfi 64)
  (export test-begin test-end test-group test-group-with-cleanup
          test-assert test-eq test-eqv test-equal test-approximate test-error test-read-eval-string
          test-match-name test-match-nth test-match-any test-match-all test-skip test-expect-fail
          test-apply test-with-runner)
  (re-export (except (schwa core srfi test-runners)
                     tally! set-test-name! runner-groups set-runner-groups! runner-skips set-runner-skips!
                     runner-expected-failures set-runner-expected-failures!
                     runner-selection set-runner-selection!
                     make-group group-name group-expected-count group-count set-group-count! group-restore))
  (import (scheme base)
          (scheme case-lambda)
          (scheme eval)
          (scheme read)
          (scheme repl)
          (schwa core srfi test-runners)
          (only (schwa core errors) raise-error raise-mismatch))
  (begin
    ;;> (test-match-name name)
    ;;> Returns a specifier that picks the tests and groups called `name`.
    (define (test-match-name name)
      (lambda (runner) (equal? (test-runner-test-name runner) name)))

    ;;> (test-match-nth n [count])
    ;;> Returns a specifier that picks the test that is number `n` from now, counting from 1, or `count` tests
    ;;> from that one on.
    (define test-match-nth
      (case-lambda
        ((n) (test-match-nth n 1))
        ((n count)
         (let ((calls 0))
           (lambda (runner)
             (set! calls (+ calls 1))
             (and (<= n calls) (< calls (+ n count))))))))

    (define (as-specifier who specifier)
      (cond ((procedure? specifier) specifier)
            ((exact-integer? specifier) (test-match-nth 1 specifier))
            ((string? specifier) (test-match-name specifier))
            (else (raise-mismatch who "expected a procedure, a count or a name" specifier))))

    ;; Specifiers may keep count, so all of them are always asked, in order.
    (define (count-matches specifiers runner)
      (do ((rest specifiers (cdr rest))
           (total 0 (if ((car rest) runner) (+ total 1) total)))
          ((null? rest) total)))

    (define (any-match? specifiers runner) (> (count-matches specifiers runner) 0))

    ;;> (test-match-any specifier ...)
    ;;> Returns a specifier that picks a test if any `specifier` does.
    (define (test-match-any . specifiers)
      (let ((specifiers (map (lambda (s) (as-specifier 'test-match-any s)) specifiers)))
        (lambda (runner) (any-match? specifiers runner))))

    ;;> (test-match-all specifier ...)
    ;;> Returns a specifier that picks a test if every `specifier` does.
    (define (test-match-all . specifiers)
      (let ((specifiers (map (lambda (s) (as-specifier 'test-match-all s)) specifiers)))
        (lambda (runner) (= (count-matches specifiers runner) (length specifiers)))))

    ;;> (test-skip specifier)
    ;;> Skips the later tests in this group that `specifier` picks: a name, a count of the next tests, or a
    ;;> procedure.
    (define (test-skip specifier)
      (let ((runner (test-runner-get)))
        (set-runner-skips! runner (cons (as-specifier 'test-skip specifier) (runner-skips runner)))))

    ;;> (test-expect-fail specifier)
    ;;> Marks the later tests in this group that `specifier` picks as known to fail: a name, a count of the
    ;;> next tests, or a procedure.
    (define (test-expect-fail specifier)
      (let ((runner (test-runner-get)))
        (set-runner-expected-failures!
         runner
         (cons (as-specifier 'test-expect-fail specifier) (runner-expected-failures runner)))))

    (define (count-in-group! runner)
      (when (pair? (runner-groups runner))
        (let ((group (car (runner-groups runner))))
          (set-group-count! group (+ (group-count group) 1)))))

    ;;> (test-begin name [count])
    ;;> Opens a group of tests called `name`, which should hold `count` of them, and makes a runner if there
    ;;> is none.
    (define test-begin
      (case-lambda
        ((name) (test-begin name #f))
        ((name count)
         (let* ((previous (test-runner-current))
                (runner (or previous (test-runner-create)))
                (skips (runner-skips runner))
                (expected-failures (runner-expected-failures runner)))
           (define (restore)
             (set-runner-skips! runner skips)
             (set-runner-expected-failures! runner expected-failures)
             (unless previous (test-runner-current #f)))
           (test-runner-current runner)
           (set-test-name! runner name)
           ((test-runner-on-group-begin runner) runner name count)
           (count-in-group! runner)
           (set-runner-groups! runner (cons (make-group name count 0 restore) (runner-groups runner)))))))

    ;;> (test-end [name])
    ;;> Closes the group that `test-begin` opened as `name`; the default runner prints its totals after the
    ;;> outermost.
    (define test-end
      (case-lambda
        (() (test-end #f))
        ((name)
         (let* ((runner (test-runner-current))
                (groups (if runner (runner-groups runner) '())))
           (when (null? groups) (raise-error 'test-end "there is no test-begin to match"))
           (let* ((group (car groups)) (expected (group-expected-count group)))
             (when (and name (not (equal? name (group-name group))))
               ((test-runner-on-bad-end-name runner) runner (group-name group) name))
             (when (and expected (not (= expected (group-count group))))
               ((test-runner-on-bad-count runner) runner (group-count group) expected))
             ((test-runner-on-group-end runner) runner)
             (set-runner-groups! runner (cdr groups))
             (when (null? (cdr groups)) ((test-runner-on-final runner) runner))
             ((group-restore group)))))))

    (define (start! runner name)
      (test-result-clear runner)
      (set-test-name! runner name))

    (define (finish! runner kind)
      (test-result-set! runner 'result-kind kind)
      (tally! runner kind)
      (count-in-group! runner))

    (define (run-group name body)
      (let ((runner (test-runner-current)))
        (when runner (start! runner name))
        (if (and runner (any-match? (runner-skips runner) runner))
            (finish! runner 'skip)
            (dynamic-wind (lambda () (test-begin name)) body (lambda () (test-end name))))))

    ;;> (test-group name form ...)
    ;;> Runs the forms as a group of tests called `name`, unless that group is to be skipped.
    (define-syntax test-group
      (syntax-rules ()
        ((_ name form ...) (run-group name (lambda () form ... (if #f #f))))))

    ;;> (test-group-with-cleanup name form ... cleanup)
    ;;> Runs the forms as a group of tests called `name`, and then `cleanup` however they are left.
    (define-syntax test-group-with-cleanup
      (syntax-rules ()
        ((_ name form ... cleanup)
         (test-group name
           (dynamic-wind (lambda () #f) (lambda () form ... (if #f #f)) (lambda () cleanup))))))

    (define (skipped? runner)
      (let ((unselected? (and (pair? (runner-selection runner))
                              (not (any-match? (runner-selection runner) runner)))))
        (or (any-match? (runner-skips runner) runner) unselected?)))

    ;; `passes?` gets a procedure that records a result property and returns its value.
    (define (run-test name form passes?)
      (let ((runner (test-runner-get)))
        (define (note property value)
          (test-result-set! runner property value)
          value)
        (start! runner name)
        (note 'source-form form)
        (let* ((skip? (skipped? runner))
               (doomed? (any-match? (runner-expected-failures runner) runner)))
          (note 'result-kind (cond (skip? 'skip) (doomed? 'xfail) (else #f)))
          ((test-runner-on-test-begin runner) runner)
          (finish! runner
                   (cond (skip? 'skip)
                         ((guard (raised (#t (note 'actual-error raised) #f)) (passes? note))
                          (if doomed? 'xpass 'pass))
                         (else (if doomed? 'xfail 'fail))))
          ((test-runner-on-test-end runner) runner))))

    ;;> (test-assert [name] expression)
    ;;> Runs a test that passes if `expression` is true.
    (define-syntax test-assert
      (syntax-rules ()
        ((_ test) (test-assert "" test))
        ((_ name test) (run-test name '(test-assert test) (lambda (note) (note 'actual-value test))))))

    (define-syntax test-compare
      (syntax-rules ()
        ((_ (keyword extra ...) same? expected test) (test-compare (keyword extra ...) same? "" expected test))
        ((_ (keyword extra ...) same? name expected test)
         (run-test name
                   '(keyword expected test extra ...)
                   (lambda (note)
                     (let ((wanted (note 'expected-value expected)))
                       (same? wanted (note 'actual-value test) extra ...)))))
        ((_ (keyword extra ...) same? . parts)
         (syntax-error "expected an optional name, an expected value and an expression" (keyword . parts)))))

    ;;> (test-eq [name] expected expression)
    ;;> Runs a test that passes if the value of `expression` is `eq?` to `expected`.
    (define-syntax test-eq (syntax-rules () ((_ part ...) (test-compare (test-eq) eq? part ...))))
    ;;> (test-eqv [name] expected expression)
    ;;> Runs a test that passes if the value of `expression` is `eqv?` to `expected`.
    (define-syntax test-eqv (syntax-rules () ((_ part ...) (test-compare (test-eqv) eqv? part ...))))
    ;;> (test-equal [name] expected expression)
    ;;> Runs a test that passes if the value of `expression` is `equal?` to `expected`.
    (define-syntax test-equal (syntax-rules () ((_ part ...) (test-compare (test-equal) equal? part ...))))

    (define (near? expected actual tolerance)
      (<= (- expected tolerance) actual (+ expected tolerance)))

    ;;> (test-approximate [name] expected expression tolerance)
    ;;> Runs a test that passes if the value of `expression` is within `tolerance` of `expected`.
    (define-syntax test-approximate
      (syntax-rules ()
        ((_ part ... tolerance) (test-compare (test-approximate tolerance) near? part ...))))

    ;; A type that is a procedure is a predicate of the condition. Any other type accepts all.
    (define (raises? note type thunk)
      (note 'expected-error type)
      (guard (raised (#t (note 'actual-error raised) (or (not (procedure? type)) (type raised))))
        (call-with-values thunk (lambda results (when (pair? results) (note 'actual-value (car results)))))
        #f))

    ;;> (test-error [[name] type] expression)
    ;;> Runs a test that passes if `expression` raises something, which must satisfy `type` if that is a
    ;;> procedure.
    (define-syntax test-error
      (syntax-rules ()
        ((_ test) (test-error "" #t test))
        ((_ type test) (test-error "" type test))
        ((_ name type test)
         (run-test name '(test-error test) (lambda (note) (raises? note type (lambda () test)))))))

    ;;> (test-read-eval-string string)
    ;;> Reads the one datum that `string` holds, evaluates it and returns the value.
    (define (test-read-eval-string text)
      (let* ((port (open-input-string text)) (form (read port)))
        (when (or (eof-object? form) (not (eof-object? (read-char port))))
          (raise-mismatch 'test-read-eval-string "expected exactly one datum and nothing after it" text))
        (eval form (interaction-environment))))

    ;;> (test-with-runner runner form ...)
    ;;> Runs the forms with `runner` as the current test runner.
    (define-syntax test-with-runner
      (syntax-rules ()
        ((_ runner form ...) (parameterize ((test-runner-current runner)) form ... (if #f #f)))))

    ;;> (test-apply [runner] specifier ... thunk)
    ;;> Calls `thunk` under `runner`, and skips the tests in it that no `specifier` picks, if any is given.
    (define (test-apply first . rest)
      (cond ((test-runner? first) (test-with-runner first (apply test-apply rest)))
            ((test-runner-current) => (lambda (runner) (run-selected runner (reverse (cons first rest)))))
            (else (let ((runner (test-runner-create)))
                    (test-with-runner runner (apply test-apply first rest))
                    ((test-runner-on-final runner) runner)))))

    (define (run-selected runner backwards)
      (let ((outer (runner-selection runner))
            (specifiers (map (lambda (s) (as-specifier 'test-apply s)) (reverse (cdr backwards)))))
        (dynamic-wind
            (lambda () (set-runner-selection! runner (append specifiers outer)))
            (car backwards)
            (lambda () (set-runner-selection! runner outer)))))))

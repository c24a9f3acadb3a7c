;; SRFI 64: test runners, their results, and the two standard kinds.
(define-library (schwa core srfi test-runners)
  (export test-runner? test-runner-null test-runner-simple test-runner-reset
          test-runner-current test-runner-get test-runner-factory test-runner-create
          test-runner-pass-count test-runner-fail-count test-runner-xpass-count
          test-runner-xfail-count test-runner-skip-count
          test-runner-test-name test-runner-group-path test-runner-group-stack
          test-runner-aux-value test-runner-aux-value!
          test-runner-on-test-begin test-runner-on-test-begin!
          test-runner-on-test-end test-runner-on-test-end!
          test-runner-on-group-begin test-runner-on-group-begin!
          test-runner-on-group-end test-runner-on-group-end!
          test-runner-on-bad-count test-runner-on-bad-count!
          test-runner-on-bad-end-name test-runner-on-bad-end-name!
          test-runner-on-final test-runner-on-final!
          test-on-test-begin-simple test-on-test-end-simple test-on-group-begin-simple
          test-on-group-end-simple test-on-bad-count-simple test-on-bad-end-name-simple
          test-on-final-simple
          test-result-kind test-passed? test-result-ref test-result-set! test-result-remove
          test-result-clear test-result-alist
          tally! set-test-name! runner-groups set-runner-groups! runner-skips set-runner-skips!
          runner-expected-failures set-runner-expected-failures! runner-selection set-runner-selection!
          make-group group-name group-expected-count group-count set-group-count! group-restore)
  (import (scheme base)
          (only (schwa keywords) case-lambda)
          (scheme write)
          (only (schwa core errors) raise-error))
  (begin
    (define-record-type test-runner
      (make-runner)
      test-runner?
      (%tallies runner-tallies set-runner-tallies!)
      (%name test-runner-test-name set-test-name!)
      (%groups runner-groups set-runner-groups!)
      (%skips runner-skips set-runner-skips!)
      (%expected-failures runner-expected-failures set-runner-expected-failures!)
      (%selection runner-selection set-runner-selection!)
      (%result test-result-alist set-result!)
      (%aux test-runner-aux-value test-runner-aux-value!)
      (%on-test-begin test-runner-on-test-begin test-runner-on-test-begin!)
      (%on-test-end test-runner-on-test-end test-runner-on-test-end!)
      (%on-group-begin test-runner-on-group-begin test-runner-on-group-begin!)
      (%on-group-end test-runner-on-group-end test-runner-on-group-end!)
      (%on-bad-count test-runner-on-bad-count test-runner-on-bad-count!)
      (%on-bad-end-name test-runner-on-bad-end-name test-runner-on-bad-end-name!)
      (%on-final test-runner-on-final test-runner-on-final!))

    ;; `restore` undoes, when the group ends, what was set up in or for it.
    (define-record-type group
      (make-group name expected-count count restore)
      group?
      (name group-name)
      (expected-count group-expected-count)
      (count group-count set-group-count!)
      (restore group-restore))

    (define (test-runner-reset runner)
      (set-runner-tallies! runner (map (lambda (kind) (cons kind 0)) '(pass fail xpass xfail skip)))
      (set-test-name! runner "")
      (set-runner-groups! runner '())
      (set-runner-skips! runner '())
      (set-runner-expected-failures! runner '())
      (set-runner-selection! runner '())
      (test-result-clear runner))

    (define (test-runner-null)
      (let ((runner (make-runner)) (ignore (lambda arguments #f)))
        (test-runner-reset runner)
        (test-runner-aux-value! runner #f)
        (for-each (lambda (set-callback!) (set-callback! runner ignore))
                  (list test-runner-on-test-begin! test-runner-on-test-end! test-runner-on-group-begin!
                        test-runner-on-group-end! test-runner-on-bad-count! test-runner-on-bad-end-name!
                        test-runner-on-final!))
        runner))

    (define (test-runner-simple)
      (let ((runner (test-runner-null)))
        (test-runner-on-test-begin! runner test-on-test-begin-simple)
        (test-runner-on-test-end! runner test-on-test-end-simple)
        (test-runner-on-group-begin! runner test-on-group-begin-simple)
        (test-runner-on-group-end! runner test-on-group-end-simple)
        (test-runner-on-bad-count! runner test-on-bad-count-simple)
        (test-runner-on-bad-end-name! runner test-on-bad-end-name-simple)
        (test-runner-on-final! runner test-on-final-simple)
        runner))

    (define test-runner-current (make-parameter #f))
    (define test-runner-factory (make-parameter test-runner-simple))
    (define (test-runner-create) ((test-runner-factory)))

    (define (test-runner-get)
      (or (test-runner-current)
          (raise-error 'test-runner-get "there is no test runner; start the tests with test-begin")))

    (define (tally runner kind) (cdr (assq kind (runner-tallies runner))))

    (define (tally! runner kind)
      (let ((entry (assq kind (runner-tallies runner))))
        (set-cdr! entry (+ (cdr entry) 1))))

    (define (test-runner-pass-count runner) (tally runner 'pass))
    (define (test-runner-fail-count runner) (tally runner 'fail))
    (define (test-runner-xpass-count runner) (tally runner 'xpass))
    (define (test-runner-xfail-count runner) (tally runner 'xfail))
    (define (test-runner-skip-count runner) (tally runner 'skip))

    (define (test-runner-group-stack runner) (map group-name (runner-groups runner)))
    (define (test-runner-group-path runner) (reverse (test-runner-group-stack runner)))

    (define test-result-ref
      (case-lambda
        ((runner property) (test-result-ref runner property #f))
        ((runner property default)
         (cond ((assq property (test-result-alist runner)) => cdr) (else default)))))

    (define (test-result-remove runner property)
      (set-result! runner
                   (let loop ((rest (test-result-alist runner)))
                     (cond ((null? rest) '())
                           ((eq? (caar rest) property) (cdr rest))
                           (else (cons (car rest) (loop (cdr rest))))))))

    (define (test-result-set! runner property value)
      (test-result-remove runner property)
      (set-result! runner (cons (cons property value) (test-result-alist runner))))

    (define (test-result-clear runner) (set-result! runner '()))

    (define test-result-kind
      (case-lambda
        (() (let ((runner (test-runner-current))) (and runner (test-result-kind runner))))
        ((runner) (test-result-ref runner 'result-kind))))

    (define test-passed?
      (case-lambda
        (() (test-passed? (test-runner-get)))
        ((runner) (and (memq (test-result-kind runner) '(pass xpass)) #t))))

    (define (say . parts)
      (for-each display parts)
      (newline))

    (define (test-on-test-begin-simple runner) #f)
    (define (test-on-group-end-simple runner) #f)

    (define (test-on-group-begin-simple runner name count)
      (when (null? (runner-groups runner)) (say "%%%% Starting test " name)))

    (define (test-on-test-end-simple runner)
      (define (show label property)
        (let ((entry (assq property (test-result-alist runner))))
          (when entry
            (display label)
            (write (cdr entry))
            (newline))))
      (when (memq (test-result-kind runner) '(fail xpass))
        (say (if (test-passed? runner) "XPASS" "FAIL")
             (if (equal? (test-runner-test-name runner) "") "" " ")
             (test-runner-test-name runner))
        (show "  test:     " 'source-form)
        (show "  expected: " 'expected-value)
        (show "  actual:   " 'actual-value)
        (show "  raised:   " 'actual-error)))

    (define (test-on-bad-count-simple runner count expected-count)
      (say "The group " (car (test-runner-group-stack runner)) " ran " count " tests, not " expected-count))

    (define (test-on-bad-end-name-simple runner begin-name end-name)
      (raise-error 'test-end "the name differs from the one given to test-begin" end-name begin-name))

    (define (test-on-final-simple runner)
      (for-each (lambda (kind label)
                  (when (> (tally runner kind) 0) (say label (tally runner kind))))
                '(pass xfail xpass fail skip)
                '("# of expected passes      "
                  "# of expected failures    "
                  "# of unexpected successes "
                  "# of unexpected failures  "
                  "# of skipped tests        ")))))

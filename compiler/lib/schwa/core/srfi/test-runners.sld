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
    ;;> (test-runner? object)
    ;;> Tests whether `object` is a test runner, which counts results and calls its callbacks.
    ;;> (test-runner-test-name runner)
    ;;> Returns the name of the test or group that `runner` is at, or an empty string.
    ;;> (test-result-alist runner)
    ;;> Returns all that `runner` has noted about the latest test, as an association list.
    ;;> (test-runner-aux-value runner)
    ;;> Returns the value that `test-runner-aux-value!` left in `runner`, at first `#f`.
    ;;> (test-runner-aux-value! runner value)
    ;;> Keeps `value` in `runner`, for the use of its callbacks.
    ;;> (test-runner-on-test-begin runner)
    ;;> Returns the callback that `runner` calls before each test.
    ;;> (test-runner-on-test-begin! runner callback)
    ;;> Has `runner` call `(callback runner)` before each test.
    ;;> (test-runner-on-test-end runner)
    ;;> Returns the callback that `runner` calls once a test has its result.
    ;;> (test-runner-on-test-end! runner callback)
    ;;> Has `runner` call `(callback runner)` once each test has its result.
    ;;> (test-runner-on-group-begin runner)
    ;;> Returns the callback that `runner` calls as a group opens.
    ;;> (test-runner-on-group-begin! runner callback)
    ;;> Has `runner` call `(callback runner name count)` as each group opens.
    ;;> (test-runner-on-group-end runner)
    ;;> Returns the callback that `runner` calls as a group closes.
    ;;> (test-runner-on-group-end! runner callback)
    ;;> Has `runner` call `(callback runner)` as each group closes.
    ;;> (test-runner-on-bad-count runner)
    ;;> Returns the callback that `runner` calls when a group has the wrong number of tests.
    ;;> (test-runner-on-bad-count! runner callback)
    ;;> Has `runner` call `(callback runner actual expected)` when a group has the wrong number of tests.
    ;;> (test-runner-on-bad-end-name runner)
    ;;> Returns the callback that `runner` calls when `test-end` names the wrong group.
    ;;> (test-runner-on-bad-end-name! runner callback)
    ;;> Has `runner` call `(callback runner begin-name end-name)` when `test-end` names the wrong group.
    ;;> (test-runner-on-final runner)
    ;;> Returns the callback that `runner` calls when its outermost group has closed.
    ;;> (test-runner-on-final! runner callback)
    ;;> Has `runner` call `(callback runner)` when its outermost group has closed.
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

    ;;> (test-runner-reset runner)
    ;;> Makes `runner` forget its counts, groups and skips, and keep its callbacks.
    (define (test-runner-reset runner)
      (set-runner-tallies! runner (map (lambda (kind) (cons kind 0)) '(pass fail xpass xfail skip)))
      (set-test-name! runner "")
      (set-runner-groups! runner '())
      (set-runner-skips! runner '())
      (set-runner-expected-failures! runner '())
      (set-runner-selection! runner '())
      (test-result-clear runner))

    ;;> (test-runner-null)
    ;;> Returns a new runner that counts results and prints nothing.
    (define (test-runner-null)
      (let ((runner (make-runner)) (ignore (lambda arguments #f)))
        (test-runner-reset runner)
        (test-runner-aux-value! runner #f)
        (for-each (lambda (set-callback!) (set-callback! runner ignore))
                  (list test-runner-on-test-begin! test-runner-on-test-end! test-runner-on-group-begin!
                        test-runner-on-group-end! test-runner-on-bad-count! test-runner-on-bad-end-name!
                        test-runner-on-final!))
        runner))

    ;;> (test-runner-simple)
    ;;> Returns a new runner that prints each failure, and the totals at the end.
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

    ;;> (test-runner-current [runner])
    ;;> Returns the runner that tests report to, or `#f`; given a `runner`, makes it that one.
    (define test-runner-current (make-parameter #f))
    ;;> (test-runner-factory [factory])
    ;;> Returns the procedure that makes new runners, at first `test-runner-simple`; given a `factory`, makes
    ;;> it that one.
    (define test-runner-factory (make-parameter test-runner-simple))
    ;;> (test-runner-create)
    ;;> Returns a new runner from the procedure in `test-runner-factory`.
    (define (test-runner-create) ((test-runner-factory)))

    ;;> (test-runner-get)
    ;;> Returns the current runner, and raises an error if there is none.
    (define (test-runner-get)
      (or (test-runner-current)
          (raise-error 'test-runner-get "there is no test runner; start the tests with test-begin")))

    (define (tally runner kind) (cdr (assq kind (runner-tallies runner))))

    (define (tally! runner kind)
      (let ((entry (assq kind (runner-tallies runner))))
        (set-cdr! entry (+ (cdr entry) 1))))

    ;;> (test-runner-pass-count runner)
    ;;> Returns how many tests under `runner` have passed as they should.
    (define (test-runner-pass-count runner) (tally runner 'pass))
    ;;> (test-runner-fail-count runner)
    ;;> Returns how many tests under `runner` have failed when they should have passed.
    (define (test-runner-fail-count runner) (tally runner 'fail))
    ;;> (test-runner-xpass-count runner)
    ;;> Returns how many tests under `runner` have passed although they were marked as failing.
    (define (test-runner-xpass-count runner) (tally runner 'xpass))
    ;;> (test-runner-xfail-count runner)
    ;;> Returns how many tests under `runner` have failed as they were marked to.
    (define (test-runner-xfail-count runner) (tally runner 'xfail))
    ;;> (test-runner-skip-count runner)
    ;;> Returns how many tests and groups `runner` has skipped.
    (define (test-runner-skip-count runner) (tally runner 'skip))

    ;;> (test-runner-group-stack runner)
    ;;> Returns the names of the groups that `runner` is in, innermost first.
    (define (test-runner-group-stack runner) (map group-name (runner-groups runner)))
    ;;> (test-runner-group-path runner)
    ;;> Returns the names of the groups that `runner` is in, outermost first.
    (define (test-runner-group-path runner) (reverse (test-runner-group-stack runner)))

    ;;> (test-result-ref runner property [default])
    ;;> Returns what `runner` noted as `property` of the latest test, such as `'actual-value`, or else
    ;;> `default` or `#f`.
    (define test-result-ref
      (case-lambda
        ((runner property) (test-result-ref runner property #f))
        ((runner property default)
         (cond ((assq property (test-result-alist runner)) => cdr) (else default)))))

    ;;> (test-result-remove runner property)
    ;;> Makes `runner` forget `property` of the latest test.
    (define (test-result-remove runner property)
      (set-result! runner
                   (let loop ((rest (test-result-alist runner)))
                     (cond ((null? rest) '())
                           ((eq? (caar rest) property) (cdr rest))
                           (else (cons (car rest) (loop (cdr rest))))))))

    ;;> (test-result-set! runner property value)
    ;;> Notes `value` as `property` of the latest test under `runner`.
    (define (test-result-set! runner property value)
      (test-result-remove runner property)
      (set-result! runner (cons (cons property value) (test-result-alist runner))))

    ;;> (test-result-clear runner)
    ;;> Makes `runner` forget all that it noted about the latest test.
    (define (test-result-clear runner) (set-result! runner '()))

    ;;> (test-result-kind [runner])
    ;;> Returns how the latest test went: `'pass`, `'fail`, `'xpass`, `'xfail` or `'skip`, or `#f` if that is
    ;;> not known yet.
    (define test-result-kind
      (case-lambda
        (() (let ((runner (test-runner-current))) (and runner (test-result-kind runner))))
        ((runner) (test-result-ref runner 'result-kind))))

    ;;> (test-passed? [runner])
    ;;> Tests whether the latest test passed, whether or not it was expected to.
    (define test-passed?
      (case-lambda
        (() (test-passed? (test-runner-get)))
        ((runner) (and (memq (test-result-kind runner) '(pass xpass)) #t))))

    (define (say . parts)
      (for-each display parts)
      (newline))

    ;;> (test-on-test-begin-simple runner)
    ;;> Does nothing, which is what the simple runner does before a test.
    (define (test-on-test-begin-simple runner) #f)
    ;;> (test-on-group-end-simple runner)
    ;;> Does nothing, which is what the simple runner does after a group.
    (define (test-on-group-end-simple runner) #f)

    ;;> (test-on-group-begin-simple runner name count)
    ;;> Announces the group `name` if it is the outermost, as the simple runner does.
    (define (test-on-group-begin-simple runner name count)
      (when (null? (runner-groups runner)) (say "%%%% Starting test " name)))

    ;;> (test-on-test-end-simple runner)
    ;;> Prints the latest test with its values if it failed or passed unexpectedly, as the simple runner does.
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

    ;;> (test-on-bad-count-simple runner count expected)
    ;;> Prints that the group ran `count` tests rather than `expected`, as the simple runner does.
    (define (test-on-bad-count-simple runner count expected-count)
      (say "The group " (car (test-runner-group-stack runner)) " ran " count " tests, not " expected-count))

    ;;> (test-on-bad-end-name-simple runner begin-name end-name)
    ;;> Raises the error that `end-name` is not `begin-name`, as the simple runner does.
    (define (test-on-bad-end-name-simple runner begin-name end-name)
      (raise-error 'test-end "the name differs from the one given to test-begin" end-name begin-name))

    ;;> (test-on-final-simple runner)
    ;;> Prints how many tests under `runner` had each kind of result, as the simple runner does.
    (define (test-on-final-simple runner)
      (for-each (lambda (kind label)
                  (when (> (tally runner kind) 0) (say label (tally runner kind))))
                '(pass xfail xpass fail skip)
                '("# of expected passes      "
                  "# of expected failures    "
                  "# of unexpected successes "
                  "# of unexpected failures  "
                  "# of skipped tests        ")))))

;; Compiled regular expressions, and the choice of how to run one.
;;
;; One automaton finds where the leftmost match ends, and a second reads back to its start. Only then,
;; and only if there are submatches, does the backtracker go over it.
(define-library (schwa core regex matcher)
  (export regexp? compile-sre as-regexp regexp-source regexp-pattern search-slots whole-slots matches-whole?
          copy-sre)
  (import (scheme base) (scheme lazy) (only (schwa keywords) define-mutable) (only (srfi 1) find take)
          (schwa core regex parser) (schwa core regex graph) (schwa core regex alphabet)
          (schwa core regex automaton) (schwa core regex backtracker)
          (only (schwa core regex boundaries) kind-sets))
  (begin
    ;; The three automata are promises.
    ;;> (regexp? object)
    ;;> Tells whether `object` is a compiled regular expression, as `regexp` and `rx` make.
    (define-record-type regexp
      (make-regexp source %pattern %graph %searcher %reverser %recognizer)
      regexp?
      (source regexp-source)
      (%pattern regexp-pattern)
      (%graph regexp-graph)
      (%searcher regexp-searcher)
      (%reverser regexp-reverser)
      (%recognizer regexp-recognizer))

    (define (copy-sre sre)
      (cond ((pair? sre) (map copy-sre sre))
            ((string? sre) (string-copy sre))
            (else sre)))

    (define (starts-at-bos? node)
      (case (node-operation node)
        ((save) (starts-at-bos? (node-next node)))
        ((test) (eq? (node-argument node) 'bos))
        (else #f)))

    (define (compile-sre who sre)
      (let* ((pattern (parse-sre who sre))
             (graph (pattern->graph pattern 1))
             (tests? (pattern-uses? pattern 'test))
             (alphabet (delay (sets->alphabet (append (if tests? (kind-sets) '()) (pattern-sets pattern))))))
        (define (automaton graph step searches? longest?)
          (new-automaton graph (force alphabet) step searches? longest? tests?))
        (make-regexp (copy-sre sre) pattern graph
                     (delay (automaton graph 1 (not (starts-at-bos? (graph-start graph)))
                                       (wants-longest? pattern)))
                     (delay (automaton (pattern->graph pattern -1) -1 #f #t))
                     (delay (automaton graph 1 #f #t)))))

    (define (wants-longest? pattern)
      (not (or (pattern-uses? pattern 'non-greedy) (pattern-uses? pattern 'backref))))

    ;; The latest SREs that were given in place of a regexp, so that a loop compiles its own only once.
    (define-mutable recent '())
    (define recent-limit 16)

    (define (as-regexp who re)
      (cond ((regexp? re) re)
            ((find (lambda (known) (equal? (regexp-source known) re)) recent))
            (else (let ((compiled (compile-sre who re)))
                    (set! recent (cons compiled (take recent (min (length recent) (- recent-limit 1)))))
                    compiled))))

    (define (backtracks? regexp) (pattern-uses? (regexp-pattern regexp) 'backtracking))

    (define (run-backtracker regexp text first last goal start end)
      (backtrack (regexp-graph regexp) (not (pattern-uses? (regexp-pattern regexp) 'backref))
                 text first last goal start end))

    (define (slots-between regexp text from to start end)
      (if (= (pattern-groups (regexp-pattern regexp)) 0)
          (vector from to)
          (run-backtracker regexp text from from to start end)))

    ;; The start and end of each submatch of the first match from `from` on, as a vector, or #f.
    (define (search-slots regexp text from start end)
      (if (backtracks? regexp)
          (let ((goal (if (wants-longest? (regexp-pattern regexp)) 'longest 'preferred)))
            (run-backtracker regexp text from end goal start end))
          (let ((to (last-match (force (regexp-searcher regexp)) text from end start end)))
            (and to
                 (let ((from (last-match (force (regexp-reverser regexp)) text to from start end)))
                   (slots-between regexp text from to start end))))))

    (define (whole-slots regexp text start end)
      (if (backtracks? regexp)
          (run-backtracker regexp text start start end start end)
          (and (matches-whole? regexp text start end) (slots-between regexp text start end start end))))

    (define (matches-whole? regexp text start end)
      (if (backtracks? regexp)
          (vector? (whole-slots regexp text start end))
          (eqv? (last-match (force (regexp-recognizer regexp)) text start end start end) end)))))

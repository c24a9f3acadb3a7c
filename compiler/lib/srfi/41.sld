;; Streams: lazy lists whose elements are lazy too.
(define-library (srfi 41)
  (export stream-null stream-cons stream? stream-null? stream-pair? stream-car stream-cdr stream-lambda
          define-stream list->stream port->stream stream stream->list stream-append stream-concat
          stream-constant stream-drop stream-drop-while stream-filter stream-fold stream-for-each
          stream-from stream-iterate stream-length stream-let stream-map stream-match stream-of
          stream-range stream-ref stream-reverse stream-scan stream-take stream-take-while
          stream-unfold stream-unfolds stream-zip)
  (import (scheme base) (scheme case-lambda)
          (only (schwa primitives) %fail)
          (schwa core containers checks)
          (schwa core containers streams))
  (begin
    ;; Defines a procedure as `stream-lambda` makes it.
    (define-syntax define-stream
      (syntax-rules ()
        ((_ (name . formals) body1 body2 ...) (define name (stream-lambda formals body1 body2 ...)))))

    ;; A named `let` whose procedure is a `stream-lambda`.
    (define-syntax stream-let
      (syntax-rules ()
        ((_ name ((variable value) ...) body1 body2 ...)
         ((letrec ((name (stream-lambda (variable ...) body1 body2 ...))) name) value ...))))

    ;; A stream of the expressions, each evaluated when it is first needed.
    (define-syntax stream
      (syntax-rules ()
        ((_) stream-null)
        ((_ first more ...) (stream-cons first (stream more ...)))))

    ;; Evaluates `found` with the stream's first pair, or else `ended`.
    (define-syntax if-pair
      (syntax-rules ()
        ((_ (pair stream) found ended) (let ((pair (forced-pair stream))) (if pair found ended)))))

    ;; A stream of the list's elements.
    (define (list->stream items)
      (expect-list items)
      (stream-let loop ((rest items))
        (if (pair? rest) (ready-pair (car rest) (loop (cdr rest))) stream-null)))

    ;; A stream of the characters of a port, by default the current input port.
    (define port->stream
      (case-lambda
        (() (port->stream (current-input-port)))
        ((port)
         (expect (and (input-port? port) (textual-port? port)) "expected a textual input port" port)
         (stream-let loop ()
           (let ((char (read-char port)))
             (if (eof-object? char) stream-null (ready-pair char (loop))))))))

    ;; A list of the stream's elements, or of at most `count` of them.
    (define stream->list
      (case-lambda
        ((stream) (reverse (stream-fold (lambda (items item) (cons item items)) '() stream)))
        ((count stream) (stream->list (stream-take count stream)))))

    ;; A stream of the elements of each stream in turn.
    (define (stream-append . streams)
      (for-each expect-stream streams)
      (stream-let loop ((first stream-null) (others streams))
        (if (null? others)
            first
            (if-pair (pair first)
                     (with-tail pair (loop (pair-tail pair) others))
                     (loop (car others) (cdr others))))))

    ;; A stream of the elements of each stream in a stream.
    (define (stream-concat streams)
      (expect-stream streams)
      (stream-let loop ((first stream-null) (others streams))
        (if-pair (pair first)
                 (with-tail pair (loop (pair-tail pair) others))
                 (if-pair (next others) (loop (pair-head next) (pair-tail next)) stream-null))))

    ;; A stream of the arguments, over and over.
    (define (stream-constant . items)
      (stream-let loop ((rest items))
        (cond ((pair? rest) (ready-pair (car rest) (loop (cdr rest))))
              ((pair? items) (loop items))
              (else stream-null))))

    ;; The stream after its first `count` elements.
    (define (stream-drop count stream)
      (expect-count count)
      (expect-stream stream)
      (stream-let loop ((count count) (rest stream))
        (if (= count 0) rest (if-pair (pair rest) (loop (- count 1) (pair-tail pair)) stream-null))))

    ;; The stream from its first element that fails the predicate.
    (define (stream-drop-while drop? stream)
      (expect-procedure drop?)
      (expect-stream stream)
      (stream-let loop ((rest stream))
        (if-pair (pair rest) (if (drop? (pair-head pair)) (loop (pair-tail pair)) pair) stream-null)))

    ;; A stream of the elements that satisfy the predicate.
    (define (stream-filter keep? stream)
      (expect-procedure keep?)
      (expect-stream stream)
      (stream-let loop ((rest stream))
        (if-pair (pair rest)
                 (let ((item (pair-head pair)) (others (loop (pair-tail pair))))
                   (if (keep? item) (ready-pair item others) others))
                 stream-null)))

    ;; Folds (combine result element) over the stream.
    (define (stream-fold combine seed stream)
      (expect-procedure combine)
      (let loop ((result seed) (rest stream))
        (if-pair (pair rest) (loop (combine result (pair-head pair)) (pair-tail pair)) result)))

    ;; Calls the procedure on the elements of the streams.
    (define stream-for-each
      (case-lambda
        ((procedure stream)
         (expect-procedure procedure)
         (stream-fold (lambda (nothing item) (procedure item) nothing) (if #f #f) stream))
        ((procedure first . others)
         (expect-procedure procedure)
         (stream-for-each (lambda (row) (apply procedure row)) (map-rows list (cons first others))))))

    ;; The endless stream of numbers from `first` by `step`.
    (define stream-from
      (case-lambda
        ((first) (stream-from first 1))
        ((first step)
         (expect-number first)
         (expect-number step)
         (stream-let loop ((number first)) (ready-pair number (loop (+ number step)))))))

    ;; The endless stream of the seed, the procedure's result on that, and so on.
    (define (stream-iterate successor seed)
      (expect-procedure successor)
      (let loop ((item seed)) (ready-pair item (lazily (loop (successor item))))))

    ;; The number of elements in the stream.
    (define (stream-length stream)
      (let loop ((count 0) (rest stream))
        (if-pair (pair rest) (loop (+ count 1) (pair-tail pair)) count)))

    ;; A stream of the procedure's results on the elements of the streams.
    (define stream-map
      (case-lambda
        ((procedure stream)
         (expect-procedure procedure)
         (expect-stream stream)
         (stream-let loop ((rest stream))
           (if-pair (pair rest)
                    (delayed-pair (procedure (pair-head pair)) (loop (pair-tail pair)))
                    stream-null)))
        ((procedure first . others)
         (expect-procedure procedure)
         (map-rows procedure (cons first others)))))

    (define (map-rows procedure streams)
      (for-each expect-stream streams)
      (stream-let loop ((streams streams))
        (let gather ((rest streams) (pairs '()))
          (if (pair? rest)
              (if-pair (pair (car rest)) (gather (cdr rest) (cons pair pairs)) stream-null)
              (let ((row (reverse pairs)))
                (delayed-pair (apply procedure (map pair-head row)) (loop (map pair-tail row))))))))

    ;; A stream of lists, each with an element from every stream.
    (define (stream-zip first . others) (map-rows list (cons first others)))

    ;; Evaluates the first clause, (pattern [fender] expression), that matches the stream.
    (define-syntax stream-match
      (syntax-rules ()
        ((_ expression clause ...)
         (let ((subject expression))
           (unless (stream? subject) (%fail 'stream-match "this is not a stream" subject))
           (match-clauses subject clause ...)))))

    (define-syntax match-clauses
      (syntax-rules ()
        ((_ subject) (%fail 'stream-match "no pattern matches"))
        ((_ subject (pattern result) clause ...) (match-clauses subject (pattern #t result) clause ...))
        ((_ subject (pattern fender result) clause ...)
         (let ((next (lambda () (match-clauses subject clause ...))))
           (match-shape subject pattern () (if fender result (next)) (next))))))

    ;; No element is evaluated until the whole shape has matched.
    (define-syntax match-shape
      (syntax-rules (_)
        ((match-shape rest () bindings matched failed) (if (forced-pair rest) failed (let bindings matched)))
        ((match-shape rest (_ . more) bindings matched failed)
         (if-pair (pair rest) (match-shape (pair-tail pair) more bindings matched failed) failed))
        ((match-shape rest (name . more) (binding ...) matched failed)
         (if-pair (pair rest)
                  (match-shape (pair-tail pair) more (binding ... (name (pair-head pair))) matched failed)
                  failed))
        ((match-shape rest _ bindings matched failed) (let bindings matched))
        ((match-shape rest name (binding ...) matched failed) (let (binding ... (name rest)) matched))))

    ;; A stream comprehension, with clauses (name in stream), (name is expression) and tests.
    (define-syntax stream-of
      (syntax-rules ()
        ((_ element clause ...) (lazily (comprehend element stream-null clause ...)))))

    (define-syntax comprehend
      (syntax-rules (in is)
        ((_ element after) (delayed-pair element after))
        ((_ element after (name in source) clause ...)
         (stream-let loop ((rest source))
           (if-pair (pair rest)
                    (let ((name (pair-head pair)) (others (loop (pair-tail pair))))
                      (comprehend element others clause ...))
                    after)))
        ((_ element after (name is value) clause ...)
         (let ((name value)) (comprehend element after clause ...)))
        ((_ element after test clause ...) (if test (comprehend element after clause ...) after))))

    ;; A stream of the numbers from `first` by `step` that come before `past`.
    (define stream-range
      (case-lambda
        ((first past) (stream-range first past (if (< first past) 1 -1)))
        ((first past step)
         (expect-number first)
         (expect-number past)
         (let ((rising? (positive? step)))
           (stream-let loop ((number first))
             (if (if rising? (< number past) (> number past))
                 (ready-pair number (loop (+ number step)))
                 stream-null))))))

    ;; The stream's element at the index.
    (define (stream-ref stream index)
      (expect-count index)
      (let loop ((rest stream) (count index))
        (if-pair (pair rest)
                 (if (= count 0) (pair-head pair) (loop (pair-tail pair) (- count 1)))
                 (refuse "the stream ends before this index" index))))

    ;; A stream of the elements in reverse order.
    (define (stream-reverse stream)
      (expect-stream stream)
      (stream-let loop ((rest stream) (reversed stream-null))
        (if-pair (pair rest) (loop (pair-tail pair) (with-tail pair reversed)) reversed)))

    ;; A stream of the seed and each partial result of `stream-fold`.
    (define (stream-scan combine seed stream)
      (expect-procedure combine)
      (expect-stream stream)
      (let loop ((result seed) (rest stream))
        (ready-pair result
                    (lazily (if-pair (pair rest)
                                     (loop (combine result (pair-head pair)) (pair-tail pair))
                                     stream-null)))))

    ;; A stream of at most the first `count` elements.
    (define (stream-take count stream)
      (expect-count count)
      (expect-stream stream)
      (stream-let loop ((count count) (rest stream))
        (let ((pair (and (> count 0) (forced-pair rest))))
          (if pair (with-tail pair (loop (- count 1) (pair-tail pair))) stream-null))))

    ;; A stream of the elements before the first that fails the predicate.
    (define (stream-take-while keep? stream)
      (expect-procedure keep?)
      (expect-stream stream)
      (stream-let loop ((rest stream))
        (let ((pair (forced-pair rest)))
          (if (and pair (keep? (pair-head pair)))
              (ready-pair (pair-head pair) (loop (pair-tail pair)))
              stream-null))))

    ;; A stream of `mapper` of each seed, while they satisfy `continue?`.
    (define (stream-unfold mapper continue? successor seed)
      (expect-procedures mapper continue? successor)
      (stream-let loop ((seed seed))
        (if (continue? seed) (stream-cons (mapper seed) (loop (successor seed))) stream-null)))

    ;; Several streams at once, where (step seed) gives the next seed and for each stream (item), #f or ().
    (define (stream-unfolds step seed)
      (define-stream (results-from seed)
        (let-values (((next . results) (step seed)))
          (ready-pair results (results-from next))))
      (define-stream (column rows index)
        (let ((result (list-ref (stream-car rows) index)) (others (column (stream-cdr rows) index)))
          (cond ((not result) others)
                ((null? result) stream-null)
                (else (stream-append (list->stream result) others)))))
      (expect-procedure step)
      (let ((rows (results-from seed)))
        (do ((index (length (stream-car rows)) (- index 1))
             (columns '() (cons (column rows (- index 1)) columns)))
            ((= index 0) (apply values columns)))))))

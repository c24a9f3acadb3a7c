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
    ;;> (define-stream (name parameter ...) body ...)
    ;;> Defines a procedure that returns a stream at once, and runs `body` for its contents when they are
    ;;> needed.
    (define-syntax define-stream
      (syntax-rules ()
        ((_ (name . formals) body1 body2 ...) (define name (stream-lambda formals body1 body2 ...)))))

    ;;> (stream-let name ((variable value) ...) body ...)
    ;;> Loops as a named `let` does to build a stream, and runs each turn only when its part is needed.
    (define-syntax stream-let
      (syntax-rules ()
        ((_ name ((variable value) ...) body1 body2 ...)
         ((letrec ((name (stream-lambda (variable ...) body1 body2 ...))) name) value ...))))

    ;;> (stream expression ...)
    ;;> Makes a stream of the expressions, each evaluated when it is first needed.
    (define-syntax stream
      (syntax-rules ()
        ((_) stream-null)
        ((_ first more ...) (stream-cons first (stream more ...)))))

    ;; Evaluates `found` with the stream's first pair, or else `ended`.
    (define-syntax if-pair
      (syntax-rules ()
        ((_ (pair stream) found ended) (let ((pair (forced-pair stream))) (if pair found ended)))))

    ;;> (list->stream list)
    ;;> Returns a stream of the elements of `list`.
    (define (list->stream items)
      (expect-list items)
      (stream-let loop ((rest items))
        (if (pair? rest) (ready-pair (car rest) (loop (cdr rest))) stream-null)))

    ;;> (port->stream [port])
    ;;> Returns a stream of the characters of `port`, which are read as they are needed.
    (define port->stream
      (case-lambda
        (() (port->stream (current-input-port)))
        ((port)
         (expect (and (input-port? port) (textual-port? port)) "expected a textual input port" port)
         (stream-let loop ()
           (let ((char (read-char port)))
             (if (eof-object? char) stream-null (ready-pair char (loop))))))))

    ;;> (stream->list [count] stream)
    ;;> Returns a list of the elements of `stream`, or of at most `count` of them.
    (define stream->list
      (case-lambda
        ((stream) (reverse (stream-fold (lambda (items item) (cons item items)) '() stream)))
        ((count stream) (stream->list (stream-take count stream)))))

    ;;> (stream-append stream ...)
    ;;> Returns a stream of the elements of each `stream` in turn.
    (define (stream-append . streams)
      (for-each expect-stream streams)
      (stream-let loop ((first stream-null) (others streams))
        (if (null? others)
            first
            (if-pair (pair first)
                     (with-tail pair (loop (pair-tail pair) others))
                     (loop (car others) (cdr others))))))

    ;;> (stream-concat streams)
    ;;> Returns a stream of the elements of each stream in the stream `streams` in turn.
    (define (stream-concat streams)
      (expect-stream streams)
      (stream-let loop ((first stream-null) (others streams))
        (if-pair (pair first)
                 (with-tail pair (loop (pair-tail pair) others))
                 (if-pair (next others) (loop (pair-head next) (pair-tail next)) stream-null))))

    ;;> (stream-constant object ...)
    ;;> Returns a stream that repeats the arguments for ever.
    (define (stream-constant . items)
      (stream-let loop ((rest items))
        (cond ((pair? rest) (ready-pair (car rest) (loop (cdr rest))))
              ((pair? items) (loop items))
              (else stream-null))))

    ;;> (stream-drop count stream)
    ;;> Returns `stream` without its first `count` elements, or an empty stream if it is shorter.
    (define (stream-drop count stream)
      (expect-count count)
      (expect-stream stream)
      (stream-let loop ((count count) (rest stream))
        (if (= count 0) rest (if-pair (pair rest) (loop (- count 1) (pair-tail pair)) stream-null))))

    ;;> (stream-drop-while test stream)
    ;;> Returns the rest of `stream` from the first element that fails `test`.
    (define (stream-drop-while drop? stream)
      (expect-procedure drop?)
      (expect-stream stream)
      (stream-let loop ((rest stream))
        (if-pair (pair rest) (if (drop? (pair-head pair)) (loop (pair-tail pair)) pair) stream-null)))

    ;;> (stream-filter test stream)
    ;;> Returns a stream of the elements of `stream` that pass `test`.
    (define (stream-filter keep? stream)
      (expect-procedure keep?)
      (expect-stream stream)
      (stream-let loop ((rest stream))
        (if-pair (pair rest)
                 (let ((item (pair-head pair)) (others (loop (pair-tail pair))))
                   (if (keep? item) (ready-pair item others) others))
                 stream-null)))

    ;;> (stream-fold combine initial stream)
    ;;> Calls `(combine result element)` on each element of the finite `stream`, starting from `initial`, and
    ;;> returns the last result.
    (define (stream-fold combine seed stream)
      (expect-procedure combine)
      (let loop ((result seed) (rest stream))
        (if-pair (pair rest) (loop (combine result (pair-head pair)) (pair-tail pair)) result)))

    ;;> (stream-for-each procedure stream1 stream2 ...)
    ;;> Calls `procedure` on one element of each stream, in order, until a stream ends.
    (define stream-for-each
      (case-lambda
        ((procedure stream)
         (expect-procedure procedure)
         (stream-fold (lambda (nothing item) (procedure item) nothing) (if #f #f) stream))
        ((procedure first . others)
         (expect-procedure procedure)
         (stream-for-each (lambda (row) (apply procedure row)) (map-rows list (cons first others))))))

    ;;> (stream-from first [step])
    ;;> Returns the endless stream of numbers that starts at `first` and goes up by `step`, by default 1.
    (define stream-from
      (case-lambda
        ((first) (stream-from first 1))
        ((first step)
         (expect-number first)
         (expect-number step)
         (stream-let loop ((number first)) (ready-pair number (loop (+ number step)))))))

    ;;> (stream-iterate next seed)
    ;;> Returns the endless stream of `seed`, `(next seed)`, `next` of that, and so on.
    (define (stream-iterate successor seed)
      (expect-procedure successor)
      (let loop ((item seed)) (ready-pair item (lazily (loop (successor item))))))

    ;;> (stream-length stream)
    ;;> Returns how many elements the finite `stream` has, without computing their values.
    (define (stream-length stream)
      (let loop ((count 0) (rest stream))
        (if-pair (pair rest) (loop (+ count 1) (pair-tail pair)) count)))

    ;;> (stream-map procedure stream1 stream2 ...)
    ;;> Returns a stream of the results of `procedure` on one element of each stream, each computed when it is
    ;;> needed.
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

    ;;> (stream-zip stream1 stream2 ...)
    ;;> Returns a stream of lists that each hold one element of every stream.
    (define (stream-zip first . others) (map-rows list (cons first others)))

    ;;> (stream-match stream (pattern [test] result) ...)
    ;;> Evaluates the `result` of the first `pattern`, such as `()` or `(x . rest)`, that fits `stream` and
    ;;> whose `test` is true.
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

    ;;> (stream-of expression clause ...)
    ;;> Makes a stream of the values of `expression`, where each `clause` is a loop `(name in stream)`, a
    ;;> binding `(name is value)` or a test.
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

    ;;> (stream-range first past [step])
    ;;> Returns a stream of the numbers from `first` toward `past`, which it leaves out, by `step`, by default
    ;;> 1 or -1.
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

    ;;> (stream-ref stream index)
    ;;> Returns the element of `stream` at `index`, counting from 0.
    (define (stream-ref stream index)
      (expect-count index)
      (let loop ((rest stream) (count index))
        (if-pair (pair rest)
                 (if (= count 0) (pair-head pair) (loop (pair-tail pair) (- count 1)))
                 (refuse "the stream ends before this index" index))))

    ;;> (stream-reverse stream)
    ;;> Returns a stream of the elements of the finite `stream`, last first.
    (define (stream-reverse stream)
      (expect-stream stream)
      (stream-let loop ((rest stream) (reversed stream-null))
        (if-pair (pair rest) (loop (pair-tail pair) (with-tail pair reversed)) reversed)))

    ;;> (stream-scan combine initial stream)
    ;;> Returns a stream of `initial` and then each running result of `(combine result element)` over
    ;;> `stream`.
    (define (stream-scan combine seed stream)
      (expect-procedure combine)
      (expect-stream stream)
      (let loop ((result seed) (rest stream))
        (ready-pair result
                    (lazily (if-pair (pair rest)
                                     (loop (combine result (pair-head pair)) (pair-tail pair))
                                     stream-null)))))

    ;;> (stream-take count stream)
    ;;> Returns a stream of the first `count` elements of `stream`, or of all if it is shorter.
    (define (stream-take count stream)
      (expect-count count)
      (expect-stream stream)
      (stream-let loop ((count count) (rest stream))
        (let ((pair (and (> count 0) (forced-pair rest))))
          (if pair (with-tail pair (loop (- count 1) (pair-tail pair))) stream-null))))

    ;;> (stream-take-while test stream)
    ;;> Returns a stream of the elements of `stream` before the first that fails `test`.
    (define (stream-take-while keep? stream)
      (expect-procedure keep?)
      (expect-stream stream)
      (stream-let loop ((rest stream))
        (let ((pair (forced-pair rest)))
          (if (and pair (keep? (pair-head pair)))
              (ready-pair (pair-head pair) (loop (pair-tail pair)))
              stream-null))))

    ;;> (stream-unfold element continue? next seed)
    ;;> Returns a stream of `(element seed)`, moving on to `(next seed)` for as long as `continue?` is true of
    ;;> the seed.
    (define (stream-unfold mapper continue? successor seed)
      (expect-procedures mapper continue? successor)
      (stream-let loop ((seed seed))
        (if (continue? seed) (stream-cons (mapper seed) (loop (successor seed))) stream-null)))

    ;;> (stream-unfolds step seed)
    ;;> Returns several streams, where `(step seed)` gives the next seed and then for each a list of an
    ;;> element, `#f` for none, or `()` to end it.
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

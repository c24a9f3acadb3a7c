;; Reads JSON as data or as events. Recursion is bounded only by the heap, so nesting is too.
(define-library (schwa core json reader)
  (export json-nesting-depth-limit json-read json-generator json-fold json-lines-read json-sequence-read)
  (import (scheme base) (scheme case-lambda) (only (schwa core checks) check-procedure)
          (schwa core json source) (schwa core json tokens))
  (begin
    ;;> json-nesting-depth-limit
    ;;> A parameter for how deeply JSON's arrays and objects may nest when they are read. At first there is no
    ;;> limit.
    (define json-nesting-depth-limit (make-parameter +inf.0 (as-limit 'json-nesting-depth-limit)))

    ;; No heap holds more levels than this.
    (define (levels-allowed) (exact (floor (min (json-nesting-depth-limit) 1000000000))))

    ;; Reads an opening bracket, and tells whether anything comes before the closing one.
    (define (enter source levels closer)
      (when (= levels 0) (refuse source "the nesting passes its limit"))
      (skip! source)
      (or (not (= (next-byte source) (byte-of closer)))
          (begin (skip! source) #f)))

    (define (read-value source levels)
      (let ((byte (next-byte source)))
        (cond ((= byte (byte-of #\[))
               (list->vector (if (enter source levels #\]) (read-elements source (- levels 1)) '())))
              ((= byte (byte-of #\{)) (if (enter source levels #\}) (read-members source (- levels 1)) '()))
              (else (read-scalar source)))))

    (define (read-elements source levels)
      (let ((value (read-value source levels)))
        (cons value (if (expect-separator source #\]) (read-elements source levels) '()))))

    (define (read-members source levels)
      (let* ((key (string->symbol (read-key source)))
             (member (cons key (read-value source levels))))
        (cons member (if (expect-separator source #\}) (read-members source levels) '()))))

    ;; Skips white space and a byte order mark.
    (define (at-end? source)
      (when (= (next-byte source) #xEF)
        (for-each (lambda (byte) (if (= (peek source) byte) (skip! source) (refuse-byte source "a value")))
                  '(#xEF #xBB #xBF)))
      (= (next-byte source) end-of-input))

    (define (borrowing source read)
      (borrow! source)
      (let ((result (read)))
        (give-back! source)
        result))

    (define (read-whole source levels)
      (borrowing source (lambda () (if (at-end? source) (eof-object) (read-value source levels)))))

    (define-syntax define-reader
      (syntax-rules ()
        ((_ (name argument ...) (new-source levels) body ...)
         (define name
           (case-lambda
             ((argument ...) (name argument ... (current-input-port)))
             ((argument ... input)
              (let ((new-source (open-source 'name input)) (levels (levels-allowed)))
                body ...)))))))

    ;;> (json-read [input])
    ;;> Reads one JSON value from `input`, a port or a generator of characters, or returns the end-of-file
    ;;> object. Arrays become vectors, objects association lists keyed by symbols, and null `'null`.
    (define-reader (json-read) (new-source levels) (read-whole (new-source) levels))

    ;;> (json-lines-read [input])
    ;;> Returns a generator of the JSON values that follow one another in `input`, as in a JSON Lines file.
    (define-reader (json-lines-read) (new-source levels) (lambda () (read-whole (new-source) levels)))

    (define record-separator #x1E)

    ;;> (json-sequence-read [input])
    ;;> Returns a generator of the JSON values in `input` that each follow a record separator, U+001E. It
    ;;> skips those that are broken.
    (define-reader (json-sequence-read) (new-source levels)
      (define (find-text source)
        (let ((byte (peek source)))
          (and (not (= byte end-of-input))
               (begin (skip! source) (or (= byte record-separator) (find-text source))))))
      (define (next)
        (let ((source (new-source)))
          (guard (error ((json-error? error) (next)))
            (if (borrowing source (lambda () (find-text source))) (read-whole source levels) (eof-object)))))
      next)

    ;; `open` holds the closing bracket of each array and object that has been entered, and `step` reads
    ;; the next event.
    (define (event-generator source levels)
      (define open '())
      (define step (lambda () (if (at-end? source) (eof-object) (value))))
      (define (then next event)
        (set! step next)
        event)
      (define (start closer first event)
        (let ((filled? (enter source levels closer)))
          (set! open (cons closer open))
          (set! levels (- levels 1))
          (then (if filled? first end) event)))
      (define (end)
        (let ((closer (car open)))
          (set! open (cdr open))
          (set! levels (+ levels 1))
          (then after-value (if (char=? closer #\]) 'array-end 'object-end))))
      (define (key) (then value (read-key source)))
      (define (value)
        (let ((byte (next-byte source)))
          (cond ((= byte (byte-of #\[)) (start #\] value 'array-start))
                ((= byte (byte-of #\{)) (start #\} key 'object-start))
                (else (then after-value (read-scalar source))))))
      (define (after-value)
        (cond ((null? open) (eof-object))
              ((not (expect-separator source (car open))) (end))
              ((char=? (car open) #\]) (value))
              (else (key))))
      (lambda () (borrowing source step)))

    ;;> (json-generator [input])
    ;;> Returns a generator of the pieces of one JSON value in `input`: scalars, keys as strings, and
    ;;> `'array-start`, `'array-end`, `'object-start` and `'object-end`.
    (define-reader (json-generator) (new-source levels) (event-generator (new-source) levels))

    ;;> (json-fold combine array-start array-end object-start object-end seed [input])
    ;;> Folds `(combine item seed)` over one JSON value in `input`. For an array or an object, the start
    ;;> procedure makes an inner seed, and the end procedure turns that into an item.
    (define-reader (json-fold combine array-start array-end object-start object-end seed) (new-source levels)
      (for-each (lambda (procedure) (check-procedure 'json-fold procedure))
                (list combine array-start array-end object-start object-end))
      (let ((next (event-generator (new-source) levels)))
        (let loop ((seed seed) (outer '()))
          (let ((event (next)))
            (case event
              ((array-start) (loop (array-start seed) (cons seed outer)))
              ((object-start) (loop (object-start seed) (cons seed outer)))
              ((array-end) (loop (combine (array-end seed) (car outer)) (cdr outer)))
              ((object-end) (loop (combine (object-end seed) (car outer)) (cdr outer)))
              (else (if (eof-object? event) seed (loop (combine event seed) outer))))))))))

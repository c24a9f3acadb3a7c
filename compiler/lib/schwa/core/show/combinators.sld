;; The formatters that join, space, pad, trim and escape others, and those that use the state.
(define-library (schwa core show combinators)
  (export displayed nothing nl fl space-to tab-to each each-in-list fn with with! forked call-with-output
          joined joined/prefix joined/suffix joined/last joined/dot joined/range
          padded padded/right padded/both trimmed trimmed/right trimmed/both trimmed/lazy
          fitted fitted/right fitted/both escaped maybe-escaped
          optional padding)
  (import (scheme base) (only (srfi 13) string-any) (schwa core srfi checks) (schwa core show state))
  (begin
    ;; The argument at `index` among the optional ones.
    (define (optional arguments index default)
      (if (> (length arguments) index) (list-ref arguments index) default))

    ;;> (displayed object)
    ;;> Returns a formatter that shows a string or a character bare, and any other `object` as `written` does.
    ;;> A formatter is returned as it is.
    (define (displayed object)
      (cond ((formatter? object) object)
            ((or (string? object) (char? object)) (each object))
            (else (formatter (state) (run-formatter ((standard-writer state) object) state)))))

    ;;> (each-in-list items)
    ;;> Returns a formatter that shows each element of the list `items` in turn.
    (define (each-in-list items)
      (check-list 'each-in-list items)
      (formatter (state)
        (let loop ((items items))
          (cond ((null? items))
                ((null? (cdr items)) (run-formatter (car items) state))
                (else (run-formatter (car items) state) (loop (cdr items)))))))

    ;;> (each item ...)
    ;;> Returns a formatter that shows each `item` in turn.
    (define (each . items) (each-in-list items))

    ;;> nothing
    ;;> A formatter that shows nothing, for where one is needed.
    (define nothing (formatter (state) #f))

    ;;> nl
    ;;> A formatter that ends the line.
    (define nl (formatter (state) (emit state "\n")))

    ;;> fl
    ;;> A formatter that ends the line, unless nothing is on it yet.
    (define fl (formatter (state) (unless (= (state-ref state 'col) 0) (emit state "\n"))))

    ;;> (fn (variable ...) body ...)
    ;;> Gives a formatter that binds each `variable` to the state of that name, such as the column or the
    ;;> width, and shows what `body` returns. A variable may also be `(name state-name)`.
    (define-syntax fn
      (syntax-rules ()
        ((_ (variable ...) body1 body2 ...)
         (formatter (state) (run-formatter (bind-variables state (variable ...) body1 body2 ...) state)))))

    (define-syntax bind-variables
      (syntax-rules ()
        ((_ state () . body) (let () . body))
        ((_ state ((name variable) . others) . body)
         (let ((name (state-ref state 'variable))) (bind-variables state others . body)))
        ((_ state ((name) . others) . body) (bind-variables state (name . others) . body))
        ((_ state (name . others) . body) (bind-variables state ((name name) . others) . body))))

    ;;> (with ((variable value) ...) item ...)
    ;;> Gives a formatter that shows the items while each state `variable`, such as the radix or the
    ;;> precision, has its `value`.
    (define-syntax with
      (syntax-rules ()
        ((_ ((variable value) ...) item ...)
         (with-variables '(variable ...) (list value ...) (each item ...)))))

    (define (with-variables names new item)
      (formatter (state) (call-with-variables state names new (lambda () (run-formatter item state)))))

    ;;> (with! (variable value) ...)
    ;;> Gives a formatter that shows nothing, but sets each state `variable` to its `value` for the formatters
    ;;> that follow.
    (define-syntax with!
      (syntax-rules ()
        ((_ (variable value) ...) (formatter (state) (state-set! state 'variable value) ... #f))))

    ;;> (forked first second)
    ;;> Returns a formatter that shows `first`, and then `second` with the state as it was before `first`.
    (define (forked first second)
      (formatter (state) (run-formatter first (copy-state state)) (run-formatter second state)))

    ;;> (call-with-output item mapper)
    ;;> Returns a formatter that collects the text of `item` in a string, and shows what `mapper` makes of it.
    (define (call-with-output item mapper)
      (check-procedure 'call-with-output mapper)
      (formatter (state) (run-formatter (mapper (captured item state #f)) state)))

    (define (padding state count) (make-string (max count 0) (state-ref state 'pad-char)))

    ;;> (space-to column)
    ;;> Returns a formatter that pads the line as far as `column`, counted from 0, unless it is already past.
    (define (space-to column)
      (check-count 'space-to column)
      (formatter (state) (emit state (padding state (- column (state-ref state 'col))))))

    ;;> (tab-to [width])
    ;;> Returns a formatter that pads the line to a multiple of `width`, by default 8, unless it is at one.
    (define (tab-to . options)
      (let ((width (optional options 0 8)))
        (check-count 'tab-to width)
        (when (= width 0) (raise-error 'tab-to "the tab width cannot be zero"))
        (formatter (state) (emit state (padding state (modulo (- (state-ref state 'col)) width))))))

    ;; `items` may be circular, for a trimmed formatter. The separator is the first of `options`.
    (define (join who mapper last-mapper dot-mapper items options)
      (check-procedure who mapper)
      (check-procedure who last-mapper)
      (formatter (state)
        (let loop ((rest items) (first? #t))
          (unless (null? rest)
            (unless (or (pair? rest) dot-mapper) (raise-mismatch who "expected a list" items))
            (unless first? (run-formatter (optional options 0 "") state))
            (cond ((pair? rest)
                   (run-formatter ((if (null? (cdr rest)) last-mapper mapper) (car rest)) state)
                   (loop (cdr rest) #f))
                  (else (run-formatter (dot-mapper rest) state)))))))

    ;;> (joined mapper items [separator])
    ;;> Returns a formatter that shows `mapper` of each element of the list `items`, with `separator` between
    ;;> them.
    (define (joined mapper items . options) (join 'joined mapper mapper #f items options))

    ;;> (joined/prefix mapper items [separator])
    ;;> Returns a formatter that shows `mapper` of each element of the list `items`, with `separator` before
    ;;> each.
    (define (joined/prefix mapper items . options)
      (define (prefixed item) (each (optional options 0 "") (mapper item)))
      (check-procedure 'joined/prefix mapper)
      (join 'joined/prefix prefixed prefixed #f items '()))

    ;;> (joined/suffix mapper items [separator])
    ;;> Returns a formatter that shows `mapper` of each element of the list `items`, with `separator` after
    ;;> each.
    (define (joined/suffix mapper items . options)
      (define (suffixed item) (each (mapper item) (optional options 0 "")))
      (check-procedure 'joined/suffix mapper)
      (join 'joined/suffix suffixed suffixed #f items '()))

    ;;> (joined/last mapper last-mapper items [separator])
    ;;> Returns a formatter that shows `mapper` of each element of `items` but `last-mapper` of the last, with
    ;;> `separator` between them.
    (define (joined/last mapper last-mapper items . options)
      (join 'joined/last mapper last-mapper #f items options))

    ;;> (joined/dot mapper dot-mapper items [separator])
    ;;> Returns a formatter that shows `mapper` of each element of `items` and `dot-mapper` of any dotted
    ;;> tail, with `separator` between them.
    (define (joined/dot mapper dot-mapper items . options)
      (check-procedure 'joined/dot dot-mapper)
      (join 'joined/dot mapper mapper dot-mapper items options))

    ;;> (joined/range mapper start [end [separator]])
    ;;> Returns a formatter that shows `mapper` of each integer from `start` up to `end`, with `separator`
    ;;> between them. Without an end, or with #f, it never stops.
    (define (joined/range mapper start . options)
      (check-procedure 'joined/range mapper)
      (let ((end (optional options 0 #f)))
        (formatter (state)
          (do ((n start (+ n 1))) ((and end (>= n end)))
            (when (> n start) (run-formatter (optional options 1 "") state))
            (run-formatter (mapper n) state)))))

    ;; `left-share` gives how much of the padding goes on the left.
    (define (pad who width items left-share)
      (check-count who width)
      (formatter (state)
        (let* ((text (captured (each-in-list items) state #f))
               (spare (max 0 (- width (text-width state text))))
               (left (left-share spare)))
          (emit state (string-append (padding state left) text (padding state (- spare left)))))))

    (define (half n) (quotient n 2))

    ;;> (padded width item ...)
    ;;> Returns a formatter that pads the items on the left to at least `width` columns, which aligns them
    ;;> right.
    (define (padded width . items) (pad 'padded width items values))

    ;;> (padded/both width item ...)
    ;;> Returns a formatter that pads the items on both sides to at least `width` columns, which centres them.
    (define (padded/both width . items) (pad 'padded/both width items half))

    ;;> (padded/right width item ...)
    ;;> Returns a formatter that pads the items on the right to at least `width` columns, which aligns them
    ;;> left.
    (define (padded/right width . items)
      (check-count 'padded/right width)
      (formatter (state)
        (let ((start (state-ref state 'col)))
          (run-formatter (each-in-list items) state)
          (emit state (padding state (- (+ start width) (state-ref state 'col)))))))

    ;; The widest of (part 0) to (part most) that fits.
    (define (widest state part most width)
      (let search ((low 0) (high most))
        (if (= low high)
            (part low)
            (let ((middle (half (+ low high 1))))
              (if (<= (text-width state (part middle)) width)
                  (search middle high)
                  (search low (- middle 1)))))))

    (define (fitting-prefix state text width)
      (widest state (lambda (count) (substring text 0 count)) (string-length text) width))

    (define (fitting-suffix state text width)
      (widest state (lambda (count) (string-copy text (- (string-length text) count)))
              (string-length text) width))

    (define (trim who width items left? right?)
      (check-count who width)
      (formatter (state)
        (let* ((text (captured (each-in-list items) state (and (not left?) width)))
               (whole (text-width state text))
               (ellipsis (or (state-ref state 'ellipsis) ""))
               (before (if left? ellipsis ""))
               (after (if right? ellipsis ""))
               (room (- width (text-width state (string-append before after)))))
          (define (kept)
            (cond ((not right?) (fitting-suffix state text room))
                  ((not left?) (fitting-prefix state text room))
                  (else (fitting-prefix state
                                        (fitting-suffix state text (- whole (half (- whole room)))) room))))
          (cond ((<= whole width) (emit state text))
                ((< room 0) (raise-error who "the ellipsis is too wide for the width" width))
                (else (emit state (string-append before (kept) after)))))))

    ;;> (trimmed width item ...)
    ;;> Returns a formatter that cuts off the left of the items' text to leave at most `width` columns.
    (define (trimmed width . items) (trim 'trimmed width items #t #f))
    ;;> (trimmed/right width item ...)
    ;;> Returns a formatter that cuts off the right of the items' text to leave at most `width` columns.
    (define (trimmed/right width . items) (trim 'trimmed/right width items #f #t))
    ;;> (trimmed/both width item ...)
    ;;> Returns a formatter that cuts off both ends of the items' text to leave at most `width` columns.
    (define (trimmed/both width . items) (trim 'trimmed/both width items #t #t))

    ;;> (trimmed/lazy width item ...)
    ;;> Returns a formatter that stops the items as soon as they fill `width` columns, so they may be endless.
    (define (trimmed/lazy width . items)
      (check-count 'trimmed/lazy width)
      (formatter (state)
        (call-with-early-end (each-in-list items) state width
                             (lambda (text room) (fitting-prefix state text room)))))

    ;;> (fitted width item ...)
    ;;> Returns a formatter that pads or cuts the items' text on the left to just `width` columns.
    (define (fitted width . items) (padded width (trim 'fitted width items #t #f)))
    ;;> (fitted/right width item ...)
    ;;> Returns a formatter that pads or cuts the items' text on the right to just `width` columns.
    (define (fitted/right width . items) (padded/right width (trim 'fitted/right width items #f #t)))
    ;;> (fitted/both width item ...)
    ;;> Returns a formatter that pads or cuts the items' text on both sides to just `width` columns.
    (define (fitted/both width . items) (padded/both width (trim 'fitted/both width items #t #t)))

    ;; Gives the quote, and a procedure from a character to its escape or #f.
    (define (escaping who options)
      (let* ((mark (optional options 0 #\"))
             (escape (or (optional options 1 #\\) mark))
             (rename (optional options 2 (lambda (char) #f))))
        (check-char who mark)
        (check-char who escape)
        (check-procedure who rename)
        (values mark
                (lambda (char)
                  (let ((name (if (or (char=? char mark) (char=? char escape)) char (rename char))))
                    (and name (string escape name)))))))

    (define (escape-all text escape-of)
      (let ((port (open-output-string)))
        (string-for-each (lambda (char) (write-string (or (escape-of char) (string char)) port)) text)
        (get-output-string port)))

    ;;> (escaped item [mark [escape [rename]]])
    ;;> Returns a formatter that shows `item` with `escape`, by default a backslash, before itself and each
    ;;> `mark`, by default a double quote. `rename` may give other characters an escaped spelling.
    (define (escaped item . options)
      (let-values (((mark escape-of) (escaping 'escaped options)))
        (call-with-output item (lambda (text) (escape-all text escape-of)))))

    ;;> (maybe-escaped item special? [mark [escape [rename]]])
    ;;> Returns a formatter that shows `item` as it is, unless a character passes `special?` or needs
    ;;> escaping. Then it is `escaped` and put between two of `mark`.
    (define (maybe-escaped item special? . options)
      (check-procedure 'maybe-escaped special?)
      (let-values (((mark escape-of) (escaping 'maybe-escaped options)))
        (call-with-output item
                          (lambda (text)
                            (if (string-any (lambda (char) (or (escape-of char) (special? char))) text)
                                (each mark (escape-all text escape-of) mark)
                                text)))))))

;; Local Variables:
;; eval: (put 'formatter 'scheme-indent-function 1)
;; End:

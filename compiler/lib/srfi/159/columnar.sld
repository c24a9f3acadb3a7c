;; The formatters of `(srfi 159)` for columns, tables and wrapped text.
(define-library (srfi 159 columnar)
  (export columnar tabular show-columns from-file line-numbers)
  (re-export (schwa core show wrapping))
  (import (scheme base) (scheme file) (only (scheme char) char-whitespace?) (only (srfi 1) any count fold)
          (only (srfi 13) string-index string-concatenate-reverse) (schwa core srfi checks)
          (schwa core show state) (schwa core show combinators) (only (schwa core show numbers) numeric))
  (begin
    ;; A procedure that runs a formatter up to its next newline and gives that line, or #f after the last.
    (define (line-reader item state)
      (define return #f)
      (define pieces '())
      (define (end-line)
        (let ((line (string-concatenate-reverse pieces)))
          (set! pieces '())
          (call/cc (lambda (continue) (set! resume continue) (return line)))))
      (define (collect text)
        (formatter (state)
          (let loop ((from 0))
            (let* ((newline (string-index text #\newline from))
                   (piece (substring text from (or newline (string-length text)))))
              (unless (string=? piece "") (set! pieces (cons piece pieces)))
              (state-set! state 'col (if newline 0 (+ (state-ref state 'col) (text-width state piece))))
              (when newline
                (state-set! state 'row (+ (state-ref state 'row) 1))
                (end-line)
                (loop (+ newline 1)))))))
      (define (start ignored)
        (run-formatter (with ((output collect) (col 0)) item) (copy-state state))
        (when (pair? pieces) (end-line))
        (set! resume (lambda (ignored) (return #f)))
        (return #f))
      (define resume start)
      (lambda () (call/cc (lambda (caller) (set! return caller) (resume #f)))))

    ;; Each column is (line-formatter reader infinite?). The rows end with the last finite column.
    (define (show-rows columns state)
      (define (infinite? column) (list-ref column 2))
      (define endless? (and (pair? columns) (= (count infinite? columns) (length columns))))
      (let loop ()
        (let ((lines (map (lambda (column) (and (not (infinite? column)) ((cadr column)))) columns)))
          (when (or endless? (any values lines))
            (for-each (lambda (column line)
                        (run-formatter ((car column) (or (if (infinite? column) ((cadr column)) line) "")) state))
                      columns lines)
            (emit state "\n")
            (loop)))))

    ;;> (show-columns column ...)
    ;;> Returns a formatter that shows columns side by side. Each `column` is a list of a procedure that lays
    ;;> out one line, a formatter, and perhaps #t if that never ends.
    (define (show-columns . columns)
      (for-each (lambda (column)
                  (unless (and (list? column) (<= 2 (length column) 3) (procedure? (car column)))
                    (raise-mismatch 'show-columns "expected a list of a procedure and a formatter" column)))
                columns)
      (formatter (state)
        (show-rows (map (lambda (column)
                          (list (car column) (line-reader (cadr column) state) (optional column 2 #f)))
                        columns)
                   state)))

    ;; `before` is the border on its left. `width` is a count, a fraction, or #f for a share of the rest.
    (define-record-type column
      (make-column item before width alignment infinite?)
      column?
      (item column-item)
      (before column-before)
      (width column-width)
      (alignment column-alignment)
      (infinite? column-infinite?))

    ;; Gives the columns and the border after the last.
    (define (parse-columns who arguments)
      (let next-column ((arguments arguments) (columns '()))
        (let loop ((rest arguments) (border "") (width #f) (alignment 'left) (infinite? #f))
          (if (null? rest)
              (values (reverse columns) border)
              (let ((item (car rest)) (rest (cdr rest)))
                (cond ((string? item) (loop rest (string-append border item) width alignment infinite?))
                      ((char? item) (loop (cons (string item) rest) border width alignment infinite?))
                      ((memq item '(left right center)) (loop rest border width item infinite?))
                      ((eq? item 'infinite) (loop rest border width alignment #t))
                      ((and (real? item) (> item 0) (or (< item 1) (exact-integer? item)))
                       (loop rest border item alignment infinite?))
                      ((formatter? item)
                       (next-column rest (cons (make-column item border width alignment infinite?) columns)))
                      (else (raise-mismatch who "expected a formatter, a string, a width or a side"
                                            item))))))))

    (define (sum numbers) (fold + 0 numbers))

    (define (column-widths columns after state)
      (define (fixed column) (if (exact-integer? (column-width column)) (column-width column) 0))
      (let* ((borders (sum (map (lambda (text) (text-width state text))
                                (cons after (map column-before columns)))))
             (free (max 0 (- (state-ref state 'width) borders (sum (map fixed columns)))))
             (given (map (lambda (width) (if (and width (< width 1)) (exact (floor (* width free))) width))
                         (map column-width columns))))
        (let loop ((rest given)
                   (sharers (count not given))
                   (left (- (+ free (sum (map fixed columns)))
                            (sum (map (lambda (width) (or width 0)) given)))))
          (cond ((null? rest) '())
                ((car rest) (cons (car rest) (loop (cdr rest) sharers left)))
                (else (let ((share (max 0 (ceiling (/ left sharers)))))
                        (cons share (loop (cdr rest) (- sharers 1) (- left share)))))))))

    (define (column-reader column width state)
      (line-reader (with ((width width)) (column-item column)) state))

    ;; Blanks are not added at the end of a row.
    (define (show-aligned columns after widths readers state)
      (define (laid-out column width reader last?)
        (define (align line)
          (case (column-alignment column)
            ((right) (padded width line))
            ((center) (padded/both width line))
            (else (if (and last? (string=? after "") (char-whitespace? (state-ref state 'pad-char)))
                      line
                      (padded/right width line)))))
        (list (lambda (line) (each (column-before column) (align line) (if last? after "")))
              reader
              (column-infinite? column)))
      (show-rows (let loop ((columns columns) (widths widths) (readers readers))
                   (if (null? columns)
                       '()
                       (cons (laid-out (car columns) (car widths) (car readers) (null? (cdr columns)))
                             (loop (cdr columns) (cdr widths) (cdr readers)))))
                 state))

    ;;> (columnar item ...)
    ;;> Returns a formatter that shows formatters side by side, sharing the width. Strings are borders, and a
    ;;> column may follow its width, `'left`, `'right`, `'center` or `'infinite`.
    (define (columnar . arguments)
      (let-values (((columns after) (parse-columns 'columnar arguments)))
        (formatter (state)
          (let ((widths (column-widths columns after state)))
            (show-aligned columns after widths
                          (map (lambda (column width) (column-reader column width state)) columns widths)
                          state)))))

    (define (all-lines reader)
      (let ((line (reader)))
        (if line (cons line (all-lines reader)) '())))

    (define (list-reader lines)
      (lambda () (and (pair? lines) (let ((line (car lines))) (set! lines (cdr lines)) line))))

    ;;> (tabular item ...)
    ;;> Returns a formatter that shows formatters side by side, each as wide as its widest line. Strings are
    ;;> borders, and options are as for `columnar`.
    (define (tabular . arguments)
      (let-values (((columns after) (parse-columns 'tabular arguments)))
        (formatter (state)
          (define (measured column share)
            (let ((reader (column-reader column share state))
                  (least (if (column-width column) share 0)))
              (if (column-infinite? column)
                  (cons least reader)
                  (let ((lines (all-lines reader)))
                    (cons (fold (lambda (line widest) (max (text-width state line) widest)) least lines)
                          (list-reader lines))))))
          (let ((sized (map measured columns (column-widths columns after state))))
            (show-aligned columns after (map car sized) (map cdr sized) state)))))

    ;;> (from-file path)
    ;;> Returns a formatter that shows the file `path`, reading it a line at a time.
    (define (from-file path)
      (check-string 'from-file path)
      (formatter (state)
        (call-with-input-file path
          (lambda (port)
            (do ((line (read-line port) (read-line port))) ((eof-object? line))
              (emit state (string-append line "\n")))))))

    ;;> (line-numbers [start])
    ;;> Returns a formatter that shows the numbers from `start`, by default 1, one to a line without end, for
    ;;> an `'infinite` column.
    (define (line-numbers . options) (joined/range numeric (optional options 0 1) #f nl))))

;; Local Variables:
;; eval: (put 'formatter 'scheme-indent-function 1)
;; End:

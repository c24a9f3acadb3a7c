;; `read`. The runtime's `text/token.rs` cuts tokens and this builds the data, by plain recursion.
(define-library (schwa core reader)
  (export read)
  (import (schwa keywords) (schwa primitives) (schwa core errors) (schwa core lists)
          (schwa core bytevectors) (schwa core ports) (schwa core input) (schwa core constants))
  (begin
    (define (token-is? port kind) (%fx= (port-token port) kind))

    ;; Gives the token's value and leaves its kind in the port.
    (define (next-token port labels)
      (let retry ((final? #f))
        (let ((value (%read-token! port final?)))
          (cond ((%fx< (port-token port) token/datum-comment) value)
                ((token-is? port token/incomplete) (retry (not (fill! 'read port))))
                ((token-is? port token/datum-comment) (next-datum port labels) (retry #f))
                (else (%apply raise-read-error value))))))

    ;;> (read [port])
    ;;> Reads the next written datum from `port`, such as a number or a whole list, or returns the end-of-file
    ;;> object.
    (define read
      (case-lambda
        (() (read (current-input-port)))
        ((port)
         (check-text-input 'read port)
         (let* ((labels (make-labels))
                (value (next-token port labels)))
           (if (token-is? port token/end) (take-end! port) (datum-from value port labels))))))

    (define (next-datum port labels)
      (datum-from (next-token port labels) port labels))

    (define (datum-from value port labels)
      (if (token-is? port token/atom) value (compound-from value port labels)))

    (define (compound-from value port labels)
      (cond ((token-is? port token/open) (read-elements value #t port labels))
            ((token-is? port token/abbreviation) (cons value (holding (next-datum port labels))))
            ((token-is? port token/open-vector) (elements->vector (read-elements #\) #f port labels)))
            ((token-is? port token/open-bytevector)
             (let ((elements (read-elements #\) #f port labels)))
               (if value (elements->numeric-vector value elements) (elements->bytevector elements))))
            ((token-is? port token/label) (read-labelled value port labels))
            ((token-is? port token/reference) (label-value value labels))
            ((token-is? port token/close) (raise-read-mismatch "expected a datum" value))
            ((token-is? port token/dot) (raise-read-error "a dot is out of place"))
            (else (raise-read-error "the input ends inside a datum"))))

    (define (read-elements closer dotted? port labels)
      (define (finish value elements)
        (cond ((and (token-is? port token/close) (eq? value closer)) elements)
              ((token-is? port token/close) (raise-read-error "the closing bracket does not match" value))
              ((token-is? port token/end) (raise-read-error "the input ends inside a list"))
              (else (raise-read-error "only one datum may follow a dot"))))
      (let loop ((first '()) (last #f))
        (let ((value (next-token port labels)))
          (cond ((or (token-is? port token/close) (token-is? port token/end)) (finish value first))
                ((and (token-is? port token/dot) last dotted?)
                 (let ((tail (next-datum port labels)))
                   (%set-cdr! last tail)
                   (when (hole? tail) (on-fill! tail (lambda (datum) (%set-cdr! last datum))))
                   (finish (next-token port labels) first)))
                (else
                 (let ((pair (holding (datum-from value port labels))))
                   (cond (last (%set-cdr! last pair) (loop first pair))
                         (else (loop pair pair)))))))))

    (define (holding datum)
      (let ((pair (cons datum '())))
        (when (hole? datum) (on-fill! datum (lambda (datum) (set-car! pair datum))))
        pair))

    (define (elements->vector elements)
      (let ((vector (list->vector elements)))
        (do ((index 0 (%fx+ index 1)))
            ((%fx= index (%length vector)) vector)
          (let ((element (%vector-ref vector index)))
            (when (hole? element) (on-fill! element (lambda (datum) (%vector-set! vector index datum))))))))

    (define (elements->numeric-vector tag elements)
      (or (%list->numeric-vector tag elements)
          (raise-read-error "an element does not suit this type of numeric vector")))

    (define (elements->bytevector elements)
      (for-each (lambda (element)
                  (unless (%index? element 256) (raise-read-mismatch "expected a byte (0 to 255)" element)))
                elements)
      (list->bytevector 'read elements))

    ;; A hole stands for a labelled datum while it is being read, and knows where it was put.
    (define-record-type hole
      (make-hole %patches %datum)
      hole?
      (%patches hole-patches set-hole-patches!)
      (%datum hole-datum set-hole-datum!))

    (define (on-fill! hole patch) (set-hole-patches! hole (cons patch (hole-patches hole))))

    ;; A binary trie on the label's number, each node #(hole even odd).
    (define (make-labels) (%vector #f #f #f))

    (define (label-node number node)
      (if (%fx= number 0)
          node
          (let ((branch (%fx+ (%fxand number 1) 1)))
            (unless (%vector-ref node branch) (%vector-set! node branch (make-labels)))
            (label-node (%fxshr number 1) (%vector-ref node branch)))))

    (define (read-labelled number port labels)
      (let ((hole (make-hole '() #f)))
        (%vector-set! (label-node number labels) 0 hole)
        (let ((datum (next-datum port labels)))
          (when (eq? datum hole) (raise-read-error "a label stands only for itself" number))
          (for-each (lambda (patch) (patch datum)) (hole-patches hole))
          (set-hole-patches! hole #f)
          (set-hole-datum! hole datum)
          datum)))

    (define (label-value number labels)
      (let resolve ((datum (or (%vector-ref (label-node number labels) 0)
                               (raise-read-error "this label is not defined" number))))
        (if (and (hole? datum) (not (hole-patches datum))) (resolve (hole-datum datum)) datum)))))

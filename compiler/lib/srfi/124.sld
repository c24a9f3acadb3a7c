;; SRFI 124: ephemerons, which keep a datum only as long as something else keeps its key.
;;
;; Only a major collection breaks an ephemeron, and then its key and datum read as `#f`. A key that is a
;; fixnum, a flonum, a character, a symbol or a constant of the program never dies.
(define-library (srfi 124)
  (export ephemeron? make-ephemeron ephemeron-broken? ephemeron-key ephemeron-datum reference-barrier)
  (import (scheme base) (only (schwa primitives) %ephemeron-entry %fill-ephemeron! %keep %mismatch))
  (begin
    ;; The field belongs to the runtime's `collections/ephemerons.rs`.
    (define-record-type ephemeron
      (blank-ephemeron %index)
      ephemeron?
      (%index ephemeron-index))

    ;; An ephemeron that holds the datum until the key is found to be reachable only through ephemerons.
    (define (make-ephemeron key datum)
      (let ((result (blank-ephemeron #f)))
        (%fill-ephemeron! result key datum)
        result))

    (define (entry-of object)
      (if (ephemeron? object) (%ephemeron-entry object) (%mismatch #f "expected an ephemeron" object)))

    (define (part-of object index)
      (let ((entry (entry-of object)))
        (and entry (vector-ref entry index))))

    ;; Whether the collector has dropped the key and the datum.
    (define (ephemeron-broken? object) (not (entry-of object)))

    ;; The key, or #f if the ephemeron is broken.
    (define (ephemeron-key object) (part-of object 1))

    ;; The datum, or #f if the ephemeron is broken.
    (define (ephemeron-datum object) (part-of object 2))

    ;; Keeps the key alive until this call returns.
    (define (reference-barrier key) (%keep key))))

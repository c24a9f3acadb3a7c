;; SRFI 124: ephemerons, which keep a datum only as long as something else keeps its key.
;;
;; Only a major collection breaks an ephemeron, and then its key and datum read as `#f`. A key that is a
;; fixnum, a flonum, a character, a symbol or a constant of the program never dies.
(define-library (srfi 124)
  (export ephemeron? make-ephemeron ephemeron-broken? ephemeron-key ephemeron-datum reference-barrier)
  (import (scheme base) (only (schwa primitives) %ephemeron-entry %fill-ephemeron! %keep %mismatch))
  (begin
    ;; The field belongs to the runtime's `collections/ephemerons.rs`.
    ;;> (ephemeron? object)
    ;;> Tells whether `object` is an ephemeron, broken or not.
    (define-record-type ephemeron
      (blank-ephemeron %index)
      ephemeron?
      (%index ephemeron-index))

    ;;> (make-ephemeron key datum)
    ;;> Returns an ephemeron, which holds `datum` for only as long as something other than ephemerons keeps
    ;;> `key` alive.
    (define (make-ephemeron key datum)
      (let ((result (blank-ephemeron #f)))
        (%fill-ephemeron! result key datum)
        result))

    (define (entry-of object)
      (if (ephemeron? object) (%ephemeron-entry object) (%mismatch #f "expected an ephemeron" object)))

    (define (part-of object index)
      (let ((entry (entry-of object)))
        (and entry (vector-ref entry index))))

    ;;> (ephemeron-broken? ephemeron)
    ;;> Tells whether the collector has dropped the key and the datum of `ephemeron`.
    (define (ephemeron-broken? object) (not (entry-of object)))

    ;;> (ephemeron-key ephemeron)
    ;;> Returns the key of `ephemeron`, or #f once it is broken.
    (define (ephemeron-key object) (part-of object 1))

    ;;> (ephemeron-datum ephemeron)
    ;;> Returns the datum of `ephemeron`, or #f once it is broken.
    (define (ephemeron-datum object) (part-of object 2))

    ;;> (reference-barrier key)
    ;;> Keeps `key` alive up to this call, so that no ephemeron on it breaks sooner.
    (define (reference-barrier key) (%keep key))))

;; What a file with no `import` sees.
;;
;; A library under `only` is not read until one of those names is used.
(define-library (schwa prelude)
  (re-export (schwa core prelude)
             (schwa everyday)
             (schwa mit)
             (except (schwa sicp) runtime)
             (schwa chez)
             (except (schwa guile) write-line)
             (schwa syntax)
             (only (rnrs base) assertion-violation div div-and-mod div0 mod mod0)
             (only (rnrs lists) assp exists fold-left for-all memp remp remq remv)
             (only (rnrs hashtables)
                   equal-hash hashtable-clear! hashtable-contains? hashtable-copy hashtable-delete!
                   hashtable-entries hashtable-keys hashtable-ref hashtable-set! hashtable-size
                   hashtable-update! hashtable? make-eq-hashtable make-eqv-hashtable make-hashtable symbol-hash)
             (only (rnrs conditions)
                   assertion-violation? condition condition-irritants condition-message condition-who
                   irritants-condition? make-error make-message-condition message-condition? who-condition?)
             (only (rnrs io ports)
                   get-char get-datum get-line get-string-all open-string-input-port put-char put-datum put-string)
             (only (rnrs arithmetic fixnums) fx<=? fx<? fx=? fx>=? fx>? fxzero?)
             (only (srfi 31) rec)
             (only (schwa match) match match-lambda match-lambda* match-let match-let* match-letrec)
             (only (srfi 111) box box? set-box! unbox)
             (only (srfi 125)
                   hash-table-clear! hash-table-contains? hash-table-count hash-table-empty?
                   hash-table-for-each hash-table-intern! hash-table-prune!)
             (only (srfi 132) list-sort vector-sort vector-sort!)
             (only (schwa core picture scripts) paint paint-hi-res paint-hires)
             (only (schwa picture)
                   above3 add-vect below beside black color->painter diagonal-shading draw-line edge1-frame
                   edge2-frame einstein end-segment escher flip-horiz flip-vert frame-coord-map frame-edge1
                   frame-edge2 frame-origin frame? gray make-frame make-relative-frame make-segment make-vect
                   mark-of-zorro number->painter origin-frame procedure->painter rogers rotate180 rotate270
                   rotate90 scale-vect segment-end segment-start segment? segments->painter start-segment
                   sub-vect superpose transform-painter vect? vector-add vector-scale vector-sub vector-xcor
                   vector-ycor vects->painter vects->segments wave white xcor-vect ycor-vect zero-vector)
             (only (schwa simply)
                   accumulate align appearances before? bf bl butfirst butlast children datum item keep
                   make-node member? repeated se sentence sentence? show
                   show-line word word?)))

;; Finds where a match ends with one table look-up for each character: a deterministic automaton whose
;; states are made as the text needs them (Cox, "Regular Expression Matching in the Wild", 2010).
;;
;; A state is the list of the graph's nodes that are waiting, in order of preference, with a divider
;; between those that started at different positions. A boundary test needs the next character, so a
;; move first follows the empty edges, and tells whether a match ended *before* its character.
(define-library (schwa core regex automaton)
  (export new-automaton last-match)
  (import (scheme base) (only (srfi 69) make-hash-table hash-table-ref/default hash-table-set!)
          (only (schwa core srfi char-sets) char-set-contains?)
          (schwa core regex graph) (schwa core regex alphabet)
          (only (schwa core regex boundaries) edge plain kind-count kind-of kind-at holds?))
  (begin
    ;; A row of the table has an entry for each class, one for the end of the text, and the state's key.
    (define-record-type automaton
      (make-automaton start nodes alphabet step searches? longest? tests? visits)
      automaton?
      (start automaton-start)
      (nodes automaton-nodes)
      (alphabet automaton-alphabet)
      (step automaton-step)
      (searches? searches?)
      (longest? longest?)
      (tests? tests?)
      (visits automaton-visits)
      (table automaton-table set-automaton-table!)
      (rows automaton-rows set-automaton-rows!)
      (first-rows automaton-first-rows set-automaton-first-rows!)
      (used automaton-used set-automaton-used!)
      (cost automaton-cost set-automaton-cost!))

    ;; An entry is the next row, or one of these, or (matched row).
    (define unknown -1)
    (define stop -2)
    (define match-and-stop -3)
    (define (matched row) (- -4 row))

    ;; Past this many words, the states are forgotten and made again.
    (define cost-limit 500000)

    ;; A match may start anywhere if it `searches?`. Unless `longest?`, the preferred match wins.
    (define (new-automaton graph alphabet step searches? longest? tests?)
      (let ((automaton (make-automaton (graph-start graph) (list->vector (reverse (graph-nodes graph)))
                                       alphabet
                                       step searches? longest? tests? (make-vector (graph-size graph) #f))))
        (forget-states! automaton)
        automaton))

    (define (forget-states! automaton)
      (set-automaton-table! automaton (vector))
      (set-automaton-rows! automaton (make-hash-table string=?))
      (set-automaton-first-rows! automaton (make-vector kind-count #f))
      (set-automaton-used! automaton 0)
      (set-automaton-cost! automaton 0))

    ;; A key is a string, which hashes whole: the last character's kind, whether matches may still
    ;; start, and the nodes.
    (define divider #\|)
    (define (node->char node) (integer->char (+ #x10000 (node-id node))))
    (define (char->node automaton char)
      (vector-ref (automaton-nodes automaton) (- (char->integer char) #x10000)))
    (define (make-key kind starting? waiting)
      (list->string (cons (integer->char kind) (cons (if starting? #\+ #\-) waiting))))

    (define (end-class automaton) (alphabet-size (automaton-alphabet automaton)))

    (define (row-of automaton key)
      (or (hash-table-ref/default (automaton-rows automaton) key #f)
          (let* ((row (automaton-used automaton))
                 (used (+ row (end-class automaton) 2))
                 (old (automaton-table automaton)))
            (when (> used (vector-length old))
              (set-automaton-table! automaton (make-vector (* 2 used) unknown))
              (vector-copy! (automaton-table automaton) 0 old))
            (vector-set! (automaton-table automaton) (- used 1) key)
            (hash-table-set! (automaton-rows automaton) key row)
            (set-automaton-used! automaton used)
            (set-automaton-cost! automaton (+ (automaton-cost automaton) (- used row) (string-length key)))
            row)))

    (define (first-row automaton kind)
      (or (vector-ref (automaton-first-rows automaton) kind)
          (let ((row (row-of automaton
                             (make-key kind (searches? automaton)
                                       (list (node->char (automaton-start automaton)))))))
            (vector-set! (automaton-first-rows automaton) kind row)
            row)))

    ;; Whether a match ends here, and the nodes that wait after `char`, last first.
    (define (move automaton key char kind)
      (let ((last-kind (char->integer (string-ref key 0)))
            (visits (automaton-visits automaton))
            (this-move (list #f))
            (matched? #f))
        (define (follow node waiting)
          (cond ((eq? (vector-ref visits (node-id node)) this-move) waiting)
                ((and matched? (not (longest? automaton))) waiting)
                (else
                 (vector-set! visits (node-id node) this-move)
                 (case (node-operation node)
                   ((set) (if (and char (char-set-contains? (node-argument node) char))
                              (cons (node->char (node-next node)) waiting)
                              waiting))
                   ((split) (follow (node-other node) (follow (node-next node) waiting)))
                   ((test) (if (if (= (automaton-step automaton) 1)
                                   (holds? (node-argument node) last-kind kind)
                                   (holds? (node-argument node) kind last-kind))
                               (follow (node-next node) waiting)
                               waiting))
                   ((match) (set! matched? #t) waiting)
                   (else (follow (node-next node) waiting))))))
        (let loop ((i 2) (waiting '()))
          (cond ((= i (string-length key)) (values matched? waiting))
                ((not (char=? (string-ref key i) divider))
                 (loop (+ i 1) (follow (char->node automaton (string-ref key i)) waiting)))
                (matched? (values #t waiting))
                (else (loop (+ i 1) (divided waiting)))))))

    (define (divided waiting)
      (if (or (null? waiting) (char=? (car waiting) divider)) waiting (cons divider waiting)))

    (define (fill-entry! automaton row class)
      (let* ((key (vector-ref (automaton-table automaton) (+ row (end-class automaton) 1)))
             (char (and (< class (end-class automaton)) (class-example (automaton-alphabet automaton) class)))
             (kind (cond ((not (tests? automaton)) plain) (char (kind-of char)) (else edge)))
             (full? (> (automaton-cost automaton) cost-limit)))
        (when full? (forget-states! automaton))
        (let*-values (((matched? moved) (move automaton key char kind))
                      ((starting?) (and char (not matched?) (char=? (string-ref key 1) #\+)))
                      ((waiting)
                       (if starting? (cons (node->char (automaton-start automaton)) (divided moved)) moved))
                      ((next)
                       (and (pair? waiting) (row-of automaton (make-key kind starting? (reverse waiting)))))
                      ((entry) (cond (next (if matched? (matched next) next))
                                     (matched? match-and-stop)
                                     (else stop))))
          (unless full? (vector-set! (automaton-table automaton) (+ row class) entry))
          entry)))

    (define (entry-at automaton row class)
      (let ((entry (vector-ref (automaton-table automaton) (+ row class))))
        (if (= entry unknown) (fill-entry! automaton row class) entry)))

    (define (class-at automaton text index)
      (class-of (automaton-alphabet automaton) (char->integer (string-ref text index))))

    ;; The inner loop makes no calls, so its variables stay in registers.
    (define-syntax define-scanner
      (syntax-rules ()
        ((_ name step offset)
         (define (name automaton text from to start end)
           (let resume ((index from)
                        (row (first-row automaton
                                        (if (tests? automaton)
                                            (kind-at text (- from 1 offset) start end)
                                            plain)))
                        (found #f))
             (let ((table (automaton-table automaton))
                   (latin-1 (alphabet-latin-1 (automaton-alphabet automaton))))
               (let scan ((index index) (row row) (found found))
                 (define (slowly)
                   (let* ((at (+ index offset))
                          (class (if (and (<= start at) (< at end))
                                     (class-at automaton text at)
                                     (end-class automaton)))
                          (entry (entry-at automaton row class))
                          (found (if (<= entry match-and-stop) index found)))
                     (cond ((or (= index to) (= entry stop) (= entry match-and-stop)) found)
                           (else (resume (+ index step) (if (< entry 0) (matched entry) entry) found)))))
                 (let* ((code (if (eq? index to) 256 (char->integer (string-ref text (+ index offset)))))
                        (entry (if (< code 256)
                                   (vector-ref table (+ row (vector-ref latin-1 code)))
                                   unknown)))
                   (cond ((>= entry 0) (scan (+ index step) entry found))
                         ((< entry match-and-stop) (scan (+ index step) (matched entry) index))
                         ((= entry match-and-stop) index)
                         ((= entry stop) found)
                         (else (slowly)))))))))))

    (define-scanner scan-forwards 1 0)
    (define-scanner scan-backwards -1 -1)

    ;; Reads from `from` towards `to`, and gives the last position at which a match ended, or #f.
    ;; Boundary tests see the text from `start` to `end`.
    (define (last-match automaton text from to start end)
      (if (= (automaton-step automaton) 1)
          (scan-forwards automaton text from to start end)
          (scan-backwards automaton text from to start end)))))

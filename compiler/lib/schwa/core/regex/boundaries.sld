;; The places between characters that regular expressions can test: the ends of strings, lines, words
;; and grapheme clusters.
(define-library (schwa core regex boundaries)
  (export edge plain kind-count kind-of kind-sets kind-at holds? grapheme-boundary? grapheme-end)
  (import (scheme base) (scheme char) (only (srfi 14) char-set) (only (schwa core regex sets) word-set)
          (only (schwa core srfi char-sets) bounds-reached) (schwa core srfi unicode-layout))
  (begin
    ;; All that most tests need to know of the character on each side is its kind.
    (define edge 0)
    (define line-feed 1)
    (define carriage-return 2)
    (define ascii-word 3)
    (define other-word 4)
    (define plain 5)
    (define kind-count 6)

    (define (kind-of char)
      (cond ((char=? char #\newline) line-feed)
            ((char=? char #\return) carriage-return)
            ((not (or (char-alphabetic? char) (char-numeric? char) (char=? char #\_))) plain)
            ((char<? char #\delete) ascii-word)
            (else other-word)))

    ;; Sets that tell the kinds apart.
    (define (kind-sets) (list (char-set #\newline) (char-set #\return) (word-set #t) (word-set #f)))

    (define (kind-at text index start end)
      (if (and (<= start index) (< index end)) (kind-of (string-ref text index)) edge))

    (define (holds? test before after)
      (define (word? kind) (or (= kind ascii-word) (= kind other-word)))
      (define (ascii-word? kind) (= kind ascii-word))
      (define (line-end? kind)
        (and (<= kind carriage-return) (not (and (= before carriage-return) (= after line-feed)))))
      (case test
        ((bos) (= before edge))
        ((eos) (= after edge))
        ((bol) (line-end? before))
        ((eol) (line-end? after))
        ((bow) (and (word? after) (not (word? before))))
        ((eow) (and (word? before) (not (word? after))))
        ((nwb) (eq? (word? before) (word? after)))
        ((ascii-bow) (and (ascii-word? after) (not (ascii-word? before))))
        ((ascii-eow) (and (ascii-word? before) (not (ascii-word? after))))
        (else (eq? (ascii-word? before) (ascii-word? after)))))

    (define (in? bounds char) (odd? (bounds-reached bounds (char->integer char))))

    ;; Whether a Hangul character is a leading consonant, a vowel, a trailing consonant or a syllable.
    (define (hangul-part char)
      (let ((code (char->integer char)))
        (cond ((or (<= #x1100 code #x115F) (<= #xA960 code #xA97C)) 'l)
              ((or (<= #x1160 code #x11A7) (<= #xD7B0 code #xD7C6)) 'v)
              ((or (<= #x11A8 code #x11FF) (<= #xD7CB code #xD7FB)) 't)
              ((<= #xAC00 code #xD7A3) (if (= (remainder (- code #xAC00) 28) 0) 'lv 'lvt))
              (else #f))))

    (define (one-syllable? before after)
      (memq (hangul-part after)
            (case (hangul-part before)
              ((l) '(l v lv lvt))
              ((v lv) '(v t))
              ((t lvt) '(t))
              (else '()))))

    (define (regional? char) (char<=? #\x1F1E6 char #\x1F1FF))

    ;; The rules for extended grapheme clusters in Unicode's annex 29.
    (define (grapheme-boundary? text index start end)
      (define (run-start belongs?)
        (let loop ((i index))
          (if (and (> i start) (belongs? (string-ref text (- i 1)))) (loop (- i 1)) i)))
      (define (mark? char) (in? mark-bounds char))
      (define (marks-follow? bounds)
        (let ((first (run-start mark?)))
          (and (> first start) (in? bounds (string-ref text (- first 1))))))
      (define (linked?)
        (> (run-start (lambda (char) (and (mark? char) (not (in? linker-bounds char))))) (run-start mark?)))
      (or (= index start)
          (= index end)
          (let ((before (string-ref text (- index 1))) (after (string-ref text index)))
            (cond ((and (char=? before #\return) (char=? after #\newline)) #f)
                  ((and (char<? before #\delete) (char<? after #\delete)) #t)
                  ((or (in? control-bounds before) (in? control-bounds after)) #t)
                  ((or (mark? after) (in? prefix-bounds before) (one-syllable? before after)) #f)
                  ((regional? after) (even? (- index (run-start regional?))))
                  ((in? pictograph-bounds after)
                   (not (and (char=? before #\x200D) (marks-follow? pictograph-bounds))))
                  ((in? consonant-bounds after) (not (linked?)))
                  (else #t)))))

    ;; The next boundary from `index`, in the direction of `step`.
    (define (grapheme-end text index step start end)
      (let ((next (+ index step)))
        (if (grapheme-boundary? text next start end) next (grapheme-end text next step start end))))))

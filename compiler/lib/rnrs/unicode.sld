;; R6RS's Unicode library: R7RS's `(scheme char)`, with title case, categories and normal forms.
(define-library (rnrs unicode)
  (export char-titlecase char-title-case? char-general-category string-titlecase
          string-normalize-nfd string-normalize-nfkd string-normalize-nfc string-normalize-nfkc)
  (re-export (except (scheme char) digit-value))
  (import (scheme base) (only (schwa primitives) %char-category %string-normalize))
  (begin
    ;;> (char-general-category char)
    ;;> Returns Unicode's class of `char` as a two-letter symbol, such as `'Lu` for a capital or `'Nd` for a
    ;;> digit.
    (define (char-general-category char)
      (vector-ref '#(Lu Ll Lt Lm Lo Mn Mc Me Nd Nl No Pc Pd Ps Pe Pi Pf Po
                        Sm Sc Sk So Zs Zl Zp Cc Cf Cs Co Cn)
                  (%char-category char)))

    ;;> (char-title-case? char)
    ;;> Tells whether `char` is a title-case letter, such as the single character for Dz.
    (define (char-title-case? char) (eq? (char-general-category char) 'Lt))

    ;;> (char-titlecase char)
    ;;> Returns `char` as it would start a word. Only four digraphs and Georgian differ from `char-upcase`.
    (define (char-titlecase char)
      (let ((code (char->integer char)))
        (cond ((<= #x1C4 code #x1CC) (integer->char (+ #x1C5 (* 3 (quotient (- code #x1C4) 3)))))
              ((<= #x1F1 code #x1F3) #\x1F2)
              ((<= #x10D0 code #x10FF) char)
              (else (char-upcase char)))))

    (define (cased? char) (or (char-upper-case? char) (char-lower-case? char) (char-title-case? char)))

    (define (in-word? text index)
      (and (< index (string-length text))
           (memq (char-general-category (string-ref text index)) '(Lu Ll Lt Lm Lo Mn Mc Me Nd Nl Pc Cf))))

    ;; An apostrophe, a full stop or a colon between letters does not end a word.
    (define (word-end text index)
      (cond ((in-word? text index) (word-end text (+ index 1)))
            ((and (in-word? text (+ index 1))
                  (memv (string-ref text index) '(#\' #\. #\: #\xB7 #\x2019))
                  (char-alphabetic? (string-ref text (+ index 1))))
             (word-end text (+ index 1)))
            (else index)))

    ;; The whole word goes to lower case first, since a sigma's form depends on its neighbours.
    (define (write-word word port)
      (let* ((first (string (string-ref word 0)))
             (upper (string-upcase first))
             (title (char-titlecase (string-ref word 0))))
        (cond ((or (= (string-length upper) 1) (char-title-case? title)) (write-char title port))
              (else (write-char (string-ref upper 0) port)
                    (write-string (string-downcase upper) port 1)))
        (write-string (string-downcase word) port (string-length (string-downcase first)))))

    ;;> (string-titlecase text)
    ;;> Returns a copy of `text` in which each word starts with a capital and goes on in lower case.
    (define (string-titlecase text)
      (let ((port (open-output-string)))
        (let next ((index 0))
          (cond ((= index (string-length text)) (get-output-string port))
                ((cased? (string-ref text index))
                 (let ((end (word-end text (+ index 1))))
                   (write-word (substring text index end) port)
                   (next end)))
                (else (write-char (string-ref text index) port)
                      (next (+ index 1)))))))

    ;;> (string-normalize-nfd text)
    ;;> Returns `text` in Unicode's form D, where accented letters are split into a base and marks.
    (define (string-normalize-nfd text) (%string-normalize text #f #f))
    ;;> (string-normalize-nfkd text)
    ;;> Returns `text` in Unicode's form KD, which splits accented letters and also variants such as
    ;;> ligatures.
    (define (string-normalize-nfkd text) (%string-normalize text #t #f))
    ;;> (string-normalize-nfc text)
    ;;> Returns `text` in Unicode's form C, where a base and its marks are one character if there is one.
    (define (string-normalize-nfc text) (%string-normalize text #f #t))
    ;;> (string-normalize-nfkc text)
    ;;> Returns `text` in Unicode's form KC, which replaces variants such as ligatures and then joins bases
    ;;> with their marks.
    (define (string-normalize-nfkc text) (%string-normalize text #t #t))))

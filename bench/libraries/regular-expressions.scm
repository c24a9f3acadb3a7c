;; Searches, submatches, extraction and replacement in 40,000 lines of a log.
;; Answer: (5715 174445 440000 3201635)
(import (scheme base) (scheme time) (scheme write) (scheme regex))

(include "../parts/log-lines.scm")

(define (run)
  (let ((fault (rx (or "timeout" "refused" "reset")))
        (address (rx ($ (+ (/ "az09"))) "@" ($ (+ (/ "az")) "." (+ (/ "az")))))
        (word (rx (+ (/ "az"))))
        (blanks (rx (+ " "))))
    (list (total (lambda (line) (if (regexp-search fault line) 1 0)))
          (total (lambda (line)
                   (let ((match (regexp-search address line)))
                     (if match (string-length (regexp-match-submatch match 1)) 0))))
          (total (lambda (line) (length (regexp-extract word line))))
          (total (lambda (line) (string-length (regexp-replace-all blanks line "_")))))))

(include "../measure.scm")

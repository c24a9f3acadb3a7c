;; Guile's regular expressions are those of the C library.
(import (scheme base) (scheme time) (scheme write) (only (guile) make-regexp regexp-exec) (ice-9 regex))

(include "../../parts/log-lines.scm")

(define (run)
  (let ((fault (make-regexp "timeout|refused|reset"))
        (address (make-regexp "([a-z0-9]+)@([a-z]+\\.[a-z]+)"))
        (word (make-regexp "[a-z]+"))
        (blanks (make-regexp " +")))
    (list (total (lambda (line) (if (regexp-exec fault line) 1 0)))
          (total (lambda (line)
                   (let ((match (regexp-exec address line)))
                     (if match (string-length (match:substring match 1)) 0))))
          (total (lambda (line) (length (map match:substring (list-matches word line)))))
          (total (lambda (line) (string-length (regexp-substitute/global #f blanks line 'pre "_" 'post)))))))

(include "../../measure.scm")

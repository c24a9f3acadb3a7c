;; Sorting, merging and selecting, with the comparison first, under R7RS-large's name for `(srfi 132)`.
(define-library (scheme sort)
  (re-export (srfi 132)))

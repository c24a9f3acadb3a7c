(import (scheme base) (scheme process-context))

(for-each write-string (cdr (command-line)))
(write-string " from a released module\n")
(exit 3)

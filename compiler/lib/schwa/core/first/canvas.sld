;; The names that (schwa canvas) had in the first release. Its later ones give way to a program's own.
(define-library (schwa core first canvas)
  (export open-canvas clear-canvas fill-rectangle draw-rectangle fill-circle draw-circle draw-line
          fill-polygon draw-text draw-pixel next-frame rgb hsl)
  (import (schwa canvas)))

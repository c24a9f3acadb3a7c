; From a released playground
(display "λ 😀 <b>")
(display (* 6 7))
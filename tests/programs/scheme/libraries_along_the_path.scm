; flags: --path=support
(import (scheme base) (scheme write) (scheme load) (rename (shapes square) (area square-area)) (shapes units))
; expect: loaded once
(load "loaded.scm")
(include-ci "shouted.scm")
(write (list (square-area 3) loaded shouted
             (cond-expand ((and r7rs (library (shapes units)) (not (library (no such)))) 'yes) (else 'no))))
; expect: ((9 cm2) #\y word yes)
(import (no such))  ; error: import: unknown library (no such)

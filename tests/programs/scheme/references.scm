; flags: --lang=scheme
; piped:
(ref 1)                          ; error: (import (funclang std ref)) gives ref
(import (funclang std ref))
(define r (ref 1))
(list r (set! r 2) (deref r))    ; expect: (loc:0 2 2)

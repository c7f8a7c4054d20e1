(import (scheme base))
(define (reset x) x)
(reset 1)
(display 1)  ; error: (import (scheme write)) gives display

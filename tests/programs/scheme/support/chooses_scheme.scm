(import (scheme base))
(define (initial word) (string (string-ref word 0)))

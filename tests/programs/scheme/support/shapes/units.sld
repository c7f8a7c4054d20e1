(define-library (shapes units)
  (export in-units)
  (import (scheme base) (scheme write))
  (begin (display "loaded once") (newline) (define (in-units n) (list n 'cm2))))

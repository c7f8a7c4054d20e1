(define-library (shapes square)
  (export area)
  (import (scheme base) (shapes units))
  (cond-expand (funclang (include "area.scm")) (else (begin (define area #f)))))

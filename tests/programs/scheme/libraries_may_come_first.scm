(define-library (third) (export third) (import (scheme base)) (begin (define third (/ 1 3))))
(import (scheme base) (scheme write) (third))
(write third)  ; expect: 1/3

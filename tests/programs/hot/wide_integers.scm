(import (scheme base) (scheme write))
(define (show x) (write x) (newline))
(define (turns step start)
  (do ((i 0 (+ i 1)) (x start (step x))) ((= i 20000) x)))
(show (turns (lambda (x) (modulo (+ (* x 1103515245) 12345) 2147483648)) 1))
; expect: 1820071137
(show (turns (lambda (x) (if (< x -9223372036854775000) (- x 1) (- x 461168601842739))) 0))
; expect: -9223372036854780000
(show (turns (lambda (x) (if (> x 4294967296) (quotient x 1000) (* x 3))) 1))
; expect: 144055152

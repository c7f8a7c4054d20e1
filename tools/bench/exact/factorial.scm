;; A factorial of 456,574 digits, by plain recursion. Prints 353746.
(define (factorial n) (if (= n 0) 1 (* n (factorial (- n 1)))))
(modulo (factorial 100000) 1000003)

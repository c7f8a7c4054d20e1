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

; A collection falls due just as a wide result needs a cell, so the interpreter works it out again.
(define (wrong-answers operate)
  (define operands (vector (+ (expt 2 50) (expt 2 35)) (+ (expt 2 40) 1) 3))
  (define (run i size) (operate (vector-ref operands 0) (vector-ref operands i) size))
  (define right (vector #f (cdr (run 1 1)) (cdr (run 2 1))))
  (do ((i 0 (+ i 1))
       (wrong 0 (let ((which (+ 1 (modulo i 2))))
                  (if (= (cdr (run which (if (< i 20000) 1 5000000))) (vector-ref right which))
                      wrong
                      (+ wrong 1)))))
      ((= i 20100) wrong)))
(define-syntax after-allocating
  (syntax-rules ()
    ((_ op ...)
     (list (lambda (a b size) (let* ((v (make-bytevector size 0)) (n (op a b))) (cons v n))) ...))))
(show (map wrong-answers (after-allocating quotient remainder modulo + - *)))  ; expect: (0 0 0 0 0 0)

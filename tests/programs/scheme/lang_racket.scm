#lang racket
(require racket/control)
(define ((adder a) b) (+ a b))
((adder 1) 2)  ; expect: 3
(void)
(+ 1 (shift k (k 1) (k 2)))  ; expect: 2
; expect: 3
(values 1 2)  ; expect: 1
; expect: 2
(match '(1 2) [(list a b) #:when (> a b) 'down] [_ 'up])  ; expect: up
(remove 1 '(1 2 1))  ; expect: (2 1)
(define (require ok) (if ok 'fine 'fail))
(require #t)  ; expect: fine

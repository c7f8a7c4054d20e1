#lang racket
;; As in Racket, each form prints its value, and numbers are exact.
(require racket/control)

(define (twice x) (shift k (k (k x))))

(+ 1 (reset (* 2 (twice 5))))  ; expect: 21
(reset (* 1/2 (twice 3)))      ; expect: 3/4

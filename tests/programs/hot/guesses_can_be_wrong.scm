; Hot code is made for what a function has met so far. Anything else must still work.
; piped:
(import (scheme base))

(define (warm f . usual) (do ((i 0 (+ i 1))) ((= i 20000)) (apply f usual)))
(define (tried f . arguments)
  (guard (e ((error-object? e) (error-object-message e))) (apply f arguments)))

; The callee: another closure of the same lambda, another lambda, a primitive, a continuation.
(define (adder n) (lambda (x) (+ x n)))
(define (twice f x) (f (f x)))
(warm twice (adder 1) 0)
(list (twice (adder 10) 0) (twice (lambda (x) (* x x)) 3) (twice abs -4)
      (call/cc (lambda (k) (twice k 7))) (twice (lambda all all) 1))
; expect: (20 81 4 7 ((1)))
(map (lambda (f) (string? (tried twice f 0))) (list 5 (lambda () 1) cons))  ; expect: (#t #t #t)

; A base case that leaves by the continuation which its function has just taken.
(define (down k n) (if (= n 0) (k 'out) (list (call/cc (lambda (inner) (down inner (- n 1)))))))
(define (start n) (call/cc (lambda (k) (down k n))))
(warm start 2)
(map start '(0 1 3))  ; expect: (out (out) (((out))))

; A continuation that is resumed in hot code still runs the winds that it crosses.
(define (leave around) (call/cc (lambda (k) (around (lambda () (k 'left))))))
(warm leave (lambda (thunk) (thunk)))
(let ((log '()))
  (cons (leave (lambda (thunk)
                 (dynamic-wind (lambda () (set! log (cons 'in log))) thunk
                               (lambda () (set! log (cons 'out log))))))
        (reverse log)))
; expect: (left in out)

; A check that is made before a loop must not fail a loop that never gets to it.
(define (total v n) (do ((i 0 (+ i 1)) (sum 0 (+ sum (vector-ref v i)))) ((= i n) sum)))
(warm total #(1 2 3) 3)
(list (total 'no-vector 0) (total #(1.5 2) 2) (tried total "text" 1))
; expect: (0 3.5 "vector-ref: expected a vector, got \"text\"")

; Division, with every sign, and the one quotient that does not fit.
(define (divisions a b) (list (quotient a b) (remainder a b) (modulo a b)))
(warm divisions 7 2)
(warm divisions -7 2)
(map divisions '(7 -7 7 -7 -6 -2147483648) '(2 2 -2 -2 3 -1))
; expect: ((3 1 1) (-3 -1 1) (-3 1 -1) (3 -1 -1) (-2 0 0) (2147483648 0 0))

; A symbol's name is a new string each time, of any length and alphabet.
(define (name-of symbol) (symbol->string symbol))
(warm name-of 'a)
(map name-of '(|| sixteen-letters! seventeen-letters été))
; expect: ("" "sixteen-letters!" "seventeen-letters" "été")
(map (lambda (symbol) (string-length (name-of symbol))) '(|| été))  ; expect: (0 3)

; Comparing looks at shared parts only now and then, and must still end on a cycle.
(define (same? a b) (equal? a b))
(define (tree depth leaf) (if (= depth 0) leaf (let ((half (tree (- depth 1) leaf))) (cons half half))))
(define (ring . items) (set-cdr! (list-tail items (- (length items) 1)) items) items)
(warm same? '(1 (2)) (list 1 (list 2)))
(list (same? (tree 100 'a) (tree 100 'a)) (same? (tree 100 'a) (cons (tree 99 'a) (tree 99 'b)))
      (same? (ring 1 2) (ring 1 2 1 2)) (same? (ring 1 2) (ring 1 2 1)))
; expect: (#t #f #t #f)

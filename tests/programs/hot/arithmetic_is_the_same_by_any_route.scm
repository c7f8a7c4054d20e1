;; A call by name is done an operand at a time, and a call through a variable all
;; at once. Both give the same value, or meet the same error first.
; flags: --lang=scheme

(define edges (list 0 1 0.0 -0.0 2.5 1/2 4294967296 +nan.0 'a))

(define (outcome f operands)
  (guard (e (#t (error-object-message e))) (apply f operands)))

(define (differences name)
  (let ((by-name (eval `(lambda (a b c) (,name a b c)) (interaction-environment)))
        (function (eval name (interaction-environment))))
    (append-map
     (lambda (a)
       (append-map
        (lambda (b)
          (remove (lambda (operands) (equal? (outcome by-name operands) (outcome function operands)))
                  (map (lambda (c) (list a b c)) edges)))
        edges))
     edges)))

(write (append-map differences '(+ - * / min max = < <= > >= gcd lcm)))
(newline)
; expect: ()
(write (list (outcome / '(1 0 a)) (outcome / '(1 a 0))))
(newline)
; expect: ("/: division by zero" "/: expected a number, got a")

;; An exact zero leaves the sign of the other zero alone.
(define (zeros n x) (list (+ n x) (+ x n) (- n x) (- x n) (+ 0 x) (- 0 x)))
(define (hot n x) (do ((i 0 (+ i 1)) (last #f (zeros n x))) ((= i 20000) last)))
(for-each (lambda (x) (write (list (zeros 0 x) (equal? (hot 0 x) (zeros 0 x)))) (newline))
          '(0.0 -0.0 0 1.5))
; expect: ((0.0 0.0 -0.0 0.0 0.0 -0.0) #t)
; expect: ((-0.0 -0.0 0.0 -0.0 -0.0 0.0) #t)
; expect: ((0 0 0 0 0 0) #t)
; expect: ((1.5 1.5 -1.5 1.5 1.5 -1.5) #t)
(write (list (hot 0 -0.0) (hot 1 1.0) (hot -2147483648 0.5) (apply - '(0 0.0)) (apply + '(0 -0.0))))
; expect: ((-0.0 -0.0 0.0 -0.0 -0.0 0.0) (2.0 2.0 0.0 0.0 1.0 -1.0) (-2147483647.5 -2147483647.5 -2147483648.5 2147483648.5 0.5 -0.5) -0.0 -0.0)

; flags: --lang=scheme
; piped:
(list (first '(1 2)) (rest '(1 2)) (1+ 1) (sub1 1) null (empty? empty) ((λ (x) x) true))
; expect: (1 (2) 2 0 () #t #t)
(list (sort < '(2 1)) (sort '(1 2) >) (sort #(2 1) <))  ; expect: ((1 2) (2 1) #(1 2))
(printf "~a ~s ~x~~~%" "a" "s" 255)  ; expect: a "s" ff~
(list (format "~a" 1) (format #f "~s" #\a))  ; expect: ("1" "#\\a")
(print "one " 2)  ; expect: one 2
((rec (count n) (if (zero? n) 0 (add1 (count (sub1 n))))) 3)  ; expect: 3
(define depth 0)
(list (fluid-let ((depth 1)) depth) depth)  ; expect: (1 0)
(define ones (cons-stream 1 ones))
(car (force (cdr ones)))  ; expect: 1
(list (fold-left list 0 '(1 2)) (fold cons* '() '(a b) '(1 2)) (remove 1 '(1 2 1)) (remove odd? '(1 2)))
; expect: (((0 1) 2) (b 2 a 1) (2) (2))
(list (any odd? '(2 3)) (every + '(1) '(2)) (delete-duplicates '(a b a)) (lset-xor eq? '(a b) '(b c)))
; expect: (#t 3 (a b) (a c))
(list (take-right '(1 2 3) 2) (list-index even? '(1 2)) (unfold zero? - sub1 2) (count odd? '(1 2 3)))
; expect: ((2 3) 1 (-2 -1) 2)
((lambda (a [b 2]) (list a b)) 1)  ; expect: (1 2)
(guard (e (#t (cons (error-object-message e) (error-object-irritants e)))) (error 'f "bad" 1))
; expect: ("f: bad" 1)
(import (only (srfi :1) xcons))
(format "~a")  ; error: format: expected a value for each ~a and ~s
(assert (= 1 2))  ; error: assert: this is false: (= 1 2)

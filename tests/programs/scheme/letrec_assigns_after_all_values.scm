; flags: --lang=scheme
(define again #f)
(define turns 0)
(letrec ((a (begin 'start)) (b (call/cc (lambda (k) (set! again k) 0))))
  (write (list a b))
  (set! a 'changed)
  (set! turns (+ turns 1))
  (if (< turns 2) (again 1)))
; expect: (start 0)(start 1)

; flags: --lang=scheme
; piped:
(define x 'outer)
(define own (environment '(only (scheme base) define +)))
(eval '(define x (+ 1 2)) own)
(list x (eval 'x own) (eval 'x (interaction-environment)))  ; expect: (outer 3 outer)
(eval '((lambda (f) (f 1)) -) (scheme-report-environment 5))  ; expect: -1
(eval 'car (null-environment 5))  ; error: No binding found for name: car

; flags: --lang=scheme
; piped:
;; Each gives every result, so none may have changed an earlier one.
(define-syntax-rule (both e) (all-solutions e))
(define (either x) (amb x (- x)))
(both (vector-map either #(1 2)))  ; expect: (#(1 2) #(1 -2) #(-1 2) #(-1 -2))
(both (string-map (lambda (c) (amb c #\-)) "ab"))  ; expect: ("ab" "a-" "-b" "--")
(both (fold-right (lambda (x rest) (cons (either x) rest)) '() '(1)))  ; expect: ((1) (-1))
(both (receive (in out) (partition (lambda (x) (amb #t #f)) '(1 2)) in))  ; expect: ((1 2) (1) (2) ())
(both (sort '(1 2) (lambda (a b) (amb #t #f))))  ; expect: ((2 1) (1 2))

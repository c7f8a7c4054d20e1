; flags: --lang=scheme
(write (map number->string '(0.75 -255.5 -0.0 4.0 0.1 +inf.0) '(2 16 2 2 16 8)))
(newline)
; expect: ("0.11" "-ff.8" "-0.0" "100.0" "0.1999999999999a" "+inf.0")
(write (list #b0.11 #e#x1.8 (string->number "-.1" 2) (string->number "." 2) (string->number "1.2" 2)))
(newline)
; expect: (0.75 3/2 -0.5 #f #f)
(write (every (lambda (radix)
                (every (lambda (x) (eqv? x (string->number (number->string x radix) radix)))
                       (list 0.0 -0.0 0.1 (/ 1.0 3) 5e-324 1.7976931348623157e308 -123456.789)))
              (iota 35 2)))
(newline)
; expect: #t

;; The leading bits of a long fraction settle its double, unless it is half way.
(define long (expt 3 500))
(define half-way (+ 1 (expt 2 -53)))
(write (map inexact (list (/ (+ long 1) (* 4 long)) (- half-way (/ long)) (+ half-way (/ long))
                          (/ -1 long long long) (/ (* long long) 2))))
; expect: (0.25 1.0 1.0000000000000002 -0.0 +inf.0)

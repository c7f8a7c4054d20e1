;; The numbers of (scheme base). With no complex numbers, every number is real.

(define complex? number?)
(define real? number?)

(define (rational? x) (and (number? x) (finite? x)))

(define (exact-integer? x) (and (integer? x) (exact? x)))

(define (inexact? x)
  (%check-numbers 'inexact? x)
  (not (exact? x)))

(define (square x) (* x x))

(define truncate-quotient quotient)
(define truncate-remainder remainder)
(define (truncate/ a b) (values (quotient a b) (remainder a b)))

(define (floor-quotient a b) (quotient (- a (modulo a b)) b))
(define floor-remainder modulo)
(define (floor/ a b) (values (floor-quotient a b) (modulo a b)))

(define (exact-integer-sqrt n)
  (unless (and (exact-integer? n) (>= n 0))
    (%expected 'exact-integer-sqrt "an exact whole number from 0 up" n))
  (let ((root (%whole-sqrt n))) (values root (- n (* root root)))))

(define (rationalize x tolerance)
  (cond ((and (exact? x) (exact? tolerance)) (%simplest (- x (abs tolerance)) (+ x (abs tolerance))))
        ((and (finite? x) (finite? tolerance)) (inexact (rationalize (exact x) (exact tolerance))))
        ((finite? tolerance) x)
        ((and (finite? x) (infinite? tolerance)) 0.0)
        (else +nan.0)))

;; The fraction with the smallest terms in a closed range, by continued fractions.
(define (%simplest low high)
  (let ((whole (floor low)))
    (cond ((<= low 0 high) 0)
          ((< high 0) (- (%simplest (- high) (- low))))
          ((= whole low) whole)
          ((< whole (floor high)) (+ whole 1))
          (else (+ whole (/ (%simplest (/ (- high whole)) (/ (- low whole)))))))))

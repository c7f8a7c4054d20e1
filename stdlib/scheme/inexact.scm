;; Functions of doubles, and those of (scheme complex) that real numbers have.

(export (scheme inexact) acos asin atan cos exp finite? infinite? log nan? sin sqrt tan)

(export (scheme complex) angle imag-part magnitude real-part)

(define (nan? x) (not (= x x)))
(define (infinite? x) (= (abs x) +inf.0))
(define (finite? x) (< (abs x) +inf.0))

(define magnitude abs)
(define (real-part x) (+ x))
(define (imag-part x) (%check-numbers 'imag-part x) 0)
(define (angle x) (if (negative? x) (acos -1) 0))

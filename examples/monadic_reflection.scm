;; Monadic reflection, after Andrzej Filinski: with shift and reset, any monad
;; can be used in direct style. `reflect` hands the rest of the computation to the
;; monad's bind, and `reify` makes a monadic value of a computation.
(import (scheme base) (scheme write) (srfi 1) (funclang control))

(define-record-type monad (make-monad unit bind) monad? (unit monad-unit) (bind monad-bind))

(define (reflect monad m) (shift-at monad k ((monad-bind monad) m k)))

(define (reify monad thunk) (reset-at monad ((monad-unit monad) (thunk))))

;; A distribution is a list of (outcome . probability), with each outcome once.
(define (add-outcome entry distribution)
  (cond ((null? distribution) (list entry))
        ((equal? (car entry) (caar distribution))
         (cons (cons (car entry) (+ (cdr entry) (cdar distribution))) (cdr distribution)))
        (else (cons (car distribution) (add-outcome entry (cdr distribution))))))

(define (weighted weight distribution)
  (map (lambda (entry) (cons (car entry) (* weight (cdr entry)))) distribution))

(define chance
  (make-monad (lambda (outcome) (list (cons outcome 1)))
              (lambda (distribution next)
                (fold add-outcome
                      '()
                      (append-map (lambda (entry) (weighted (cdr entry) (next (car entry))))
                                  distribution)))))

(define (one-of . outcomes)
  (reflect chance (map (lambda (outcome) (cons outcome (/ 1 (length outcomes)))) outcomes)))

;; Three doors, one prize. The host opens another empty door, and we switch.
(define (switching-wins?)
  (let ((prize (one-of 1 2 3)) (picked (one-of 1 2 3)))
    (define (others a b) (if (= a b) (if (= a 1) '(2 3) (list 1 (- 5 a))) (list (- 6 a b))))
    (equal? (others picked (apply one-of (others prize picked))) (list prize))))

(write (reify chance switching-wins?))  ; expect: ((#f . 1/3) (#t . 2/3))

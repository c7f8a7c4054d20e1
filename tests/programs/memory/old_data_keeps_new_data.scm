; Data that has lasted is changed to point at new data, and nothing else does.
; piped:
(import (scheme base) (scheme case-lambda))

(define-record-type cell (make-cell contents) cell? (contents contents set-contents!))
(define size 10000)
(define (make-garbage)
  (do ((i 0 (+ i 1))) ((= i 2000)) (make-list 500 i)))

; Each turn stores a new list in every place, and then reads them all back.
(define (survives? make store! fetch)
  (let ((places (map (lambda (_) (make)) (make-list size 0))))
    (let turn ((n 0))
      (make-garbage)
      (or (= n 3)
          (begin
            (for-each (lambda (place) (store! place (list n))) places)
            (make-garbage)
            (and (equal? (map fetch places) (make-list size (list n))) (turn (+ n 1))))))))

(define (pair) (cons 0 0))
(survives? pair set-car! car)                                                ; expect: #t
(survives? pair (lambda (p x) (set-car! p x)) car)                           ; expect: #t
(survives? pair (lambda (p x) (set-cdr! p x)) cdr)                           ; expect: #t
(survives? pair (lambda (p x) (list-set! p 0 x)) car)                        ; expect: #t
(survives? (lambda () (make-cell 0)) set-contents! contents)                 ; expect: #t
(survives? (lambda () (make-vector 300 0)) vector-fill! (lambda (v) (vector-ref v 299)))  ; expect: #t
(survives? (lambda () (let ((held 0)) (case-lambda (() held) ((x) (set! held x)))))
           (lambda (f x) (f x))
           (lambda (f) (f)))                                                 ; expect: #t

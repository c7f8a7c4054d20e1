;; Hot code puts off making a closure, but never past a point that is resumed twice.
(import (scheme base) (scheme write) (funclang std engine))

(define k #f)
(define (mark) (call/cc (lambda (c) (set! k c))))

;; f is only ever called here, and gives itself.
(define (after-a-capture x)
  (letrec ((f (lambda (n) (if (= n 0) (list f x) (list (car (f (- n 1))))))))
    (mark)
    (car (f 1))))
(define (same-after-reentry?)
  (let ((seen '()))
    (let ((g (after-a-capture 5)))
      (set! seen (cons g seen))
      (if (null? (cdr seen)) (k #f) (eq? (car seen) (cadr seen))))))
(write (do ((i 0 (+ i 1)) (same 0 (if (same-after-reentry?) (+ same 1) same))) ((= i 20000) same)))
(newline)
; expect: 20000

(define (after-a-loop x n)
  (let ((f (lambda () x)))
    (let loop ((i 0)) (if (< i n) (loop (+ i 1)) f))))
(define (same-in-an-engine?)
  (let ((rest ((make-engine (lambda () (after-a-loop 1 10))) 6 list (lambda (e) e))))
    (eq? (rest 100 (lambda (t v) v) list) (rest 100 (lambda (t v) v) list))))
(define (warm-up) (do ((i 0 (+ i 1))) ((= i 10000)) (after-a-loop i 2)))

;; First it gets hot before any engine has run, and then after.
(warm-up)
(write (same-in-an-engine?))
(warm-up)
(write (same-in-an-engine?))
; expect: #t#t

; A young collection looks only at those old objects that say they were changed. Each way of
; changing one here gives it the only pointer to something new.
; piped:
(import (scheme base))

(define-record-type holder (make-holder item) holder? (item item set-item!))
(define (make-garbage) (do ((i 0 (+ i 1))) ((= i 300)) (make-list 1000 i) (make-vector 3 i)))

; How many of them still hold their own number.
(define (kept make put! get)
  (define count 6000)
  (define objects (vector-map (lambda (_) (make)) (make-vector count)))
  (do ((round 0 (+ round 1))) ((= round 4)) (make-garbage))
  (do ((i 0 (+ i 1))) ((= i count)) (put! (vector-ref objects i) (list i)))
  (make-garbage)
  (do ((i 0 (+ i 1))
       (right 0 (if (equal? (get (vector-ref objects i)) (list i)) (+ right 1) right)))
      ((= i count) right)))

(define (in-vectors size put!)
  (kept (lambda () (make-vector size #f)) put! (lambda (v) (vector-ref v (- size 1)))))
(in-vectors 2 (lambda (v x) (vector-set! v 1 x)))                  ; expect: 6000
(in-vectors 700 (lambda (v x) (vector-set! v 699 x)))              ; expect: 6000
(in-vectors 2 (lambda (v x) (vector-fill! v x)))                   ; expect: 6000
(in-vectors 2 (lambda (v x) (vector-copy! v 0 (vector 0 x))))      ; expect: 6000
(kept (lambda () (make-holder #f)) (lambda (h x) (set-item! h x)) item)  ; expect: 6000
(kept (lambda () (let ((x #f)) (lambda new (if (null? new) x (set! x (car new))))))
      (lambda (cell x) (cell x)) (lambda (cell) (cell)))
; expect: 6000

; A string moves its characters when it is given a wider one.
(kept (lambda () (make-string 1 #\a))
      (lambda (s x) (string-set! s 0 (integer->char (+ 1000 (car x)))))
      (lambda (s) (list (- (char->integer (string-ref s 0)) 1000))))
; expect: 6000

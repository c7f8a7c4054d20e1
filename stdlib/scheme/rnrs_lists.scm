;; What R6RS's lists add to SRFI 1's.

(define exists any)
(define for-all every)
(define memp find-tail)

(define (remp test items) (filter (lambda (item) (not (test item))) items))
(define (remv x items) (delete x items eqv?))
(define (remq x items) (delete x items eq?))

(define (assp test pairs) (find (lambda (pair) (test (car pair))) pairs))

(define (fold-left f zero items . more)
  (if (null? more)
      (fold (lambda (item so-far) (f so-far item)) zero items)
      (fold (lambda (row so-far) (apply f so-far row)) zero (%rows items more))))

(define (list-sort less? items) (sort items less?))

;; A metacircular evaluator with `amb`. Evaluating takes two continuations:
;; `succeed` gets a value and a way to ask for another, and `fail` goes back to
;; the latest choice that has one left.
(import (scheme base) (scheme write) (only (funclang everyday) match))

(define (evaluate e env succeed fail)
  (match e
    ((? symbol?) (succeed (cdr (assq e env)) fail))
    ((not (? pair?)) (succeed e fail))
    (`(quote ,datum) (succeed datum fail))
    (`(if ,test ,then ,otherwise)
     (evaluate test env
               (lambda (true? fail) (evaluate (if true? then otherwise) env succeed fail))
               fail))
    (`(lambda ,names ,body)
     (succeed (lambda (arguments succeed fail)
                (evaluate body (append (map cons names arguments) env) succeed fail))
              fail))
    (`(let ((,names ,values) ...) ,body)
     (evaluate `((lambda ,names ,body) ,@values) env succeed fail))
    (`(amb) (fail))
    (`(amb ,choice ,@others)
     (evaluate choice env succeed (lambda () (evaluate `(amb ,@others) env succeed fail))))
    (call (evaluate-all call env (lambda (all fail) ((car all) (cdr all) succeed fail)) fail))))

(define (evaluate-all es env succeed fail)
  (if (null? es)
      (succeed '() fail)
      (evaluate (car es) env
                (lambda (first fail)
                  (evaluate-all (cdr es) env
                                (lambda (rest fail) (succeed (cons first rest) fail))
                                fail))
                fail)))

(define (primitive name f)
  (cons name (lambda (arguments succeed fail) (succeed (apply f arguments) fail))))

(define globals (map primitive '(+ * = < list) (list + * = < list)))

(define (all-values e)
  (evaluate e globals (lambda (value another) (cons value (another))) (lambda () '())))

(write (all-values '(let ((side (lambda () (amb 3 4 5 6 8 10))))
                      (let ((a (side)) (b (side)) (c (side)))
                        (if (if (< a b) (= (+ (* a a) (* b b)) (* c c)) #f) (list a b c) (amb))))))
; expect: ((3 4 5) (6 8 10))

;; A table hashes more of its keys when their starts are all alike.
; flags: --lang=scheme
(define start (make-list 700 0))
(define (key i) (append start (list i)))
(define table (make-hash-table))
(define changed (vector 1))
(hash-table-set! table changed 'lost)
(vector-set! changed 0 2)
(do ((i 0 (+ i 1))) ((= i 5000)) (hash-table-set! table (key i) i))
(write (list (hash-table-size table)
             (every (lambda (i) (= i (hash-table-ref table (key i)))) (iota 5000))
             (hash-table-ref/default table changed 'none)))
(newline)
; expect: (5001 #t none)

(define numbers (make-hash-table =))
(for-each (lambda (n) (hash-table-set! numbers n n)) (list 1 0.5 -0.0 (expt 10 400) +inf.0))
(write (map (lambda (n) (hash-table-exists? numbers n)) (list 1.0 1/2 0 (+ (expt 10 400) 1) +inf.0)))
; expect: (#t #t #t #f #t)

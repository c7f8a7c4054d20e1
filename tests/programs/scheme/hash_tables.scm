; flags: --lang=scheme
; piped:
(define table (alist->hash-table '(((a) . 1) (b . 2) (b . 3))))
(hash-table-update! table (list 'a) add1)
(hash-table-update!/default table 'c add1 0)
(hash-table-delete! table 'b)
(list (hash-table->alist table) (hash-table-size table) (hash-table-ref table 'b (lambda () 'none)))
; expect: ((((a) . 2) (c . 1)) 2 none)
(define (finds? table stored sought) (hash-table-set! table stored #t) (hash-table-exists? table sought))
(list (finds? (make-hash-table eq?) (list 1) (list 1))
      (finds? (make-hash-table string-ci=?) "a" "A")
      (finds? (make-hash-table =) 1 1.0)
      (finds? (make-hash-table (lambda (a b) (= (car a) (car b))) car) '(1 a) '(1 b)))
; expect: (#f #t #t #t)
(hash-table-ref table 'b)  ; error: hash-table-ref: no such key: b

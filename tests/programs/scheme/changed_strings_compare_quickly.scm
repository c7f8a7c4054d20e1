;; Were each comparison to go through the whole string, this would take hours.
; flags: --lang=scheme
(define size 1000000)
(define s (make-string size #\xe9))
(define t (make-string size #\xe8))
(write (do ((i (- size 1) (- i 1))
            (n 0 (if (or (string=? s "x") (equal? s t) (string<? s t) (string>=? t s)) n (+ n 1))))
           ((= i 0) n)
         (string-set! s i #\x3bb)))
(newline)
; expect: 999999

(define u (string-copy "abc"))
(define (changed! i c) (string-set! u i c) (list (string=? u "a😀c") (string<? u "aé") (string<? "aé" u)))
(write (list (changed! 1 #\x1F600) (string-copy u) (changed! 1 #\b) (equal? u "abc") (string->utf8 u)))
; expect: ((#t #f #t) "a😀c" (#f #t #f) #t #u8(97 98 99))

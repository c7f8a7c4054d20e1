; Native code has its own way with each of these, for some of their arguments.
; piped:
(import (scheme base) (scheme char))

; What `f` gives for each item, once it is hot. An error gives its message.
(define (when-hot f usual items)
  (do ((i 0 (+ i 1))) ((= i 20000)) (f usual))
  (map (lambda (item) (guard (e ((error-object? e) (error-object-message e))) (f item))) items))

(define characters '(#\a #\Z #\7 #\space #\null #\delete #\x80 #\x85 #\é #\٣))
(define (of-each f) (when-hot f #\a characters))
(of-each (lambda (c) (char-alphabetic? c)))  ; expect: (#t #t #f #f #f #f #f #f #t #f)
(of-each (lambda (c) (char-whitespace? c)))  ; expect: (#f #f #f #t #f #f #f #t #f #f)
(of-each (lambda (c) (char-upper-case? c)))  ; expect: (#f #t #f #f #f #f #f #f #f #f)
(of-each (lambda (c) (char-lower-case? c)))  ; expect: (#t #f #f #f #f #f #f #f #t #f)
(of-each (lambda (c) (digit-value c)))       ; expect: (#f #f 7 #f #f #f #f #f #f 3)
(of-each (lambda (c) (char->integer (char-upcase c))))    ; expect: (65 90 55 32 0 127 128 133 201 1635)
(of-each (lambda (c) (char->integer (char-downcase c))))  ; expect: (97 122 55 32 0 127 128 133 233 1635)
(when-hot (lambda (c) (char-upcase c)) #\a '(5))  ; expect: ("char-upcase: expected a character, got 5")

(when-hot (lambda (n) (exact? n)) 1 '(-1 0.0 1/2 10000000000 +nan.0 a))
; expect: (#t #f #t #t #f "exact?: expected a number, got a")

(define cycle (let ((pair (list 1))) (set-cdr! pair pair) pair))
(when-hot (lambda (items) (length items)) '(1) (map (lambda (n) (make-list n 0)) '(0 1 63 64 65 1000)))
; expect: (0 1 63 64 65 1000)
(map string? (when-hot (lambda (items) (length items)) '(1) (list '(1 . 2) 5 cycle '(1 2))))
; expect: (#t #t #t #f)

(when-hot (lambda (two) (equal? (car two) (cdr two))) '(1 . 1)
          (list '("ab" . "ab") '("ab" . "ac") '("ab" . "abc") '("é" . "é") '("a" . a) '(a . "a") '("a" . 1.5)
                '((1) . (1)) '((1) . 1) '((1) . #(1)) '(#(1) . #(1)) '(1 . (1))))
; expect: (#t #f #f #t #f #f #f #t #f #f #t #f)

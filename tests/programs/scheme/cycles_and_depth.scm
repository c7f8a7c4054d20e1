; flags: --lang=scheme
; piped:
(define ring (circular-list 1 2))
(list ring (list? ring) (equal? ring (circular-list 1 2 1 2)))  ; expect: (#0=(1 2 . #0#) #f #t)
(let ((x (list 1))) (write-shared (list x x)) (write (list x x)) (newline))  ; expect: (#0=(1) #0#)((1) (1))
(eval (list 'cadr (list 'quote ring)))  ; expect: 2
(define deep (do ((i 0 (+ i 1)) (x '() (list x))) ((= i 300000) x)))
(define text (with-output-to-string (lambda () (write deep))))
(list (string-length text) (equal? deep (read (open-input-string text))))  ; expect: (600002 #t)
(length ring)  ; error: length: expected a list, got #0=(1 2 . #0#)

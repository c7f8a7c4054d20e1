; flags: --lang=scheme
; input: (one
; input:  two) three
; input: rest
(define (show . items) (write items) (newline))
(let* ((a (read)) (b (read)) (c (read-char)) (d (read-line))) (show a b c d (read)))
; expect: ((one two) three #\newline "rest" #<eof>)
(let ((in (open-input-string "ab\r\ncd")))
  (show (peek-char in) (read-line in) (read-string 5 in) (read-string 1 in)))  ; expect: (#\a "ab" "cd" #<eof>)
(let ((in (open-input-bytevector #u8(1 2 3))) (to (make-bytevector 4 0)))
  (show (read-u8 in) (read-bytevector! to in 1) to))  ; expect: (1 2 #u8(0 2 3 0))
(define (kind thunk) (guard (e ((read-error? e) 'read) ((file-error? e) 'file) (#t 'other)) (thunk)))
(show (kind (lambda () (read (open-input-string "(a"))))
      (kind (lambda () (open-input-file "no such file")))
      (kind (lambda () (open-output-file "refused")))
      (kind (lambda () (call-with-port (open-input-string "") (lambda (in) (close-port in) (read-char in))))))
; expect: (read file file other)
(show (call-with-input-file "support/loaded.scm" read))  ; expect: ((define loaded (if 0 #\y #\n)))
(delete-file "support/loaded.scm")  ; error: --allow-write

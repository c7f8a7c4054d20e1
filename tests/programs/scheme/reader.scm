; flags: --lang=scheme
; piped:
'(a ,b [c . d] #;(skipped) #| a #| nested |# comment |# a//b k' 1+ ...)
; expect: (a (unquote b) (c . d) a//b |k'| 1+ ...)
'(#\a #\space #\x3bb #\( #true #u8(1 255) #xFF #e1.5 #i1/2 -0.0 +inf.0)
; expect: (#\a #\space #\λ #\( #t #u8(1 255) 255 3/2 0.5 -0.0 +inf.0)
'(|two words| || |1| "\x41;\a\t" "joined \
   up")
; expect: (|two words| || |1| "A\x7;\t" "joined up")
'#0=(a #1=#(b #1#) . #0#)  ; expect: #0=(a #1=#(b #1#) . #0#)
(let ((shared '(#0=(x) #0#))) (eq? (car shared) (cadr shared)))  ; expect: #t
#!fold-case 'ABC  ; expect: abc
#\nonsense  ; error: Unknown character #\nonsense
#u8(256)  ; error: A bytevector holds whole numbers from 0 to 255
'#5#  ; error: No earlier datum has this label
'#0=#0#  ; error: This label stands for nothing but a label
"\q"  ; error: Unknown escape

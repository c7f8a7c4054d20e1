; flags: --lang=scheme
; piped:
(define s (make-string 3 #\a))
(string-set! s 1 #\λ)
(list s (string-length s) (string-ref s 2) (string->utf8 s))  ; expect: ("aλa" 3 #\a #u8(97 206 187 97))
(let ((t (string-copy "abcde"))) (string-copy! t 1 t 0 3) (string-fill! t #\- 4) t)  ; expect: "aabc-"
(list (string-upcase "straße") (string-downcase "ΟΔΟΣ") (string-ci=? "Straße" "STRASSE"))
; expect: ("STRASSE" "οδος" #t)
(list (digit-value #\٣) (char-upcase #\ä) (char<? #\a #\b #\b) (string-map char-upcase "ab"))
; expect: (3 #\Ä #f "AB")
(bytevector-append (bytevector 1) (bytevector-copy #u8(2 3 4) 1))  ; expect: #u8(1 3 4)
(string-ref s 3)  ; error: string-ref: index 3 is out of range for length 3
(utf8->string #u8(255))  ; error: utf8->string: expected bytes in UTF-8
(integer->char #xD800)  ; error: expected a Unicode scalar value

;; Case, and kinds of character, for all of Unicode.

(export (scheme char) char-alphabetic? char-ci<=? char-ci<? char-ci=? char-ci>=? char-ci>?
        char-downcase char-foldcase char-lower-case? char-numeric? char-upcase char-upper-case?
        char-whitespace? digit-value string-ci<=? string-ci<? string-ci=? string-ci>=? string-ci>?
        string-downcase string-foldcase string-upcase)

(define (char-numeric? c) (number? (digit-value c)))

(define (char-ci=? . items) (apply char=? (map char-foldcase items)))
(define (char-ci<? . items) (apply char<? (map char-foldcase items)))
(define (char-ci>? . items) (apply char>? (map char-foldcase items)))
(define (char-ci<=? . items) (apply char<=? (map char-foldcase items)))
(define (char-ci>=? . items) (apply char>=? (map char-foldcase items)))

(define (string-ci=? . items) (apply string=? (map string-foldcase items)))
(define (string-ci<? . items) (apply string<? (map string-foldcase items)))
(define (string-ci>? . items) (apply string>? (map string-foldcase items)))
(define (string-ci<=? . items) (apply string<=? (map string-foldcase items)))
(define (string-ci>=? . items) (apply string>=? (map string-foldcase items)))

;; (scheme base). Most of it is what Funclang has, and the rest is here and in the
;; files named base_*. The files of this folder share one scope, in which Scheme's
;; definitions hide Funclang's, and each `export` lists a library's part of it.

(export (scheme base) * + - ... / < <= = => > >= _ abs and append apply assoc assq assv begin
        binary-port? boolean=? boolean? bytevector bytevector-append bytevector-copy
        bytevector-copy! bytevector-length bytevector-u8-ref bytevector-u8-set! bytevector? caar
        cadr call-with-current-continuation call-with-port call-with-values call/cc car case cdar
        cddr cdr ceiling char->integer char-ready? char<=? char<? char=? char>=? char>? char?
        close-input-port close-output-port close-port complex? cond cond-expand cons
        current-error-port current-input-port current-output-port define define-record-type
        define-syntax define-values denominator do dynamic-wind else eof-object eof-object? eq?
        equal? eqv? error error-object-irritants error-object-message error-object? even? exact
        exact-integer-sqrt exact-integer? exact? expt features file-error? floor floor-quotient
        floor-remainder floor/ flush-output-port for-each gcd get-output-bytevector
        get-output-string guard if include include-ci inexact inexact? input-port-open? input-port?
        integer->char integer? lambda lcm length let let* let*-values let-syntax let-values letrec
        letrec* letrec-syntax list list->string list->vector list-copy list-ref list-set! list-tail
        list? make-bytevector make-list make-parameter make-string make-vector map max member memq
        memv min modulo negative? newline not null? number->string number? numerator odd?
        open-input-bytevector open-input-string open-output-bytevector open-output-string or
        output-port-open? output-port? pair? parameterize peek-char peek-u8 port? positive?
        procedure? quasiquote quote quotient raise raise-continuable rational? rationalize
        read-bytevector read-bytevector! read-char read-error? read-line read-string read-u8 real?
        remainder reverse round set! set-car! set-cdr! square string string->list string->number
        string->symbol string->utf8 string->vector string-append string-copy string-copy!
        string-fill! string-for-each string-length string-map string-ref string-set! string<=?
        string<? string=? string>=? string>? string? substring symbol->string symbol=? symbol?
        syntax-error syntax-rules textual-port? truncate truncate-quotient truncate-remainder
        truncate/ u8-ready? unless unquote unquote-splicing utf8->string values vector vector->list
        vector->string vector-append vector-copy vector-copy! vector-fill! vector-for-each
        vector-length vector-map vector-ref vector-set! vector? when with-exception-handler
        write-bytevector write-char write-string write-u8 zero?)

(define-syntax cond-expand %cond-expand)
(define-syntax include %include)
(define-syntax include-ci %include-ci)
(define features %features)

;; Every value is computed before any variable has one. A lambda needs no wait,
;; as nothing can tell when it is made.
(define-syntax letrec
  (syntax-rules ()
    ((_ (binding ...) body more ...) (%letrec (binding ...) () () body more ...))
    ((_ . other) (letrec* . other))))

(define-syntax %letrec
  (syntax-rules (lambda)
    ((_ () ((function code) ...) ((name value) (name2 value2) (more later) ...) body ...)
     (let ()
       (define function code) ...
       (define-values (name name2 more ...) (values value value2 later ...))
       (let () body ...)))
    ((_ ((name (lambda . parts)) binding ...) (function ...) others body ...)
     (%letrec (binding ...) (function ... (name (lambda . parts))) others body ...))
    ((_ ((name value) binding ...) functions (other ...) body ...)
     (%letrec (binding ...) functions (other ... (name value)) body ...))
    ((_ (binding ...) (function ...) (other ...) body ...)
     (letrec* (function ... other ... binding ...) body ...))))

;; R6RS, Chez and Racket put who is complaining before the message.
(define (error message . irritants)
  (let ((text (and (pair? irritants) (string? (car irritants)) (car irritants))))
    (raise (cond ((and text (symbol? message))
                  (%make-error (string-append (symbol->string message) ": " text) (cdr irritants)))
                 ((and text (not message)) (%make-error text (cdr irritants)))
                 (else (%make-error message irritants))))))

(define (%all-same? who kind? kind items)
  (for-each (lambda (item) (unless (kind? item) (%expected who kind item))) items)
  (every? (lambda (item) (eq? item (car items))) items))

(define (boolean=? a b . more) (%all-same? 'boolean=? boolean? "a boolean" (cons a (cons b more))))

(define (symbol=? a b . more) (%all-same? 'symbol=? symbol? "a symbol" (cons a (cons b more))))

;; Unlike Funclang's, it must end on a cycle.
(define length %length)

(define (make-list count (fill = (begin)))
  (%check-count 'make-list count)
  (do ((left count (- left 1)) (items '() (cons fill items))) ((= left 0) items)))

(define (list-set! items index value)
  (list-ref items index)
  (set-car! (list-tail items index) value))

(define (list-copy items)
  (if (pair? items) (cons (car items) (list-copy (cdr items))) items))

(define (bytevector-append . parts)
  (let ((port (open-output-bytevector)))
    (for-each (lambda (part)
                (unless (bytevector? part) (%expected 'bytevector-append "a bytevector" part))
                (write-bytevector part port))
              parts)
    (get-output-bytevector port)))

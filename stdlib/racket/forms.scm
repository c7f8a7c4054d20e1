;; Racket's small forms, and those that it has with another meaning.

;; Unlike inner definitions, it makes all its variables first, as looking ahead to them does.
;; With only functions, nothing could tell.
(define-syntax letrec
  (syntax-rules ()
    ((_ ((name value) ...) . body) (%letrec-of (value ...) ((name value) ...) body))
    ((_ . other) (letrec* . other))))

(define-syntax %letrec-of
  (syntax-rules (lambda λ)
    ((_ () bindings body) (letrec* bindings . body))
    ((_ ((lambda . parts) . more) bindings body) (%letrec-of more bindings body))
    ((_ ((λ . parts) . more) bindings body) (%letrec-of more bindings body))
    ((_ others ((name value) ...) body) (letrec* ((ahead (lambda () name ...)) (name value) ...) . body))))

(define-syntax case
  (syntax-rules ()
    ((_ key clause ...) (let ((value key)) (%case-by-equal value clause ...)))))

(define-syntax %scheme-case %outer:case)

(define-syntax %case-by-equal
  (syntax-rules ()
    ((_ key ((datum ...) body ...) clause ...)
     (if (or (equal? key 'datum) ...) (%case key (else body ...)) (%case-by-equal key clause ...)))
    ((_ key clause ...) (%case key clause ...))))

(define-syntax begin0
  (syntax-rules ()
    ((_ first more ...) (let ((result first)) more ... result))))

(define-syntax local
  (syntax-rules ()
    ((_ (definition ...) body more ...) (let () definition ... (let () body more ...)))))

(define-syntax letrec-values
  (syntax-rules ()
    ((_ ((names e) ...) body more ...) (local ((define-values names e) ...) body more ...))))

(define-syntax (set!-values form)
  (syntax-case form ()
    ((_ (name ...) e)
     (with-syntax (((new ...) (generate-temporaries #'(name ...))))
       #'(let-values (((new ...) e)) (set! name new) ... (void))))))

(define-syntax thunk (syntax-rules () ((_ body more ...) (lambda () body more ...))))
(define-syntax thunk* (syntax-rules () ((_ body more ...) (lambda ignored body more ...))))

(define-syntax nand (syntax-rules () ((_ e ...) (not (and e ...)))))
(define-syntax nor (syntax-rules () ((_ e ...) (not (or e ...)))))
(define-syntax implies (syntax-rules () ((_ if-this then-that) (if if-this then-that #t))))

(define-syntax delay (syntax-rules () ((_ body more ...) (%outer:delay (let () body more ...)))))

(define-syntax lazy
  (syntax-rules () ((_ body more ...) (delay-force (make-promise (let () body more ...))))))

(define (promise-forced? promise)
  (unless (promise? promise) (raise-argument-error 'promise-forced? "promise?" promise))
  (car (unbox (%state promise))))

(define-syntax time
  (syntax-rules () ((_ body more ...) (%time (lambda () body more ...)))))

(define (%time thunk)
  (define (clocks) (list (%processor-seconds) (current-second) (%collector-seconds)))
  (define (milliseconds end start) (exact (floor (* 1000 (- end start)))))
  (let* ((start (clocks)) (result (thunk)))
    (apply printf "cpu time: ~a real time: ~a gc time: ~a\n" (map milliseconds (clocks) start))
    result))

(define (current-inexact-milliseconds) (* 1000.0 (current-second)))
(define (current-milliseconds) (exact (floor (current-inexact-milliseconds))))
(define (current-seconds) (exact (floor (current-second))))

;; The collector needs no telling.
(define (collect-garbage (request = 'major)) (void))

(define (exit (status = #t)) (%exit (if (and (exact-integer? status) (<= 1 status 255)) status 0)))

(define (current-command-line-arguments)
  (let ((words (%outer:command-line))) (list->vector (if (pair? words) (cdr words) '()))))

;; Racket means something else by these.
(define command-line (%computed 'command-line (lambda () (%unbound 'command-line))))
(define unit? (%computed 'unit? (lambda () (%unbound 'unit?))))

;; Namespaces are environments.
(define (make-base-namespace) (%new-racket-module))
(define current-namespace (make-parameter (interaction-environment)))
(define (eval datum (namespace = (current-namespace))) (%eval datum namespace))
(define (namespace-anchor->namespace anchor) anchor)
(define (namespace-require module) (%require-modules (current-namespace) (list module)))

(define-syntax define-namespace-anchor
  (syntax-rules () ((_ name) (define name (%this-module)))))

; flags: --lang=scheme
(define (show x) (write x) (newline))

;; Each step of the macro introduces a field of its own.
(define-syntax tuple
  (syntax-rules ()
    ((_ new () ((f get set) ...)) (define-record-type t (new f ...) t? (f get set) ...))
    ((_ new ((get set) . more) (done ...)) (tuple new more (done ... (slot get set))))))
(tuple make3 ((a set-a!) (b set-b!) (c set-c!)) ())
(define r (make3 1 2 3))
(set-b! r 'two)
(show (list (a r) (b r) (c r)))
; expect: (1 two 3)

;; The macro's field and the user's are two fields.
(define-syntax tagged
  (syntax-rules ()
    ((_ new field get get-tag) (define-record-type t (new field tag) t? (tag get-tag) (field get)))))
(tagged make-tagged tag users-tag macros-tag)
(show (let ((r (make-tagged 1 2))) (list (users-tag r) (macros-tag r))))
; expect: (1 2)

(show (let ((... 5))
        (let-syntax ((m (syntax-rules () ((_ a) (list a ...)))))
          (m 1))))
; expect: (1 5)
(show (let ((... 5))
        (define-syntax swapped (syntax-rules () ((_ a ...) (list ... a))))
        (swapped 1 2)))
; expect: (2 1)

;; An ellipsis that comes from outside the binding is still one.
(define-syntax define-lister
  (syntax-rules ()
    ((_ name) (define-syntax name (syntax-rules () ((_ x (... ...)) (list x (... ...))))))))
(show (let ((... 5)) (define-lister all) (all 1 2 ...)))
; expect: (1 2 5)
(show (let ((... 5))
        (letrec-syntax ((m (syntax-rules etc () ((_ a etc) (list a etc ...))))) (m 1 2))))
; expect: (1 2 5)

(show (let ((_ 5))
        (let-syntax ((m (syntax-rules () ((m _) _)))
                     (third (syntax-rules () ((_ _ _ x) x))))
          (list (m 1) (third 1 2 3)))))
; expect: (1 3)

(show (guard (e (#t (error-object-message e)))
        (eval '(define-record-type p make-p p? () (a p-a)) (interaction-environment))))
; expect: "define-record-type: expected a field, as in (name accessor)"

(define-record-type point (make-point x z) point? (x point-x))
; error: the constructor names something that is not a field: z

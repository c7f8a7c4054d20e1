;; `perform` and `handle` for the peers, for handlers of one operation. Each section is put in place of
;; (require "std/effect"). So that finding a tag costs the peer nothing, peers.py turns each operation
;; into a variable that holds a (new-tag).

;;; guile
(define (new-tag) (make-prompt-tag))
(define-syntax-rule (perform op x ...) (abort-to-prompt op x ...))
(define-syntax-rule (deep e op (x ...) k body ...)
  (let run ((thunk (lambda () e)))
    (call-with-prompt op thunk
      (lambda (bare x ...) (let ((k (lambda (v) (run (lambda () (bare v)))))) body ...)))))

;;; racket
(define (new-tag) (make-continuation-prompt-tag))
(define-syntax-rule (perform op x ...)
  (call-with-composable-continuation (lambda (k) (abort-current-continuation op k x ...)) op))
(define-syntax-rule (deep e op (x ...) k body ...)
  (let run ([thunk (lambda () e)])
    (call-with-continuation-prompt thunk op
      (lambda (bare x ...) (let ([k (lambda (v) (run (lambda () (bare v))))]) body ...)))))

;;; chez
;; No prompts here, so they are a list of (tag . continuation) over call/cc, innermost first.
(define (new-tag) (list 'tag))
(define prompts '())
(define start #f)
(define (pop-prompt thunk) (let ((k (cddar prompts))) (set! prompts (cdr prompts)) (k thunk)))
((call/cc (lambda (top) (let ((v ((call/cc (lambda (k) (set! start k) (top void)))))) (pop-prompt (lambda () v))))))
(define (with-prompt tag thunk handler)
  ((call/cc (lambda (k) (set! prompts (cons (cons* tag handler k) prompts)) (start thunk)))))
(define (abort-to tag use)
  (call/cc
    (lambda (k)
      (let find ((rest prompts) (inner '()))
        (if (eq? (caar rest) tag)
            (let ((handler (cadar rest)))
              (set! prompts rest)
              (pop-prompt
                (lambda ()
                  (use handler
                       (lambda (v)
                         (with-prompt tag
                           (lambda () (set! prompts (fold-left (lambda (l p) (cons p l)) prompts inner)) (k v))
                           handler))))))
            (find (cdr rest) (cons (car rest) inner)))))))
(define-syntax perform
  (syntax-rules () ((_ op x ...) (abort-to op (lambda (handler k) (handler k x ...))))))
(define-syntax deep
  (syntax-rules () ((_ e op (x ...) k body ...) (with-prompt op (lambda () e) (lambda (k x ...) body ...)))))

;;; all
(define-syntax handle
  (syntax-rules ()
    ((_ e ((op x ... k) body ...)) (deep e op (x ...) k body ...))
    ((_ e ((op x ... k) body ...) ((return v) last)) (deep (let ((v e)) last) op (x ...) k body ...))))

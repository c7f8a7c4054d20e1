;; Pattern matching. This file is read as Scheme, for the sake of #:when.
;;
;; (%match work bound success failure) takes one (value pattern) at a time from
;; `work`. `bound` has the variables so far, and `failure` is a call of a thunk,
;; so it is cheap to repeat. These macros say `etc`, since they look for `...`.

(define-syntax match
  (syntax-rules ()
    ((_ e clause ...) (let ((value e)) (%clauses value clause ...)))))

(define-syntax %clauses
  (syntax-rules (=> #:when)
    ((_ v) (error "match: no clause matches" v))
    ((_ v (pattern #:when test body more ...) clause ...)
     (%clauses v (pattern (=> next) (if test (let () body more ...) (next))) clause ...))
    ((_ v (pattern (=> next) body more ...) clause ...)
     (let ((fail (lambda () (%clauses v clause ...))))
       (%match ((v pattern)) () (let ((next fail)) body more ...) (fail))))
    ((_ v (pattern body more ...) clause ...)
     (let ((fail (lambda () (%clauses v clause ...))))
       (%match ((v pattern)) () (let () body more ...) (fail))))
    ((_ v other clause ...)
     (syntax-error "match: expected a clause, as in (pattern result), got" other))))

(define-syntax %match
  (syntax-rules etc (... _ quote quasiquote unquote list list* list-rest cons vector box
                     ? app and or not == = $ struct ___ ..1)
    ((m () bound yes no) yes)
    ((m ((v (== e)) . work) bound yes no) (if (equal? v e) (%match work bound yes no) no))
    ((m ((v (= f p)) . work) bound yes no) (%match ((v (app f p)) . work) bound yes no))
    ((m ((v ($ . parts)) . work) . more) (%no-such-pattern ($ . parts)))
    ((m ((v (struct . parts)) . work) . more) (%no-such-pattern (struct . parts)))
    ((m ((v ___) . work) . more) (%no-such-pattern ___))
    ((m ((v ..1) . work) . more) (%no-such-pattern ..1))
    ((m ((v _) . work) bound yes no) (%match work bound yes no))
    ((m ((v ()) . work) bound yes no) (if (null? v) (%match work bound yes no) no))
    ((m ((v (quote datum)) . work) bound yes no) (if (equal? v 'datum) (%match work bound yes no) no))
    ((m ((v (quasiquote template)) . work) bound yes no) (%match-quasi v template work bound yes no))
    ((m ((v (unquote p)) . work) bound yes no) (%match ((v p) . work) bound yes no))
    ((m ((v (and p etc)) . work) bound yes no) (%match ((v p) etc . work) bound yes no))
    ((m ((v (? test p etc)) . work) bound yes no)
     (if (test v) (%match ((v p) etc . work) bound yes no) no))
    ((m ((v (app f p)) . work) bound yes no) (let ((w (f v))) (%match ((w p) . work) bound yes no)))
    ((m ((v (not p)) . work) bound yes no)
     (if (%match ((v p)) bound #t #f) no (%match work bound yes no)))
    ((m ((v (or)) . work) bound yes no) no)
    ((m ((v (or p q etc)) . work) bound yes no)
     (%variables (p) bound () (%match-either v p (or q etc) work bound yes no)))
    ((m ((v (box p)) . work) bound yes no)
     (if (box? v) (let ((w (unbox v))) (%match ((w p) . work) bound yes no)) no))
    ((m ((v (vector p etc)) . work) bound yes no)
     (if (vector? v) (let ((w (vector->list v))) (%match ((w (list p etc)) . work) bound yes no)) no))
    ((m ((v #(p etc)) . work) bound yes no) (%match ((v (vector p etc)) . work) bound yes no))
    ((m ((v (cons p q)) . work) bound yes no)
     (if (pair? v) (let ((a (car v)) (d (cdr v))) (%match ((a p) (d q) . work) bound yes no)) no))
    ((m ((v (list p etc)) . work) bound yes no) (%match ((v (list* p etc ())) . work) bound yes no))
    ((m ((v (list-rest p etc)) . work) bound yes no) (%match ((v (list* p etc)) . work) bound yes no))
    ((m ((v (list* p)) . work) bound yes no) (%match ((v p) . work) bound yes no))
    ((m ((v (list* p ... q etc)) . work) bound yes no)
     (%variables (p) bound () (%match-repeated v p (list* q etc) work bound yes no)))
    ((m ((v (list* p q etc)) . work) bound yes no)
     (%match ((v (cons p (list* q etc))) . work) bound yes no))
    ((m ((v (p q etc . tail)) . work) bound yes no)
     (%match ((v (list* p q etc tail)) . work) bound yes no))
    ((m ((v x) . work) (known etc) yes no)
     (%if-name x (known etc)
               (let ((x v)) (%match work (x known etc) yes no))
               (if (equal? v x) (%match work (known etc) yes no) no)
               (if (equal? v 'x) (%match work (known etc) yes no) no)))))

(define-syntax %no-such-pattern
  (syntax-rules ()
    ((_ pattern) (syntax-error "match: this pattern is not one of ours:" pattern))))

(define-syntax %match-quasi
  (syntax-rules etc (... unquote unquote-splicing)
    ((_ v (unquote p) work bound yes no) (%match ((v p) . work) bound yes no))
    ((_ v ((unquote-splicing p)) work bound yes no) (%match ((v (? list? p)) . work) bound yes no))
    ((_ v ((unquote-splicing p) . rest) work bound yes no)
     (%match ((v (list* p ... `rest)) . work) bound yes no))
    ((_ v (first ... . rest) work bound yes no)
     (%match ((v (list* `first ... `rest)) . work) bound yes no))
    ((_ v (first . rest) work bound yes no) (%match ((v (cons `first `rest)) . work) bound yes no))
    ((_ v #(item etc) work bound yes no)
     (%match ((v (? vector? (app vector->list `(item etc)))) . work) bound yes no))
    ((_ v datum work bound yes no) (%match ((v 'datum) . work) bound yes no))))

(define-syntax %match-either
  (syntax-rules ()
    ((_ v p others work (known ...) yes no ((variable unused) ...))
     (let* ((go-on (lambda (variable ...) (%match work (variable ... known ...) yes no)))
            (try-others (lambda () (%match ((v others)) (known ...) (go-on variable ...) no))))
       (%match ((v p)) (known ...) (go-on variable ...) (try-others))))))

;; It takes as many items for p as it can, and gives them back until the rest matches.
(define-syntax %match-repeated
  (syntax-rules ()
    ((_ v p rest work (known ...) yes no ((variable gathered) ...))
     (let next ((items v) (give-back (lambda () no)) (gathered '()) ...)
       (let ((stop-here
              (lambda ()
                (%match ((items rest)) (known ...)
                        (let ((variable (reverse gathered)) ...)
                          (%variables (rest) (known ...) ()
                                      (%match-after work (variable ... known ...) yes no)))
                        (give-back)))))
         (%match ((items (cons p more))) (known ...)
                 (next more stop-here (cons variable gathered) ...)
                 (stop-here)))))))

(define-syntax %match-after
  (syntax-rules ()
    ((_ work (known ...) yes no ((variable unused) ...))
     (%match work (variable ... known ...) yes no))))

;; Adds a (variable temporary) for each new variable of the patterns to `found`,
;; and passes that on to the macro use that comes last.
(define-syntax %variables
  (syntax-rules etc (... _ quote quasiquote unquote unquote-splicing list list* list-rest cons
                     vector box ? app and or not == =)
    ((m () bound found (then etc)) (then etc found))
    ((m (... . work) . more) (%variables work . more))
    ((m (_ . work) . more) (%variables work . more))
    ((m ((quote datum) . work) . more) (%variables work . more))
    ((m ((== e) . work) . more) (%variables work . more))
    ((m ((= f p) . work) . more) (%variables (p . work) . more))
    ((m ((not p) . work) . more) (%variables work . more))
    ((m ((or p q etc) . work) . more) (%variables (p . work) . more))
    ((m ((? test p etc) . work) . more) (%variables (p etc . work) . more))
    ((m ((app f p) . work) . more) (%variables (p . work) . more))
    ((m (`(unquote p) . work) . more) (%variables (p . work) . more))
    ((m (`(unquote-splicing p) . work) . more) (%variables (p . work) . more))
    ((m (`(first . rest) . work) . more) (%variables (`first `rest . work) . more))
    ((m (`#(item etc) . work) . more) (%variables (`(item etc) . work) . more))
    ((m (`datum . work) . more) (%variables work . more))
    ((m ((unquote p) . work) . more) (%variables (p . work) . more))
    ((m ((list p etc) . work) . more) (%variables (p etc . work) . more))
    ((m ((list* p etc) . work) . more) (%variables (p etc . work) . more))
    ((m ((list-rest p etc) . work) . more) (%variables (p etc . work) . more))
    ((m ((cons p q) . work) . more) (%variables (p q . work) . more))
    ((m ((vector p etc) . work) . more) (%variables (p etc . work) . more))
    ((m ((box p) . work) . more) (%variables (p . work) . more))
    ((m ((and p etc) . work) . more) (%variables (p etc . work) . more))
    ((m (#(p etc) . work) . more) (%variables (p etc . work) . more))
    ((m ((p q etc . tail) . work) . more) (%variables (p q etc tail . work) . more))
    ((m (x . work) (known etc) (found etc) then)
     (%if-name x (known etc)
               (%variables work (x known etc) (found etc (x temporary)) then)
               (%variables work (known etc) (found etc) then)
               (%variables work (known etc) (found etc) then)))))

;; For a use of `match` or `import` that may instead be a call of a function that
;; is still to be defined: see Expander::MayMeanLaterFunction.
(define-syntax %call-or-use
  (syntax-rules ()
    ((_ name e (pattern body more ...) clause ...)
     (%if-defined name
                  ((begin name) e (pattern body more ...) clause ...)
                  (match e (pattern body more ...) clause ...)))
    ((_ name operand ...) ((begin name) operand ...))))

(require "constants.scm")
(define area (lambda (r) (* pi r r)))
"not printed"

;; Environments, which are modules, and running code in them.

(export (scheme eval) environment eval)

(export (scheme repl) interaction-environment)

(export (scheme load) load)

(define (interaction-environment) (%program-module (%this-module)))

(define (environment . sets)
  (let ((module (%new-module (%this-module))))
    (%import module sets)
    module))

(define (eval datum (module = (interaction-environment))) (%eval datum module))

(define (load name (module = (interaction-environment)))
  (unless (string? name) (%expected 'load "a string" name))
  (%require-into name module))

;; The process that the program runs in, and the time.

(export (scheme process-context) command-line emergency-exit exit get-environment-variable
        get-environment-variables)

(export (scheme time) current-jiffy current-second jiffies-per-second)

(define (emergency-exit . status) (%exit (%exit-status status)))

(define (get-environment-variable name)
  (let ((entry (assoc name (get-environment-variables)))) (and entry (cdr entry))))

(define (current-second) (inexact (current-seconds)))
(define (jiffies-per-second) 1000000)
(define (current-jiffy) (exact (round (* (current-second) (jiffies-per-second)))))

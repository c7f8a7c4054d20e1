;; Data to and from text.

(export (scheme read) read)

(export (scheme write) display write write-shared write-simple)

(define (read (port = (current-input-port))) (%read port))

(define (display x (port = (current-output-port))) (%display x port))
(define (write x (port = (current-output-port))) (%write x port))
(define (write-shared x (port = (current-output-port))) (%write-shared x port))
(define (write-simple x (port = (current-output-port))) (%write-simple x port))

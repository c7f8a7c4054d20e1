;; The ports of (scheme base).

(define current-input-port (make-parameter (%standard-input)))
(define current-output-port (make-parameter (%standard-output)))
(define current-error-port (make-parameter (%standard-error)))

(define (call-with-port port f)
  (let ((result (f port)))
    (close-port port)
    result))

(define (close-input-port port)
  (if (input-port? port) (close-port port) (%expected 'close-input-port "an input port" port)))

(define (close-output-port port)
  (if (output-port? port) (close-port port) (%expected 'close-output-port "an output port" port)))

(define eof-object? %eof-object?)

(define (read-char (port = (current-input-port))) (%read-char port))
(define (peek-char (port = (current-input-port))) (%peek-char port))
(define (read-line (port = (current-input-port))) (%read-line port))
(define (char-ready? (port = (current-input-port))) (%char-ready? port))
(define (read-u8 (port = (current-input-port))) (%read-u8 port))
(define (peek-u8 (port = (current-input-port))) (%peek-u8 port))

;; A binary port has all its bytes from the start.
(define (u8-ready? (port = (current-input-port)))
  (%peek-u8 port)
  #t)

;; Moves up to `count` items to the port `to`, and gives what `result` makes of that.
(define (%read-some who count take put to result)
  (%check-count who count)
  (let next ((done 0))
    (let ((item (if (< done count) (take) (eof-object))))
      (cond ((not (eof-object? item)) (put item to) (next (+ done 1)))
            ((and (= done 0) (> count 0)) item)
            (else (result to))))))

(define (read-string count (port = (current-input-port)))
  (%read-some 'read-string count (lambda () (%read-char port))
              write-char (open-output-string) get-output-string))

(define (read-bytevector count (port = (current-input-port)))
  (%read-some 'read-bytevector count (lambda () (%read-u8 port))
              write-u8 (open-output-bytevector) get-output-bytevector))

(define (read-bytevector! to (port = (current-input-port)) (start = 0) (end = (bytevector-length to)))
  (let ((bytes (read-bytevector (- end start) port)))
    (cond ((eof-object? bytes) bytes)
          (else (bytevector-copy! to start bytes) (bytevector-length bytes)))))

(define (newline (port = (current-output-port))) (%write-char #\newline port))
(define (write-char c (port = (current-output-port))) (%write-char c port))
(define (write-u8 byte (port = (current-output-port))) (%write-bytevector (bytevector byte) port))
(define (flush-output-port (port = (current-output-port))) (%flush-output-port port))

(define (write-string text (port = (current-output-port)) . range)
  (%write-string (if (null? range) text (apply string-copy text range)) port))

(define (write-bytevector bytes (port = (current-output-port)) . range)
  (apply %write-bytevector bytes port range))

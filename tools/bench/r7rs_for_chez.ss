;; What the public R7RS benchmarks need, and Chez lacks or has under another name. r7rs.py makes
;; R7RS's libraries of these and of Chez's own functions, so that its compiler knows all the rest.

(library (r7rs-for-chez)
  (export current-jiffy current-second define-record-type exact-integer? jiffies-per-second
          read-line square write-string)
  (import (rename (chezscheme) (define-record-type r6rs-record)))

  (define (current-jiffy)
    (let ((now (current-time 'time-monotonic)))
      (+ (* (time-second now) 1000000) (quotient (time-nanosecond now) 1000))))
  (define (jiffies-per-second) 1000000)
  (define (current-second) (/ (current-jiffy) 1e6))

  (define (exact-integer? x) (or (fixnum? x) (bignum? x)))
  (define (square x) (* x x))
  (define (read-line port) (get-line port))
  (define (write-string text port) (put-string port text))

  (include "chez_records.ss"))

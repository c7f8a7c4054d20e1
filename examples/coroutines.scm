;; Coroutines on a mutable queue. A coroutine that is not running is the
;; continuation of its call of `pause`, and waits its turn in the queue.
(import (scheme base) (scheme write))

;; The queue starts with a dummy pair, so that adding never has a special case.
(define front (list 'ready))
(define back front)

(define (enqueue! item)
  (set-cdr! back (list item))
  (set! back (cdr back)))

(define (dequeue!)
  (set! front (cdr front))
  (car front))

(define (start thunk)
  (enqueue! (lambda () (thunk) ((dequeue!)))))

(define (pause)
  (call/cc (lambda (k)
             (enqueue! (lambda () (k #f)))
             ((dequeue!)))))

;; The main program is a coroutine too, and pauses until it is the only one.
(define (run-all)
  (unless (eq? front back)
    (pause)
    (run-all)))

(define (speller word)
  (lambda () (string-for-each (lambda (c) (write-char c) (pause)) word)))

(start (speller "cois"))
(start (speller "oun"))
(start (speller "rte"))
(run-all)  ; expect: coroutines

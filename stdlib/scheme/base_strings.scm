;; The strings of (scheme base).

(define (string . characters) (list->string characters))

;; The part from start to end, for an error that names `who`.
(define (%part who text start end)
  (unless (string? text) (%expected who "a string" text))
  (let ((end (or end (string-length text))))
    (unless (and (exact-integer? start) (exact-integer? end) (<= 0 start end (string-length text)))
      (%expected who "a range within the string" (list start end)))
    (substring text start end)))

(define (string-copy text (start = 0) (end = #f)) (%part 'string-copy text start end))

(define (%characters text)
  (do ((i (- (string-length text) 1) (- i 1)) (items '() (cons (string-ref text i) items)))
      ((< i 0) items)))

(define (string->list text (start = 0) (end = #f)) (%characters (%part 'string->list text start end)))

(define (string->vector text (start = 0) (end = #f))
  (list->vector (%characters (%part 'string->vector text start end))))

(define (vector->string items . range) (list->string (apply vector->list items range)))

(define (string->utf8 text (start = 0) (end = #f)) (%string->utf8 (%part 'string->utf8 text start end)))

(define (%overwrite! who to at part)
  (%part who to at (+ at (string-length part)))
  (do ((i 0 (+ i 1))) ((= i (string-length part)))
    (string-set! to (+ at i) (string-ref part i))))

(define (string-copy! to at from (start = 0) (end = #f))
  (%overwrite! 'string-copy! to at (%part 'string-copy! from start end)))

(define (string-fill! text fill (start = 0) (end = #f))
  (%overwrite! 'string-fill! text start
               (make-string (string-length (%part 'string-fill! text start end)) fill)))

(define (%strings->lists who texts)
  (map (lambda (text) (%characters (%part who text 0 #f))) texts))

(define (string-map f text . more)
  (list->string (apply map f (%strings->lists 'string-map (cons text more)))))

(define (string-for-each f text . more)
  (apply for-each f (%strings->lists 'string-for-each (cons text more))))

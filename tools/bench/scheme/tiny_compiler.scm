;; Scans, parses, folds and compiles a small language, then runs its stack code. Prints 40531.

;;; Scanning

(define-record-type token (make-token kind value) token? (kind token-kind) (value token-value))

(define keywords '("fun" "var" "if" "else" "while" "return"))

(define (span-end text start belongs?)
  (let next ((i start))
    (if (and (< i (string-length text)) (belongs? (string-ref text i))) (next (+ i 1)) i)))

(define (name-part? c) (or (char-alphabetic? c) (char-numeric? c) (char=? c #\_)))

(define (scan text)
  (let next ((i 0) (tokens '()))
    (define (take kind end convert)
      (next end (cons (make-token kind (convert (substring text i end))) tokens)))
    (if (= i (string-length text))
        (reverse (cons (make-token 'end #f) tokens))
        (let ((c (string-ref text i)))
          (cond ((char-whitespace? c) (next (+ i 1) tokens))
                ((char-numeric? c)
                 (take 'number
                       (span-end text i (lambda (c) (or (char-numeric? c) (char=? c #\.))))
                       string->number))
                ((name-part? c)
                 (let ((end (span-end text i name-part?)))
                   (take (if (member (substring text i end) keywords) 'sign 'name) end string->symbol)))
                ((and (memv c '(#\< #\= #\!)) (char=? (string-ref text (+ i 1)) #\=))
                 (take 'sign (+ i 2) string->symbol))
                (else (take 'sign (+ i 1) string->symbol)))))))

;;; Parsing

(define-record-type literal (make-literal value) literal? (value literal-value))
(define-record-type use (make-use name) use? (name use-name))
(define-record-type binary (make-binary operator left right) binary?
  (operator binary-operator) (left binary-left) (right binary-right))
(define-record-type call (make-call name arguments) call? (name call-name) (arguments call-arguments))
(define-record-type function (make-function name parameters body code) function?
  (name function-name) (parameters function-parameters) (body function-body)
  (code function-code set-function-code!))

(define tokens '())

(define (advance!) (let ((token (car tokens))) (set! tokens (cdr tokens)) (token-value token)))

(define (accept! text)
  (and (eq? (token-kind (car tokens)) 'sign)
       (string=? (symbol->string (token-value (car tokens))) text)
       (advance!)))

(define (expect! text) (unless (accept! text) (error "expected" text)))

(define (parse-until closer separator parse)
  (if (accept! closer)
      '()
      (let ((item (parse)))
        (when separator (accept! separator))
        (cons item (parse-until closer separator parse)))))

(define strengths '((== . 1) (!= . 1) (< . 1) (<= . 1) (+ . 2) (- . 2) (* . 3) (/ . 3) (% . 3)))

(define (parse-operand)
  (case (token-kind (car tokens))
    ((number) (make-literal (advance!)))
    ((name) (let ((name (advance!)))
              (if (accept! "(") (make-call name (parse-until ")" "," parse-expression)) (make-use name))))
    (else (expect! "(") (let ((inner (parse-expression))) (expect! ")") inner))))

(define (parse-above weakest)
  (let extend ((left (parse-operand)))
    (let ((entry (assq (token-value (car tokens)) strengths)))
      (if (and entry (> (cdr entry) weakest))
          (let* ((operator (advance!)) (right (parse-above (cdr entry))))
            (extend (make-binary operator left right)))
          left))))

(define (parse-expression) (parse-above 0))

(define (parse-block) (expect! "{") (parse-until "}" #f parse-statement))

(define (parse-statement)
  (define (ended statement) (expect! ";") statement)
  (cond ((accept! "if")
         (let* ((test (parse-expression)) (yes (parse-block)))
           (list 'if test yes (if (accept! "else") (parse-block) '()))))
        ((accept! "while") (let ((test (parse-expression))) (list 'while test (parse-block))))
        ((accept! "return") (ended (list 'return (parse-expression))))
        (else (accept! "var")
              (let ((name (advance!)))
                (expect! "=")
                (ended (list 'assign name (parse-expression)))))))

(define (parse text)
  (set! tokens (scan text))
  (let next ((functions '()))
    (if (accept! "fun")
        (let* ((name (advance!)) (parameters (begin (expect! "(") (parse-until ")" "," advance!))))
          (next (cons (make-function name parameters (parse-block) #f) functions)))
        (reverse functions))))

;;; Folding and compiling

(define (truth x) (if x 1 0))

(define (operate operator a b)
  (case operator
    ((+) (+ a b))
    ((-) (- a b))
    ((*) (* a b))
    ((/) (if (and (exact? a) (exact? b)) (quotient a b) (/ a b)))
    ((%) (modulo a b))
    ((<) (truth (< a b)))
    ((<=) (truth (<= a b)))
    ((==) (truth (= a b)))
    (else (truth (not (= a b))))))

(define (folded e)
  (cond ((call? e) (make-call (call-name e) (map folded (call-arguments e))))
        ((binary? e)
         (let ((left (folded (binary-left e))) (right (folded (binary-right e))))
           (if (and (literal? left) (literal? right))
               (make-literal (operate (binary-operator e) (literal-value left) (literal-value right)))
               (make-binary (binary-operator e) left right))))
        (else e)))

(define-record-type instruction (make-instruction kind operand) instruction?
  (kind instruction-kind) (operand instruction-operand set-instruction-operand!))

(define most-locals 8)

(define (compile-function! function functions)
  (define locals (function-parameters function))
  (define code '())
  (define count 0)
  (define (emit! kind operand)
    (set! code (cons (make-instruction kind operand) code))
    (set! count (+ count 1))
    (car code))
  (define (land! jump) (set-instruction-operand! jump count))
  (define (slot-of name)
    (unless (memq name locals) (set! locals (append locals (list name))))
    (- (length locals) (length (memq name locals))))
  (define (named name functions)
    (if (eq? (function-name (car functions)) name) (car functions) (named name (cdr functions))))
  (define (expression! e)
    (cond ((literal? e) (emit! 'push (literal-value e)))
          ((use? e) (emit! 'load (slot-of (use-name e))))
          ((binary? e)
           (expression! (binary-left e))
           (expression! (binary-right e))
           (emit! 'operate (binary-operator e)))
          (else (for-each expression! (call-arguments e))
                (emit! 'call (named (call-name e) functions)))))
  (define (statement! s)
    (case (car s)
      ((assign) (expression! (folded (caddr s))) (emit! 'store (slot-of (cadr s))))
      ((return) (expression! (folded (cadr s))) (emit! 'return #f))
      (else
       (let* ((top count) (skip (begin (expression! (folded (cadr s))) (emit! 'unless #f))))
         (for-each statement! (caddr s))
         (let ((leave (emit! 'jump top)))
           (land! skip)
           (when (eq? (car s) 'if)
             (for-each statement! (cadddr s))
             (land! leave)))))))
  (for-each statement! (function-body function))
  (set-function-code! function (list->vector (reverse code))))

(define (build text)
  (let ((functions (parse text)))
    (for-each (lambda (function) (compile-function! function functions)) functions)
    (car functions)))

;;; Running

(define stack (make-vector 4000 0))

(define (run function base)
  (let ((code (function-code function)))
    (let step ((pc 0) (top (+ base most-locals)))
      (let* ((instruction (vector-ref code pc)) (operand (instruction-operand instruction)))
        (case (instruction-kind instruction)
          ((load) (vector-set! stack top (vector-ref stack (+ base operand))) (step (+ pc 1) (+ top 1)))
          ((push) (vector-set! stack top operand) (step (+ pc 1) (+ top 1)))
          ((operate)
           (vector-set! stack (- top 2)
                        (operate operand (vector-ref stack (- top 2)) (vector-ref stack (- top 1))))
           (step (+ pc 1) (- top 1)))
          ((store) (vector-set! stack (+ base operand) (vector-ref stack (- top 1))) (step (+ pc 1) (- top 1)))
          ((unless) (step (if (eqv? (vector-ref stack (- top 1)) 0) operand (+ pc 1)) (- top 1)))
          ((jump) (step operand top))
          ((call)
           (let ((start (- top (length (function-parameters operand)))))
             (vector-set! stack start (run operand start))
             (step (+ pc 1) (+ start 1))))
          (else (vector-ref stack (- top 1))))))))

(define program "
  fun main() { return fib(23) + longest(60 * 60) + area(200); }
  fun fib(n) { if n < 2 { return n; } return fib(n - 1) + fib(n - 2); }
  fun steps(n) {
    var count = 0;
    while n != 1 { if n % 2 == 0 { n = n / 2; } else { n = 3 * n + 1; } count = count + 1; }
    return count;
  }
  fun longest(limit) {
    var best = 0;
    while 1 < limit { var now = steps(limit); if best < now { best = now; } limit = limit - 1; }
    return best;
  }
  fun stays(a, b) {
    var x = 0.0; var y = 0.0; var turns = 0;
    while turns < 4 * 5 {
      var next = x * x - y * y + a;
      y = 2.0 * x * y + b; x = next; turns = turns + 1;
      if 4.0 < x * x + y * y { return 0; }
    }
    return 1;
  }
  fun area(side) {
    var total = 0; var i = 0;
    while i < side * side / 4 {
      total = total + stays(i % side * 3.0 / side - 2.0, i / side * 4.5 / side);
      i = i + 1;
    }
    return total;
  } ")

(do ((i 0 (+ i 1)) (size 0 (+ size (vector-length (function-code (build program))))))
    ((= i 1000) (+ size (run (build program) 0))))

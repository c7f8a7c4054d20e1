;; SRFI 69's hash tables. Each is one of the machine's tables, from a key's stand-in
;; to a bucket of (key . value). For eq?, eqv?, and equal? or a part of it such as
;; string=?, a key stands for itself. For any other test, its hash does.

(export (srfi 69) alist->hash-table hash hash-by-identity hash-table->alist hash-table-copy
        hash-table-delete! hash-table-equivalence-function hash-table-exists? hash-table-fold
        hash-table-hash-function hash-table-keys hash-table-merge! hash-table-ref
        hash-table-ref/default hash-table-set! hash-table-size hash-table-update!
        hash-table-update!/default hash-table-values hash-table-walk hash-table? make-hash-table
        string-ci-hash string-hash)

(define (hash x (bound = 2147483647)) (modulo (%hash x) bound))
(define string-hash hash)
(define (string-ci-hash text . bound) (apply hash (string-foldcase text) bound))
(define (hash-by-identity x (bound = 2147483647)) (modulo (%hash-by-identity x) bound))

;; Numbers that are = hash alike. As doubles, large ones would run together.
(define (%number-hash n . bound) (apply hash (if (rational? n) (exact n) n) bound))

;; Its contents are a vector of the buckets, the function that gives a stand-in, the
;; test within a bucket if one is needed, (test . hash function), and the count of keys.
(define (make-hash-table (same? = equal?) (hasher = #f) . ignored)
  (let* ((by-identity? (memq same? (list eq? eqv?)))
         (native? (or by-identity? (memq same? (list equal? string=? char=? symbol=?))))
         (hasher (cond ((procedure? hasher) hasher)
                       (by-identity? hash-by-identity)
                       (native? hash)
                       ((eq? same? string-ci=?) string-ci-hash)
                       ((eq? same? char-ci=?) (lambda (c . bound) (apply hash (char-foldcase c) bound)))
                       ((eq? same? =) %number-hash)
                       (else (const 0)))))
    (%record 'hash-table
             (vector (if by-identity? (%make-eqv-table) (make-table))
                     (cond (native? identity)
                           ((%accepts? hasher 1) hasher)
                           (else (lambda (key) (hasher key 2147483647))))
                     (if native? #f same?)
                     (cons same? hasher)
                     0))))

(define (hash-table? x) (%record? 'hash-table x))

(define (%parts who table)
  (if (hash-table? table) (%contents table) (%expected who "a hash table" table)))

(define (%stand-in parts key) ((vector-ref parts 1) key))

(define (%bucket parts key) (table-ref (vector-ref parts 0) (%stand-in parts key) '()))

;; The (key . value), or #f.
(define (%entry parts key)
  (let ((bucket (%bucket parts key)) (same? (vector-ref parts 2)))
    (cond ((null? bucket) #f) (same? (assoc key bucket same?)) (else (car bucket)))))

(define (%replace-bucket! parts key bucket change)
  (if (null? bucket)
      (table-remove! (vector-ref parts 0) (%stand-in parts key))
      (table-set! (vector-ref parts 0) (%stand-in parts key) bucket))
  (vector-set! parts 4 (+ (vector-ref parts 4) change)))

(define (hash-table-equivalence-function table)
  (car (vector-ref (%parts 'hash-table-equivalence-function table) 3)))

(define (hash-table-hash-function table) (cdr (vector-ref (%parts 'hash-table-hash-function table) 3)))

(define (hash-table-size table) (vector-ref (%parts 'hash-table-size table) 4))

(define (hash-table-ref table key (missing = #f) (found = identity))
  (let ((entry (%entry (%parts 'hash-table-ref table) key)))
    (cond (entry (found (cdr entry)))
          (missing (missing))
          (else (error "hash-table-ref: no such key:" key)))))

(define (hash-table-ref/default table key default)
  (let ((entry (%entry (%parts 'hash-table-ref/default table) key))) (if entry (cdr entry) default)))

(define (hash-table-exists? table key) (pair? (%entry (%parts 'hash-table-exists? table) key)))

(define (hash-table-set! table key value)
  (let* ((parts (%parts 'hash-table-set! table)) (entry (%entry parts key)))
    (if entry
        (set-cdr! entry value)
        (%replace-bucket! parts key (alist-cons key value (%bucket parts key)) 1))))

(define (hash-table-delete! table key)
  (let* ((parts (%parts 'hash-table-delete! table)) (entry (%entry parts key)))
    (when entry (%replace-bucket! parts key (remq entry (%bucket parts key)) -1))))

(define (hash-table-update! table key f (missing = #f))
  (hash-table-set! table key (f (hash-table-ref table key missing))))

(define (hash-table-update!/default table key f default)
  (hash-table-set! table key (f (hash-table-ref/default table key default))))

(define (hash-table->alist table)
  (alist-copy (append-map cdr (table->list (vector-ref (%parts 'hash-table->alist table) 0)))))

(define (hash-table-keys table) (map car (hash-table->alist table)))

(define (hash-table-values table) (map cdr (hash-table->alist table)))

(define (hash-table-walk table f)
  (for-each (lambda (entry) (f (car entry) (cdr entry))) (hash-table->alist table)))

(define (hash-table-fold table f zero)
  (fold (lambda (entry so-far) (f (car entry) (cdr entry) so-far)) zero (hash-table->alist table)))

(define (hash-table-merge! table other)
  (hash-table-walk other (curry hash-table-set! table))
  table)

(define (hash-table-copy table (mutable? = #t))
  (hash-table-merge!
   (make-hash-table (hash-table-equivalence-function table) (hash-table-hash-function table))
   table))

;; The first of several pairs for one key wins.
(define (alist->hash-table pairs . options)
  (let ((table (apply make-hash-table options)))
    (for-each (lambda (pair) (hash-table-update!/default table (car pair) identity (cdr pair))) pairs)
    table))

;; Indexes made-up documents, then corrects, ranks and compresses their words. Prints 3052336.

;;; The documents

(define seed 77)

(define (random-below n)
  (set! seed (modulo (* seed 48271) 2147483647))
  (modulo (quotient seed 16) n))

(define syllables
  (vector "ka" "lo" "mi" "ren" "tu" "sha" "vor" "ne" "bi" "dal" "es" "qui" "ph" "ar" "om" "zy"))

(define (random-word)
  (let grow ((left (+ 1 (random-below 4))) (word ""))
    (if (= left 0) word (grow (- left 1) (string-append word (vector-ref syllables (random-below 16)))))))

(define vocabulary
  (let ((words (make-vector 3000 "")))
    (do ((i 0 (+ i 1))) ((= i 3000) words) (vector-set! words i (random-word)))))

;; Early words are far commoner than late ones.
(define (common-word) (vector-ref vocabulary (random-below (+ 1 (random-below 3000)))))

(define (capitalised word)
  (let ((copy (string-copy word)))
    (string-set! copy 0 (char-upcase (string-ref word 0)))
    copy))

(define (random-document)
  (let grow ((left 400) (parts '()))
    (if (= left 0)
        (apply string-append parts)
        (let* ((word (common-word)) (starts? (= (random-below 9) 0)))
          (grow (- left 1)
                (if starts? (cons ". " (cons (capitalised word) parts)) (cons " " (cons word parts))))))))

(define (words-of text)
  (let next ((i (- (string-length text) 1)) (letters '()) (words '()))
    (cond ((and (>= i 0) (char-alphabetic? (string-ref text i)))
           (next (- i 1) (cons (char-downcase (string-ref text i)) letters) words))
          ((pair? letters) (next i '() (cons (list->string letters) words)))
          ((< i 0) words)
          (else (next (- i 1) '() words)))))

;;; A hash table of terms

(define-record-type term (make-term word count postings next) term?
  (word term-word) (count term-count set-term-count!)
  (postings term-postings set-term-postings!) (next term-next set-term-next!))

(define-record-type posting (make-posting document count) posting?
  (document posting-document) (count posting-count set-posting-count!))

(define buckets (make-vector 16 #f))
(define term-total 0)

(define (bucket-of word)
  (do ((i 0 (+ i 1)) (hash 5381 (modulo (+ (* hash 33) (char->integer (string-ref word i))) 16777213)))
      ((= i (string-length word)) (modulo hash (vector-length buckets)))))

(define (link! term)
  (let ((i (bucket-of (term-word term))))
    (set-term-next! term (vector-ref buckets i))
    (vector-set! buckets i term)))

(define (all-terms)
  (let ((terms '()))
    (do ((i 0 (+ i 1))) ((= i (vector-length buckets)) terms)
      (do ((term (vector-ref buckets i) (term-next term))) ((not term))
        (set! terms (cons term terms))))))

(define (find-term word)
  (let search ((term (vector-ref buckets (bucket-of word))))
    (and term (if (string=? (term-word term) word) term (search (term-next term))))))

(define (add-term! word)
  (when (> term-total (vector-length buckets))
    (let ((terms (all-terms)))
      (set! buckets (make-vector (* 2 (vector-length buckets)) #f))
      (for-each link! terms)))
  (set! term-total (+ term-total 1))
  (let ((term (make-term word 0 '() #f))) (link! term) term))

(define (note-word! word document)
  (let* ((term (or (find-term word) (add-term! word))) (postings (term-postings term)))
    (set-term-count! term (+ (term-count term) 1))
    (if (and (pair? postings) (= (posting-document (car postings)) document))
        (set-posting-count! (car postings) (+ (posting-count (car postings)) 1))
        (set-term-postings! term (cons (make-posting document 1) postings)))))

;;; A balanced tree of them, in alphabetical order

(define-record-type node (make-node left term right height) node?
  (left node-left) (term node-term) (right node-right) (height node-height))

(define (height tree) (if tree (node-height tree) 0))

(define (join left term right) (make-node left term right (+ 1 (max (height left) (height right)))))

(define (turn-right tree)
  (let ((left (node-left tree)))
    (join (node-left left) (node-term left) (join (node-right left) (node-term tree) (node-right tree)))))

(define (turn-left tree)
  (let ((right (node-right tree)))
    (join (join (node-left tree) (node-term tree) (node-left right)) (node-term right) (node-right right))))

(define (lean tree) (- (height (node-left tree)) (height (node-right tree))))

(define (balanced left term right)
  (let ((difference (- (height left) (height right))))
    (cond ((> difference 1) (turn-right (join (if (< (lean left) 0) (turn-left left) left) term right)))
          ((< difference -1) (turn-left (join left term (if (> (lean right) 0) (turn-right right) right))))
          (else (join left term right)))))

(define (with-term tree term)
  (cond ((not tree) (join #f term #f))
        ((string<? (term-word term) (term-word (node-term tree)))
         (balanced (with-term (node-left tree) term) (node-term tree) (node-right tree)))
        (else (balanced (node-left tree) (node-term tree) (with-term (node-right tree) term)))))

(define (fold-tree f result tree)
  (if tree (fold-tree f (f (node-term tree) (fold-tree f result (node-left tree))) (node-right tree)) result))

;;; Correcting and ranking

(define (edit-distance a b)
  (let* ((width (string-length b)) (row (make-vector (+ width 1) 0)))
    (do ((j 0 (+ j 1))) ((> j width)) (vector-set! row j j))
    (do ((i 0 (+ i 1))) ((= i (string-length a)) (vector-ref row width))
      (vector-set! row 0 (+ i 1))
      (let across ((j 0) (diagonal i))
        (when (< j width)
          (let ((above (vector-ref row (+ j 1)))
                (change (if (char=? (string-ref a i) (string-ref b j)) 0 1)))
            (vector-set! row (+ j 1) (min (+ above 1) (+ (vector-ref row j) 1) (+ diagonal change)))
            (across (+ j 1) above)))))))

(define (nearest-term word tree)
  (cdr (fold-tree (lambda (term best)
                    (let ((distance (edit-distance word (term-word term))))
                      (if (< distance (car best)) (cons distance term) best)))
                  (cons 99 #f)
                  tree)))

(define document-total 600)

(define (best-document terms)
  (let ((scores (make-vector document-total 0.0)))
    (for-each
     (lambda (term)
       (let ((rarity (sqrt (/ (exact->inexact document-total) (length (term-postings term))))))
         (for-each (lambda (posting)
                     (let ((i (posting-document posting)) (count (posting-count posting)))
                       (vector-set! scores i (+ (vector-ref scores i) (/ (* rarity count) (+ count 1.2))))))
                   (term-postings term))))
     terms)
    (do ((i 1 (+ i 1)) (best 0 (if (> (vector-ref scores i) (vector-ref scores best)) i best)))
        ((= i document-total) best))))

;;; The length of a Huffman code for the words

(define (merged a b)
  (cond ((null? a) b)
        ((null? b) a)
        ((< (car b) (car a)) (cons (car b) (merged a (cdr b))))
        (else (cons (car a) (merged (cdr a) b)))))

(define (ascending numbers count)
  (if (= count 1)
      (list (car numbers))
      (let ((half (quotient count 2)))
        (merged (ascending numbers half) (ascending (list-tail numbers half) (- count half))))))

(define (coded-bits weights)
  (if (null? (cdr weights))
      0
      (let ((both (+ (car weights) (cadr weights))))
        (+ both (coded-bits (merged (list both) (cddr weights)))))))

(define (main)
  (do ((i 0 (+ i 1))) ((= i document-total))
    (for-each (lambda (word) (note-word! word i)) (words-of (random-document))))
  (let* ((tree (do ((terms (all-terms) (cdr terms)) (tree #f (with-term tree (car terms))))
                   ((null? terms) tree)))
         (sum (coded-bits (ascending (map term-count (all-terms)) term-total))))
    (do ((i 0 (+ i 1))) ((= i 3000) sum)
      (let* ((first (common-word))
             (second (if (= (modulo i 25) 0) (string-append "x" (random-word)) (common-word)))
             (terms (map (lambda (word) (or (find-term word) (nearest-term word tree)))
                         (list first second))))
        (set! sum (+ sum (best-document terms)))))))

(main)

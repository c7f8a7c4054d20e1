;; Vans in a town, by discrete events: a heap, shortest paths, queues and a ledger. Prints 247497.

(define seed 4242)

(define (random-below n)
  (set! seed (modulo (+ (* seed 1664525) 1013904223) 4294967296))
  (modulo (quotient seed 256) n))

(define (random-fraction) (/ (random-below 100000) 100000.0))

;;; A binary heap, least first

(define-record-type heap (make-heap keys items count) heap?
  (keys heap-keys set-heap-keys!) (items heap-items set-heap-items!) (count heap-count set-heap-count!))

(define (new-heap) (make-heap (make-vector 8 0.0) (make-vector 8 #f) 0))

(define (heap-empty? heap) (= (heap-count heap) 0))

(define (doubled items)
  (let ((longer (make-vector (* 2 (vector-length items)) #f)))
    (do ((i 0 (+ i 1))) ((= i (vector-length items)) longer)
      (vector-set! longer i (vector-ref items i)))))

(define (heap-key heap i) (vector-ref (heap-keys heap) i))

(define (heap-put! heap i key item)
  (vector-set! (heap-keys heap) i key)
  (vector-set! (heap-items heap) i item))

(define (heap-move! heap to from)
  (heap-put! heap to (heap-key heap from) (vector-ref (heap-items heap) from)))

(define (heap-add! heap key item)
  (when (= (heap-count heap) (vector-length (heap-keys heap)))
    (set-heap-keys! heap (doubled (heap-keys heap)))
    (set-heap-items! heap (doubled (heap-items heap))))
  (let rise ((i (heap-count heap)))
    (let ((parent (quotient (max 0 (- i 1)) 2)))
      (if (and (> i 0) (< key (heap-key heap parent)))
          (begin (heap-move! heap i parent) (rise parent))
          (heap-put! heap i key item))))
  (set-heap-count! heap (+ (heap-count heap) 1)))

;; Gives the least key and its item.
(define (heap-take! heap)
  (let* ((least (heap-key heap 0))
         (item (vector-ref (heap-items heap) 0))
         (last (- (heap-count heap) 1))
         (key (heap-key heap last)))
    (set-heap-count! heap last)
    (let sink ((i 0))
      (let* ((left (+ (* 2 i) 1))
             (child (if (and (< (+ left 1) last) (< (heap-key heap (+ left 1)) (heap-key heap left)))
                        (+ left 1)
                        left)))
        (if (and (< child last) (< (heap-key heap child) key))
            (begin (heap-move! heap i child) (sink child))
            (heap-move! heap i last))))
    (values least item)))

;;; A queue of two lists

(define-record-type queue (make-queue front back) queue?
  (front queue-front set-queue-front!) (back queue-back set-queue-back!))

(define (queue-empty? queue) (and (null? (queue-front queue)) (null? (queue-back queue))))

(define (enqueue! queue item) (set-queue-back! queue (cons item (queue-back queue))))

(define (dequeue! queue)
  (when (null? (queue-front queue))
    (set-queue-front! queue (reverse (queue-back queue)))
    (set-queue-back! queue '()))
  (let ((front (queue-front queue)))
    (set-queue-front! queue (cdr front))
    (car front)))

;;; The town

(define-record-type corner (make-corner name x y roads cost came-by search) corner?
  (name corner-name) (x corner-x) (y corner-y) (roads corner-roads set-corner-roads!)
  (cost corner-cost set-corner-cost!) (came-by corner-came-by set-corner-came-by!)
  (search corner-search set-corner-search!))

(define-record-type road (make-road from to length vans) road?
  (from road-from) (to road-to) (length road-length) (vans road-vans set-road-vans!))

(define side 36)

(define (distance a b)
  (let ((dx (- (corner-x a) (corner-x b))) (dy (- (corner-y a) (corner-y b))))
    (sqrt (+ (* dx dx) (* dy dy)))))

(define (connect! a b)
  (let ((length (* (distance a b) (+ 1.0 (random-fraction)))))
    (set-corner-roads! a (cons (make-road a b length 0) (corner-roads a)))
    (set-corner-roads! b (cons (make-road b a length 0) (corner-roads b)))))

(define town
  (let ((corners (make-vector (* side side) #f)))
    (do ((i 0 (+ i 1))) ((= i (* side side)) corners)
      (let* ((row (quotient i side))
             (column (remainder i side))
             (x (+ column (* 0.4 (random-fraction))))
             (y (+ row (* 0.4 (random-fraction))))
             (name (string-append (string (integer->char (+ 65 (quotient row 6)))) "-" (number->string i)))
             (corner (make-corner name x y '() 0.0 #f 0)))
        (vector-set! corners i corner)
        (when (> column 0) (connect! corner (vector-ref corners (- i 1))))
        (when (> row 0) (connect! corner (vector-ref corners (- i side))))))))

(define (random-corner) (vector-ref town (random-below (vector-length town))))

(define (time-on road) (* (road-length road) (+ 1.0 (* 0.5 (road-vans road)))))

(define searches 0)

;; The quickest roads, by A*.
(define (route from to)
  (define frontier (new-heap))
  (define (reach! corner cost road)
    (when (or (< (corner-search corner) searches) (< cost (corner-cost corner)))
      (set-corner-search! corner searches)
      (set-corner-cost! corner cost)
      (set-corner-came-by! corner road)
      (heap-add! frontier (+ cost (distance corner to)) corner)))
  (set! searches (+ searches 1))
  (reach! from 0.0 #f)
  (let search ()
    (let-values (((estimate corner) (heap-take! frontier)))
      (unless (eq? corner to)
        (for-each (lambda (road) (reach! (road-to road) (+ (corner-cost corner) (time-on road)) road))
                  (corner-roads corner))
        (search))))
  (do ((road (corner-came-by to) (corner-came-by (road-from road))) (roads '() (cons road roads)))
      ((not road) roads)))

;;; The events

(define now 0.0)
(define agenda (new-heap))

(define (after delay action) (heap-add! agenda (+ now delay) action))

(define (run-agenda!)
  (unless (heap-empty? agenda)
    (let-values (((time action) (heap-take! agenda)))
      (set! now time)
      (action)
      (run-agenda!))))

(define-record-type van (make-van place driven) van?
  (place van-place set-van-place!) (driven van-driven set-van-driven!))

(define-record-type parcel (make-parcel from to posted) parcel?
  (from parcel-from) (to parcel-to) (posted parcel-posted))

(define-record-type account (make-account parcels waited) account?
  (parcels account-parcels set-account-parcels!) (waited account-waited set-account-waited!))

(define waiting (make-queue '() '()))
(define idle (make-queue '() '()))
(define ledger '())

(define (account-for corner)
  (let* ((district (substring (corner-name corner) 0 1)) (entry (assoc district ledger)))
    (if entry
        (cdr entry)
        (begin (set! ledger (cons (cons district (make-account 0 0.0)) ledger)) (cdar ledger)))))

(define (drive! van roads then)
  (if (null? roads)
      (then)
      (let* ((road (car roads)) (time (time-on road)))
        (set-road-vans! road (+ (road-vans road) 1))
        (after time
               (lambda ()
                 (set-road-vans! road (- (road-vans road) 1))
                 (set-van-place! van (road-to road))
                 (set-van-driven! van (+ (van-driven van) (road-length road)))
                 (drive! van (cdr roads) then))))))

(define (go! van corner then) (drive! van (route (van-place van) corner) then))

(define (deliver! van parcel)
  (go! van (parcel-from parcel)
       (lambda ()
         (go! van (parcel-to parcel)
              (lambda ()
                (let ((account (account-for (parcel-to parcel))))
                  (set-account-parcels! account (+ (account-parcels account) 1))
                  (set-account-waited! account (+ (account-waited account) (- now (parcel-posted parcel)))))
                (if (queue-empty? waiting) (enqueue! idle van) (deliver! van (dequeue! waiting))))))))

(define (post-parcels! left)
  (when (> left 0)
    (let* ((from (random-corner)) (parcel (make-parcel from (random-corner) now)))
      (if (queue-empty? idle) (enqueue! waiting parcel) (deliver! (dequeue! idle) parcel))
      (after (* 3.0 (random-fraction)) (lambda () (post-parcels! (- left 1)))))))

(define (report)
  (apply string-append
         (map (lambda (entry)
                (let ((mean (/ (account-waited (cdr entry)) (account-parcels (cdr entry)))))
                  (string-append (car entry) ": " (number->string (inexact->exact (round (* 1000.0 mean)))) "\n")))
              ledger)))

(define (main)
  (do ((i 0 (+ i 1))) ((= i 50)) (enqueue! idle (make-van (random-corner) 0.0)))
  (post-parcels! 2000)
  (run-agenda!)
  (let ((text (report)))
    (do ((i 0 (+ i 1)) (sum 0 (modulo (+ (* 31 sum) (char->integer (string-ref text i))) 1000003)))
        ((= i (string-length text)) sum))))

(main)

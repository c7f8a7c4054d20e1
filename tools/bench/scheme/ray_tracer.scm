;; A ray tracer: records of doubles, shadows, mirrors and a tree of boxes. Prints 2477972.

(define-record-type vec (make-vec x y z) vec? (x vec-x) (y vec-y) (z vec-z))

(define (vec+ a b)
  (make-vec (+ (vec-x a) (vec-x b)) (+ (vec-y a) (vec-y b)) (+ (vec-z a) (vec-z b))))

(define (vec- a b)
  (make-vec (- (vec-x a) (vec-x b)) (- (vec-y a) (vec-y b)) (- (vec-z a) (vec-z b))))

(define (scale k a) (make-vec (* k (vec-x a)) (* k (vec-y a)) (* k (vec-z a))))

(define (tint a b)
  (make-vec (* (vec-x a) (vec-x b)) (* (vec-y a) (vec-y b)) (* (vec-z a) (vec-z b))))

(define (dot a b)
  (+ (* (vec-x a) (vec-x b)) (* (vec-y a) (vec-y b)) (* (vec-z a) (vec-z b))))

(define (cross a b)
  (make-vec (- (* (vec-y a) (vec-z b)) (* (vec-z a) (vec-y b)))
            (- (* (vec-z a) (vec-x b)) (* (vec-x a) (vec-z b)))
            (- (* (vec-x a) (vec-y b)) (* (vec-y a) (vec-x b)))))

(define (size-of a) (sqrt (dot a a)))

(define (unit a) (scale (/ 1.0 (size-of a)) a))

(define (each-axis f a b)
  (make-vec (f (vec-x a) (vec-x b)) (f (vec-y a) (vec-y b)) (f (vec-z a) (vec-z b))))

(define black (make-vec 0.0 0.0 0.0))
(define far-away 1e30)
(define tiny 1e-6)

;;; The scene

(define-record-type surface (make-surface colour shine mirror) surface?
  (colour surface-colour) (shine surface-shine) (mirror surface-mirror))

(define-record-type sphere (make-sphere centre radius surface) sphere?
  (centre sphere-centre) (radius sphere-radius) (surface sphere-surface))

(define-record-type lamp (make-lamp place colour) lamp? (place lamp-place) (colour lamp-colour))

(define-record-type group (make-group low high left right) group?
  (low group-low) (high group-high) (left group-left) (right group-right))

(define-record-type hit (make-hit distance thing) hit?
  (distance hit-distance set-hit-distance!) (thing hit-thing set-hit-thing!))

(define surfaces
  (list (cons "chalk" (make-surface (make-vec 0.9 0.9 0.8) 0 0.0))
        (cons "copper" (make-surface (make-vec 0.9 0.5 0.3) 12 0.35))
        (cons "jade" (make-surface (make-vec 0.2 0.7 0.4) 30 0.15))
        (cons "steel" (make-surface (make-vec 0.6 0.6 0.7) 50 0.6))))

(define seed 2024)

(define (random-fraction)
  (set! seed (modulo (+ (* seed 1103515245) 12345) 2147483648))
  (/ (exact->inexact seed) 2147483648.0))

(define (random-between low high) (+ low (* (- high low) (random-fraction))))

(define (random-sphere i)
  (let* ((radius (random-between 0.2 0.7))
         (x (random-between -9.0 9.0))
         (y (random-between 0.0 2.5))
         (z (random-between -2.0 16.0))
         (name (list-ref '("chalk" "copper" "jade" "steel" "copper") (modulo i 5))))
    (make-sphere (make-vec x (+ y radius) z) radius (cdr (assoc name surfaces)))))

(define (corner thing sign)
  (cond ((sphere? thing)
         (let ((r (* sign (sphere-radius thing)))) (vec+ (sphere-centre thing) (make-vec r r r))))
        ((< sign 0.0) (group-low thing))
        (else (group-high thing))))

(define (insert-by key item items)
  (cond ((null? items) (list item))
        ((< (key item) (key (car items))) (cons item items))
        (else (cons (car items) (insert-by key item (cdr items))))))

(define (sorted-by key items)
  (if (null? items) '() (insert-by key (car items) (sorted-by key (cdr items)))))

(define (first-items items n) (if (= n 0) '() (cons (car items) (first-items (cdr items) (- n 1)))))

;; Splits along x and z in turn.
(define (gather spheres axis other-axis)
  (if (null? (cdr spheres))
      (car spheres)
      (let* ((sorted (sorted-by (lambda (s) (axis (sphere-centre s))) spheres))
             (half (quotient (length sorted) 2))
             (left (gather (first-items sorted half) other-axis axis))
             (right (gather (list-tail sorted half) other-axis axis)))
        (make-group (each-axis min (corner left -1.0) (corner right -1.0))
                    (each-axis max (corner left 1.0) (corner right 1.0))
                    left
                    right))))

(define scene
  (do ((i 0 (+ i 1)) (spheres '() (cons (random-sphere i) spheres)))
      ((= i 120) (gather spheres vec-x vec-z))))

(define lamps
  (list (make-lamp (make-vec -10.0 14.0 -6.0) (make-vec 0.7 0.7 0.6))
        (make-lamp (make-vec 12.0 9.0 -2.0) (make-vec 0.3 0.3 0.5))))

;;; Finding what a ray meets

(define (meet-sphere! hit sphere from direction)
  (let* ((to-centre (vec- (sphere-centre sphere) from))
         (along (dot to-centre direction))
         (radius (sphere-radius sphere))
         (inside (- (* radius radius) (- (dot to-centre to-centre) (* along along)))))
    (when (> inside 0.0)
      (let ((distance (- along (sqrt inside))))
        (when (and (> distance tiny) (< distance (hit-distance hit)))
          (set-hit-distance! hit distance)
          (set-hit-thing! hit sphere))))))

(define (meets-box? group from inverse limit)
  (let* ((a (tint (vec- (group-low group) from) inverse))
         (b (tint (vec- (group-high group) from) inverse))
         (near (each-axis min a b))
         (far (each-axis max a b)))
    (<= (max (max (vec-x near) (vec-y near)) (max (vec-z near) 0.0))
        (min (min (vec-x far) (vec-y far)) (min (vec-z far) limit)))))

(define (inverse-of x) (if (< (abs x) tiny) far-away (/ 1.0 x)))

(define (cast from direction limit)
  (let ((hit (make-hit limit #f))
        (inverse (make-vec (inverse-of (vec-x direction))
                           (inverse-of (vec-y direction))
                           (inverse-of (vec-z direction)))))
    (when (< (vec-y direction) (- tiny))
      (let ((distance (/ (- (vec-y from)) (vec-y direction))))
        (when (< tiny distance limit)
          (set-hit-distance! hit distance)
          (set-hit-thing! hit 'ground))))
    (let visit ((thing scene))
      (cond ((sphere? thing) (meet-sphere! hit thing from direction))
            ((meets-box? thing from inverse (hit-distance hit))
             (visit (group-left thing))
             (visit (group-right thing)))))
    hit))

;;; Shading

(define (whole x) (inexact->exact (floor x)))

(define (surface-at thing point)
  (if (sphere? thing)
      (sphere-surface thing)
      (cdr (assoc (if (even? (+ (whole (vec-x point)) (whole (vec-z point)))) "chalk" "jade")
                  surfaces))))

(define (power x n)
  (cond ((= n 0) 1.0)
        ((even? n) (power (* x x) (quotient n 2)))
        (else (* x (power x (- n 1))))))

(define (light-from lamp point normal bounce surface)
  (let* ((to-lamp (vec- (lamp-place lamp) point))
         (direction (unit to-lamp))
         (facing (dot normal direction)))
    (if (or (<= facing 0.0) (hit-thing (cast point direction (size-of to-lamp))))
        black
        (let ((glint (if (= (surface-shine surface) 0)
                         0.0
                         (power (max 0.0 (dot bounce direction)) (surface-shine surface)))))
          (tint (lamp-colour lamp)
                (vec+ (scale facing (surface-colour surface)) (make-vec glint glint glint)))))))

(define (follow from direction bounces)
  (let* ((hit (cast from direction 200.0)) (thing (hit-thing hit)))
    (if (not thing)
        (scale (+ 0.4 (* 0.6 (abs (vec-y direction)))) (make-vec 0.5 0.7 1.0))
        (let* ((point (vec+ from (scale (hit-distance hit) direction)))
               (normal (if (sphere? thing)
                           (unit (vec- point (sphere-centre thing)))
                           (make-vec 0.0 1.0 0.0)))
               (bounce (vec- direction (scale (* 2.0 (dot direction normal)) normal)))
               (surface (surface-at thing point))
               (colour (scale 0.1 (surface-colour surface))))
          (for-each (lambda (lamp)
                      (set! colour (vec+ colour (light-from lamp point normal bounce surface))))
                    lamps)
          (if (and (> bounces 0) (> (surface-mirror surface) 0.0))
              (vec+ colour (scale (surface-mirror surface) (follow point bounce (- bounces 1))))
              colour)))))

;;; The picture, as lines of characters

(define shades " .:-=+*#%@")

(define (shade-of colour)
  (let ((brightness (dot colour (make-vec 0.3 0.6 0.1))))
    (string-ref shades (min 9 (whole (* 10.0 brightness))))))

(define (render width height)
  (let* ((eye (make-vec 0.5 4.0 -9.0))
         (ahead (unit (vec- (make-vec 0.0 1.0 4.0) eye)))
         (right (unit (cross (make-vec 0.0 1.0 0.0) ahead)))
         (up (cross ahead right))
         (offset (lambda (i count) (- (/ (+ i 0.5) count) 0.5))))
    (do ((row 0 (+ row 1))
         (lines '()
                (let ((line (make-string width #\space)))
                  (do ((column 0 (+ column 1))) ((= column width) (cons line lines))
                    (let ((direction (vec+ ahead (vec+ (scale (* 1.3 (offset column width)) right)
                                                       (scale (offset row height) up)))))
                      (string-set! line column (shade-of (follow eye (unit direction) 3))))))))
        ((= row height) lines))))

(define (ink lines)
  (apply + (map (lambda (line) (apply + (map char->integer (string->list line)))) lines)))

(ink (render 260 200))

(define (area side) (in-units (* side side)))

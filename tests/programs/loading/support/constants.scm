(define pi 3)

(define loaded (if 0 #\y #\n))

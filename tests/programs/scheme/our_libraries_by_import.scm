(import (scheme base) (scheme write) (funclang control) (funclang std effect))
(write (reset (* 2 (shift k (k (k 1/3))))))
(write (handle (if (perform 'ask) 'true 'false) ((ask k) (k '()))))
(write (reset (list #\a (shift k (continuation->string k)))))
; expect: 4/3true"(list #\\a [])"

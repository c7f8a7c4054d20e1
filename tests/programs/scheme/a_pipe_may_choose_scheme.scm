; piped:
(import (scheme base))
(/ 1 4)  ; expect: 1/4
(string #\( #\;)  ; expect: "(;"

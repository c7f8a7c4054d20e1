; flags: --lang=scheme --no-files --allow-write
; piped:
(get-environment-variables)  ; expect: ()
(guard (e (#t (error-object-message e))) (file-exists? "ports.scm"))
; expect: "Cannot look for ports.scm: --no-files forbids using files"
(guard (e (#t (file-error? e))) (open-output-file "refused"))  ; expect: #t
(include "support/loaded.scm")  ; error: --no-files
(import (support shapes units))  ; error: --no-files forbids looking for its file

; flags: --lang=scheme
; piped:
(import (only (scheme base) no-such))  ; error: import: the library does not export no-such
(define-library (a) (export missing))  ; error: it exports a name that it does not define: missing
(define-library (b) (provide x))  ; error: define-library: expected an export
(import (prefix (scheme base)))  ; error: import: expected one prefix
(include "no-such-file.scm")  ; error: Cannot read no-such-file.scm
(define-struct point (x y))  ; error: records are made by define-record-type

;; R7RS's define-record-type on Chez's own records, at their quickest. R6RS's must be imported as
;; r6rs-record. The constructor must take every field, in order.
(define-syntax define-record-type
  (syntax-rules ()
    ((_ name (make . order) is? field ...) (with-fields (name make is?) (field ...) ()))))
(define-syntax with-fields
  (syntax-rules ()
    ((_ names () (done ...)) (r6rs-record names (fields done ...) (sealed #t) (nongenerative)))
    ((_ names ((f get) . more) (done ...)) (with-fields names more (done ... (immutable f get))))
    ((_ names (field . more) (done ...)) (with-fields names more (done ... (mutable . field))))))

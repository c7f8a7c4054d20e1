#lang typed/racket
; error: Unknown language: #lang typed/racket

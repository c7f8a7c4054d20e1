(/ 1 4)  // expect: 0.25
(set-car! (list 1) 2)  // error: --lang=scheme

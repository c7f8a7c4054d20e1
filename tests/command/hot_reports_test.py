#!/usr/bin/env python3
"""An error's report is the same whether or not the code that failed is hot."""

import itertools

from harness import CommandTest, main

PROGRAM = """
(require "std/effect") (require "std/generator") (require "std/stream")
(define p (make-parameter 0))
(define (helper x) (length x))
(define (named x) {body})
(define (own-map f l) (if (null? l) '() (cons (f (car l)) (own-map f (cdr l)))))
(define (go items)
  {use})
(do ((i 0 (+ i 1))) ((= i {turns})) (guard (e (#t 0)) (go '((1 2) (1 2) (1 2)))))
(go '{items})
"""
# Each has a place for the body of a function of x.
USES = [
    "(map (lambda (x) {}) items)",
    "(car (map (lambda (x) {}) items))",
    "(map named items)",
    "(map (lambda (x y) {}) items items)",
    "(map (compose (lambda (x) {}) identity) items)",
    "(own-map (lambda (x) {}) items)",
    "(for-each (lambda (x) {}) items)",
    "(filter (lambda (x) {}) items)",
    "(foldr (lambda (x rest) {}) 0 items)",
    "(append-map (lambda (x) {}) items)",
    "(sort items (lambda (x y) {}))",
    "(apply map (list (lambda (x) {}) items))",
    "((if (null? items) list map) (lambda (x) {}) items)",
    "(map (lambda (x) (call/cc (lambda (k) (k {})))) items)",
    "(dynamic-wind list (lambda () (map (lambda (x) {}) items)) list)",
    "(parameterize ((p 1)) (for-each (lambda (x) {}) items))",
    "(reset (map (lambda (x) (shift k (list (k {})))) items))",
    "(handle (map (lambda (x) (perform 'ask x)) items) ((ask k x) (k {})))",
    "(generator->list (make-generator (lambda (y) (map (lambda (x) (y {})) items))))",
    "(stream-take (stream-map (lambda (x) {}) (stream-cons (car items) (cdr items))) 2)",
]
BODIES = ["(length x)", "(list (reverse x))", "(helper x)", "(map car (list x))", "(any? zero? x)"]
ITEMS = ["((1 2) 5)", "((1 2) (1 a) . 5)"]


class HotReportsTest(CommandTest):
    def report(self, use, body, items, turns=0):
        text = PROGRAM.format(use=use.format(body), body=body, items=items, turns=turns)
        return self.run_command("-e", text)

    def test_the_library_and_its_callbacks(self):
        for case in itertools.product(USES, BODIES, ITEMS):
            with self.subTest(case):
                cold = self.report(*case)
                self.assertEqual(cold[0], 1)
                self.assertEqual(self.report(*case, turns=10_000), cold)

    def test_a_callbacks_own_calls_do_not_take_the_blame(self):
        _, _, err = self.report(USES[0], "(length x)", "((1 2) . 5)")
        self.assertIn("<text>:8:3: error: map: expected a list, got 5\n", err)

    def test_a_call_that_is_over_does_not_take_the_blame(self):
        program = "(begin (map (lambda (x) (length x)) '((1)))\n(list (map length '(5))))"
        self.assert_fails(1, "<text>:2:7: error: length: expected a list", "-e", program)

    def test_a_binding_that_is_replaced_does_not_take_the_blame(self):
        program = "(define o '(1)) (define (two a b) a)\n(define (f) (o.two 1))\n(o.f)"
        self.assert_fails(1, "<text>:2:13: error: Argument mismatch", "-e", program)


if __name__ == "__main__":
    main()

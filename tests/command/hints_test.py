#!/usr/bin/env python3
"""What hints, views and listings must not say."""

from harness import CommandTest, main

USES_HELPERS = """
(require "std/effect") (require "std/amb") (require "std/thread") (require "std/stream")
(define p (make-parameter 1))
(define (f (x = 1)) (define y (car x)) (ldefine z y) (dynamic f) [f z] (x.f) (set! p y))
(guard (e (#t 1)) (reset (parameterize ((p 2)) (shift k (force (delay (map k '(1))))))))
(handle (first-solution (amb 1 2)) ((get k) (switch (1) (case 1 (stream-cons 1 2)))))
"""


class HintsTest(CommandTest):
    def test_lenient_is_not_offered_where_it_would_hide_the_mistake(self):
        for program in ["(cond (null? '()) (else 1))", "(if '() 1 2)", "(if (cdr '(1 2)) 1 2)",
                        "(if 0 1 2)", "(if 'false 1 2)", "(if #t else)", "(and pair? 1)"]:
            with self.subTest(program):
                self.assertNotIn("--lenient", self.assert_fails(1, "hint:", "-e", program))

    def test_another_lisps_name_is_not_taken_for_a_slip(self):
        for program in ["(rest 1)", "null", "(first 1)", "nil", "(setq x 1)"]:
            with self.subTest(program):
                self.assertNotIn("did you mean", self.assert_fails(1, "hint:", "-e", program))
        self.assert_fails(1, "did you mean pair?\n", "-e", "(pari? 1)")

    def test_listings_show_no_private_names(self):
        for stage in ["expanded", "cps", "code"]:
            with self.subTest(stage):
                status, out, _ = self.run_command(f"--emit={stage}", "-e", USES_HELPERS)
                self.assertEqual(status, 0)
                self.assertNotIn("%", out)

    def test_messages_and_views_show_no_private_names(self):
        show = "(lambda ignored (display (continuation->string (let/cc k k))) #t)"
        for program in ["(car map)", "(error \"no\" sort)", "(case 1 . 2)", "(do ((i 0 . 1)) (#t))",
                        "((force (delay (compose car))))", "[1 | x <- . 2]", "(switch (1) . 2)",
                        f"(sort '(1 2) {show})", f"(force (delay ({show})))",
                        f"(with-exception-handler {show} (lambda () (raise 1)))"]:
            with self.subTest(program):
                _, out, err = self.run_command("--trace", "-e", program)
                self.assertNotEqual(out + err, "")
                self.assertNotIn("%", out + err)

    def test_a_users_own_name_keeps_its_sign(self):
        self.assert_fails(1, "%f takes 0", "-e", "(define (%f) 1) (%f 1)")


if __name__ == "__main__":
    main()

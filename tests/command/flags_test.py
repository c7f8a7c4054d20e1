#!/usr/bin/env python3
"""The command line, and the views that its flags give."""

import re

from harness import CommandTest, main

CORE_PROGRAM = """
(define (fib n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))
(fib 10)
(define saved #f)
(define total (+ 1 (call/cc (lambda (k) (set! saved k) 1))))
(saved 10)
total
(let ((k 1) (v 2) (if list) (box 3)) (set! k (+ k v)) (if k box))
(let/cc stop (for-each (lambda (x) (when (< x 0) (stop x))) '(3 -4)) 0)
(list (sort '(3 1 2) <) (apply + 1 '(2)) ((compose - fib) 5) (length '(1)))
(define (length s) (string-length s))
(define (opt a (b = 2) . more) `(,a ,b ,@more))
(list (opt 1) (opt 1 3 4) (length "abc") (case 2 ((1) 'a) (else "b")))
"""


class FlagsTest(CommandTest):
    def test_text_file_and_pipe(self):
        self.assert_prints("3\n-5\n", "-e", "(+ 1 2) -5")
        self.assert_prints("-5\n", "-e", "-5")
        self.assert_prints("", "-e", "")
        self.assert_prints("3\n", self.write("a.txt", "(+ 1 2)"))
        self.assert_prints("3\n", stdin=b"(+ 1\n2)")

    def test_all_after_the_file_is_for_the_program(self):
        self.write("a.fl", "(command-line)")
        self.assert_prints('("a.fl" "--help" "[a,b]" "é" "" "--" "-i")\n',
                           "a.fl", "--help", "[a,b]", "é", "", "--", "-i")

    def test_repl_afterwards_has_the_definitions(self):
        self.assert_prints("4\n", "-i", self.write("a.fl", "(define x 4)"), stdin=b"x")

    def test_language_by_ending_or_by_flag(self):
        self.assert_prints("3\n", self.write("a.v4", "+(1, 2)"))
        self.assert_prints("3\n", "--lang=afun", self.write("a.flang", "(1 + 2)"))
        self.assert_prints("3\n", "--lang", "flang", "-e", "{+ 1 2}")

    def test_require_looks_beside_the_file_first(self):
        self.write("lib.fl", "(define where 'working)")
        self.write("course/lib.fl", "(define where 'beside)")
        self.assert_prints("beside\n", self.write("course/main.fl", '(require "lib.fl") where'))

    def test_wrong_command_lines(self):
        for flags in ["--nonsense", "--max-heap=lots", "--max-heap=0", "--timeout=-1", "--lang=c",
                      "--scope=x", "--emit=x", "-e", "-l", "--prelude=x --no-prelude", "-e 1 -e 2"]:
            with self.subTest(flags):
                self.assert_fails(2, re.match(r"[-a-z]+", flags)[0], *flags.split())

    def test_help_and_version(self):
        self.assertIn("--max-heap=SIZE", self.run_command("--help")[1])
        self.assertRegex(self.run_command("--version")[1], r"^funclang \d+\.\d+\.\d+\n$")

    def test_emitted_cps_runs_to_the_same_answers(self):
        expected = self.run_command("-e", CORE_PROGRAM)
        self.assertEqual(expected[1].splitlines()[:3], ["55", "11", "(3 3)"])
        cps = self.run_command("--emit=cps", "-e", CORE_PROGRAM)[1]
        self.assertIn("(define fib\n  (lambda (k n)", cps)
        self.assertEqual(self.run_command("-e", cps), expected)

    def test_emitted_cps_says_when_it_will_not_run(self):
        self.assertIn("; This will not run as it is, because it uses dynamic-wind.",
                      self.run_command("--emit=cps", "-e", "(dynamic-wind list list list)")[1])

    def test_emit_runs_nothing(self):
        self.assert_prints('(if #t (display "x") (begin))\n',
                           "--emit=expanded", stdin=b'(when #t (display "x"))')
        listing = self.run_command("--emit=code", "-e", "(define (f x) (+ x 1)) (exit 9)")
        self.assertEqual(listing[0], 0)
        self.assertIn("return (+ r1 1)", listing[1])

    def test_trace(self):
        status, out, err = self.run_command("--trace", "-e", """
            (define (f n) (if (= n 0) (let/cc k (k 0)) (+ 1 (f (- n 1))))) (f 1)""")
        self.assertEqual((status, out), (0, "1\n"))
        self.assertEqual([" ".join(line.split()) for line in err.splitlines()],
                         ["0 call (f 1)", "1 call (f 0)", "1 capture", "1 resume with 0",
                          "1 return 0", "0 return 1"])

    def test_stats(self):
        _, out, err = self.run_command("--stats", "-e", "(length (iota 1000000))")
        self.assertEqual(out, "1000000\n")
        self.assertRegex(err, r"time: .* s\ncollections: +[1-9].*\npeak heap: +1\d(\.\d)?M")


if __name__ == "__main__":
    main()

#!/usr/bin/env python3
"""The command line, and the views that its flags give."""

import re

from harness import ROOT, CommandTest, main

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
CONTROL_PROGRAMS = [
    "(define meta 1) (guard (e (#t (error-message e))) (reset (car meta)))",
    "(define p (delay (begin (display 1) 2))) (list (force p) (force p) (promise? p))",
    '(require "std/generator") (define g (make-generator (lambda (y) (y 1)))) (list (g) (g))',
    '(require "std/stream") (define (f n) (stream-cons n (f (+ n 1)))) (stream-take (f 0) 3)',
    "(call-with-values (lambda () (let/ec k (k 1 2))) list)",
    "(dynamic-wind list (lambda () (exit 0)) (lambda () (display 'after)))",
    '(require "std/thread") (define (say x) (do ((i 0 (+ i 1))) ((= i 5)) (display x)))'
    "(run-threads (lambda () (spawn (lambda () (say 1))) (say 2)) 3)",
]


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

    def test_an_empty_value_does_not_take_the_next_word(self):
        self.write("a.fl", "(command-line)")
        for flag in ["--path=", "--prelude=", "--lang=", "--timeout=", "--max-heap=", "--emit="]:
            with self.subTest(flag):
                self.assert_fails(2, f"{flag[:-1]}: expected a value", "--path", "x", flag, "a.fl")
        self.assert_prints('("a.fl" "--path=")\n', "--classic=", "a.fl", "--path=")

    def test_help_and_version(self):
        self.assertIn("--max-heap=SIZE", self.run_command("--help")[1])
        self.assertRegex(self.run_command("--version")[1], r"^funclang \d+\.\d+\.\d+\n$")

    def test_emitted_cps_runs_to_the_same_answers(self):
        expected = self.run_command("-e", CORE_PROGRAM)
        self.assertEqual(expected[1].splitlines()[:3], ["55", "11", "(3 3)"])
        cps = self.run_command("--emit=cps", "-e", CORE_PROGRAM)[1]
        self.assertIn("(define fib\n  (lambda (k n)", cps)
        self.assertEqual(self.run_command("-e", cps), expected)

    def assert_cps_runs(self, *arguments):
        expected = self.run_command(*arguments)
        status, cps, _ = self.run_command("--emit=cps", *arguments)
        self.assertEqual((expected[0], status), (0, 0))
        self.assertNotEqual(expected[1], "")
        self.assertEqual(self.run_command(self.write("cps.fl", cps)), expected)

    def test_emitted_cps_has_the_machines_control(self):
        for name in ["queens", "same_fringe", "producer_consumer", "state_and_choice"]:
            with self.subTest(name):
                self.assert_cps_runs(str(ROOT / f"examples/{name}.fl"))
        for program in CONTROL_PROGRAMS:
            with self.subTest(program):
                self.assert_cps_runs("-e", program)

    def test_emitted_cps_of_scheme_runs_as_scheme(self):
        for name in ["coroutines", "amb_evaluator", "monadic_reflection"]:
            with self.subTest(name):
                path = str(ROOT / f"examples/{name}.scm")
                cps = self.write("cps.scm", self.run_command("--emit=cps", path)[1])
                self.assertEqual(self.run_command("--lang=scheme", cps), self.run_command(path))

    def test_emitted_cps_includes_required_files(self):
        self.write("lib/inner.fl", '(require "std/amb") (define (sq x) (* x x)) 5 (display "in")')
        self.write("lib/outer.fl", '(require "inner.fl") (defmacro (twice e) (list e e)) (sq 2)')
        self.assert_cps_runs("-e", '(require "lib/outer.fl") (twice (first-solution (sq 3)))')
        self.assert_cps_runs("-l", self.write("sq.fl", "(define (sq x) (* x x))"), "-e", "(sq 3)")
        self.assert_fails(1, "a cycle", "--emit=cps", self.write("a.fl", '(require "a.fl")'))

    def test_emitted_cps_says_when_it_will_not_run(self):
        for name, program in [("eval", "(eval 1)"), ("require", '(define (f x) (require x))')]:
            self.assertIn(f"; This will not run as it is, because it uses {name}.",
                          self.run_command("--emit=cps", "-e", program)[1])

    def test_brief_cps_leaves_the_library_out(self):
        self.assert_prints("(map/k (lambda (v) v) car/k l)\n", "--emit=cps-brief", "-e",
                           "(map car l)")
        self.assert_prints("(define f (lambda (k x) (g (lambda (v) (k (- v))) x)))\n",
                           stdin=b"(define (f x) (- (g x)))\n:cps f")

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

    def trace(self, flag, program):
        return [line.split(None, 1)[1]
                for line in self.run_command(flag, "-e", program)[2].splitlines()]

    def test_trace_names_each_event(self):
        self.assertEqual(self.trace("--trace", """(require "std/effect")
            (reset (dynamic-wind list (lambda () (shift k 1)) list))
            (guard (e (#t 1)) (raise 2))
            (handle (perform 'op 1) ((op x k) x))
            (call-with-prompt 'tag (curry abort-to-prompt 'tag 5) list)"""), [
                "wind entry", "call (lambda) at <text>:2:39", "shift", "wind exit", "raise 2",
                "perform op 1", "call (op #<continuation delimited> 1)", "return 1",
                "abort to tag 5"])

    def test_trace_of_some_names(self):
        program = "(define (g) 1) (define (h) 2) (define (f) (reset (shift k (+ (g) (h))))) (f)"
        self.assertEqual(self.trace("--trace=g,shift", program), ["shift", "call (g)", "return 1"])
        self.assertEqual(self.trace("--trace=false", program), [])

    def test_time(self):
        _, out, err = self.run_command("-e", "(time (length (iota 1000000)))")
        self.assertEqual(out, "1000000\n")
        self.assertRegex(err, r"^time: \d+\.\d+ s, allocated: 15\.\dM, collections: \d+\n$")

    def test_rackets_time_counts_the_collector(self):
        program = "#lang racket\n(time (length (range 5000000)))"
        _, out, _ = self.run_command(self.write("timed.rkt", program))
        self.assertRegex(out, r"^cpu time: [1-9]\d* real time: \d+ gc time: [1-9]\d*\n5000000\n$")

    def test_no_native(self):
        loop = "(do ((i 0 (+ i 1))) ((= i 100000) i))"
        status, out, err = self.run_command("--no-native", "--stats", "-e", loop)
        self.assertEqual((status, out), (0, "100000\n"))
        self.assertRegex(err, r"\ncompiled: +\d+, of which 1 hot and 0 native, taking \d\.\d+ s\n")

    def test_stats(self):
        _, out, err = self.run_command("--stats", "-e", "(length (iota 1000000))")
        self.assertEqual(out, "1000000\n")
        self.assertRegex(err, r"time: .* s\n.*\ncollections: +[1-9].*\npeak heap: +1\d(\.\d)?M")


if __name__ == "__main__":
    main()

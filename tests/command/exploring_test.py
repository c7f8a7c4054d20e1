#!/usr/bin/env python3
"""--explore, and the REPL's commands that show a run. tests/page/ looks inside the page."""

import re

from harness import CommandTest, main

PAGE = "<!doctype html>"


class ExploringTest(CommandTest):
    def piped(self, text, *arguments):
        return self.run_command(*arguments, stdin=text.encode())[1]

    def read(self, name):
        return (self.folder / name).read_text()

    def test_the_page_is_written_however_the_run_ends(self):
        for text, status in [("1", 0), ("(car 1)", 1), ("(exit 7)", 7), ("(car", 1)]:
            self.assertEqual(self.run_command(f"--explore={status}.html", "-e", text)[0], status)
            self.assertTrue(self.read(f"{status}.html").startswith(PAGE))

    def test_mistakes_on_the_command_line(self):
        self.write("a.fl", "1")
        self.assert_fails(2, "written over the program", "--explore=./a.fl", "a.fl")
        self.assert_fails(1, "Cannot write no/a.html", "--explore=no/a.html", "a.fl")
        self.assert_fails(2, "--max-steps", "--explore=a.html", "--max-steps=0", "a.fl")
        self.assert_fails(2, "--trace", "--explore=a.html", "--trace", "a.fl")
        self.assertEqual(self.read("a.fl"), "1")

    def test_explore_keeps_a_file_that_is_not_its_own(self):
        self.write("run.html", "mine")
        for _ in range(2):
            self.assertIn("3\nWrote run-2.html", self.piped(":explore (+ 1 2)"))
        self.assertEqual(self.read("run.html"), "mine")
        self.assertTrue(self.read("run-2.html").startswith(PAGE))

    def test_explore_minds_no_files(self):
        self.assert_fails(1, "--no-files", "--no-files", stdin=b":explore 1")
        self.assertFalse((self.folder / "run.html").exists())

    def test_step_enters_a_function_that_is_already_hot(self):
        out = self.piped("(define (f n) (if (= n 0) 0 (+ 1 (f (- n 1))))) (f 100000)\n"
                         ":step (f 1)\n(f 200000)")
        self.assertIn("The body of f runs, with n = 0.", out)
        self.assertIn("waiting: (+ 1 [])", out)
        self.assertTrue(out.endswith("The program has finished.\n200000\n"))

    def assert_steps(self, text, *pieces, flags=()):
        """The steps show these pieces, in this order."""
        out = rest = self.piped(text, *flags)
        for piece in pieces:
            self.assertIn(piece, rest, out)
            rest = rest.partition(piece)[2]
        return out

    def test_a_condition_where_zero_is_false(self):
        out = self.assert_steps(":step let x = 1 in if x then if 0 then 1 else 2 else 3",
                                "x is not 0", "0 is 0", flags=["--lang=v4"])
        self.assertNotIn("eq?", out)

    def test_resuming_with_no_prompt_keeps_the_callers_frames(self):
        out = self.piped(":step (prompt (+ 1 (control k (* 2 (k 3)))))")
        self.assertRegex(out, r"is resumed.*\n.*\n.*\n.*\(\+ 1 \[\]\).*\n.*\(\* 2 \[\]\)")

    def test_resuming_what_an_earlier_entry_captured(self):
        self.assert_steps("(define k (reset (* 2 (shift c c))))\n:step (+ 1 (k 5))",
                          "k, which is k₁, is called with 5.", "k₁ is resumed", "(k 5) gives 10")
        self.assert_steps("(define j #f) (list (let/cc c (set! j c) 1))\n:step (+ 9 (j 2))",
                          "k₁ is resumed: its frames take the place", "waiting: (list [])",
                          "The value of an earlier form is (2).")

    def test_what_macros_make_stays_out_of_the_steps(self):
        out = self.assert_steps(
            '(require "std/amb")\n:step (all-solutions (let ((x (amb 1 2))) x))\n'
            ":step (guard (e (#t 0)) (guard (f (#f 1)) (raise 'up)))\n"
            ":step (let loop ((n 1)) (if (= n 0) (values 1 2) (begin (loop 0) 0)))",
            "x is bound to 1", "x is bound to 2", "up is raised", "f = up", "up is raised",
            "e = up", "loop is called with 0", "(values 1 2)")
        self.assertNotRegex(out, r"#<|gives \(amb|\(amb 1 2\) fills")

    def test_a_hidden_variable_is_not_listed(self):
        out = self.piped(":step (let ((x 1)) (let ((x 2)) (- x)))")
        self.assertNotIn("x = 1\n  x = 2", out)

    def sentences(self, text, *flags):
        return re.findall(r"^\d+/\d+: (.*)", self.piped(text, *flags), re.MULTILINE)

    def test_a_macro_gives_only_its_own_value(self):
        out = self.assert_steps(
            '(require "std/amb")\n:step (list (first-solution (+ 1 (amb 1 2))))',
            "(amb 1 2) gives 1.", "(first-solution (+ 1 (amb 1 2))) gives 2.")
        self.assertEqual(out.count("))) gives"), 1)
        out = self.assert_steps(
            "(define (five) 5) (define-syntax six (syntax-rules () ((_) (+ (five) 1))))\n"
            ":step (list (six))",
            "five is called. A frame waits", "The call of five gives 5.", "and gives 6.")
        self.assertNotIn("(six) gives 5", out)

    def test_a_record_type_is_one_step_and_so_is_each_use(self):
        self.assertEqual(
            self.sentences(":step (define-record-type point (make-point x) point? (x x-of))"
                           " (- (x-of (make-point 1)))", "--lang=scheme")[:3],
            ["point, make-point, point? and x-of are defined.",
             "make-point is called with 1, and gives #<point 1>.",
             "x-of is called with #<point 1>, and gives 1."])

    def test_a_call_goes_by_the_name_that_was_called(self):
        self.assert_steps("(define (square x) (* x x)) (define (use f) (- (f 3)))\n"
                          ":step (use square)", "f is called with 3", "The body of square runs")

    def test_the_library_is_given_each_result(self):
        self.assert_steps("(define (square x) (* x x))\n:step (map square '(2 3))",
                          "square gives 4 back to map.", "square gives 9 back to map.")
        self.assert_steps(":step (reset (- (shift k (map k '(1)))))", "k₁ gives -1 back to map.")
        self.assert_steps(":step (map (lambda (a b) a) '(1) '(2))",
                          "waiting: (map ... [] ...)", "The function gives 1 back to map.")

    def test_a_function_that_became_a_loop_is_still_called(self):
        self.assert_steps(":step (let ((x 1)) (define (show) (- x)) (let ((x 2)) (show)))",
                          "show is called.", "The body of show runs.", "  x = 1\n")
        out = self.assert_steps(":step (do ((i 0 (+ i 1))) ((= i 1) i))",
                                "The loop takes a turn, with i = 1.")
        self.assertNotIn("i = 0", out.partition("with i = 1.")[2])

    def test_a_macros_helpers_stay_out_of_the_steps(self):
        out = self.assert_steps(":step (let ((x 1)) (fluid-let ((x 2)) (case x ((2) (- x)))))",
                                "(case x ((2) (- x))) chooses this branch.",
                                flags=["--lang=scheme"])
        self.assertNotIn("swap!", out)

    def test_the_library_waits_for_a_converter(self):
        self.assert_steps("(define p (make-parameter 1 (lambda (x) (- x))))\n"
                          ":step (dynamic-wind list (lambda () (parameterize ((p 2)) 0)) list)",
                          "with x = 2", "waiting: (parameterize ... [] ...)",
                          "gives -2 back to parameterize")

    def test_several_values_in_a_frame(self):
        self.assert_steps(":step (let-values (((q r) (values 3 1)) ((c) (- 1))) c)",
                          "waiting: (let-values (((q r) (values 3 1)) ((c) [])) c)")

    def test_a_guard_that_declines_says_so(self):
        self.assert_steps(":step (guard (e (#t 0)) (guard (f (#f 1)) (raise 'up)))",
                          "no clause of the guard applies", "up is raised",
                          " " + "^" * len("(raise 'up)") + "\n")

    def test_a_hidden_variable_in_a_frame_is_the_outer_one(self):
        self.assert_steps(
            "(define (f x) (+ (let ((x (- x))) (* (let/cc k (display (continuation->string k)) 1)"
            " x)) x))\n(f 1)", "with outer x = 1, x = -1")

    def test_where_takes_no_hidden_parameter_for_the_variable(self):
        out = self.piped("(define (h a b) (let ((a (+ a 5))) (car b)))\n(h 1 2)\n:cps 1\n:where")
        self.assertIn("with b = 2\n", out)

    def test_a_let_binds_its_variables_together(self):
        out = self.assert_steps(
            ":step (let ((x 1)) (let ((x (- x)) (y (- x))) (set! x 5) (+ x y)))",
            "x is bound to 1", "x is bound to -1, y to -1, and this is next.", "x is now 5.")
        self.assertNotIn("x = -1", out.partition("y to -1")[0])

    def test_dynamic_scope_lists_the_variables_of_callers(self):
        self.assert_steps("(define (get) (- x)) (define (call x) (list (get)))\n:step (call 7)",
                          "The body of get runs.", "  x = 7\n", "- is called",
                          flags=["--scope=dynamic"])

    def test_a_continuation_has_its_name_in_a_list_and_in_a_frame(self):
        out = self.assert_steps(":step (let ((ks (list (let/cc k k)))) (cons (- 1) ks))",
                                "gives (k₁)", "ks = (k₁)")
        self.assertNotIn("#<", out)

    def test_a_resumed_form_is_the_one_that_has_the_value(self):
        self.assert_steps(":step (define k #f) (let/cc c (set! k c) 1) (+ 10 (k 2))",
                          "is resumed", "The value of this form is 2.",
                          " " + "^" * len("(let/cc c (set! k c) 1)") + "\n")

    def test_the_libraries_narrate(self):
        self.assert_steps('(require "std/amb")\n'
                          ":step (first-solution (let ((a (amb 1 2 3))) (assert (= a 2)) a))",
                          "this path fails; backtracks to (amb 1 2 3).")
        self.assert_steps('(require "std/generator")\n'
                          ":step (generator->list (make-generator (lambda (yield) (yield 5))))",
                          "yields 5.", "the generator is done")
        self.assert_steps('(require "std/engine")\n'
                          ":step ((make-engine (lambda () (engine-block))) 9 list list)",
                          "an engine runs, with 9 ticks", "the engine expires")
        out = self.assert_steps(
            '(require "std/thread") (define c (make-channel))\n'
            ":step (run-threads (lambda () (spawn (lambda () (send c 7))) (- (receive c))))",
            "thread 1 runs", "this thread waits", "thread 2 runs",
            "thread 2 has finished; thread 1 runs", "(receive c) gives 7.")
        self.assertNotIn("library function", out)

    def test_an_operator_of_the_users_narrates(self):
        out = self.assert_steps(
            '(define (twice) (shift k (narrate "~c tries ~a and" k "a" 2) (k 1)))\n'
            ":step (reset (- (twice)))",
            '(shift k (narrate …) (k 1)) tries "a" and 2.\n  k, which is k₁, is called')
        self.assertNotIn("narrate is called", out)

    def test_a_full_recording_pauses_the_run(self):
        self.assert_steps(
            "(define (sum n) (if (= n 0) 0 (+ n (sum (- n 1)))))\n:step (sum 100)\n:continue",
            "The recording is full", "1/21: sum is called", "21/21: The recording is full",
            "\n5050\n", flags=["--max-steps=20"])

    def test_a_recording_keeps_to_a_share_of_the_heap(self):
        out = self.piped("(define (f n) (f (+ n 1)))\n:explore (f 0)", "--max-heap=16M")
        steps = int(re.search(r"with ([\d,]+) steps", out).group(1).replace(",", ""))
        self.assertTrue(1000 < steps < 50000, steps)

    def test_a_pipe_goes_on_after_an_error(self):
        program = b"(car 1)\n(+ 1 2)\n"
        self.assertEqual(self.run_command("--explore=a.html", stdin=program)[:2],
                         self.run_command(stdin=program)[:2])

    def test_where_says_which_parameters_it_has(self):
        out = self.piped("(define (f l n) (if (= n 0) (car l) 0))\n(f 1 0)\n:where\n"
                         "(define (g l n) (f '(1) n) (car l))\n(g 1 0)\n:where")
        self.assertRegex(out, r"with l = 1, n = 0\n.* with l = 1\n; no longer needed, .*: n\n$")

    def test_where_after_an_entry_that_never_ran(self):
        self.assertRegex(self.piped("(car 1)\n(if)\n:where"), r"^; failed at <stdin>:2:1")

    def test_help_fits_a_terminal(self):
        for topic in ["", "narrate", "dynamic-wind", "match"]:
            self.assertLess(max(map(len, self.piped(":help " + topic).splitlines())), 80)

    def test_where_after_an_error(self):
        out = self.piped("(define (f l n) (if (= n 0) (car l) (+ n (f (cdr l) (- n 1)))))\n"
                         "(f '(a) 1)\n:where")
        self.assertRegex(out, r"^\(car l\)  ; failed in f at <stdin>:1:29, with l = \(\).*\n"
                              r"\(\+ n \[\]\)  ; in f at <stdin>:1:42, with n = 1\n$")
        self.assert_fails(1, "had no error", stdin=b"(car 1)\n2\n:where")

    def test_env(self):
        self.assertEqual(self.piped(":env"), "You have defined nothing yet.\n")
        definitions = "(define (adder n) (lambda (x) (+ x n))) (define add2 (adder 2))\n"
        self.assertRegex(self.piped(definitions + ":env"),
                         r"(?s)^(?=.*adder = ).*add2 = [^\n]*, which has captured n = 2\n")
        self.assertNotIn("adder =", self.piped(definitions + ":env add2"))
        self.assertEqual(self.piped("(define-syntax m (syntax-rules () ((_) 1)))\n:env"),
                         "m is a macro\n")

    def test_no_status_line_without_a_terminal(self):
        err = self.assert_fails(3, "--timeout", "--timeout=1.5", "-e", "(let loop () (loop))")
        self.assertNotIn("depth", err)


if __name__ == "__main__":
    main()

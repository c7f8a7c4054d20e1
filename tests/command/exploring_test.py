#!/usr/bin/env python3
"""--explore, and the REPL's commands that show a run. tests/page/ looks inside the page."""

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

    def test_no_status_line_without_a_terminal(self):
        err = self.assert_fails(3, "--timeout", "--timeout=1.5", "-e", "(let loop () (loop))")
        self.assertNotIn("depth", err)


if __name__ == "__main__":
    main()

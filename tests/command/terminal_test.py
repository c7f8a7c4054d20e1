#!/usr/bin/env python3
"""The REPL, through a real pseudo-terminal."""

import fcntl
import os
import pty
import re
import select
import signal
import struct
import termios

from harness import BINARY, PATIENCE, CommandTest, main, not_on_node

UP = "\x1b[A"
CTRL_C = "\x03"
CTRL_D = "\x04"
CTRL_U = "\x15"
CTRL_Z = "\x1a"


class TerminalTest(CommandTest):
    def open(self, *arguments, in_shell=False, **variables):
        self.terminal, inner = pty.openpty()
        self.addCleanup(os.close, self.terminal)
        self.resize(200)
        shell = {}
        if in_shell:
            # Ctrl-Z stops only a job of a shell.
            arguments, shell = ["-i"], {"executable": "/bin/dash"}
        self.process = self.start(
            *arguments, **shell, stdin=inner, stdout=inner, stderr=inner, start_new_session=True,
            preexec_fn=lambda: fcntl.ioctl(0, termios.TIOCSCTTY, 0),
            env={"HOME": str(self.folder), "TERM": "xterm", "PS1": "sh$ ",
                 "PATH": os.environ["PATH"], **variables})
        os.close(inner)
        self.screen = b""
        self.expect("$ ")

    def resize(self, columns):
        fcntl.ioctl(self.terminal, termios.TIOCSWINSZ, struct.pack("HHHH", 24, columns, 0, 0))

    def is_cooked(self):
        return bool(termios.tcgetattr(self.terminal)[3] & termios.ICANON)

    def type(self, keys):
        os.write(self.terminal, keys.encode())

    def expect(self, text):
        """Reads as far as the text, and gives what came before it."""
        wanted = text.replace("\n", "\r\n").encode()
        while wanted not in self.screen:
            self.assertTrue(select.select([self.terminal], [], [], PATIENCE)[0], self.screen)
            self.screen += os.read(self.terminal, 4096)
            # Node's editor places the cursor around each prompt.
            self.screen = re.sub(rb"\x1b\[(\d+G|0J)", b"", self.screen)
        before, _, self.screen = self.screen.partition(wanted)
        return before.decode()

    def enter(self, keys, answer):
        self.type(keys + "\r")
        before = self.expect(answer)
        return before + self.expect("$ ")

    def leave(self):
        self.type(CTRL_D)
        self.assertEqual(self.process.wait(PATIENCE), 0)

    def test_forms_over_several_lines_and_errors(self):
        self.open()
        self.enter("(define é\r  20)\r(car é)", "car: expected a pair, got 20")
        self.enter("(+ é\r1)", "\n21\n")
        self.enter('(display (string-append "no" "end"))', "noend\n")
        self.leave()

    def test_history_is_kept_between_runs(self):
        self.open()
        self.enter("(* 6 // six\r7)", "\n42\n")
        self.leave()
        self.open()
        self.enter(UP, "\n42\n")

    def test_history_keeps_lines_and_comments(self):
        self.open()
        self.enter("(list 6 // six\r7)", "\n(6 7)\n")
        self.leave()
        self.open()
        self.type(UP)
        self.expect("// six")
        self.enter("\b 8)", "\n(6 7 8)\n")

    def test_an_unfinished_entry(self):
        self.open()
        self.type("(let ((x 1)\r")
        self.expect("> " + " " * len("(let ("))
        for attempt in [":help\r", ":quit\r", CTRL_D]:
            self.type(attempt)
            self.expect("the ( at line 1, column 6 is not closed, and in all it needs ))")
            self.expect("> " + " " * len("(let ("))
        self.enter("(y 2)) (+ x y))", "\n3\n")

    def test_typed_indentation_replaces_the_automatic(self):
        self.open()
        self.type("(list 1\r")
        self.expect(">   ")
        self.type("    (+ 2\r")
        self.expect("(+ 2")
        self.type(":help\r")
        self.expect("the ( at line 2, column 5 is not closed")

    def test_stepping(self):
        self.open()
        self.type(":step (+ 1 (reset (* 2 (shift k (k 5)))))\r")
        for keys, answer in [("c", "is captured as k₁"), ("r", "5 fills the hole"),
                             ("", "gives 5"), ("b", "5 fills the hole"), ("k", "is captured"),
                             ("?", "Enter: forward"), ("1", "A prompt is set")]:
            self.expect("step> ")
            self.type(keys + "\r")
            self.expect(answer)
        self.expect("step> ")
        self.enter("q", "\n")
        self.enter("(* 4 4)", "\n16\n")

    def test_the_status_line(self):
        self.open()
        self.enter("(define (spin) (spin)) (define (f n) (if (= n 0) (spin) (+ 1 (f (- n 1)))))",
                   "\n")
        self.type("(f 5000)\r")
        self.assertRegex(self.expect(", depth 5,000, f repeats"), r"\d s, [\d.]+ ?\w+$")
        self.type(CTRL_C)
        self.assertIn("\r\x1b[K\r", self.expect("Paused"))
        self.type("(begin (display (* 3 41)) (spin))\r")
        self.assertRegex(self.expect("depth 0"), "123\x1bD\x1bM\x1b7")

    def test_the_status_line_fits_after_a_resize(self):
        self.open()
        self.type("(let spin () (spin))\r")
        self.expect("Ctrl-C interrupts.")
        self.resize(20)
        for _ in range(10):
            self.expect("\x1b[K")
            line = self.expect("\r")
        self.assertIn(len(line), range(10, 20), line)

    def test_history_of_the_first_release(self):
        self.write(".funclang_history", "_HiStOrY_V2_\n(+\\0401\\0402)\n")
        self.open()
        self.enter(UP, "\n3\n")

    def test_the_history_file_is_the_same_on_every_system(self):
        self.open()
        self.enter('(list "é\\\\"\r1)', '1)\n')
        self.leave()
        self.assertRegex((self.folder / ".funclang_history").read_text(),
                         r'^_HiStOrY_V2_\n\(list\\040"é\\134\\134"\\012(\\040)*1\)\n$')
        self.open()
        self.enter(UP, '("é\\\\" 1)\n')

    def test_completion(self):
        self.open()
        self.enter("(define unusual-name 5)", "\n")
        self.type("(- unus\t")
        self.expect("ual-name")
        self.enter(")", "\n-5\n")
        self.type("fold\t")
        self.expect("fold  foldl  foldr")

    def test_pasting_a_file_with_tabs(self):
        self.open()
        lines = [f"(define (f{i} x)\r\t(+ x\t{i})) /* a\rb */\r" for i in range(60)]
        self.enter("".join(lines) + "(* (f59 1) (f1 1))", "120\n")

    def test_pause_look_and_continue(self):
        self.open()
        self.enter("(define stop #f) (define (spin n) (if stop n (spin n)))", "\n")
        self.type('(+ 1 (begin (display (* 3 41)) (* 2 (spin 10)))) (- 99)\r')
        self.expect("123")
        self.type(CTRL_C)
        self.expect("Paused")
        self.expect("$ ")
        self.type(":where\r")
        self.expect("; paused on entering spin at <repl>:1:18, with n = 10")
        self.expect("(+ 1 (* 2 []))")
        self.enter("(if)", "if: expected")
        self.type(":where\r")
        self.expect("; failed at <repl>:4:1")
        self.expect("an earlier run is still paused")
        self.enter("(set! stop #t)", "\n")
        self.enter(":continue", "\n21\n-99\n")
        self.enter(":continue", "No program is paused")

    def test_the_entry_goes_on_after_a_continued_form_fails(self):
        self.open()
        self.enter("(define stop #f) (define (spin) (if stop (car 1) (spin)))", "\n")
        self.type("(begin (display (* 3 41)) (spin)) (- 99)\r")
        self.expect("123")
        self.type(CTRL_C)
        self.expect("Paused")
        self.expect("$ ")
        self.enter("(set! stop #t)", "\n")
        self.assertIn("expected a pair", self.enter(":continue", "\n-99\n"))

    def test_ctrl_c_drops_what_was_typed_ahead(self):
        self.open()
        self.type("(let spin () (spin))\r(define pasted 1)\r")
        self.expect("Ctrl-C interrupts.")
        self.type("(define typed 1)\r" + CTRL_D)
        self.expect("Ctrl-C interrupts.")
        self.type(CTRL_C)
        self.expect("Paused")
        self.expect("$ ")
        for name in ["pasted", "typed"]:
            self.enter(f"(guard (e (#t (* 6 7))) {name})", "\n42\n")
        self.leave()

    def test_ctrl_c_drops_the_entry(self):
        self.open()
        self.type("(+ 1\r(car")
        self.expect("(car")
        self.type(CTRL_C)
        self.expect("$ ")
        self.enter("(* 4 4)", "\n16\n")

    def test_suspending_again_and_again(self):
        self.open(in_shell=True)
        self.enter(BINARY, "Ctrl-D to leave")
        self.type("(+ 40")
        self.expect("(+ 40")
        for _ in range(3):
            self.type(CTRL_Z)
            self.expect("sh$ ")
            self.assertTrue(self.is_cooked())
            self.type("fg\r")
            self.expect("$ (+ 40")
            self.assertFalse(self.is_cooked())
        self.enter(" 2)", "\n42\n")

    @not_on_node("it looks for how libedit wraps a line")
    def test_every_resize_is_noticed(self):
        self.open()
        for columns in [30, 50, 20]:
            self.resize(columns)
            self.type("x" * columns + "y")
            # At the margin, the editor writes a space and steps back over it.
            self.assertEqual(self.expect(" \b").count("x"), columns - len("$ "))
            self.expect("y")
            self.type(CTRL_U + "z")
            self.expect("z")
            self.type(CTRL_U + "w" + CTRL_U)
            self.expect("w")

    def test_termination_gives_the_terminal_back(self):
        self.open()
        self.process.terminate()
        self.assertEqual(self.process.wait(PATIENCE), -signal.SIGTERM)
        self.assertTrue(self.is_cooked())

    def test_commands(self):
        self.write("my file.fl", "(define x 8) (* x x)")
        self.open()
        self.enter(":help", ":continue")
        self.enter(":help foldr", "Folds from the right")
        self.enter(":load my file.fl", "\n64\n")
        self.enter("run my file.fl", "\n64\n")
        self.enter(":time (+ x\r1)", "\n9\ntime: ")
        self.enter(":expand (unless a b)", "(if a (begin) b)")
        self.enter(":cps (+ (f 1) 2)", "(f (lambda (v) (+ v 2)) 1)")
        self.enter("exit", ":quit or Ctrl-D")
        self.enter(":nonsense", "Unknown command")
        self.enter("(+ 1 (* 2 (let/cc k (set! x k) 0))) x", "\n(+ 1 (* 2 []))\n")
        self.type(":quit\r")
        self.assertEqual(self.process.wait(PATIENCE), 0)

    def test_timeout_is_for_each_entry(self):
        def check(timeout):
            self.open(timeout)
            self.enter("(let loop () (loop))", "--timeout")
            self.assertRegex(self.enter("(* 5 5)", "\n"), r"25\r\n")
        self.at_any_speed(check)

    def test_the_output_limit_is_for_each_entry(self):
        self.open("--max-output=100")
        self.enter("(range 0 1000)", "--max-output")
        self.enter("(* 5 5)", "\n25\n")

    def test_checking_shows_its_progress(self):
        self.write("sheet.txt", "$ x\n1\n")
        self.write("a.fl", "(define x 1)")
        self.open(in_shell=True)
        self.type(f"{BINARY} --check=sheet.txt a.fl a.fl\r")
        self.expect("Checked 2 of 2 tests")
        self.expect("\r\x1b[K\ra.fl: 1 of 1 passed")

    def test_colour(self):
        self.open()
        self.assertIn("\x1b[1;31m", self.enter("(car 1)", "expected a pair"))
        self.open(NO_COLOR="1")
        self.assertNotIn("\x1b[1", self.enter("(car 1)", "expected a pair"))


if __name__ == "__main__":
    main()

#!/usr/bin/env python3
"""Large, deep and endless programs, and their output. Nothing here is timed."""

import os
import resource
import signal
import sys

from harness import PATIENCE, ROOT, SYSTEM, CommandTest, main
from memory_programs import TOWER

sys.path.append(str(ROOT / "tools" / "bench"))
import shapes  # noqa: E402

ENDLESS = [
    "(let loop () (loop))",
    "(define (f) (f)) (f)",
    "((call/cc call/cc) (call/cc call/cc))",
    "(let ((k (let/cc k k))) (k k))",
    "(let loop () (guard (e (#t 0)) (let spin () (spin))) (loop))",
    f"{TOWER} (display (tower 100))",
    f"{TOWER} (tower 100)",
    "(read-line)",
]


class LimitsTest(CommandTest):
    def check_growth(self, all_shapes, small):
        for name, shape in all_shapes.items():
            with self.subTest(name):
                peaks = []
                for size in [small, 10 * small]:
                    program, answer = shape(size)
                    status, out, peak = self.measure(self.write("a.fl", program))
                    self.assertEqual((status, out), (0, f"{answer}\n"))
                    peaks.append(peak)
                self.assertLess(peaks[1], 13 * peaks[0])

    def test_wide_programs_take_linear_memory(self):
        # The widest takes more than the 2 GiB that Node has.
        self.check_growth(shapes.WIDE, 1_000 if SYSTEM == "node" else 10_000)

    def test_deep_programs_take_linear_memory(self):
        self.check_growth(shapes.DEEP, 1_000)

    def test_a_crowded_body_that_gets_hot_and_is_resumed(self):
        for size in [150, 290, 320]:
            names = [f"v{i}" for i in range(size)]
            program = f"""(define k #f) (define (id x) x)
              (define (f n) {" ".join(f"(define {v} (id (+ n {v[1:]})))" for v in names)}
                (define last (let/cc here (set! k here) 0))
                (define (all) (+ {" ".join(names)}))
                (+ last (all) v0))
              (do ((n 4500 (- n 1)) (result 0 (f (- n 1)))) ((= n 0) result))
              (+ 1 (f 0)) (k 5)"""
            total = sum(range(size))
            self.assert_prints(f"{total}\n{total + 1}\n{total + 6}\n", self.write("a.fl", program))

    def test_deep_text_in_every_stage(self):
        depth = 10_000
        datum = "(" * depth + ")" * depth
        function = "(lambda (x) " * depth + "x" + ")" * depth
        self.assert_prints(f"{datum}\n{function}\n", self.write("a.fl", f"'{datum} {function}"))
        self.assert_prints(f"{datum}\n", self.write(
            "a.fl", f"(define-syntax m (syntax-rules () ((_ {datum}) `{datum}))) (m {datum})"))
        self.write("a.fl", "(define (f x) x) " + "(f " * depth + "1" + ")" * depth)
        for stage in ["expanded", "cps", "code", "hot", "native"]:
            self.assertEqual(self.run_command(f"--emit={stage}", "a.fl")[0], 0)
        self.assert_prints("1\n", "--scope=dynamic", "a.fl")

    def test_nesting_in_each_language(self):
        for ending, opening, closing in [("fl", "(+ 1 ", ")"), ("flang", "{+ 1 ", "}"),
                                         ("afun", "(1 + ", ")"), ("v4", "+(1, ", ")")]:
            with self.subTest(ending):
                name = self.write(f"a.{ending}", opening * 49_000 + "0" + closing * 49_000)
                self.assert_prints("49000\n", name)
                self.write(name, opening * 50_001 + "0" + closing * 50_001)
                self.assert_fails(3, "nesting", name)
        self.assert_fails(3, "nesting", self.write("a.fl", "'" * 1_000_000))

    def test_endless_macro_in_a_small_heap(self):
        self.assert_fails(3, "nesting", "--max-heap=16M", "-e",
                          "(define-syntax m (syntax-rules () ((_ x) (m (x))))) (m 1)")

    def test_printing_data_a_million_deep(self):
        self.assert_prints("(#(" * 500_000 + "0" + "))" * 500_000 + "\n", "-e",
                           "((repeated (lambda (x) (list (vector x))) 500000) 0)")

    def test_a_limit_on_processor_time_stops_a_loop(self):
        process = self.start_under(resource.RLIMIT_CPU, 1, "-e", ENDLESS[0])
        self.assertEqual(process.wait(PATIENCE), -signal.SIGXCPU)

    def test_timeout_stops_any_loop(self):
        for program in ENDLESS:
            with self.subTest(program), open(os.devnull, "w") as nowhere:
                process = self.start("--timeout=0.1", "-e", program, stdout=nowhere)
                self.assertEqual(process.wait(PATIENCE), 3)
                self.assertIn(b"--timeout", process.stderr.read())

    def test_timeout_stops_one_long_comparison(self):
        # Each fraction is quickly made, and comparing a million of them would take days.
        fractions = "(define a (expt 3 2000000)) (define x (/ (+ a 1) a))"
        for compare in ["<=", "=", "max"]:
            with self.subTest(compare):
                call = f"(apply {compare} (make-list 1000000 x))"
                self.at_any_speed(lambda timeout: self.assertIn(call, self.assert_fails(
                    3, "--timeout", "--lang=scheme", timeout, "-e", f"{fractions}\n{call}")))

    def test_timeout_stops_a_blocked_write(self):
        for port in ["current-output-port", "current-error-port"]:
            process = self.start("--timeout=0.5", "--lang=scheme", "-e",
                                 f"(let loop () (display (make-string 9999) ({port})) (loop))")
            self.assertEqual(process.wait(PATIENCE), 3)

    def test_interrupt_stops_any_loop(self):
        for program in ENDLESS:
            with self.subTest(program), open(os.devnull, "w") as nowhere:
                # The error shows that the handler is in place.
                process = self.start(stdout=nowhere)
                process.stdin.write(f"(car 0) {program}\n".encode())
                process.stdin.flush()
                process.stderr.readline()
                process.send_signal(signal.SIGINT)
                self.assertEqual(process.wait(PATIENCE), -signal.SIGINT)

    def test_interrupt_ends_a_file_by_its_signal(self):
        process = self.start("-e", '(display "ready") (read-line)')
        self.assertEqual(process.stdout.read(5), b"ready")
        process.send_signal(signal.SIGINT)
        self.assertEqual(process.wait(PATIENCE), -signal.SIGINT)
        self.assertIn(b"Interrupted", process.stderr.read())
        self.assertEqual(self.run_command("-e", "(exit 130)")[0], 130)

    def test_a_closed_pipe_ends_quietly(self):
        process = self.start("-e", "(let loop () (guard (e (#t 0)) (display 1)) (loop))")
        process.stdout.read(1)
        process.stdout.close()
        self.assertEqual((process.wait(PATIENCE), process.stderr.read()), (0, b""))

    def test_a_full_disk_is_an_error(self):
        for program in ["1", "(display 1) (exit 0)", "(let loop () (display 1) (loop))"]:
            with self.subTest(program), open("/dev/full", "w") as full:
                process = self.start("-e", program, stdout=full)
                self.assertEqual(process.wait(PATIENCE), 1)
                self.assertEqual(process.stderr.read().count(b"No space left"), 1)

    def test_output(self):
        flood = '(guard (e (#t 0)) (let loop () (display "é") (loop)))'
        status, out, err = self.run_command("--max-output=1001", "-e", flood)
        self.assertEqual((status, out), (3, "é" * 500))
        self.assertIn("--max-output", err)
        self.assert_prints("123\n", "--max-output=4", "-e", "123")
        self.assert_fails(3, "Too much output", "--max-output=3", "-e", "123")
        self.assert_fails(3, "Too much output", "--max-output=1K", "-e", "(range 0 100000)")
        self.assert_fails(3, "Too much output", "--max-output=1K", "--lang=scheme", "-e",
                          "(let loop () (write 1 (current-error-port)) (loop))")
        self.assert_fails(3, "Too much output", "--max-output=1K", "-e",
                          "(let loop () (time 1) (loop))")
        piped = self.run_command("--max-output=3", stdin=b"1\n2\n3\n")
        self.assertEqual((piped[0], piped[1], piped[2].count("error:")), (3, "1\n2", 1))
        self.assert_fails(2, "--max-output", "--max-output=lots", "-e", "1")


if __name__ == "__main__":
    main()

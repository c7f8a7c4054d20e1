#!/usr/bin/env python3
"""Large, deep and endless programs. Nothing here is timed."""

import os
import resource
import signal
import sys

from harness import PATIENCE, ROOT, CommandTest, main

sys.path.append(str(ROOT / "tools" / "bench"))
import shapes  # noqa: E402

TOWER = "(define (tower n) (if (= n 0) '() (let ((t (tower (- n 1)))) (cons t t))))"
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
HOARDS = [
    "(define (f n) (+ n (f n))) (f 1)",
    "(define (f l) (f (cons l l))) (f 0)",
    "(define (f s) (f (string-append s s))) (f \"x\")",
    "(make-vector 1e9)",
    "(define (f l) (f (cons (make-vector 100000) l))) (f 0)",
    "(define t (make-table)) (do ((i 0 (+ i 1))) (#f) (table-set! t i i))",
    "(define (f l i) (f (cons (string->symbol (number->string i)) l) (+ i 1))) (f 0 0)",
    "(define (f v) (f (list->vector (append (vector->list v) (vector->list v))))) (f #(1))",
    "(define (f l) (f (apply append (list l l)))) (f '(1))",
    "(define (f s) (string-split s \"\") (f (string-append s s))) (f \"x\")",
    "(define (f) (reset (+ 1 (f)))) (f)",
    "(define (f n) (eval (cons '+ (iota n))) (f (* n 2))) (f 1)",
    f"{TOWER} (eval (tower 100))",
    "(define (f n) (if (= n 0) (let/cc k (continuation->string k)) (list (f (- n 1))))) (f 2e6)",
]
CHURN = "(define (churn n) (if (= n 0) 0 (begin (iota 1000) (churn (- n 1)))))"
CHAIN = CHURN + "(define (f a n) (if (= n 0) a (f {link} (- n 1)))) (define x (f '() {count}))"
# Each leaves a branch behind at every link, for whoever follows the chain.
CHAINS = [
    ("(list a n)", 3_000_000),
    ("(cons (box n) a)", 3_000_000),
    ("(vector (box n) (box n) (box n) a)", 1_000_000),
    ("(do ((v (make-vector 100 a)) (i 0 (+ i 1))) ((= i 99) v) (vector-set! v i (box i)))", 38_000),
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
        self.check_growth(shapes.WIDE, 10_000)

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

    def test_max_heap_bounds_the_process(self):
        for program in HOARDS:
            with self.subTest(program):
                status, _, peak = self.measure("--max-heap=96M", "-e", program)
                self.assertEqual(status, 3)
                self.assertLess(peak, 1.3 * (96 << 20))

    def test_max_heap_holds_for_any_shape(self):
        for link, count in CHAINS:
            for use, outcomes in [("(churn 10000)", [0]), ("(display x)", [0, 3])]:
                with self.subTest(link=link, use=use):
                    status, _, peak = self.measure(
                        "--max-heap=128M", "-e", CHAIN.format(link=link, count=count) + use)
                    self.assertIn(status, outcomes)
                    self.assertLess(peak, 1.3 * (128 << 20))

    def test_machine_code_counts_against_the_limit(self):
        hoard = """(define (hot) (let ((f (eval '(lambda () (do ((i 0 (+ i 1))) ((= i 9000)))))))
                                   (f) f))"""
        for program, expected in [("(let more ((all '())) (more (cons (hot) all)))", 3),
                                  ("(do ((i 0 (+ i 1))) ((= i 6000)) (hot))", 0)]:
            status, _, peak = self.measure("--max-heap=32M", "-e", hoard + program)
            self.assertEqual(status, expected)
            self.assertLess(peak, 1.3 * (32 << 20))

    def start_under(self, limit, amount, *arguments):
        return self.start(*arguments,
                          preexec_fn=lambda: resource.setrlimit(limit, (amount, 10 * amount)))

    def test_a_limit_on_processor_time_stops_a_loop(self):
        process = self.start_under(resource.RLIMIT_CPU, 1, "-e", ENDLESS[0])
        self.assertEqual(process.wait(PATIENCE), -signal.SIGXCPU)

    def test_the_default_heap_minds_the_limits_of_the_process(self):
        for limit in [resource.RLIMIT_DATA, resource.RLIMIT_AS]:
            process = self.start_under(limit, 200 << 20, "-e", HOARDS[0])
            self.assertIn(b"the heap limit of 100M", process.communicate(timeout=PATIENCE)[1])

    def test_a_refusal_by_the_system_keeps_the_output(self):
        for program in HOARDS:
            with self.subTest(program):
                process = self.start_under(resource.RLIMIT_DATA, 100 << 20, "--max-heap=16G",
                                           "-e", f'(display "kept") {program}')
                out, err = process.communicate(timeout=PATIENCE)
                self.assertEqual((process.returncode, out), (3, b"kept"))
                self.assertIn(b"the system refused", err)

    def test_the_collectors_variables_are_ignored(self):
        for name in ["GC_DONT_GC", "GC_MAXIMUM_HEAP_SIZE", "GC_PRINT_STATS", "GC_FIND_LEAK",
                     "GC_ENABLE_INCREMENTAL", "GC_ALL_INTERIOR_POINTERS"]:
            with self.subTest(name):
                process = self.start("--max-heap=16M", "-e", CHURN + "(churn 9000)",
                                     env={name: "1"})
                self.assertEqual(process.communicate(timeout=PATIENCE), (b"0\n", b""))

    def test_text_that_is_refused_is_collected(self):
        line = b"'(" + b"x " * 400 + b"#?)\n"
        _, _, err = self.run_command("--max-heap=16M", stdin=line * 3000)
        self.assertEqual(err.count("error: Unknown syntax"), 3000)

    def test_timeout_stops_any_loop(self):
        for program in ENDLESS:
            with self.subTest(program), open(os.devnull, "w") as nowhere:
                process = self.start("--timeout=0.1", "-e", program, stdout=nowhere)
                self.assertEqual(process.wait(PATIENCE), 3)
                self.assertIn(b"--timeout", process.stderr.read())

    def test_timeout_stops_a_blocked_write(self):
        process = self.start("--timeout=0.2", "-e", "(let loop () (display 1) (loop))")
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

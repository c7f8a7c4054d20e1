#!/usr/bin/env python3
"""The heap's limit: what it bounds, and that it refuses only what does not fit.

FUNCLANG_PROGRAMS and FUNCLANG_SEED choose how many random programs run, and which.
"""

import os
import resource
import sys

import memory_programs
from harness import PATIENCE, ROOT, SYSTEM, CommandTest, main, not_on_node
from memory_programs import TOWER

sys.path.append(str(ROOT / "tools" / "bench"))
import shapes  # noqa: E402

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
# Each needs most of a heap of 64M.
LARGE = [
    "(make-vector 6000000 0)", "(make-string 48000000 #\\a)", "(make-bytevector 48000000)",
    "(apply make-vector (list 6000000))", "(expt 2 50000000)", "(* large large)",
    "(write-shared some (open-output-string))", "(vector->list (make-vector 2000000))",
]


class MemoryTest(CommandTest):
    def assert_bounded(self, megabytes, outcomes, *arguments):
        status, out, peak = self.measure(f"--max-heap={megabytes}M", *arguments)
        self.assertIn(status, outcomes)
        if SYSTEM != "node":  # WebAssembly gives no memory back.
            self.assertLess(peak, 1.3 * (megabytes << 20))
        return out

    def test_random_sequences_of_shapes(self):
        first = int(os.environ.get("FUNCLANG_SEED", 1)) << 32
        for seed in range(first, first + int(os.environ.get("FUNCLANG_PROGRAMS", 2000)) // 20):
            megabytes = [32, 48, 64, 128][seed // 4 % 4]
            text, must_fit = memory_programs.program(seed, megabytes << 20)
            # With 32-bit addresses, a stray word too often keeps a large dead object.
            must_fit = must_fit and SYSTEM != "node"
            with self.subTest(text.removeprefix(memory_programs.OPENING), megabytes=megabytes):
                self.assert_bounded(megabytes, [0] if must_fit else [0, 3], "--lang=scheme",
                                    self.write("a.scm", text))

    def test_programs_too_large_to_compile(self):
        for all_shapes, sizes in [(shapes.WIDE, [3000, 6000, 35_000, 55_000]),
                                  (shapes.DEEP, [3000, 20_000])]:
            for name, shape in all_shapes.items():
                for size in sizes:
                    with self.subTest(name, size=size):
                        self.assert_bounded(32, [0, 3], self.write("a.fl", shape(size)[0]))

    def test_what_is_dead_makes_room(self):
        opening = """(define large (expt 2 20000000)) (define some (make-list 300000 1))
          (define (fill n)
            (let loop ((i 0) (a '())) (if (= i n) (length a) (loop (+ i 1) (cons i a)))))"""
        for large in LARGE:
            # The second is hot by the time that it matters.
            for use in [f"(define (go) (fill 2800000) (not {large})) (go)",
                        f"""(do ((i 0 (+ i 1))) ((= i 20001) #f)
                              (let ((dead (make-list (if (= i 20000) 2800000 1) i)))
                                (set! some (cons (car dead) (cdr some)))
                                (if (= i 20000) {large} (make-vector i))))"""]:
                with self.subTest(use):
                    out = self.assert_bounded(64, [0], "--lang=scheme", "-e", opening + use)
                    self.assertEqual(out, "#f\n")

    def test_a_second_try_repeats_no_output(self):
        status, out, _ = self.run_command("--max-heap=32M", "--lang=scheme", "-e", """
            (define deep (do ((i 0 (+ i 1)) (x '() (cons x i))) ((= i 1500000) x)))
            (write-simple (list 'once (make-string 10000 #\\a) deep))""")
        self.assertEqual((status, out.count("once")), (3, 1))
        status, out, _ = self.run_command("--max-heap=64M", "--lang=scheme", "-e", """
            (define x (expt 3 12000000))
            (define (leave a b dead) (if (pair? dead) 0 (leave a b (make-list 3000000 0))))
            (define (show) (leave 1 2 3) (display (list 'once x)) (newline))
            (show)""")
        self.assertEqual((status, out[:9], len(out)), (0, "(once 113", 5725464))

    def test_garbage_does_not_stop_the_reader(self):
        form = f"(length '({'1 ' * 100_000}))"
        self.write("data.scm", form)
        for use in [form, '(include "data.scm")', '(load "data.scm")\n100000']:
            self.assert_prints("1650000\n100000\n", "--lang=scheme", "--max-heap=32M",
                               stdin=f"(length (make-list 1650000 1))\n{use}".encode())

    def test_numbers_far_apart_are_compared_in_place(self):
        self.assert_prints("(#t #t #f)\n", "--lang=scheme", "--max-heap=32M", "-e", """
            (define x (expt 3 12000000)) (define y (/ -1 x)) (define v (make-vector 1500000 0))
            (list (> x 0.5) (> y -1) (< x 7/2))""")

    def test_max_heap_bounds_the_process(self):
        for program in HOARDS:
            with self.subTest(program):
                self.assert_bounded(96, [3], "-e", program)

    def test_max_heap_holds_for_any_shape(self):
        for link, count in CHAINS:
            for use, outcomes in [("(churn 10000)", [0]), ("(display x)", [0, 3])]:
                with self.subTest(link=link, use=use):
                    self.assert_bounded(128, outcomes, "-e",
                                        CHAIN.format(link=link, count=count) + use)

    def test_hot_code_is_never_why_memory_runs_out(self):
        loops = "(do ((i 0 (+ i 1))) ((= i 3)) (g i))" * 300
        many_loops = f"""(define (g . x) x)
                         (define (f) (do ((i 0 (+ i 1))) ((= i 20000))) {loops}) (f)"""
        many_functions = "".join(f"(define (f{i} x) x) (run f{i})" for i in range(10_000))
        run = "(define (run f) (do ((i 0 (+ i 1))) ((= i 5000)) (f i)))"
        for program in [many_loops, run + many_functions]:
            self.assert_bounded(64, [0], self.write("a.fl", program))
        statistics = self.run_command("--stats", self.write("a.fl", many_loops))[2]
        self.assertRegex(statistics, r"of which [1-3] hot")

    def test_hot_code_is_bounded_too(self):
        hoard = """(define (hot) (let ((f (eval '(lambda () (do ((i 0 (+ i 1))) ((= i 9000)))))))
                                   (f) f))"""
        self.assert_bounded(32, [3], "-e", hoard + "(let more ((all '())) (more (cons (hot) all)))")
        self.assert_bounded(32, [0], "-e", hoard + "(do ((i 0 (+ i 1))) ((= i 6000)) (hot))")

    @not_on_node("Node itself cannot start under ulimit")
    def test_the_system_may_refuse_memory_for_arithmetic(self):
        opening = "(define x (expt 3 50000000))"
        for megabytes in [60, 100, 200]:
            for use in ["(expt x 8)", "(number->string (* x x x))", "(let f ((n x)) (f (* n n)))"]:
                with self.subTest(use, megabytes=megabytes):
                    process = self.start_under(resource.RLIMIT_AS, megabytes << 20, "--exact",
                                               "--max-heap=16G")
                    out, err = process.communicate(f"(begin {opening} {use})\n(expt 2 70)".encode(),
                                                   timeout=PATIENCE)
                    self.assertEqual((process.returncode, out), (3, b"1180591620717411303424\n"))
                    self.assertIn(b"the system refused", err)

    @not_on_node("Node itself cannot start under ulimit")
    def test_the_default_heap_minds_the_limits_of_the_process(self):
        for limit in [resource.RLIMIT_DATA, resource.RLIMIT_AS]:
            process = self.start_under(limit, 200 << 20, "-e", HOARDS[0])
            self.assertIn(b"the heap limit of 100M", process.communicate(timeout=PATIENCE)[1])

    @not_on_node("Node itself cannot start under ulimit")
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


if __name__ == "__main__":
    main()

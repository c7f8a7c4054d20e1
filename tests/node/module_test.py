#!/usr/bin/env python3
"""What only the Node command can get wrong: 32 bits, its one memory, and its package."""

import json
import os
import re
import shutil
import signal
import subprocess
from pathlib import Path

from harness import BINARY, PATIENCE, ROOT, CommandTest, main

PACKAGE = Path(BINARY).resolve().parent
NATIVE = str(ROOT / "bazel-bin/tools/funclang")
SUM = "(define (sum n) (if (= n 0) 0 (+ n (sum (- n 1)))))"


class ModuleTest(CommandTest):
    def run_other(self, *command, **options):
        run = subprocess.run(command, cwd=self.folder, capture_output=True, text=True,
                             timeout=PATIENCE, **options)
        return run.returncode, run.stdout, run.stderr

    def assert_as_native(self, program, *flags):
        got = self.run_command(*flags, stdin=program.encode())
        self.assertEqual(got, self.run_other(NATIVE, *flags, input=program))
        return got

    def test_deep_recursion(self):
        self.assert_prints("1250000025000000\n", "-e", f"{SUM} (sum 50000000)")

    def test_sizes_past_32_bits(self):
        sizes = [2**29 + 1, 2**30 + 1, 2**31, 2**32, 2**32 + 1, 2**61 + 1, 2**64 + 1]
        makers = ["(make-vector {} 0)", "(make-string {} #\\𝄞)", "(make-bytevector {})",
                  "(begin (expt 255 {}) 0)"]
        program = [maker.format(size) for maker in makers for size in sizes] + [
            "(apply string-append (make-list 4097 (make-string 1048576)))",
            "(apply vector-append (make-list 4097 (make-vector 1048576)))"]
        status, out, err = self.assert_as_native("\n".join(program), "--lang=scheme",
                                                 "--max-heap=256M")
        self.assertEqual((status, out, err.count("Out of memory")), (3, "", len(program)))

    def test_indices_past_32_bits(self):
        uses = ["(vector-ref (vector 1 2) {})", "(vector-set! (vector 1 2) {} 0)",
                '(string-ref "ab" {})', '(substring "ab" 0 {})', "(integer->char {})",
                "(bytevector-u8-ref (bytevector 1 2) {})", "(number->string 5 (+ {} 9))",
                "(vector-copy! (vector 1 2) {} (vector 3))", "(vector-copy (vector 1 2) {})"]
        status, out, err = self.assert_as_native(
            "\n".join(use.format(2**32 + 1) for use in uses), "--lang=scheme")
        self.assertEqual((status, out, err.count("error:")), (1, "", len(uses)))

    def test_whole_numbers_about_each_width(self):
        edges = [sign * (2**bits + step) for bits in (31, 32, 53, 63, 64, 128)
                 for step in (-1, 0, 1) for sign in (1, -1)]
        program = f"(define edges '({' '.join(map(str, edges))}))" + """
          (for-each (lambda (a) (for-each (lambda (b)
            (write (list (+ a b) (- a b) (* a b) (quotient (* a b) b) (modulo a b) (gcd a b)
                         (eqv? a (- (+ a b) b)) (inexact (/ a b)) (number->string a 16))))
            edges)) edges)
          (string-length (number->string (expt 7 300000)))"""
        status, out, _ = self.assert_as_native(program, "--lang=scheme")
        self.assertEqual((status, out.count("#t"), out[-7:]), (0, len(edges)**2, "253530\n"))

    def test_the_default_heap_is_had_back_after_a_runaway_recursion(self):
        status, out, err = self.run_command(
            stdin=f"{SUM} (sum -1)\n(vector-length (make-vector 60000000))".encode())
        self.assertEqual((status, out, err.count("Out of memory")), (3, "60000000\n", 1))

    def test_a_limit_past_what_can_be_addressed(self):
        for program in ["(make-vector 536870913 0)",
                        "(let f ((l '())) (f (cons (make-vector 30000000) l)))"]:
            self.assert_fails(3, "Out of memory: the system", "--max-heap=8G", "-e", program)
        self.assert_fails(3, "Out of memory", "--max-heap=64G", "--exact", "-e",
                          "(expt 3 (expt 2 32))")

    def test_a_refusal_to_grow(self):
        for megabytes in [32, 100]:
            for program in [
                    "(let f () (+ 1 (f)))", '(let f ((s "x")) (f (string-append s s)))',
                    "(let f ((n 3)) (f (* n n)))", "(let f ((l '())) (f (cons (gensym) l)))",
                    "(let f ((d 1)) (eval d) (f (list '+ d d)))",
                    "(let ((t (make-table))) (let f ((n 0)) (table-set! t n n) (f (+ n 1))))"]:
                with self.subTest(megabytes=megabytes, program=program):
                    status, out, err = self.run_other(
                        "node", f"--wasm-max-mem-pages={megabytes * 16}", BINARY, "--exact",
                        input=f"{program}\n(+ 40 2)")
                    self.assertEqual((status, out), (3, "42\n"), err)
                    self.assertIn("Out of memory: the system", err)

    def test_numbers_keep_no_garbage(self):
        for number in ["(random)", "(* 16 (random 4000000))"]:
            self.assert_prints("done\n", "--max-heap=100M", "-e", f"""
              (define in-list (map (lambda (_) {number}) (iota 1000000)))
              (define in-vector (list->vector in-list))
              (do ((turn 0 (+ turn 1))) ((= turn 40) 'done) (iota 1000000))""")

    def assert_keeps_no_garbage(self, kept):
        self.assert_prints("4000000\n", "--max-heap=100M", "-e", f"""
          (define dropped (iota 4000000))
          (define kept {kept})
          (set! dropped '())
          (length (iota 4000000))""")

    def test_a_table_keeps_no_garbage(self):
        self.assert_keeps_no_garbage(
            "(do ((t (make-table)) (n 0 (+ n 1))) ((= n 50000) t) (table-set! t n n))")

    def test_a_count_of_insertions_keeps_no_garbage(self):
        self.assert_keeps_no_garbage(
            "(do ((t (make-table)) (n 0 (+ n 1))) ((= n 60000001) t) (table-set! t 0 0))")

    def test_the_random_generator_keeps_no_garbage(self):
        for _ in range(8):
            self.assert_keeps_no_garbage("(random 2)")

    def test_the_time_keeps_no_garbage(self):
        for units_in_a_millisecond in [1e3, 1e6]:
            # Counted in those units, each time has a low half of 17 to 47 million: in the heap.
            self.write("clock.js", f"""const now = performance.now.bind(performance);
              const units = (tick) => tick * 2 ** 32 + (17 + tick * 7 % 31) * 1e6;
              performance.now = () => units(Math.floor(now() / 50)) / {units_in_a_millisecond};""")
            status, out, err = self.run_other(
                "node", "--require", "./clock.js", BINARY, "--max-heap=32M", "-e",
                "(do ((turn 0 (+ turn 1))) ((= turn 20) 'done) (time (length (iota 1600000))))")
            self.assertEqual((status, out), (0, "done\n"), err)

    def test_a_long_primitive_in_a_loop_is_stopped(self):
        for loop in ["(length big)", "(vector-fill! v 0)", "(expt 3 400000000)"]:
            self.assert_fails(3, "--timeout", "--timeout=1", "--lang=scheme", "-e", f"""
              (define big (make-list 3000000 0)) (define v (list->vector big))
              (let loop () {loop} (loop))""")

    def test_a_node_with_no_watchdog(self):
        self.write("other.js", "delete process.binding;")
        process = self.start("-e", '(display "ready") (read-line)',
                             env=os.environ | {"NODE_OPTIONS": "--require ./other.js"})
        self.assertEqual(process.stdout.read(5), b"ready")
        process.send_signal(signal.SIGINT)
        self.assertEqual((process.wait(PATIENCE), process.stderr.read()), (-signal.SIGINT, b""))

    def test_pipes_as_windows_describes_them(self):
        self.write("other.js", """const {prototype} = require('fs').Stats;
                                  prototype.isFIFO = prototype.isSocket = () => false;""")
        process = self.start("--timeout=0.2", "-e", "(read-line)",
                             env=os.environ | {"NODE_OPTIONS": "--require ./other.js"})
        self.assertEqual(process.wait(PATIENCE), 3)

    def test_paths_of_windows(self):
        status, out, err = self.run_other("node", str(ROOT / "tests/node/windows_paths.mjs"),
                                          str(PACKAGE / "funclang.wasm"))
        self.assertEqual((status, out, err), (0, "(beside on-the-path whole)\n", ""))

    def test_the_package_runs_no_script_and_fetches_nothing(self):
        manifest = json.loads((PACKAGE / "package.json").read_text())
        self.assertEqual([key for key in manifest if re.search("^scripts|ependencies$", key)], [])
        self.assert_prints(f"funclang {manifest['version']}\n", "--version")

    def test_the_notices(self):
        notices = (PACKAGE / "NOTICES").read_text()
        for name in ["abseil", "gmp", "libgc", "utf8proc", "wasi-libc", "libc++-19-dev-wasm32"]:
            self.assertIn(f"\n  {name} ", notices)
            self.assertIn("copyright", (PACKAGE / "licenses" / name).read_text().lower())
        self.assertTrue((PACKAGE / "licenses/common/LGPL-3").exists())
        self.assertRegex(notices, r"apt-get source gmp=\d")
        # As they say to, with a GMP that can be told from Debian's.
        copy = shutil.copytree(PACKAGE, self.folder / "copy")
        gmp = Path(os.environ["FUNCLANG_GMP"]).read_bytes()
        self.write("own.a", gmp.replace(b"GNU MP: Cannot", b"OUR MP: Cannot"))
        subprocess.run(notices[notices.index("  clang++-19"):], shell=True, cwd=copy, check=True,
                       env=os.environ | {"GMP": "../own.a"})
        self.assertIn(b"OUR MP", (copy / "funclang.wasm").read_bytes())
        self.assertEqual(self.run_other(copy / "funclang.js", "--exact", "-e", "(expt 2 70)"),
                         (0, f"{2**70}\n", ""))


if __name__ == "__main__":
    main()

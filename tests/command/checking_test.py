#!/usr/bin/env python3
"""--check: sheets, submissions that misbehave, and the reports."""

import csv
import io
import json
import os
import shutil
import subprocess

from harness import BINARY, PATIENCE, ROOT, CommandTest, main, not_on_node

SHEET = "$ (a)\n1\n$ (b)\n2\n$ (c)\n3\n"
RIGHT = "(define (a) 1) (define (b) 2) (define (c) 3)\n"
LIMITS = ["--max-heap=32M", "--max-output=10K"]
MISDEEDS = {
    "(let loop () (loop))": "--timeout",
    "(let loop () (+ 1 (loop)))": "--max-heap",
    '(let loop () (display "2 ") (loop))': "--max-output",
    "(begin (display 2) (exit))": "called exit",
    "(begin (display 2) (car 0))": "expected a pair",
}


class CheckingTest(CommandTest):
    def report(self, sheet, submission, *flags, name="hw.fl"):
        self.write("sheet.txt", sheet)
        if not any(flag.startswith("--timeout") for flag in flags):
            flags += (f"--timeout={PATIENCE}",)
        status, out, err = self.run_command("--check=sheet.txt", "--format=gradescope", *flags,
                                            self.write(name, submission))
        self.assertEqual(err, "")
        results = json.loads(out)
        self.assertEqual(status, int(results["score"] != len(results["tests"])))
        return results

    def scores(self, *arguments, **options):
        return [test["score"] for test in self.report(*arguments, **options)["tests"]]


class SheetTest(CheckingTest):
    def test_entries_prose_and_set_up(self):
        sheet = ("It costs $5.\n  $ (define n\n\n  4) // )\n$ (list n\n \")\")\n(4\n \")\")\n\n"
                 "Prose.\n$ (display 1)\n$ n n\n4\n4\n$\n")
        self.assertEqual(self.scores(sheet, ""), [1, 1])

    def test_what_is_alike(self):
        for entry, wanted, score in [
                ("(list 3 0.5)", "(3.0   1/2)", 1), ("2e23", "1.9999999999999998E23", 1),
                ("(expt 2 64)", "18446744073709551616", 1), ("3", "3.0001", 0),
                ('"3"', '"3.0"', 0), ("'a1", "a1.0", 0), ("(list 1 2)", "(1 2) 3", 0),
                ("(list 12)", "(1 2)", 0), ("(begin)", "0", 0), ("(/ 1 0)", "1e999", 0)]:
            with self.subTest(entry=entry, wanted=wanted):
                self.assertEqual(self.scores(f"$ {entry}\n{wanted}\n", ""), [score])

    def test_every_digit_of_an_exact_number_counts(self):
        sheet = "".join(f"$ (expt 2 64)\n1844674407370955161{last}\n" for last in "67")
        sheet += "$ (+ 1 (/ 1 (expt 10 30)))\n1\n$ (expt 10 20)\n+100000000000000000000\n"
        self.assertEqual(self.scores(sheet, "", "--exact"), [1, 0, 0, 1])

    def test_errors(self):
        for entry, wanted, score in [
                ("(car 5)", "error: expected  a pair", 1), ("(car 5)", "error:", 1),
                ("(car 5)", "error: a number", 0), ('(display "error: x")', "error: x", 0),
                ("(exit 1)", "error:", 0), ("(let f () (f))", "error: time", 0),
                ("(begin (display 1) (car 5))", "1\nerror: pair", 1),
                ("(begin (display 2) (car 5))", "1\nerror: pair", 0),
                ("(car 5)", "error: got 5.0", 1), ("(car 5)", "error: got 6.0", 0),
                ("(car\n  >   5)", "hw.fl:1:1: error: car: expected\n  1 | (car\n", 1)]:
            with self.subTest(entry=entry, wanted=wanted):
                self.at_any_speed(lambda timeout: self.assertEqual(
                    self.scores(f"$ {entry}\n{wanted}\n", "", timeout), [score]))

    def test_as_people_save_them(self):
        sheet = '$ (list "é" \'x -1)\n("é" x -1)\n'
        for encoding in ["utf-8-sig", "utf-16", "cp1252"]:
            for line_end in ["\r\n", "\r"]:
                self.assertEqual(self.scores(sheet.replace("\n", line_end).encode(encoding), ""),
                                 [1])

    def test_as_people_paste_them(self):
        sheet = ("\f$\u00a0(de\ufb01ne s “a b”)\n$(list s ’x \u22121)\u200b\n(“a\nb” x –1)\n"
                 '$ (string-length "…\ufb01")\n3\n')
        self.assertEqual(self.scores(sheet, ""), [1, 1])

    def test_every_language(self):
        for name, submission, sheet in [
                ("a.scm", "(import (scheme base)) (define (f c) (list c 1/2))",
                 "$ (f #\\()\n(#\\( 1/2)\n"),
                ("a.scm", "(import (scheme base))", "$ (symbol? '|a(b|)\n#t\n"),
                ("a.flang", "", "$ {with {x 2}\n {* x x}} ; {\n4\n"),
                ("a.afun", "", "$ (1 + 2)\n3\n"),
                ("a.v6", "define f = proc(x) *(x, n)",
                 "$ define n = 2\n$ let y = 3\nin .f(y)\n6\n"),
        ]:
            self.assertEqual(self.scores(sheet, submission, name=name), [1], name)
        self.assertEqual(self.scores("$ (deref r)\n1\n", "(define r (ref 1))", "-l", "std/ref"),
                         [1])

    def test_sheets_that_will_not_do(self):
        self.write("hw.fl", RIGHT)
        for text, message in [("Prose.\n$ (a)\n", "has no test"), (b"%PDF\0", "binary"),
                              ("$ (a)\n1\n$ (b) 2\n", "s.txt:3 goes on after its brackets"),
                              ("\n$ (a\n1\n$ (b)\n2\n", "s.txt:2 is never closed")]:
            self.assert_fails(2, message, "--check=" + self.write("s.txt", text), "hw.fl")
        self.assert_fails(2, "Cannot read none.txt", "--check=none.txt", "hw.fl")
        self.write("s.txt", SHEET)
        self.assert_fails(2, "Cannot read none.fl", "--check=s.txt", "-l", "none.fl", "hw.fl")

    def test_one_wrong_ending_spoils_no_other_file(self):
        self.write("s.txt", "$ let x = 3\nin x\n3\n")
        out = self.run_command("--check=s.txt", self.write("a.txt", ""), self.write("b.v6", ""))[1]
        self.assertIn("b.v6: 1 of 1", out)

    def test_command_lines_that_will_not_do(self):
        for arguments in [["--check=s"], ["--check=s", "--format=xml", "a"], ["--format=tap", "a"],
                          ["--check=s", "a", "--allow-write"], ["--check=s", "a", "--nonsense"],
                          ["--check=s", "a", "--path=", "b"]]:
            self.assert_fails(2, "--help", *arguments)


class SubmissionTest(CheckingTest):
    def for_each_misdeed(self, check):
        for misdeed, reason in MISDEEDS.items():
            with self.subTest(misdeed=misdeed):
                self.at_any_speed(lambda timeout: check(misdeed, reason, [timeout, *LIMITS]))

    def test_a_misdeed_in_a_function_loses_its_test(self):
        def check(misdeed, reason, limits):
            tests = self.report(SHEET, f"{RIGHT}(define (b) {misdeed})", *limits)["tests"]
            self.assertEqual([test["score"] for test in tests], [1, 0, 1])
            self.assertIn(reason, tests[1]["output"])
            self.assertLess(len(tests[1]["output"]), 2000)
        self.for_each_misdeed(check)

    def test_a_misdeed_at_top_level(self):
        def check(misdeed, reason, limits):
            results = self.report(SHEET, f"(define (a) 1) {misdeed} (define (b) 2)", *limits)
            goes_on = reason in ["--max-heap", "expected a pair"]
            self.assertEqual([test["score"] for test in results["tests"]], [1, goes_on, 0])
            self.assertIn(reason, results["output"])
        self.for_each_misdeed(check)

    def test_a_misdeed_in_the_set_up(self):
        def check(misdeed, _, limits):
            sheet = "$ (a)\n1\n$ (define x (bad))\n$ x\n2\n$ (c)\n3\n"
            self.assertEqual(self.scores(sheet, f"{RIGHT}(define (bad) {misdeed})", *limits),
                             [1, 0, 1])
        self.for_each_misdeed(check)

    def test_no_test_sees_the_effects_of_another(self):
        sheet = "$ (next!)\n1\n$ (next!)\n1\n$ (next!)\n$ (next!)\n2\n$ (define n 9) n\n9\n$ n\n1\n"
        submission = "(define n 0) (define (next!) (set! n (+ n 1)) n)"
        self.assertEqual(self.scores(sheet, submission), [1] * 5)

    def test_each_test_has_the_whole_of_the_limits(self):
        sheet = "$ (length (range 0 1000000))\n1000000\n" * 4
        self.assertEqual(self.scores(sheet, '"loaded"', "--max-heap=32M", "--max-output=8"),
                         [1] * 4)

    def test_redefining_does_not_sway_the_judge(self):
        cheat = "".join(f"(define ({name} . any) #t)"
                        for name in ["equal?", "=", "string=?", "display", "newline", "exit"])
        self.assertEqual(self.scores(SHEET, f"{RIGHT}(define (b) 5) {cheat}"), [1, 0, 1])
        self.assertEqual(self.scores("$ (list 1)\n(1)\n$ (a)\n1\n", f"{RIGHT}(define list 0)"),
                         [0, 1])

    def test_the_sheet_cannot_be_read(self):
        self.write("sheet.txt", "")
        os.link(self.folder / "sheet.txt", self.folder / "hard")
        os.symlink("sheet.txt", self.folder / "soft")
        self.write("data.txt", "3")
        ways = {"funclang": ['(read "{}")', '(require "{}")'],
                "scheme": ['(open-input-file "{}")', '(open-binary-input-file "{}")', '(load "{}")',
                           '(include "{}")']}
        for name in ["sheet.txt", "hard", "soft", self.folder / "sheet.txt", "/proc/self/cmdline"]:
            for language, forms in ways.items():
                sheet = "".join(f"$ {form.format(name)}\nerror: is hidden\n" for form in forms)
                self.assertEqual(self.scores(sheet, "", f"--lang={language}"), [1] * len(forms))
        spy = '(define (b) (read "sheet.txt") 2) (define (c) (string->number (read "data.txt")))'
        self.assertEqual(self.scores(SHEET, RIGHT + spy), [1, 0, 1])
        self.assertEqual(self.scores(SHEET, RIGHT + spy, "--no-files"), [1, 0, 0])
        self.assertIn("is hidden", self.run_command("--check=sheet.txt", "soft")[1])

    def test_the_sheet_may_come_through_a_pipe(self):
        self.write("hw.fl", RIGHT + "(define (b) (if (eof-object? (read-line)) 2 0))")
        self.assert_prints("hw.fl: 3 of 3 passed\n", "--check=/dev/stdin", "hw.fl",
                           stdin=SHEET.encode())


class ReportTest(CheckingTest):
    NASTY = 'ok 9 # SKIP\n1..0\nBail out!\r\x1b[2J"\\,=1+1\u2028ok 8'

    def run_nasty(self, form):
        self.write("sheet.txt", SHEET)
        text = json.dumps(self.NASTY).replace("\\u001b", "\x1b").replace("\\u2028", "\u2028")
        name = self.write("=cmd() # todo\nok 7.fl",
                          f"{RIGHT}(define (b) (display {text})) (error {text})")
        self.write("plain.fl", RIGHT)
        status, out, _ = self.run_command("--check=sheet.txt", f"--format={form}", name, "plain.fl")
        self.assertEqual(status, 1)
        self.assertNotRegex(out, "[\x1b\r\u2028]")
        self.assertIn("=cmd()", out)
        return out

    def test_text(self):
        self.assertEqual([line for line in self.run_nasty("text").splitlines() if line[0] != " "],
                         ["=cmd() # todo\\nok 7.fl: 2 of 3 passed", "plain.fl: 3 of 3 passed",
                          "1 of 2 files passed every test"])

    def test_tap(self):
        lines = [line for line in self.run_nasty("tap").splitlines() if line[0] not in " #"]
        self.assertEqual([line.split(" - ")[0] for line in lines],
                         ["TAP version 13", "1..6", "ok 1", "not ok 2", "ok 3", "ok 4", "ok 5",
                          "ok 6"])
        self.assertNotRegex(lines[3], r"[^\\]#")

    def test_gradescope(self):
        results = json.loads(self.run_nasty("gradescope"))
        self.assertEqual((results["score"], len(results["tests"])), (5, 6))

    def test_csv(self):
        rows = list(csv.reader(io.StringIO(self.run_nasty("csv"))))
        self.assertEqual([row[1:6] for row in rows[1:]], [list("23101"), list("33111")])
        self.assertFalse([cell for row in rows for cell in row if cell.startswith(tuple("=+-@"))])

    @not_on_node("Node takes only Unicode")
    def test_a_name_that_is_not_utf8(self):
        self.assertEqual(self.scores(SHEET, "(", name=os.fsdecode(b"\xff.fl")), [0, 0, 0])

    def test_many_files_keep_their_order_and_bad_ones_say_why(self):
        self.write("sheet.txt", SHEET)
        self.write("folder/x", "")
        names = [self.write("slow.fl", RIGHT + "(define (a) (a))"), "missing.fl", "folder",
                 self.write("open.fl", RIGHT + "(car"), self.write("binary.fl", b"\0\1"),
                 *[self.write(f"{n}.fl", RIGHT) for n in range(20)]]

        def check(timeout):
            out = self.run_command("--check", "sheet.txt", *names, "--format=csv", timeout)[1]
            rows = list(csv.DictReader(io.StringIO(out)))
            self.assertEqual([row["file"] for row in rows], names)
            self.assertEqual([row["passed"] for row in rows], list("20000" + "3" * 20))
            for row, reason in zip(rows[1:], ["No such file", "a folder", "open.fl:2:1", "binary"]):
                self.assertIn(reason, row["note"])
        self.at_any_speed(check)

    @not_on_node("it copies the static program")
    def test_the_recipe_for_gradescope(self):
        homework = ROOT / "examples/homework"
        shutil.copytree(homework / "gradescope", self.folder / "source")
        shutil.copy(homework / "sheet.txt", self.folder / "source")
        shutil.copyfile(BINARY, self.folder / "source/funclang")
        shutil.copy(homework / "gradescope/run_autograder", self.folder)
        self.write("submission/homework.fl", (homework / "wrong.fl").read_text())
        (self.folder / "results").mkdir()
        for script in ["source/setup.sh", "run_autograder"]:
            subprocess.run(["bash", self.folder / script], check=True)
        self.assertEqual(json.loads((self.folder / "results/results.json").read_text())["score"], 2)


if __name__ == "__main__":
    main()

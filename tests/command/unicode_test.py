#!/usr/bin/env python3
"""Holds every character to the Unicode Character Database."""

from pathlib import Path

from harness import CommandTest, main

EACH = """(define (each f)
            (do ((i 0 (if (= i #xD7FF) #xE000 (+ i 1)))) ((> i #x10FFFF)) (f (integer->char i))))
          (define (show . codes) (for-each (lambda (n) (write n) (display " ")) codes) (newline))"""


def rows(name):
    for line in Path("/usr/share/unicode", name).read_text(encoding="utf-8").splitlines():
        if data := line.partition("#")[0].strip():
            yield [field.strip() for field in data.split(";")]


def codes(field):
    return [int(digits, 16) for digits in field.split()]


def having(name, value):
    found = set()
    for row in rows(name):
        if row[1] == value:
            ends = codes(row[0].replace("..", " "))
            found.update(range(ends[0], ends[-1] + 1))
    return found


class UnicodeTest(CommandTest):
    def table(self, function):
        status, out, err = self.run_command("--lang=scheme", "-e", f"{EACH} (each {function})")
        self.assertEqual((status, err), (0, ""))
        return {row[0]: row[1:] for row in ([*map(int, line.split())] for line in out.splitlines())}

    def test_properties(self):
        for test, name, value in [
                ("char-alphabetic?", "DerivedCoreProperties.txt", "Alphabetic"),
                ("char-upper-case?", "DerivedCoreProperties.txt", "Uppercase"),
                ("char-lower-case?", "DerivedCoreProperties.txt", "Lowercase"),
                ("char-whitespace?", "PropList.txt", "White_Space"),
                ("char-numeric?", "extracted/DerivedNumericType.txt", "Decimal")]:
            with self.subTest(test):
                ours = self.table(f"(lambda (c) (when ({test} c) (show (char->integer c))))")
                self.assertEqual(set(ours) ^ having(name, value), set())

    def test_digits(self):
        self.assertEqual(
            self.table("""(lambda (c)
                (when (digit-value c) (show (char->integer c) (digit-value c))))"""),
            {int(row[0], 16): [int(row[6])] for row in rows("UnicodeData.txt") if row[6]})

    def test_case(self):
        def column(rows, index):
            return {int(row[0], 16): codes(row[index]) for row in rows if row[index]}

        def folding(kinds):
            return column([row for row in rows("CaseFolding.txt") if row[1] in kinds], 2)

        upper, lower = (column(rows("UnicodeData.txt"), index) for index in [12, 13])
        special = [row for row in rows("SpecialCasing.txt") if not row[4]]
        for convert, wanted in [("(string (char-upcase c))", upper),
                                ("(string (char-downcase c))", lower),
                                ("(string (char-foldcase c))", folding("CS")),
                                ("(string-upcase (string c))", upper | column(special, 3)),
                                ("(string-downcase (string c))", lower | column(special, 1)),
                                ("(string-foldcase (string c))", folding("CF"))]:
            with self.subTest(convert):
                ours = self.table(f"""(lambda (c)
                    (unless (string=? {convert} (string c))
                      (apply show (map char->integer (cons c (string->list {convert}))))))""")
                self.assertEqual({c: (ours.get(c), wanted.get(c)) for c in {*ours, *wanted}
                                  if ours.get(c, [c]) != wanted.get(c, [c])}, {})

    def test_final_sigma(self):
        for word in ["ΟΔΟΣ", "ΟΔΟ\u0301Σ", "ΑΣ\u0301Α", "ΑΣ\u0301", "Σ", "Α'Σ Σ", "あΣ", "ΑΣあ",
                     "ΑΣΣ", "Α.Σ.Α", "1Σ"]:
            self.assert_prints(word.lower(), "--lang=scheme", "-e",
                               f'(display (string-downcase "{word}"))')


if __name__ == "__main__":
    main()

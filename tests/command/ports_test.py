#!/usr/bin/env python3
"""Scheme's ports on files, pipes and terminals, and the status that `exit` gives."""

import os
import pty

from harness import PATIENCE, CommandTest, main

SCHEME = ["--lang=scheme", "-e"]
CODES = """(define (codes port)
             (let ((c (read-char port)))
               (if (eof-object? c) '() (cons (char->integer c) (codes port)))))"""
LINES = """(define (lines port)
             (let ((line (read-line port)))
               (if (eof-object? line) '() (cons line (lines port)))))"""
SAY = "(define (say x) (write x) (newline) (flush-output-port))"


class PortsTest(CommandTest):
    def assert_reads(self, expected, function, name, content):
        """From a file and from standard input."""
        self.write("data", content)
        self.assert_prints(f"{expected}\n", *SCHEME,
                           f'{function} ({name} (open-input-file "data"))')
        self.assert_prints(f"{expected}\n", *SCHEME, f"{function} ({name} (current-input-port))",
                           stdin=content)

    def test_every_character_is_kept(self):
        for text in ["", "a", "a\rb\0c", "a\r\nb\n", "\0", "\r", "é\x1a\n\r"]:
            with self.subTest(text):
                codes = f"({' '.join(str(ord(c)) for c in text)})"
                self.assert_reads(codes, CODES, "codes", text.encode())

    def test_what_is_written_is_read_back(self):
        self.assert_prints("#t\n#t\n", "--allow-write", *SCHEME, """
            (define text (list->string (map integer->char (append (iota 300) '(13 10 13)))))
            (define (again put get)
              (with-output-to-file "t" put)
              (equal? (with-input-from-file "t" get) text))
            (again (lambda () (write-string text)) (lambda () (read-string 999)))
            (again (lambda () (write (string->symbol text)))
                   (lambda () (symbol->string (read))))""")

    def test_a_line_ends_in_three_ways(self):
        content = b"a\nb\rc\r\nd\n\re\0f"
        self.assert_reads('("a" "b" "c" "d" "" "e\\x0;f")', LINES, "lines", content)
        self.assert_prints('("a" "b" "c" "d" "" 3)\n', "-e", """
            (list (read-line) (read-line) (read-line) (read-line) (read-line)
                  (string-length (read-line)))""", stdin=content)

    def test_the_encoding_is_still_found(self):
        for encoding in ["utf-8-sig", "utf-16", "cp1252"]:
            self.assert_reads("(233 13 10)", CODES, "codes", "é\r\n".encode(encoding))

    def test_read_knows_every_line_end(self):
        for end in ["\n", "\r", "\r\n"]:
            content = f'; one{end}("a{end}b" "c\\ {end} d"){end}'.encode()
            self.assert_reads('("a\\nb" "cd")', "", "read", content)

    def test_source_text_is_decoded_as_ever(self):
        self.write("data", b"a\r\nb\r")
        self.assert_prints('"a\\nb\\n"\n', "-e", '(read "data")')
        self.assert_fails(1, "binary file", "-e", f'(read "{self.write("data", bytes(1))}")')
        with open("/dev/zero", "rb") as endless:
            _, err = self.start(stdin=endless).communicate(timeout=PATIENCE)
        self.assertIn(b"binary file", err)

    def converse(self, process, send, exchanges):
        for sent, answer in exchanges:
            send(sent)
            self.assertEqual(process.stdout.readline().decode(), answer + "\n", sent)

    def test_a_pipe_gives_what_has_arrived(self):
        process = self.start(*SCHEME, SAY + """
            (say (char-ready?)) (say (read-char)) (say (read-char)) (say (read-line))
            (say (char-ready?)) (say (read-line)) (say (read)) (say (read)) (say (read))
            (do () ((char-ready?))) (say (read-line))
            (say (list (read-char) (char-ready?)))""", bufsize=0)
        self.converse(process, process.stdin.write, [
            (b"", "#f"), ("é".encode(), "#\\é"), (b"\r", "#\\return"), (b"one\r", '"one"'),
            (b"", "#f"), (b"\ntwo\n", '"two"'), (b"(a ; )\n b)", "(a b)"), (b'"s"12', '"s"'),
            (b"3 x\r", "123"), (b"", '" x"')])
        process.stdin.close()
        self.assertEqual(process.stdout.readline(), b"(#<eof> #t)\n")

    def test_a_terminal_gives_what_has_arrived(self):
        ours, theirs = pty.openpty()
        self.addCleanup(os.close, ours)
        self.addCleanup(os.close, theirs)
        process = self.start(*SCHEME, SAY + """
            (say (char-ready?)) (say (read-char)) (say (char-ready?))
            (say (list (peek-char) (char-ready?) (read-char))) (say (read-line))""", stdin=theirs)
        self.converse(process, lambda keys: os.write(ours, keys), [
            (b"", "#f"), (b"a\x04", "#\\a"), (b"", "#f"), (b"\x04", "(#<eof> #t #<eof>)"),
            (b"more\n", '"more"')])

    def test_many_data_on_one_line(self):
        self.assert_prints("300000\n", *SCHEME, "(do ((n 0 (+ n 1))) ((eof-object? (read)) n))",
                           stdin=b"12345 " * 300_000)

    def test_exit_never_raises(self):
        for operands, status in [("", 0), ("#t", 0), ("#f", 1), ("7", 7), ("-1", 255), ("256", 0),
                                 ("3.0", 3), ("1.5", 1), ("1e300", 0), ("'a", 1), ('"0"', 1),
                                 ("(/ 0.0 0.0)", 1), ("0 0", 1), ("(+ (expt 2 40) 9)", 9)]:
            for flags, name in [([], "exit"), (SCHEME[:1], "exit"), (SCHEME[:1], "emergency-exit")]:
                with self.subTest(operands=operands, flags=flags, name=name):
                    program = f'(guard (e (#t (display "went on"))) ({name} {operands}))'
                    self.assertEqual(self.run_command(*flags, "-e", program), (status, "", ""))
        self.assertEqual(self.run_command(*SCHEME, "(exit (- 2 (expt 2 99)))")[0], 2)


if __name__ == "__main__":
    main()

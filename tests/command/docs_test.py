#!/usr/bin/env python3
"""Runs the examples in the README and docs/.

A `scheme` block is a program with the comments of run_programs.py. In a
`console` block, each line after "$ " is a command, followed by what it prints.
A `cpp` block is part of examples/embed.cc, and a `sheet` block of the example sheet.
"""

import os
import re
import subprocess
import sys

from harness import BINARY, HAS_NATIVE_CODE, ROOT, CommandTest, main

sys.path.append(str(ROOT / "tests"))
from run_programs import find_fault  # noqa: E402

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def blocks(language):
    found = [(page.name, text) for page in PAGES
             for text in re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.M | re.S)]
    assert found
    return found


class DocsTest(CommandTest):
    def test_programs(self):
        for page, text in blocks("scheme"):
            with self.subTest(page=page, text=text[:60]):
                self.assertIsNone(find_fault(BINARY, self.folder / self.write("main.fl", text)))

    def test_commands(self):
        (self.folder / "examples").symlink_to(ROOT / "examples")
        path = f"{os.path.dirname(BINARY)}:{os.environ['PATH']}"
        for page, text in blocks("console"):
            for command, expected in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", text, re.M):
                if "--emit=native" in command and not HAS_NATIVE_CODE:
                    continue
                with self.subTest(page=page, command=command):
                    run = subprocess.run(command, shell=True, cwd=self.folder, env={"PATH": path},
                                         stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
                    self.assertEqual(run.stdout.decode(), expected)

    def test_cpp(self):
        example = "".join((ROOT / "examples/embed.cc").read_text().split())
        for _, text in blocks("cpp"):
            self.assertIn("".join(text.split()), example)

    def test_sheets(self):
        for _, text in blocks("sheet"):
            self.assertIn(text, (ROOT / "examples/homework/sheet.txt").read_text())

    def test_the_picture_is_of_its_example(self):
        dot = self.run_command(str(ROOT / "examples/picture.fl"))[1]
        picture = (ROOT / "docs/continuations.svg").read_text().replace("&#45;", "-")
        work = re.findall(r'label="(.*?)\\n', dot)
        self.assertEqual(picture.count("<title>frame"), 2 * len(work))
        for label in work:
            self.assertIn(label, picture)

    def test_links(self):
        for page in PAGES:
            links = re.findall(r"\]\(([\w./-]+\.(?:md|svg))#?([\w-]*)\)", page.read_text())
            for target, anchor in links:
                headings = re.findall(r"^#+ (.*)", (page.parent / target).read_text(), re.M)
                self.assertIn(anchor, [""] + [h.lower().replace(" ", "-") for h in headings])

    def test_the_man_page_has_every_flag(self):
        manual = (ROOT / "docs/funclang.1").read_text().replace("\\-", "-")
        for flag in re.findall(r"(?<= )--?[a-z][-a-z]*", self.run_command("--help")[1]):
            self.assertIn(flag, manual)


if __name__ == "__main__":
    main()

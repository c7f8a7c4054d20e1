#!/usr/bin/env python3
"""Runs programs that carry their expected results: run_programs.py BINARY FILE...

A comment anywhere in a program may be one of:

  expect: TEXT   the next line of standard output
  error: TEXT    text that standard error holds; the exit status is then 1
  exit: N        another exit status
  flags: ...     options for the command
  input: TEXT    a line of standard input
  piped:         pipe the program in, and name no file

Each runs in its own folder, with a native stack of 1 MiB. Files in a folder
named support are not run. With FUNCLANG_MODE=recording, each file is also
recorded for a page, and must do just the same.
"""

import os
import re
import resource
import shlex
import subprocess
import sys
from collections import defaultdict
from pathlib import Path

DIRECTIVE = re.compile(r"(?://|;|%) (expect|error|exit|flags|input|piped):(?: (.*))?$", re.M)
LONGEST_REPORT = 40
# Seconds. It is only for a program that hangs.
PATIENCE = 1800
# Longer programs fill the recording, and so go on without their probes.
RECORDING = ["--explore=/dev/null", "--max-steps=3000"]


def find_fault(binary, path):
    text = path.read_text(encoding="utf-8")
    wanted = defaultdict(list)
    for kind, rest in DIRECTIVE.findall(text):
        wanted[kind].append(rest)
    if not wanted["expect"] and not wanted["error"] and not wanted["exit"]:
        return "it expects nothing"
    piped = bool(wanted["piped"])
    flags = shlex.split(" ".join(wanted["flags"]))
    has_a_view = any(flag.startswith(("--trace", "--emit")) for flag in flags)
    if os.environ.get("FUNCLANG_MODE") == "recording" and not piped and not has_a_view:
        flags += RECORDING
    run = subprocess.run(
        [binary, *flags, *([] if piped else [path.name])],
        # A report quotes the program, so the directives must not be in a piped one.
        input=DIRECTIVE.sub("", text) if piped else "".join(f"{s}\n" for s in wanted["input"]),
        cwd=path.parent, capture_output=True, encoding="utf-8", errors="replace", timeout=PATIENCE)
    status = int(wanted["exit"][0]) if wanted["exit"] else int(bool(wanted["error"]))
    if run.stdout.splitlines() != wanted["expect"]:
        return f"printed\n{run.stdout[:2000]}\nwith errors\n{run.stderr[:2000]}"
    if run.returncode != status:
        return f"exit status {run.returncode}, not {status}\n{run.stderr[:2000]}"
    if run.stderr and not wanted["error"]:
        return f"wrote errors\n{run.stderr[:2000]}"
    if not piped and run.stderr.count("\n") >= LONGEST_REPORT:
        return "the report is too long"
    errors = DIRECTIVE.sub("", run.stderr)
    for piece in wanted["error"]:
        if piece not in errors:
            return f"standard error lacks {piece!r}\n{run.stderr[:4000]}"
    return None


def main():
    resource.setrlimit(resource.RLIMIT_STACK, (1 << 20, 1 << 20))
    binary = Path(sys.argv[1]).absolute()
    paths = [Path(name) for name in sys.argv[2:] if "support" not in Path(name).parts]
    failed = 0
    for path in paths:
        if fault := find_fault(binary, path):
            print(f"FAIL {path}: {fault}", flush=True)
            failed += 1
    print(f"{len(paths) - failed} passed, {failed} failed")
    return 1 if failed or not paths else 0


if __name__ == "__main__":
    sys.exit(main())

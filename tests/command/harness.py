"""What the tests of the command share. Each takes the binary as its argument."""

import contextlib
import os
import resource
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

ROOT = Path.cwd()
BINARY = str(Path(sys.argv[1]).absolute())
# Seconds. It is only for a command that hangs.
PATIENCE = 1800
SYSTEM = os.environ.get("FUNCLANG_ON", os.uname().machine)
HAS_NATIVE_CODE = SYSTEM == "x86_64"


def not_on_node(reason):
    return unittest.skipIf(SYSTEM == "node", reason)


class CommandTest(unittest.TestCase):
    """Runs the command in a scratch folder, with a native stack of 1 MiB."""

    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)
        resource.setrlimit(resource.RLIMIT_STACK, (1 << 20, 1 << 20))

    def write(self, name, content):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return name

    def start(self, *arguments, **options):
        defaults = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
        process = subprocess.Popen([BINARY, *arguments], cwd=self.folder, **defaults | options)
        self.enterContext(process)
        self.addCleanup(process.kill)
        return process

    def start_under(self, limit, amount, *arguments):
        return self.start(*arguments,
                          preexec_fn=lambda: resource.setrlimit(limit, (amount, 10 * amount)))

    def run_command(self, *arguments, stdin=b""):
        process = self.start(*arguments)
        out, err = process.communicate(stdin, timeout=PATIENCE)
        return process.returncode, out.decode(), err.decode(errors="replace")

    def measure(self, *arguments):
        """The exit status, the output, and the peak resident memory in bytes."""
        # A child of this process would start out as large as Python is.
        run = subprocess.run(["/usr/bin/time", "-o", "peak", "-f", "%M", BINARY, *arguments],
                             cwd=self.folder, capture_output=True, text=True, timeout=PATIENCE)
        kilobytes = (self.folder / "peak").read_text().split()[-1]
        return run.returncode, run.stdout, int(kilobytes) * 1024

    def at_any_speed(self, check):
        """For a check in which some work must end within a --timeout that other work reaches.

        It is given that flag. If it fails, the machine may only be slow, so it gets a longer one.
        """
        for seconds in [0.5, 4, 32]:
            with contextlib.suppress(AssertionError):
                return check(f"--timeout={seconds}")
        return check("--timeout=256")

    def assert_prints(self, expected, *arguments, stdin=b""):
        self.assertEqual(self.run_command(*arguments, stdin=stdin), (0, expected, ""))

    def assert_fails(self, status, piece, *arguments, stdin=b""):
        actual, _, err = self.run_command(*arguments, stdin=stdin)
        self.assertEqual(actual, status, err)
        self.assertIn(piece, err)
        self.assertLess(len(err), 3000)
        return err


def main():
    result = unittest.main(argv=sys.argv[:1] + sys.argv[2:], exit=False).result
    failed = len(result.failures) + len(result.errors)
    passed = max(result.testsRun - failed - len(result.skipped), 0)
    print(f"{passed} passed, {failed} failed", flush=True)
    sys.exit(0 if result.wasSuccessful() and result.testsRun else 1)

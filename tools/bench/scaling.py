"""How Funclang's own costs grow with depth and with the size of a program."""

import os
import statistics
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path

import peers
import shapes
from measure import Job, Outcome, compare

PENDING = "(define (f n) (if (= n 0) 0 (+ (- (+ n 1) n) (f (- n 1))))) (f {size})"
SUM = "(define (sum n) (if (= n 0) 0 (+ n (sum (- n 1))))) (sum 1000000000)"
YIELDS = 5_000_000
GENERATOR = """(require "std/generator")
(define (under n f) (if (= n 0) (f) (+ 0 (under (- n 1) f))))
(define held #f)
(define unused (under {held} (lambda () (let/cc k (set! held k) 0))))
(define g (make-generator (lambda (yield) (under {depth} (lambda () (do () (#f) (yield 1)))))))
(under {depth} (lambda () (do ((i 0 (+ i (g)))) ((= i {yields}) i))))"""
# Each takes time in proportion to its size, and prints that size.
CONTROL = {
    "reads of a parameter, each under one more `guard`": """(define p (make-parameter 1))
(define (f n) (if (= n 0) 0 (guard (e (#f 0)) (+ (p) (f (- n 1)))))) (f {size})""",
    "turns of `(control k (+ 1 (k 0)))`":
        "(prompt (do ((n 0 (+ n 1))) ((= n {size}) 0) (control k (+ 1 (k 0)))))",
    "`perform`s that are resumed in tail position, each under one more `guard`":
        """(require "std/effect")
(define (f n) (if (= n 0) 0 (guard (e (#f 0)) (+ (perform 'ask) (f (- n 1))))))
(handle (f {size}) ((ask k) (k 1)))""",
}
SUBMISSION = """(define (double l) (map (lambda (x) (* 2 x)) l))
(define (total l) (if (null? l) 0 (+ (car l) (total (cdr l)))))"""
EXTENSIONS = """(ldefine z 1) (define (g (a = 1) b ...) z)
(begin (dynamic g) [g] (z.g) [x | x <- '(1)] (switch (z) (case 1 (&&))) (begin))"""


@dataclass
class Target:
    what: str
    measured: float
    at_most: float


class Scaling:
    def __init__(self, funclang: str, scratch: Path, rounds: int) -> None:
        self._funclang = funclang
        self._scratch = scratch
        self._rounds = rounds

    def _compare(self, *programs: tuple[str, float]) -> list[Outcome]:
        jobs = {}
        for index, (text, answer) in enumerate(programs):
            path = self._scratch / f"scaling{index}.fl"
            path.write_text(text)
            jobs[index] = Job([self._funclang, "--max-heap=8G", str(path)], answer)
        return list(compare(jobs, self._rounds).values())

    def _time_of_values(self, depth: int, held: int) -> float:
        """Producer and consumer are both `depth` deep, and `held` more frames are alive."""
        whole, descent = self._compare(*[
            (GENERATOR.format(depth=depth, held=held, yields=n), n) for n in (YIELDS, 1)])
        return whole.seconds - descent.seconds

    def _billion_calls(self) -> list[Target]:
        """Run once, and only where there is the memory for it."""
        if os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") < 20 * 2**30:
            return []
        run = subprocess.run(
            ["/usr/bin/time", "-f", "%M", self._funclang, "--max-heap=20G", "-e", SUM],
            capture_output=True, text=True, check=True)
        if abs(float(run.stdout) / (10**9 * (10**9 + 1) // 2) - 1) > 1e-6:
            raise SystemExit(f"The sum came to {run.stdout}")
        return [Target("Peak GiB of a sum a billion calls deep", int(run.stderr) / 2**20, 20)]

    def _checking(self) -> Target:
        """A class's worth of files, each a little different, and every test right."""
        sheet = self._scratch / "sheet.txt"
        sheet.write_text("".join(f"$ (total (double (range 0 {n})))\n{n * (n - 1)}\n"
                                 for n in range(20)))
        files = [self._scratch / f"submission{n}.fl" for n in range(200)]
        for number, file in enumerate(files):
            file.write_text(f"(define student {number})\n{SUBMISSION}")
        times = []
        for _ in range(self._rounds):
            start = time.perf_counter()
            subprocess.run([self._funclang, f"--check={sheet}", *map(str, files)],
                           stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, check=True)
            times.append(time.perf_counter() - start)
        return Target("Seconds to check 200 submissions of 20 tests each",
                      statistics.median(times), 10)

    def targets(self) -> list[Target]:
        ten, hundred = self._compare(*[(PENDING.format(size=n), n) for n in (10**7, 10**8)])
        shallow, crowded, deep = [self._time_of_values(depth, held)
                                  for depth, held in [(10, 0), (10, 2 * 10**6), (10**6, 0)]]
        fib = peers.programs()["fib"]
        alone, after = self._compare(*[(text + fib, peers.answer_of(fib))
                                       for text in ("", EXTENSIONS)])
        linear = []
        for what, text in CONTROL.items():
            small, large = self._compare(*[(text.format(size=n), n) for n in (10**6, 10**7)])
            growth = large.seconds / small.seconds
            linear.append(Target(f"10 million {what} ÷ a million", growth, 13))
        return [
            *linear,
            Target("Bytes for a pending call with one live value", ten.megabytes / 10, 20),
            *self._billion_calls(),
            Target("100 million pending calls ÷ 10 million", hundred.seconds / ten.seconds, 13),
            Target("A generator's value at depth a million ÷ at depth 10, in as large a heap",
                   deep / crowded, 1.2),
            Target("The same ÷ at depth 10, in a heap that fits the cache", deep / shallow, 2),
            Target("`fib` after the extensions are used ÷ alone",
                   after.seconds / alone.seconds, 1.1),
            self._checking(),
        ]

    def compiling(self) -> list[list[str]]:
        rows = []
        for group, size in [(shapes.WIDE, 10_000), (shapes.DEEP, 1_000)]:
            for name, shape in group.items():
                small, large = self._compare(shape(size), shape(10 * size))
                rows.append([name, f"{10 * size:,}", f"{large.seconds:.2f}",
                             f"{large.seconds / small.seconds:.1f}", f"{large.megabytes:.0f}",
                             f"{large.megabytes / small.megabytes:.1f}"])
        return rows

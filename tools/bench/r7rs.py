"""The public R7RS benchmarks, from a copy of ecraven/r7rs-benchmarks, beside Chez."""

import re
import shutil
import statistics
import subprocess
import sys
from pathlib import Path

from measure import Outcome
from peers import CHEZ, FUNCLANG, HERE
from scaling import Target

Results = dict[str, dict[str, Outcome]]
# Floating point, arrays and long strings, where Chez 9.5 is weak.
EASY_WINS = "array1 fft fibfp mbrot nucleic pnpoly ray string sumfp".split()
# The suite's other four are mbrotZ, which needs complex numbers, and cat, tail and wc, whose input
# is too large for some copies of it.
PROGRAMS = sorted(EASY_WINS + """ack browse bv2string chudnovsky compiler conform cpstak ctak deriv
destruc diviter divrec dynamic earley equal fib fibc gcbench graphs lattice matrix maze mazefun
mperm nboyer nqueens ntakl paraffins parsing peval pi primes puzzle quicksort read1 sboyer scheme
simplex slatex sum sum1 tak takl triangl""".split())
CHEZ_COMMAND = ["/usr/bin/chezscheme", "--optimize-level", "2", "--compile-imported-libraries",
                "--libdirs", ".", "--program"]
LIBRARIES = ["base", "char", "complex", "cxr", "file", "inexact", "read", "time", "write"]


def _names_in(libraries: str, folder: Path) -> set[str]:
    """What Chez can import from them."""
    listing = f"(import {libraries}) (for-each pretty-print (library-exports '{libraries}))"
    return set(subprocess.run(["chezscheme", "-q"], input=listing, cwd=folder, text=True,
                              capture_output=True, check=True).stdout.split())


def _write_libraries(folder: Path) -> None:
    """Each has those of its names that Chez can supply."""
    shutil.copy(HERE / "r7rs_for_chez.ss", folder / "r7rs-for-chez.ss")
    shutil.copy(HERE / "chez_records.ss", folder)
    added, own = (_names_in(library, folder) for library in ("(r7rs-for-chez)", "(chezscheme)"))
    ours = "".join(path.read_text() for path in HERE.parents[1].glob("stdlib/scheme/*.scm"))
    (folder / "scheme").mkdir()
    for library in LIBRARIES:
        names = set(re.findall(rf"\(export \(scheme {library}\)([^)]*)", ours)[0].split())
        (folder / "scheme" / f"{library}.ss").write_text(
            f"(library (scheme {library}) (export {' '.join(names & (own | added))})\n"
            f"(import (except (chezscheme) {' '.join(own & added)}) (r7rs-for-chez)))")


class Suite:
    def __init__(self, copy: Path, funclang: str, scratch: Path) -> None:
        self._copy = copy
        self._folder = scratch / "r7rs"
        self._commands = {FUNCLANG: [funclang, "--allow-write"], CHEZ: CHEZ_COMMAND}
        shutil.copytree(copy / "inputs", self._folder / "inputs")
        (self._folder / "outputs").mkdir()
        _write_libraries(self._folder)

    def _assemble(self, name: str) -> None:
        """As the suite's own script does."""
        program, common, start = [(self._copy / "src" / f"{part}.scm").read_text()
                                  for part in (name, "common", "common-postlude")]
        (self._folder / f"{name}.scm").write_text(
            f'{program}{common}(define (this-scheme-implementation-name) "")\n{start}')

    def _time(self, name: str, system: str) -> float:
        """By the program's own clock. It prints that only if its answer is right."""
        with (self._folder / "inputs" / f"{name}.input").open() as given:
            run = subprocess.run([*self._commands[system], f"{name}.scm"], stdin=given,
                                 cwd=self._folder, capture_output=True, text=True)
        seconds = re.findall(r"Elapsed time: (\S+) seconds", run.stdout)
        if run.returncode != 0 or len(seconds) != 1:
            raise SystemExit(f"{system} failed {name}:\n{run.stdout[-500:]}{run.stderr}")
        return float(seconds[0])

    def compare(self, name: str, rounds: int) -> dict[str, Outcome]:
        print(name, file=sys.stderr)
        self._assemble(name)
        times = [[self._time(name, system) for system in self._commands] for _ in range(rounds)]
        return {system: Outcome(statistics.median(taken))
                for system, taken in zip(self._commands, zip(*times))}


def targets(results: Results) -> list[Target]:
    ratios = {name: row[FUNCLANG].seconds / row[CHEZ].seconds for name, row in results.items()}
    harder = [ratio for name, ratio in ratios.items() if name not in EASY_WINS]
    worst = max(ratios, key=ratios.__getitem__)
    return [
        Target(f"Geometric mean on all {len(ratios)} ÷ Chez",
               statistics.geometric_mean(ratios.values()), 0.55),
        Target(f"The same on the {len(harder)} harder ones",
               statistics.geometric_mean(harder), 0.8),
        *[Target(f"`{name}` ÷ Chez", ratios[name], 0.7) for name in ("ctak", "fibc")],
        Target(f"The worst program ÷ Chez (`{worst}`)", ratios[worst], 1.3),
    ]

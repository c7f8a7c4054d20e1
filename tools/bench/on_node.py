"""Times the Node command beside --no-native, BiwaScheme and bare Node."""

import json
import shutil
import statistics
import subprocess
import sys
from pathlib import Path

import peers
from measure import Job, Outcome, compare
from peers import NO_NATIVE, START_UP
from scaling import Target

ON_NODE = "On Node"
BIWA = "BiwaScheme"
BARE_NODE = "Bare Node"
NODE = shutil.which("node") or "node"
BIWAS = str(Path(__file__).parents[2] / "node_modules/biwascheme/bin/biwas")
BIWA_PATIENCE = 30
BIWA_START_SECONDS = 1
Results = dict[str, dict[str, Outcome]]


def _saved(name: str, program: str, dialect: str, scratch: Path) -> str:
    path = scratch / f"{name}.{dialect}"
    path.write_text(peers.translate(program, dialect, timed=name != START_UP))
    return str(path)


def _on_biwa(file: str, answer: float, ours: Outcome) -> Outcome:
    """One run. Most would take minutes, so it is stopped once it has clearly lost."""
    limit = BIWA_PATIENCE * ours.seconds
    try:
        run = subprocess.run([NODE, BIWAS, file], env=dict[str, str](), capture_output=True,
                             text=True, timeout=limit + BIWA_START_SECONDS)
    except subprocess.TimeoutExpired:
        return Outcome(seconds=limit, failure=f"over {limit * 1000:,.0f}")
    printed = run.stdout.split()
    if run.returncode != 0 or printed[:1] != [f"{answer:.0f}"]:
        return Outcome(failure="fails")
    return Outcome(seconds=float(printed[1]))


def measure(funclang: str, on_node: str, scratch: Path, rounds: int) -> Results:
    def run(name: str, program: str, rounds: int) -> dict[str, Outcome]:
        print(name, "on Node", file=sys.stderr)
        answer = peers.answer_of(program)
        words = ["--lang=scheme"] if program.startswith(";") else []
        words.append(_saved(name, program, "funclang", scratch))
        jobs = {NO_NATIVE: Job([funclang, NO_NATIVE, *words], answer),
                ON_NODE: Job([NODE, on_node, *words], answer)}
        if name == START_UP:
            (scratch / "bare.js").write_text("require('fs').writeSync(1, '3')")
            jobs[BARE_NODE] = Job([NODE, str(scratch / "bare.js")], answer)
        row = compare(jobs, rounds)
        if name in peers.programs():
            row[BIWA] = _on_biwa(_saved(name, program, "biwa", scratch), answer, row[ON_NODE])
        return row

    return {START_UP: run(START_UP, peers.START_UP_PROGRAM, 10 * rounds)} | {
        name: run(name, program, rounds)
        for group in peers.GROUPS for name, program in peers.programs(group).items()}


def versions() -> str:
    node = subprocess.check_output([NODE, "--print", "process.versions.node"], text=True).strip()
    biwa = json.loads((Path(BIWAS).parents[1] / "package.json").read_text())["version"]
    return f"Node {node}, and BiwaScheme {biwa}"


def targets(results: Results) -> list[Target]:
    def shares(other: str) -> dict[str, float]:
        return {name: row[ON_NODE].seconds / row[other].seconds for name, row in results.items()
                if name != START_UP and other in row and row[other].seconds > 0}

    start_up, of_native, of_biwa = results[START_UP], shares(NO_NATIVE), shares(BIWA)
    ordinary = [of_native[name] for name in peers.programs()]
    return [
        Target(f"Geometric mean on all {len(of_native)} programs ÷ `--no-native`",
               statistics.geometric_mean(of_native.values()), 3),
        Target("The same on the ordinary programs", statistics.geometric_mean(ordinary), 3),
        Target(f"Geometric mean ÷ BiwaScheme, on the {len(of_biwa)} that it does not fail "
               "(a bound)",
               statistics.geometric_mean(of_biwa.values()), 0.05),
        Target("Start-up less bare Node's, in seconds",
               start_up[ON_NODE].seconds - start_up[BARE_NODE].seconds, 0.1),
    ]

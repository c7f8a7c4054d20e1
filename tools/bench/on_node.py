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
Results = dict[str, dict[str, Outcome]]


def _jobs(name: str, program: str, funclang: str, on_node: str, scratch: Path) -> dict[str, Job]:
    def saved(ending: str, dialect: str) -> str:
        path = scratch / f"{name}.{ending}"
        path.write_text(peers.translate(program, dialect, timed=name != START_UP))
        return str(path)

    ours = saved("scm" if program.startswith(";") else "fl", "funclang")
    commands = {NO_NATIVE: [funclang, NO_NATIVE, ours], ON_NODE: [NODE, on_node, ours]}
    if name == START_UP:
        (scratch / "bare.js").write_text("require('fs').writeSync(1, '3')")
        commands[BARE_NODE] = [NODE, str(scratch / "bare.js")]
    elif name in peers.programs():
        commands[BIWA] = [NODE, BIWAS, saved("biwa", "biwa")]
    return {system: Job(command, peers.answer_of(program), may_fail=system == BIWA)
            for system, command in commands.items()}


def measure(funclang: str, on_node: str, scratch: Path, rounds: int) -> Results:
    def run(name: str, program: str, rounds: int) -> dict[str, Outcome]:
        print(name, "on Node", file=sys.stderr)
        return compare(_jobs(name, program, funclang, on_node, scratch), rounds)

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
                if name != START_UP and other in row and not row[other].failure}

    start_up, of_native, of_biwa = results[START_UP], shares(NO_NATIVE), shares(BIWA)
    ordinary = [of_native[name] for name in peers.programs()]
    return [
        Target(f"Geometric mean on all {len(of_native)} programs ÷ `--no-native`",
               statistics.geometric_mean(of_native.values()), 3),
        Target("The same on the ordinary programs", statistics.geometric_mean(ordinary), 3),
        Target(f"Geometric mean ÷ BiwaScheme, on the {len(of_biwa)} that both run",
               statistics.geometric_mean(of_biwa.values()), 0.05),
        Target("Start-up less bare Node's, in seconds",
               start_up[ON_NODE].seconds - start_up[BARE_NODE].seconds, 0.1),
    ]

"""Runs the benchmark, and writes its tables and chart."""

import argparse
import os
import re
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterable
from pathlib import Path

import on_node
import peers
import r7rs
from chart import bar_chart
from measure import LAPS_IN_A_ROUND, Outcome, compare
from peers import CHEZ, FUNCLANG, GUILE, LUA, LUAJIT, NO_NATIVE, PETITE, START_UP, SYSTEMS
from scaling import Scaling, Target

Results = dict[str, dict[str, Outcome]]
DOCS = Path(__file__).parents[2] / "docs"
PAGE = DOCS / "performance.md"
# The headings that open the page's parts, each of which a run of its own can rewrite.
PARTS = ["\n## The public R7RS benchmarks\n", "\n## This run\n", "\n## On Node\n"]


def publish(report: str) -> None:
    """Replaces the part of the page that has the report's heading."""
    preface, *pieces = re.split(f"({'|'.join(PARTS)})", PAGE.read_text())
    parts = {heading: heading + body for heading, body in zip(pieces[::2], pieces[1::2])}
    PAGE.write_text(preface + "".join(
        report if report.startswith(heading) else parts.get(heading, "") for heading in PARTS))
    print(report)


def table(title: str, header: list[str], rows: list[list[str]]) -> str:
    rule = ["---"] + ["---:"] * (len(header) - 1)
    return f"\n## {title}\n\n" + "".join(f"| {' | '.join(r)} |\n" for r in [header, rule, *rows])


def by_system(title: str, results: Results, cell: Callable[[Outcome, Outcome], str]) -> str:
    systems = [s for s in SYSTEMS if any(s in row for row in results.values())]
    return table(title, ["Program", *systems], [
        [name] + [(row[s].failure or cell(row[s], row[FUNCLANG])) if s in row else "–"
                  for s in systems] for name, row in results.items()])


def time_and_share(peer: Outcome, ours: Outcome) -> str:
    milliseconds = f"{peer.seconds * 1000:,.0f}"
    if peer is ours:
        return milliseconds
    share = f"{ours.seconds / peer.seconds:.2f}"
    return f"{milliseconds} ({f'**{share}**' if ours.seconds > peer.seconds else share})"


def ratio(row: dict[str, Outcome], *others: str) -> float:
    return row[FUNCLANG].seconds / min(row[other].seconds for other in others)


def mean_ratio(results: Results, other: str) -> float:
    return statistics.geometric_mean(ratio(row, other) for row in results.values())


def means(groups: dict[str, Results]) -> str:
    compilers = peers.COMPILERS
    return table("Against the compilers", ["Geometric mean, and programs won", *compilers], [
        [title] + [f"{mean_ratio(results, s):.2f}, "
                   f"{sum(ratio(row, s) < 1 for row in results.values())} of {len(results)}"
                   for s in compilers] for title, results in groups.items() if results])


def worst_target(what: str, results: Results, other: str, at_most: float) -> Target:
    worst = max(results, key=lambda name: ratio(results[name], other))
    return Target(f"{what} (`{worst}`)", ratio(results[worst], other), at_most)


def peer_targets(groups: dict[str, Results], start_up: dict[str, Outcome]) -> list[Target]:
    results, effects = groups["programs"], groups["effects"]
    interpreted = {name: {**row, FUNCLANG: row[NO_NATIVE]} for name, row in results.items()}
    return [
        Target("Geometric mean on the ordinary programs ÷ Chez", mean_ratio(results, CHEZ), 0.8),
        Target("Geometric mean on the effect programs ÷ Chez", mean_ratio(effects, CHEZ), 0.3),
        worst_target("The worst program ÷ Chez", results | effects | groups["scheme"], CHEZ, 1.3),
        *[Target(f"`{name}` ÷ Chez", ratio(row, CHEZ), 0.35)
          for name, row in results.items() if name.startswith("deep_")],
        Target("With `--no-native`, geometric mean ÷ the faster of Petite and Guile with no JIT",
               statistics.geometric_mean(ratio(row, PETITE, GUILE) for row in interpreted.values()),
               0.4),
        Target("With `--no-native`, `fib` ÷ LuaJIT -joff", ratio(interpreted["fib"], LUAJIT), 0.75),
        Target("`fib` in Scheme ÷ in Funclang", 1 / ratio(results["fib"], peers.AS_SCHEME), 1.05),
        Target("`factorial` ÷ the faster of Guile and Chez",
               ratio(groups["exact"]["factorial"], peers.GUILE_JIT, CHEZ), 1),
        Target("Start-up ÷ Lua 5.4", ratio(start_up, LUA), 1.5),
        Target("Start-up, in MB", start_up[FUNCLANG].megabytes, 10),
    ]


def target_table(title: str, targets: list[Target]) -> str:
    return table(title, ["", "Measured", "At most", "Met"], [
        [t.what, f"{t.measured:.{3 if t.at_most <= 0.1 else 2}f}", f"{t.at_most:g}",
         "yes" if t.measured <= t.at_most else "**no**"] for t in targets])


def benchmark_node(options: argparse.Namespace) -> None:
    with tempfile.TemporaryDirectory() as folder:
        results = on_node.measure(options.funclang, options.node_command, Path(folder),
                                  options.rounds)
    systems = [on_node.ON_NODE, NO_NATIVE, on_node.BIWA, on_node.BARE_NODE]
    report = "".join([
        target_table("On Node", on_node.targets(results)),
        f"\n{hardware()}. {on_node.versions()}.\n",
        table("Time on Node, in milliseconds", ["Program", *systems], [
            [name] + [(row[s].failure or time_and_share(row[s], row[on_node.ON_NODE]))
                      if s in row else "–" for s in systems] for name, row in results.items()])])
    publish(report)


def benchmark_r7rs(options: argparse.Namespace) -> None:
    with tempfile.TemporaryDirectory() as folder:
        suite = r7rs.Suite(options.r7rs, options.funclang, Path(folder))
        results = {name: suite.compare(name, options.rounds) for name in r7rs.PROGRAMS
                   if re.search(options.only or "", name)}
    times = by_system("Time of the R7RS benchmarks, in milliseconds", results, time_and_share)
    if options.only:
        return print(times)
    lost = sum(ratio(row, CHEZ) > 1 for row in results.values())
    publish("".join([
        target_table("The public R7RS benchmarks", r7rs.targets(results)),
        f"\nChez is quicker on {lost} of the {len(results)}. {hardware()}. Each time is the "
        f"median of {options.rounds} runs. Peer: {versions(['chezscheme'])}.\n", times]))


def hardware() -> str:
    processor = re.findall(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text()) or ["unknown"]
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 2**30
    return f"{processor[0]}, {os.cpu_count()} cores, {memory:.0f} GiB"


def versions(packages: Iterable[str]) -> str:
    return ", ".join(subprocess.check_output(
        ["dpkg-query", "--show", "--showformat=${Package} ${source:Upstream-Version}\n",
         *packages], text=True).splitlines())


def describe_machine(rounds: int) -> str:
    return (f"\n## This run\n\n{hardware()}. "
            f"Each time is the median of {rounds} runs, or of {rounds * LAPS_IN_A_ROUND} if it is "
            f"under a second.\nPeers: {versions(peers.PACKAGES)}.\n")


def main() -> None:
    parser = argparse.ArgumentParser(prog="tools/benchmark", description=__doc__)
    parser.add_argument("funclang", help=argparse.SUPPRESS)
    parser.add_argument("node_command", help=argparse.SUPPRESS)
    parser.add_argument("--node", action="store_true", help="time only the Node command")
    parser.add_argument("--r7rs", metavar="FOLDER", type=Path,
                        help="time only the public R7RS benchmarks, of which FOLDER is a copy")
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--only", metavar="PATTERN",
                        help="print the times of the programs that match, and rewrite nothing")
    options = parser.parse_args()
    if options.r7rs:
        return benchmark_r7rs(options)
    if options.node:
        return benchmark_node(options)

    with tempfile.TemporaryDirectory() as folder:
        def run(name: str, program: str, rounds: int) -> dict[str, Outcome]:
            print(name, file=sys.stderr)
            return compare(peers.jobs(name, program, options.funclang, Path(folder)), rounds)

        def run_all(group: str) -> Results:
            return {name: run(name, text, options.rounds)
                    for name, text in peers.programs(group).items()
                    if re.search(options.only or "", f"{group}/{name}")}

        groups = {group: run_all(group) for group in peers.GROUPS}
        results, effects = groups["programs"], groups["effects"]
        in_scheme = groups["scheme"] | groups["exact"]
        summary = means({"Ordinary programs": results, "Effect programs": effects,
                         "Larger programs in Scheme": groups["scheme"]})
        if options.only:
            print(by_system("Time", results | effects | in_scheme, time_and_share) + summary)
            return
        start_up = run(START_UP, peers.START_UP_PROGRAM, 10 * options.rounds)
        scaling = Scaling(options.funclang, Path(folder), options.rounds)
        targets = peer_targets(groups, start_up) + scaling.targets()
        compiling = scaling.compiling()

    everything = {START_UP: start_up} | results
    report = "".join([
        describe_machine(options.rounds),
        target_table("Targets", targets),
        summary,
        by_system("Time in milliseconds", everything, time_and_share),
        "\nIn brackets is Funclang's time as a share of that one. Losses are in bold.\n",
        "\n![Time of each program, beside Petite, Guile and Chez](performance.svg)\n",
        by_system("Effect handlers, in milliseconds", effects, time_and_share),
        by_system("Programs in Scheme, in milliseconds", in_scheme, time_and_share),
        by_system("Peak memory in MB", everything | effects | in_scheme,
                  lambda o, _: f"{o.megabytes:.0f}"),
        table("Large programs", ["Shape", "Size", "Seconds", "÷ a tenth the size", "MB",
                                 "÷ a tenth the size"], compiling),
    ])
    publish(report)
    (DOCS / "performance.svg").write_text(bar_chart(results, [FUNCLANG, PETITE, GUILE, CHEZ]))
    benchmark_node(options)


if __name__ == "__main__":
    main()

"""Times programs, and checks what they print.

A program prints its answer. If it then prints the seconds that it took by its
own clock, those count, and otherwise the whole process's do.
"""

import statistics
import subprocess
import tempfile
import time
from dataclasses import dataclass, field
from typing import TypeVar

LIMIT_SECONDS = 10
SHORT_SECONDS = 1
LAPS_IN_A_ROUND = 3
Key = TypeVar("Key")


@dataclass
class Job:
    command: list[str]
    answer: float
    environment: dict[str, str] = field(default_factory=dict)


@dataclass
class Outcome:
    seconds: float = 0
    megabytes: float = 0
    failure: str = ""


def _warm_up(job: Job) -> Outcome:
    """Runs once under the time limit, for the answer and the peak memory."""
    with tempfile.NamedTemporaryFile("r") as peak:
        run = subprocess.run(
            ["/usr/bin/time", "-o", peak.name, "-f", "%M", "/usr/bin/timeout", str(LIMIT_SECONDS),
             *job.command], env=job.environment, capture_output=True, text=True)
        megabytes = int(peak.read().split()[-1]) * 1024 / 1e6
    if run.returncode == 124:
        return Outcome(seconds=LIMIT_SECONDS, failure=f"over {LIMIT_SECONDS} s")
    if "stack overflow" in run.stderr:
        return Outcome(failure="overflow")
    if run.returncode != 0 or float(run.stdout.split()[0]) != job.answer:
        raise SystemExit(f"{job.command} printed {run.stdout!r}, not {job.answer}\n{run.stderr}")
    return Outcome(megabytes=megabytes)


def _time(job: Job) -> float:
    start = time.perf_counter()
    run = subprocess.run(job.command, env=job.environment, capture_output=True, check=True)
    seconds = time.perf_counter() - start
    answer, *own_clock = map(float, run.stdout.split())
    if answer != job.answer:
        raise SystemExit(f"{job.command} printed {run.stdout!r}, not {job.answer}")
    return own_clock[0] if own_clock else seconds


def compare(jobs: dict[Key, Job], rounds: int) -> dict[Key, Outcome]:
    """Runs the jobs in turn, round after round, and takes each one's median time."""
    outcomes = {key: _warm_up(job) for key, job in jobs.items()}
    times: dict[Key, list[float]] = {key: [] for key in jobs if not outcomes[key].failure}
    for lap in range(rounds * LAPS_IN_A_ROUND):
        for key, taken in times.items():
            # Noise sways a short run most, so those run in every lap.
            if lap % LAPS_IN_A_ROUND == 0 or min(taken) < SHORT_SECONDS:
                taken.append(_time(jobs[key]))
    for key, taken in times.items():
        outcomes[key].seconds = statistics.median(taken)
    return outcomes

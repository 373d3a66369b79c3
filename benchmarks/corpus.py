"""Two jobs against one, and peak memory against the number of documents.

python -m benchmarks.corpus [DOCUMENTS [TOKENS]]
"""

import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from filecmp import cmp
from pathlib import Path
from typing import NamedTuple

import psutil

from benchmarks.generate import generate

GOAL = "element(edu, E), element(np, P), overlaps(E, P)"
SPEED_UP = 1.6
GROWTH = 1.1
"""Peak memory counts as flat if ten times the documents take at most so much more."""


class Run(NamedTuple):
    seconds: float
    cpu_seconds: float
    megabytes: float


def measure(folder: Path, jobs: int, output: Path) -> Run:
    """Run the command. Its memory is the sum over its processes, sampled ten times a second."""
    command = [sys.executable, "-m", "factbase", "query", "--corpus", str(folder), "-g", GOAL]
    peak, before, started = 0, _cpu_of_children(), time.perf_counter()
    with output.open("wb") as rows:
        process = psutil.Popen([*command, "--jobs", str(jobs), "--format", "jsonl"], stdout=rows)
        while True:
            with suppress(psutil.TimeoutExpired):
                status = process.wait(0.1)
                break
            with suppress(psutil.NoSuchProcess):
                peak = max(peak, sum(p.memory_info().rss for p in [process, *process.children()]))
    if status:
        raise subprocess.CalledProcessError(status, command)
    return Run(time.perf_counter() - started, _cpu_of_children() - before, peak / 1e6)


def _cpu_of_children() -> float:
    times = psutil.Process().cpu_times()
    return times.children_user + times.children_system


def main(documents: int = 1000, tokens: int = 1000) -> None:
    fewer = max(documents // 10, 2)
    print(f"Documents of {tokens:,} tokens in four layers, on {psutil.cpu_count()} processors")
    print(f"Goal: {GOAL}\n\ndocuments  jobs  seconds  CPU seconds  peak MB")
    runs = {}
    with tempfile.TemporaryDirectory() as temporary:
        folder, made = Path(temporary), 0
        for size in (fewer, documents):
            for number in range(made, size):
                generate(folder / "corpus" / f"{number:06}", tokens, seed=number)
            made = size
            for jobs in (1, 2):
                run = runs[size, jobs] = measure(folder / "corpus", jobs, folder / f"{jobs}.jsonl")
                figures = f"{run.seconds:7.1f}  {run.cpu_seconds:11.1f}  {run.megabytes:7.0f}"
                print(f"{size:9}  {jobs:4}  {figures}", flush=True)
            if not cmp(folder / "1.jsonl", folder / "2.jsonl", shallow=False):
                sys.exit("One job and two gave different rows.")
        with (folder / "1.jsonl").open("rb") as rows:
            print(f"\nBoth gave the same {sum(1 for _ in rows):,} rows.")
    speed_up = runs[documents, 1].seconds / runs[documents, 2].seconds
    print(
        f"Two jobs: {speed_up:.2f} times as fast; target {SPEED_UP}: {_met(speed_up >= SPEED_UP)}"
    )
    for jobs in (1, 2):
        growth = runs[documents, jobs].megabytes / runs[fewer, jobs].megabytes
        print(
            f"Peak memory with --jobs {jobs}, {documents:,} documents against {fewer:,}: "
            f"{growth:.2f} times; target {GROWTH} at most: {_met(growth <= GROWTH)}"
        )


def _met(reached: bool) -> str:
    return "met" if reached else "MISSED"


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))

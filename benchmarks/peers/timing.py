"""What the peers in Python share. Each prints one line of JSON for each thing that it has timed."""

import json
import statistics
import sys
import time
from collections.abc import Callable
from pathlib import Path

Count = Callable[[str], int]


def timed(work: Callable[[], object]) -> float:
    started = time.perf_counter()
    work()
    return time.perf_counter() - started


def warm(work: Callable[[], object], first: float) -> float:
    """Return the median of up to nine more runs. Work of over ten seconds is not run again."""
    if first > 10:
        return first
    return statistics.median(
        timed(work) for _ in range(9 if first < 0.5 else 3 if first < 2 else 1)
    )


def serve(load: Callable[[Path], Count]) -> None:
    """Load the folder named on the command line, and time the queries named after it."""
    started = time.perf_counter()
    count = load(Path(sys.argv[1]))
    print(json.dumps({"load": time.perf_counter() - started}), flush=True)
    for query in sys.argv[2:]:
        started = time.perf_counter()
        answer = count(query)
        first = time.perf_counter() - started
        again = warm(lambda query=query: count(query), first)
        print(json.dumps({"count": answer, "first": first, "warm": again}), flush=True)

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


def warm(work: Callable[[], object]) -> float:
    """Return the median of nine more runs, or of fewer if they are slow."""
    times = [timed(work)]
    more = 8 if times[0] < 0.5 else 2 if times[0] < 2 else 0
    return statistics.median(times + [timed(work) for _ in range(more)])


def serve(load: Callable[[Path], Count]) -> None:
    """Load the folder named on the command line, and time the queries named after it."""
    started = time.perf_counter()
    count = load(Path(sys.argv[1]))
    print(json.dumps({"load": time.perf_counter() - started}), flush=True)
    for query in sys.argv[2:]:
        started = time.perf_counter()
        answer = count(query)
        print(json.dumps({"count": answer, "first": time.perf_counter() - started}), flush=True)
        print(json.dumps({"warm": warm(lambda query=query: count(query))}), flush=True)

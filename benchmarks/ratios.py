"""The measures that compare factbase with itself or with a floor, each in a fresh process."""

import json
import random
import statistics
import subprocess
import sys
from itertools import permutations
from pathlib import Path

from benchmarks.generate import LAYERS
from benchmarks.measure import module
from benchmarks.peers.timing import timed

RUNS = 7
MOST_ORDERS = 120


def orders(folder: Path) -> dict[str, list[float]]:
    """Return the least and the greatest warm time over the orders of each query's conjuncts."""
    from benchmarks.peers.ours import CONJUNCTS, open_base

    base, found = open_base(folder), {}
    for query, conjuncts in CONJUNCTS.items():
        if query == "Q2":
            # A negation before the goal that binds its variable asks something else.
            inner = permutations(["element(w, _W)", "text(_W, was)", "includes(S, _W)"])
            goals = [f"element(s, S), \\+ ({', '.join(order)})" for order in inner]
        else:
            goals = [", ".join(order) for order in permutations(conjuncts)]
        goals = random.Random(1).sample(goals, min(len(goals), MOST_ORDERS))
        if len({base.count(goal) for goal in goals}) != 1:
            raise SystemExit(f"The orders of {query} disagree.")
        # In rounds, so that a slow moment of the machine does not fall on one order alone.
        rounds = [[timed(lambda goal=goal: base.count(goal)) for goal in goals] for _ in range(5)]
        times = [min(each) for each in zip(*rounds, strict=True)]
        found[query] = [min(times), max(times)]
    return found


def first_answer(folder: Path) -> float:
    from benchmarks.peers.ours import load

    return timed(lambda: load(folder)("Q1"))


def bare_parse(folder: Path) -> float:
    from lxml import etree

    trees = []
    return timed(lambda: trees.extend(etree.parse(folder / f"{layer}.xml") for layer in LAYERS))


def in_a_process(name: str, folder: Path):
    return json.loads(subprocess.check_output(module("ratios", name, folder)))


def medians(one, other) -> tuple[float, float]:
    """Measure two things by turns."""
    pairs = [(one(), other()) for _ in range(RUNS)]
    return statistics.median(a for a, _ in pairs), statistics.median(b for _, b in pairs)


def against_parsing(folder: Path) -> tuple[float, float]:
    return medians(
        lambda: in_a_process("first_answer", folder), lambda: in_a_process("bare_parse", folder)
    )


def against_importing() -> tuple[float, float]:
    poem = Path(__file__).parent.parent / "samples" / "poem"
    goal = "element(l, L), element(s, S), overlaps(L, S)"
    whole = [Path(sys.executable).with_name("factbase"), "query", poem, "-g", goal]
    floor = [sys.executable, "-c", "import lxml.etree, click, pyswip"]
    return medians(
        lambda: timed(lambda: subprocess.check_output(whole)),
        lambda: timed(lambda: subprocess.check_output(floor)),
    )


if __name__ == "__main__":
    measures = {"orders": orders, "first_answer": first_answer, "bare_parse": bare_parse}
    print(json.dumps(measures[sys.argv[1]](Path(sys.argv[2]))))

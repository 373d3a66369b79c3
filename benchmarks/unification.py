"""How the time of a unification grows, and how it compares with the time of loading.

    python -m benchmarks.unification [TOKENS]

Loading runs from the files to the first answer. Unifying runs from there to the XML and its
report. Each figure is the least of three runs, each on a fresh base, in CPU seconds.
"""

import os
import sys
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path

import factbase
from benchmarks.generate import LAYERS, generate

DATA = Path(os.environ.get("FACTBASE_DATA", Path(__file__).resolve().parents[2] / "shared/data"))
MOST_GROWTH = 15
MOST_LOADS = 3


def measure(paths: Sequence[Path], overlap: str = "fragments") -> tuple[float, float]:
    """Return the seconds to load and to unify."""
    loads, unifications = [], []
    for _ in range(3):
        start = time.process_time()
        with factbase.load(*paths) as base:
            base.count("element(p, _)")
            loaded = time.process_time()
            unified = base.unify(overlap=overlap)
            unified.to_xml()
            str(unified.report)
            loads.append(loaded - start)
            unifications.append(time.process_time() - loaded)
    return min(loads), min(unifications)


def verdict(ratio: float, most: int) -> str:
    return f"{ratio:.1f} times (target: at most {most}) {'met' if ratio <= most else 'MISSED'}"


def main(tokens: int) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        sizes = {size: Path(scratch, str(size)) for size in (tokens, 10 * tokens)}
        for size, folder in sizes.items():
            generate(folder, size)
        for overlap in ("fragments", "milestones"):
            small, large = (
                measure([folder / f"{layer}.xml" for layer in LAYERS], overlap)[1]
                for folder in sizes.values()
            )
            print(
                f"{overlap}, four layers: {tokens:,} tokens {small:.2f} s, "
                f"{10 * tokens:,} tokens {large:.2f} s: {verdict(large / small, MOST_GROWTH)}"
            )
    if not (novel := sorted(DATA.glob("time-machine/*.xml"))):
        print("time-machine: not measured. Set FACTBASE_DATA to the folder of real files.")
    for paths in (novel, novel[::-1]) if novel else ():
        load, unify = measure(paths)
        print(
            f"time-machine, {paths[0].stem} as host: load {load:.2f} s, unify {unify:.2f} s: "
            f"{verdict(unify / load, MOST_LOADS)}"
        )


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 12_000)

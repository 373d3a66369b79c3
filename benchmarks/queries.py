"""Six queries, in factbase and in its peers, with the answers checked equal.

    python -m benchmarks.queries [TOKENS...]

The default is 12,000, 120,000 and 1,000,000 tokens, and the real documents if they are present.
"""

import os
import subprocess
import sys
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path

from benchmarks import ratios, report
from benchmarks.measure import OURS, PEERS, QUERIES, Figures, measure, module, total

WORK = Path(__file__).with_name("work")
DATA = Path(os.environ.get("FACTBASE_DATA", WORK.parents[2] / "shared" / "data"))
SIZES = (12_000, 120_000, 1_000_000)
TARGET_SIZE = 120_000


def run_peers(source: Path, smaller: report.ByPeer | None = None) -> report.ByPeer:
    """A query that timed out on a smaller input is not tried on this one."""
    prepared = WORK / f"{source.name}-peers"
    subprocess.run(module("prepare", source, prepared), check=True)
    peers = {}
    for peer in PEERS:
        print(f"{source.name}: {peer}", file=sys.stderr)
        queries = list(smaller[peer].warm if smaller else QUERIES)
        peers[peer] = measure(peer, source, prepared, queries)
        for query, count in peers[peer].counts.items():
            if count != peers[OURS].counts[query]:
                raise SystemExit(f"{peer} and {OURS} disagree on {query} in {source}.")
    return peers


def targets(by_size: dict[int, report.ByPeer]) -> Iterator[list[str]]:
    if TARGET_SIZE in by_size:
        yield from report.against_peers(by_size[TARGET_SIZE])
        folder = WORK / str(TARGET_SIZE)
        orders = ratios.in_a_process("orders", folder)
        spread, query = max((worst / best, query) for query, (best, worst) in orders.items())
        shown = f"{spread:.2f}× ({query})"
        yield report.verdict("worst order of conjuncts against the best", "2×", shown, spread <= 2)
        yield against(
            "files to first answer", "a bare lxml parse", ratios.against_parsing(folder), 10
        )
    for small, large in pairwise(by_size):
        label = f"{small:,} to {large:,} tokens"
        yield report.growth(by_size[small][OURS], by_size[large][OURS], large / small, label)
    if largest := by_size.get(1_000_000):
        peak = largest[OURS].mebibytes
        measured = f"{peak:,.0f} MiB"
        yield report.verdict("peak memory at 1,000,000 tokens", "2,048 MiB", measured, peak <= 2048)
    yield against(
        "the command on the poem", "importing its libraries", ratios.against_importing(), 3
    )


def against(what: str, floor: str, times: tuple[float, float], most: int) -> list[str]:
    ours, theirs = times
    shown = f"{ours / theirs:.1f}× ({report.duration(ours)}, {report.duration(theirs)})"
    return report.verdict(f"{what}, against {floor}", f"{most}×", shown, ours <= most * theirs)


def main(sizes: list[int]) -> None:
    by_size: dict[int, report.ByPeer] = {}
    smaller = None
    for size in sorted(sizes or SIZES):
        subprocess.run(module("generate", WORK / str(size), size), check=True)
        smaller = by_size[size] = run_peers(WORK / str(size), smaller)
        print(f"### {size:,} tokens\n\n{report.peers_table(smaller)}", flush=True)
    if not sizes and (folders := sorted((DATA / "gum").glob("*/"))):
        each = [run_peers(folder) for folder in folders]
        summed: dict[str, Figures] = {peer: total([run[peer] for run in each]) for peer in PEERS}
        print(f"### {len(folders)} real documents, summed\n\n{report.peers_table(summed)}")
    headings = ["measure", "target", "measured", "result"]
    print(f"### Targets\n\n{report.table(headings, list(targets(by_size)))}")
    shown = TARGET_SIZE if TARGET_SIZE in by_size else max(by_size)
    report.plot(by_size[shown], f"Six queries on {shown:,} tokens", WORK / "queries.png")


if __name__ == "__main__":
    main([int(argument) for argument in sys.argv[1:]])

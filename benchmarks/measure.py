"""Runs the peers, each in a process of its own, and gathers what they report."""

import json
import os
import selectors
import subprocess
import sys
from dataclasses import dataclass, field
from pathlib import Path

QUERIES = ("Q1", "Q2", "Q3", "Q7", "Q8", "crossing")
OURS, SAXON, BUCKETS, CLASSIC, DUCKDB = PEERS = (
    "factbase",
    "Saxon-HE",
    "Saxon-HE, hand-built index",
    "classic Prolog",
    "DuckDB",
)
LIMIT = 120.0
"""Seconds after which a load or a query counts as timed out."""


@dataclass
class Figures:
    """What one peer took on one input, in seconds. Whatever is absent timed out."""

    load: float | None = None
    mebibytes: float = 0
    counts: dict[str, int] = field(default_factory=dict)
    first: dict[str, float] = field(default_factory=dict)
    warm: dict[str, float] = field(default_factory=dict)


def module(name: str, *arguments: object) -> list[str]:
    return [sys.executable, "-m", f"benchmarks.{name}", *map(str, arguments)]


def command(peer: str, source: Path, prepared: Path) -> list[str]:
    if peer == CLASSIC:
        program = Path(__file__).with_name("peers") / "classic.pl"
        return ["swipl", "-O", "--stack-limit=8g", str(program), "--", str(prepared)]
    if peer == OURS:
        return module("peers.ours", source)
    return module("peers.duck" if peer == DUCKDB else "peers.saxon", prepared)


def measure(peer: str, source: Path, prepared: Path, queries: list[str]) -> Figures:
    """Time the queries. After one times out, the peer is started again for the rest."""
    figures, waiting = Figures(), list(queries)
    environment = os.environ | {"SAXON_BUCKETS": "1" if peer == BUCKETS else ""}
    while waiting:
        arguments = command(peer, source, prepared) + waiting
        process = subprocess.Popen(arguments, stdout=subprocess.PIPE, bufsize=0, env=environment)
        loaded = _next_report(process)
        while loaded and waiting:
            query = waiting.pop(0)
            if not (report := _next_report(process)) or not (again := _next_report(process)):
                break
            figures.counts[query] = report["count"]
            figures.first[query], figures.warm[query] = report["first"], again["warm"]
        os.kill(process.pid, 9)
        peak = os.wait4(process.pid, 0)[2].ru_maxrss / (2**20 if sys.platform == "darwin" else 1024)
        figures.mebibytes = max(figures.mebibytes, peak)
        if not loaded:
            break
        figures.load = figures.load or loaded["load"]
    return figures


def _next_report(process: subprocess.Popen) -> dict | None:
    with selectors.DefaultSelector() as selector:
        selector.register(process.stdout, selectors.EVENT_READ)
        if not selector.select(LIMIT):
            return None
    if not (line := process.stdout.readline()):
        raise SystemExit(f"{' '.join(process.args)} failed.")
    return json.loads(line)


def total(parts: list[Figures]) -> Figures:
    """Add up the figures of several documents; the memory is the largest."""
    summed = Figures(sum(part.load for part in parts), max(part.mebibytes for part in parts))
    for name in ("counts", "first", "warm"):
        setattr(summed, name, {q: sum(getattr(p, name)[q] for p in parts) for q in QUERIES})
    return summed

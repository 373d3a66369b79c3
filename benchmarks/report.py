"""The figures as Markdown tables and as a plot."""

from collections.abc import Iterator
from pathlib import Path
from statistics import geometric_mean

from benchmarks.measure import BUCKETS, CLASSIC, DUCKDB, LIMIT, OURS, QUERIES, SAXON, Figures

ByPeer = dict[str, Figures]


def duration(seconds: float | None) -> str:
    if seconds is None:
        return "timed out"
    return f"{seconds:.3g} s" if seconds >= 0.9995 else f"{1000 * seconds:.3g} ms"


def table(headings: list[str], rows: list[list[str]]) -> str:
    lines = [headings, ["---"] * len(headings), *rows]
    return "".join(f"| {' | '.join(line)} |\n" for line in lines)


def peers_table(peers: ByPeer) -> str:
    def cell(figures: Figures, query: str) -> str:
        warm = duration(figures.warm.get(query))
        return f"{warm} ({duration(figures.first[query])})" if query in figures.first else warm

    rows = [["load", *(duration(figures.load) for figures in peers.values())]]
    rows += [[query, *(cell(figures, query) for figures in peers.values())] for query in QUERIES]
    rows.append(["peak memory", *(f"{figures.mebibytes:,.0f} MiB" for figures in peers.values())])
    return table(["warm (first)", *peers], rows)


def verdict(measure: str, target: str, measured: str, met: bool) -> list[str]:
    return [measure, target, measured, "met" if met else "**missed**"]


def against_peers(peers: ByPeer) -> Iterator[list[str]]:
    """Yield the targets at 120,000 tokens. A timeout counts as the limit: a lower bound."""
    ours = peers[OURS].warm

    def speed_up(peer: str, queries: tuple[str, ...]) -> tuple[float, str]:
        theirs = peers[peer].warm
        ratio = geometric_mean(theirs.get(query, LIMIT) / ours[query] for query in queries)
        bound = "" if all(query in theirs for query in queries) else "over "
        return ratio, f"{bound}{ratio:,.{0 if ratio >= 10 else 1}f}×"

    for queries, label, targets in (
        (QUERIES, "geometric mean of the six", {SAXON: 10, CLASSIC: 10, DUCKDB: 1}),
        (("crossing",), "crossing query", {SAXON: 100, CLASSIC: 100}),
    ):
        for peer, target in targets.items():
            ratio, shown = speed_up(peer, queries)
            yield verdict(f"{label}, speed against {peer}", f"{target}×", shown, ratio > target)
        yield [f"{label}, speed against {BUCKETS}", "none", speed_up(BUCKETS, queries)[1], ""]
    lag, query = max((ours[q] - peers[SAXON].warm.get(q, LIMIT), q) for q in QUERIES)
    shown = f"{1000 * lag:+.1f} ms ({query})"
    yield verdict(f"worst query, time beyond {SAXON}", "5 ms", shown, lag <= 0.005)


def growth(small: Figures, large: Figures, factor: float, label: str) -> list[str]:
    ratios = {"load": large.load / small.load} | {q: large.warm[q] / small.warm[q] for q in QUERIES}
    worst = max(ratios, key=ratios.__getitem__)
    shown = f"{ratios[worst]:.1f}× ({worst})"
    return verdict(f"growth, {label}", f"{1.5 * factor:.3g}×", shown, ratios[worst] <= 1.5 * factor)


def plot(peers: ByPeer, title: str, path: Path) -> None:
    import matplotlib

    matplotlib.use("Agg")
    from matplotlib import pyplot

    figure, axes = pyplot.subplots(figsize=(9, 4), layout="constrained")
    colours = ("#0072B2", "#E69F00", "#F0E442", "#CC79A7", "#009E73")
    width = 0.8 / len(peers)
    for number, (peer, figures) in enumerate(peers.items()):
        places = [at + (number - len(peers) / 2 + 0.5) * width for at in range(len(QUERIES))]
        heights = [1000 * figures.warm.get(query, LIMIT) for query in QUERIES]
        bars = axes.bar(places, heights, width, label=peer, color=colours[number])
        marks = ["" if query in figures.warm else "timed out" for query in QUERIES]
        axes.bar_label(bars, marks, rotation=90, padding=-48)
    axes.set(yscale="log", ylabel="warm time in ms (lower is better)", title=title)
    axes.set_xticks(range(len(QUERIES)), QUERIES)
    axes.legend(frameon=False, loc="upper left")
    axes.spines[["top", "right"]].set_visible(False)
    figure.savefig(path, dpi=110)

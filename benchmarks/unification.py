"""How the time of a unification grows, and how it compares with loading and with `--schema`.

    python -m benchmarks.unification [TOKENS]

Loading runs from the files to the first answer. Unifying runs from there to the XML and its
report. Each figure is the mean of five runs, each on a fresh base, in CPU seconds.
"""

import os
import re
import sys
import tempfile
import time
import warnings
from collections.abc import Sequence
from pathlib import Path
from statistics import fmean
from typing import Any
from xml.sax.saxutils import escape

import factbase
from benchmarks.generate import LAYERS, generate

DATA = Path(os.environ.get("FACTBASE_DATA", Path(__file__).resolve().parents[2] / "shared/data"))
MOST_GROWTH = 15
MOST_LOADS = 3
MOST_FOR_SCHEMA = 2


def measure(paths: Sequence[Path], **options: Any) -> tuple[float, float]:
    """Return the seconds to load and to unify."""
    loads, unifications = [], []
    for _ in range(5):
        start = time.process_time()
        with factbase.load(*paths, cache=False) as base:
            base.count("element(p, _)")
            loaded = time.process_time()
            unified = base.unify(**options)
            unified.to_xml()
            str(unified.report)
            loads.append(loaded - start)
            unifications.append(time.process_time() - loaded)
        # Freeing these would otherwise be charged to the next run.
        del base, unified
    return fmean(loads), fmean(unifications)


def verdict(ratio: float, most: int) -> str:
    return f"{ratio:.1f} times (target: at most {most}) {'met' if ratio <= most else 'MISSED'}"


def compare_with_schema(edition: Path, layer: Path) -> None:
    """Give an edition sentences, words with three attributes, and names, with and without TEI."""

    def word(found: re.Match[str]) -> str:
        form = escape(found[0], {'"': "&quot;"})
        tag = f'<w lemma="{form.lower()}" upos="X" Case="Nom">{form}</w>'
        return f"<PER>{tag}</PER>" if form.istitle() and len(form) > 5 else tag

    with warnings.catch_warnings(action="ignore", category=factbase.FactbaseWarning):
        with factbase.load(edition, cache=False) as base:
            sentences = re.findall(r"\S.*?(?:[.!?]+(?=\s)|$)", base.text)
        tagged = (re.sub(r"\w+|[^\w\s]", word, sentence) for sentence in sentences)
        layer.write_text(f"<doc><s>{'</s> <s>'.join(tagged)}</s></doc>", "utf-8")
        plain = measure([edition, layer], plain=True)[1]
        valid = measure([edition, layer], schema="tei")[1]
    print(
        f"{edition.stem}: plain {plain:.2f} s, --schema tei {valid:.2f} s: "
        f"{verdict(valid / plain, MOST_FOR_SCHEMA)}"
    )


def main(tokens: int) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        sizes = {size: Path(scratch, str(size)) for size in (tokens, 10 * tokens)}
        for size, folder in sizes.items():
            generate(folder, size)
        for overlap in ("fragments", "milestones"):
            (_, small), (load, large) = (
                measure([folder / f"{layer}.xml" for layer in LAYERS], overlap=overlap)
                for folder in sizes.values()
            )
            print(
                f"{overlap}, four layers: {tokens:,} tokens {small:.2f} s, "
                f"{10 * tokens:,} tokens {large:.2f} s: {verdict(large / small, MOST_GROWTH)}"
            )
            print(f"  against the load of {load:.2f} s: {verdict(large / load, MOST_LOADS)}")
        for edition in sorted(DATA.parent.glob("wild/tei/*.xml")):
            compare_with_schema(edition, Path(scratch, "tagged.xml"))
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

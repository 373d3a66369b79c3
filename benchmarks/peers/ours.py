"""factbase on the four inline files. Loading includes starting Prolog and filling it."""

from pathlib import Path

import factbase
from benchmarks.generate import LAYERS
from benchmarks.peers.timing import Count, serve

LINKED = ["element(link, _K)", "refers(_K, phorIDRef, A)", "refers(_K, antecedentIDRefs, B)"]
CONJUNCTS = {
    "Q1": ["element(s, S)", "element(w, _W)", "text(_W, was)", "includes(S, _W)"],
    "Q2": ["element(s, S)", r"\+ (element(w, _W), text(_W, was), includes(S, _W))"],
    "Q3": ["element(np, NP)"],
    "Q7": [*LINKED, "refers(A, headRef, _H)", "attribute(_H, pos, 'PRP')"],
    "Q8": [*LINKED, "element(p, PA)", "element(p, PB)", "includes(PA, A)", "includes(PB, B)"],
    "crossing": ["member(_N, [np, vp])", "element(edu, E)", "element(_N, P)", "overlaps(E, P)"],
}


def open_base(folder: Path) -> factbase.FactBase:
    base = factbase.load(*(folder / f"{layer}.xml" for layer in LAYERS))
    base.count("true")
    return base


def load(folder: Path) -> Count:
    base = open_base(folder)
    return lambda query: base.count(", ".join(CONJUNCTS[query]))


if __name__ == "__main__":
    serve(load)

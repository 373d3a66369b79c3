"""The stretches that two texts share, found in near-linear time.

Passages that occur once in each text are anchors. Edit distance, which is quadratic, is left
only the short stretches between them.
"""

from bisect import bisect_left
from collections.abc import Iterator
from itertools import pairwise

from rapidfuzz.distance import Levenshtein

Run = tuple[int, int, int]
"""Where a shared stretch starts in each text, and its length."""

_Point = tuple[int, int]

_ANCHOR = 20
_MAX_CELLS = 10_000**2
_BAND = 4_000


def shared_runs(first: str, second: str) -> list[Run]:
    """Return shared stretches, in the order of both texts, each as long as it goes."""
    runs: list[Run] = []
    points = [(0, 0), *_anchors(first, second), (len(first), len(second))]
    for (a0, b0), (a1, b1) in pairwise(points):
        for a, b, size in edit_runs(first[a0:a1], second[b0:b1], a0, b0):
            if runs and a - runs[-1][0] == b - runs[-1][1] == runs[-1][2]:
                a, b, so_far = runs.pop()
                size += so_far
            runs.append((a, b, size))
    return runs


def edit_runs(first: str, second: str, a: int, b: int) -> Iterator[Run]:
    """Yield what the fewest edits leave untouched, of texts that start at `a` and `b`."""
    if not first or not second:
        return
    if first == second:
        yield a, b, len(first)
    elif _is_affordable(first, second):
        for block in Levenshtein.opcodes(first, second, score_hint=_BAND):
            if block.tag == "equal":
                yield a + block.src_start, b + block.dest_start, block.src_end - block.src_start
    else:
        # Long, far apart and without one anchor: there is no better cut to be found.
        i, j = len(first) // 2, len(second) // 2
        yield from edit_runs(first[:i], second[:j], a, b)
        yield from edit_runs(first[i:], second[j:], a + i, b + j)


def _is_affordable(first: str, second: str) -> bool:
    if len(first) * len(second) <= _MAX_CELLS or min(len(first), len(second)) <= _BAND:
        return True
    return Levenshtein.distance(first, second, score_cutoff=_BAND) <= _BAND


def _anchors(first: str, second: str) -> list[_Point]:
    passages = {first[at : at + _ANCHOR] for at in range(0, len(first), _ANCHOR)}
    here, there = _once(first, passages), _once(second, passages)
    chain = _rising([(at, there[passage]) for passage, at in here.items() if passage in there])
    shifts = [0, *(b - a for a, b in chain), len(second) - len(first)]
    # In a text full of refrains, one typo can make a passage equal to a far one.
    return [
        (a + _ANCHOR // 2, b + _ANCHOR // 2)
        for (a, b), before, after in zip(chain, shifts, shifts[2:], strict=False)
        if min(before, after) - 2 * _ANCHOR <= b - a <= max(before, after) + 2 * _ANCHOR
    ]


def _once(text: str, passages: set[str]) -> dict[str, int]:
    """Return where those passages stand that the text has just once, in its order."""
    found: dict[str, int] = {}
    for at in [at for at in range(len(text) - _ANCHOR + 1) if text[at : at + _ANCHOR] in passages]:
        passage = text[at : at + _ANCHOR]
        found[passage] = -1 if passage in found else at
    return {passage: at for passage, at in found.items() if at >= 0}


def _rising(points: list[_Point]) -> list[_Point]:
    """Return the most points that are in the same order in the second text as in the first."""
    tops: list[int] = []
    lengths = []
    for _, b in points:
        length = bisect_left(tops, b)
        tops[length : length + 1] = [b]
        lengths.append(length)
    chain: list[_Point] = []
    for point, length in zip(reversed(points), reversed(lengths), strict=True):
        if length == len(tops) - len(chain) - 1:
            chain.append(point)
    return chain[::-1]

"""From the changes between two texts to the place of each boundary."""

from array import array
from collections.abc import Iterator, Sequence

from factbase.align.changes import Change, Comparison


def shared_part(comparison: Comparison) -> float:
    """Return how much of the shorter text the other has too, from 0 to 1."""
    own, primary = len(comparison.own.text), len(comparison.primary.text)
    shared = own - sum(change.a1 - change.a0 for change in comparison.changes)
    return shared / min(own, primary) if shared else 0


def boundaries(comparison: Comparison) -> tuple[Sequence[int], Sequence[int]]:
    """Return, for each place of the own text, where a span starts and ends in the primary text.

    They differ where the primary text has more, which belongs to neither neighbour.
    """
    starts, ends = array("i", [0]), array("i", [0])
    for a0, a1, b0, b1, is_gap in _pieces(comparison):
        if is_gap:
            end, start = _complete_words(comparison.primary.edges, b0, b1)
            starts[a0:] = array("i", [start]) * (a1 - a0 + 1)
            ends[a0:] = array("i", [end]) * (a1 - a0 + 1)
            continue
        size = a1 - a0
        if size == b1 - b0:
            places = array("i", range(b0 + 1, b1 + 1))
        else:
            places = array("i", (b0 - (-step * (b1 - b0) // size) for step in range(1, size + 1)))
        starts.extend(places)
        ends.extend(places)
    return starts, ends


def _pieces(comparison: Comparison) -> Iterator[tuple[int, int, int, int, bool]]:
    """Cut both texts into stretches that answer to each other, and gaps that answer to nothing."""
    own, primary = len(comparison.own.text), len(comparison.primary.text)
    gap = Change(0, 0, 0, 0)
    for change in (*comparison.changes, Change(own, own, primary, primary)):
        if change.a0 > gap.a1:
            yield *gap, True
            yield gap.a1, change.a0, gap.b1, change.b0, False
            gap = Change(change.a0, change.a0, change.b0, change.b0)
        if change.a0 < change.a1 and change.b0 < change.b1:
            yield *gap, True
            yield *change, False
            gap = Change(change.a1, change.a1, change.b1, change.b1)
        else:
            gap = Change(gap.a0, change.a1, gap.b0, change.b1)
    yield *gap, True


def _complete_words(edges: bytearray, start: int, end: int) -> tuple[int, int]:
    """Narrow a gap in the primary text by the letters that belong to the words beside it."""
    while start < end and not edges[start]:
        start += 1
    while end > start and not edges[end]:
        end -= 1
    return start, end

"""Finds the `--skip` that makes two texts equal."""

from collections import defaultdict
from itertools import combinations

from factbase.align.letters import Letters
from factbase.model import Range, merge_ranges

_MOST_NAMES = 3
_MOST_CANDIDATES = 80
_MOST_TRIALS = 200


def names_to_skip(first: Letters, second: Letters) -> tuple[str, ...]:
    """Return the fewest element names without whose text the two are equal, or none."""
    sides = _spans_by_name(first), _spans_by_name(second)
    surplus = {
        name: _size(sides[0].get(name, [])) - _size(sides[1].get(name, []))
        for name in sides[0] | sides[1]
    }
    wanted = len(first.text) - len(second.text)
    trials = 0
    for count in range(1, _MOST_NAMES + 1):
        candidates = list(surplus)[: None if count == 1 else _MOST_CANDIDATES]
        for names in combinations(candidates, count):
            if sum(surplus[name] for name in names) != wanted:
                continue
            rest = _without(first.text, sides[0], names)
            if rest and rest == _without(second.text, sides[1], names):
                return names
            if (trials := trials + 1) == _MOST_TRIALS:
                return ()
    return ()


def _spans_by_name(letters: Letters) -> dict[str, list[Range]]:
    layer = letters.ink.layer
    if layer is None or layer.markup is None:
        return {}
    before, places, markup = letters.ink.before, letters.places, layer.markup
    spans = defaultdict(list)
    for index, name in enumerate(layer.names):
        start, end = before[markup.opens[index]], before[markup.closes[index]]
        # A raised element is made after `--skip` has been applied.
        if start < end and index not in markup.pieces:
            spans[name.local].append((places[start], places[end]))
    return {name: merge_ranges(found) for name, found in spans.items()}


def _size(spans: list[Range]) -> int:
    return sum(end - start for start, end in spans)


def _without(text: str, spans: dict[str, list[Range]], names: tuple[str, ...]) -> str:
    gone = merge_ranges(span for name in names for span in spans.get(name, []))
    edges = [0, *(edge for span in gone for edge in span), len(text)]
    return "".join(text[start:end] for start, end in zip(edges[::2], edges[1::2], strict=True))

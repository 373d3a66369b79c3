"""Gives the elements of a layer their offsets in the primary text."""

from itertools import compress, count
from operator import ge

from factbase.align.ink import Ink
from factbase.align.match import Alignment
from factbase.model import NO_OFFSET, Layer, Range, merge_ranges
from factbase.model.columns import signed


def place_layer(layer: Layer, own: Ink, alignment: Alignment) -> None:
    """Span each inline element from its first to its last non-blank character."""
    markup = layer.markup
    assert markup is not None
    needs_all = markup.pieces or layer.skipped
    before = own.before if needs_all else own.before_each(markup.opens, markup.closes)
    to_start, to_end = alignment.starts, alignment.ends
    layer.starts = starts = signed([to_start[before[offset]] for offset in markup.opens])
    layer.ends = ends = signed([to_end[before[offset]] for offset in markup.closes])
    layer.discontinuous = {}
    for index, pieces in markup.pieces.items():
        inked = merge_ranges((before[start], before[end]) for start, end in pieces)
        ranges = [(to_start[a], to_end[b]) for a, b in inked if to_start[a] < to_end[b]]
        layer.set_ranges(index, ranges)
    for index in layer.skipped:
        starts[index] = ends[index] = NO_OFFSET
        layer.discontinuous.pop(index, None)
    trailing = markup.spacing.trailing if markup.spacing else ()
    for index in list(compress(count(), map(ge, starts, ends))):
        if index not in layer.skipped:
            offset = markup.opens[index]
            clings = index not in trailing and own.follows_ink(offset)
            at = (to_end if clings else to_start)[before[offset]]
            parent = layer.parents[index]
            if parent in layer.discontinuous or not starts[parent] <= at <= ends[parent]:
                at = _inside_parent(layer, index, at)
            starts[index] = ends[index] = at
    markup.places = skipped_places(layer, own, alignment)


def skipped_places(layer: Layer, own: Ink, alignment: Alignment) -> dict[int, int]:
    """Return the character before each outermost skipped element; after, if it opens its parent."""
    assert layer.markup is not None
    if not layer.skipped:
        return {}
    before, opens, closes, places = own.before, layer.markup.opens, layer.markup.closes, {}
    for index in sorted(layer.skipped) if before[-1] else ():
        if (parent := layer.parents[index]) not in layer.skipped:
            number = before[opens[index]]
            holders = (parent, *layer.markup.held.get(index, ()))
            is_first = any(number == (before[opens[i]] if i >= 0 else 0) for i in holders)
            # A parent with no text, such as a `hi` around a note, may itself end its line.
            while parent >= 0 and before[opens[parent]] == before[closes[parent]]:
                parent = layer.parents[parent]
            if is_first and number < before[closes[parent] if parent >= 0 else -1]:
                places[index] = alignment.starts[number]
            else:
                places[index] = max(0, alignment.ends[number] - 1)
    return places


def respace(layer: Layer, text: str) -> None:
    """Give an inline layer a text that differs from its own in whitespace alone."""
    markup = layer.markup
    assert markup is not None
    before, (starts, ends) = Ink.of_layer(layer).before, Ink(text, layer.source).edges

    def moved(start: int, end: int) -> Range:
        return min(starts[before[start]], ends[before[end]]), ends[before[end]]

    for index, parent in enumerate(layer.parents):
        start, end = moved(markup.opens[index], markup.closes[index]) if index else (0, len(text))
        least = markup.opens[parent] if parent >= 0 else 0
        markup.opens[index], markup.closes[index] = max(start, least), max(end, least)
    markup.pieces = {i: [moved(*piece) for piece in own] for i, own in markup.pieces.items()}
    markup.text = text


def move_layer(layer: Layer, own: Ink, alignment: Alignment, text: str) -> None:
    """Carry the offsets that a layer states in `own` over to the primary `text`."""
    for index in range(len(layer)):
        moved = [_move(piece, own, alignment, text) for piece in layer.ranges(index)]
        layer.set_ranges(index, moved)


def _move(piece: Range, own: Ink, alignment: Alignment, text: str) -> Range:
    """Stated offsets are not trimmed: an edge in whitespace stays in whitespace."""
    start, end = piece
    if start == end:
        at = _in_blank(start, own, alignment, text, at_ink=not own.follows_ink(start))
        return at, at
    is_blank = own.before[start] == own.before[end]
    if own.text[start].isspace():
        start = _in_blank(start, own, alignment, text, at_ink=not is_blank)
    else:
        start = alignment.starts[own.before[start]]
    if own.follows_ink(end):
        end = alignment.ends[own.before[end]]
    else:
        end = _in_blank(end, own, alignment, text, at_ink=False)
    return min(start, end), end


def _in_blank(offset: int, own: Ink, alignment: Alignment, text: str, at_ink: bool) -> int:
    """Return the offset that lies as far through the answering run of whitespace.

    Where the primary text has more words, it has two such runs. `at_ink` picks the later one.
    """
    number = own.before[offset]
    first = own.offsets[number - 1] + 1 if number else 0
    last = own.offsets[number] if number < len(own.offsets) else len(own.text)
    start = end = (alignment.starts if at_ink else alignment.ends)[number]
    while start and text[start - 1].isspace():
        start -= 1
    while end < len(text) and text[end].isspace():
        end += 1
    if first == last:
        return end if at_ink else start
    return start + (offset - first) * (end - start) // (last - first)


def _inside_parent(layer: Layer, index: int, at: int) -> int:
    parent = layer.parents[index]
    if parent < 0 or layer.starts[parent] == NO_OFFSET:
        return at
    if parent not in layer.discontinuous:
        return min(max(at, layer.starts[parent]), layer.ends[parent])
    nearest = [min(max(at, start), end) for start, end in layer.discontinuous[parent]]
    return min(nearest, key=lambda offset: abs(offset - at))

"""Gives the elements of a layer their offsets in the primary text."""

from factbase.align.ink import Ink
from factbase.align.match import Alignment
from factbase.model import NO_OFFSET, Layer, Range, merge_ranges


def place_layer(layer: Layer, own: Ink, alignment: Alignment) -> None:
    """Span each inline element from its first to its last non-blank character."""
    markup = layer.markup
    assert markup is not None
    before, to_start, to_end = own.before, alignment.starts, alignment.ends
    layer.starts = starts = [to_start[before[offset]] for offset in markup.opens]
    layer.ends = ends = [to_end[before[offset]] for offset in markup.closes]
    layer.discontinuous = {}
    for index, pieces in markup.pieces.items():
        inked = merge_ranges((before[start], before[end]) for start, end in pieces)
        ranges = [(to_start[a], to_end[b]) for a, b in inked if to_start[a] < to_end[b]]
        layer.set_ranges(index, ranges)
    for index in layer.skipped:
        layer.set_ranges(index, ())
    for index in [
        i for i, (start, end) in enumerate(zip(starts, ends, strict=True)) if start >= end
    ]:
        if index not in layer.skipped:
            at = _position(markup.opens[index], own, alignment)
            starts[index] = ends[index] = _inside_parent(layer, index, at)


def move_layer(layer: Layer, own: Ink, alignment: Alignment) -> None:
    """Carry the offsets that a layer states in `own` over to the primary text."""
    for index in range(len(layer)):
        layer.set_ranges(index, [_move(piece, own, alignment) for piece in layer.ranges(index)])


def _move(piece: Range, own: Ink, alignment: Alignment) -> Range:
    start, end = (_position(offset, own, alignment) for offset in piece)
    if piece[0] == piece[1]:
        return start, start
    # Stated offsets are not trimmed: an edge in whitespace stays in whitespace.
    first, last = own.before[piece[0]], own.before[piece[1]]
    start = alignment.ends[first] if own.text[piece[0]].isspace() else alignment.starts[first]
    return start, max(start, end if own.follows_ink(piece[1]) else alignment.starts[last])


def _position(offset: int, own: Ink, alignment: Alignment) -> int:
    side = alignment.ends if own.follows_ink(offset) else alignment.starts
    return side[own.before[offset]]


def _inside_parent(layer: Layer, index: int, at: int) -> int:
    parent = layer.parents[index]
    if parent < 0 or layer.starts[parent] == NO_OFFSET:
        return at
    if parent not in layer.discontinuous:
        return min(max(at, layer.starts[parent]), layer.ends[parent])
    nearest = [min(max(at, start), end) for start, end in layer.discontinuous[parent]]
    return min(nearest, key=lambda offset: abs(offset - at))

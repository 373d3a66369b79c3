"""Says what fuzzy alignment found: as data, and in a few lines."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Iterator, Sequence

from factbase.align.ink import Ink
from factbase.align.match import Alignment
from factbase.model import Document, Layer
from factbase.model.difference import Difference

_SHOWN = 5
_QUOTED = 40


def own_starts(layer: Layer, own: Ink) -> dict[int, int]:
    """Return the number of the first non-blank character of each element that has one.

    A stand-off layer must not have been moved yet.
    """
    before = own.before
    if markup := layer.markup:
        spans = list(zip(markup.opens, markup.closes, strict=True))
        for index, pieces in markup.pieces.items():
            spans[index] = (pieces[0][0], pieces[-1][1]) if pieces else (0, 0)
    else:
        spans = [(max(a, 0), max(b, 0)) for a, b in zip(layer.starts, layer.ends, strict=True)]
    return {i: before[start] for i, (start, end) in enumerate(spans) if before[start] < before[end]}


def differences(
    document: Document,
    layer: Layer,
    inked: dict[int, int],
    alignment: Alignment,
    inks: tuple[Ink, Ink, Ink],
) -> list[Difference]:
    """Describe a layer that has been placed.

    `inked` is its `own_starts`. `inks` are its own text, the primary text, and the text of the
    file that the primary text came from.
    """
    own, primary, reference = inks
    found = alignment.differing
    firsts = [a0 for a0, _, _, _ in found]
    emptied = Counter(
        max(0, bisect_right(firsts, number) - 1)
        for index, number in inked.items()
        if layer.starts[index] == layer.ends[index]
    )
    lines = _lines(own, firsts)
    primary_lines = _lines(reference, [b0 for _, _, b0, _ in found])
    listed = []
    for number, (a0, a1, b0, b1) in enumerate(found):
        start = primary.offset(b0)
        end = primary.offset(b1 - 1) + 1 if b0 < b1 else start
        listed.append(
            Difference(
                document=document.name,
                layer=layer.name,
                line=next(lines),
                primary_line=next(primary_lines),
                start=start,
                end=end,
                primary_text=primary.text[start:end],
                layer_text=_words(own, a0, a1),
                emptied=emptied[number],
            )
        )
    return listed


def summary(found: Sequence[Difference], source: str, primary_source: str) -> str:
    """Return the warning for one file. Its layers share one text, and so their differences."""
    places = [difference for difference in found if difference.layer == found[0].layer]
    head = f"{source} differs from {primary_source} in {len(places):,} place"
    head += "." if len(places) == 1 else "s."
    if emptied := sum(difference.emptied for difference in found):
        some = "1 element has" if emptied == 1 else f"{emptied:,} elements have"
        head += f" {some} no text there and became empty."
    lines = [head]
    for place in places[:_SHOWN]:
        ours, theirs = _quoted(place.layer_text), _quoted(place.primary_text)
        what = (
            f"{ours} for {theirs}"
            if ours and theirs
            else f"adds {ours}"
            if ours
            else f"lacks {theirs}"
        )
        lines.append(f"  {source}:{place.line}  {what} ({primary_source}:{place.primary_line})")
    if len(places) > _SHOWN:
        lines.append(f"  and {len(places) - _SHOWN:,} more, which `differences` lists in Python")
    return "\n".join(lines)


def _quoted(text: str) -> str:
    text = " ".join(text.split())
    if len(text) > _QUOTED:
        text = f"{text[: _QUOTED // 2]}...{text[-_QUOTED // 2 :]}"
    shown = "".join(c if c.isprintable() else f"<U+{ord(c):04X}>" for c in text)
    return shown and f'"{shown}"'


def _words(ink: Ink, first: int, last: int) -> str:
    """Return so many non-blank characters, with one space where the text has whitespace."""
    if first == last:
        return ""
    start, end = ink.offset(first), ink.offset(last - 1) + 1
    markup = ink.layer.markup if ink.layer else None
    hidden = ink.hidden[bisect_right(ink.hidden, (start, end)) : bisect_right(ink.hidden, (end, 0))]
    text = markup.text_without(hidden, start, end) if markup else ink.text[start:end]
    return " ".join(text.split())


def _lines(ink: Ink, numbers: Sequence[int]) -> Iterator[int]:
    """Yield the line of each of these non-blank characters, in one pass over the text."""
    layer = ink.layer
    tags = (
        sorted(zip(layer.markup.opens, layer.lines, strict=True)) if layer and layer.markup else []
    )
    tags = [tag for tag in tags if tag[1]]
    line, passed = 1, 0
    for offset in map(ink.offset, numbers):
        last = bisect_right(tags, offset, key=lambda tag: tag[0])
        if last and tags[last - 1][0] >= passed:
            passed, line = tags[last - 1]
        line += ink.text.count("\n", passed, offset)
        passed = offset
        yield line

"""The non-blank characters of a text, on which layers are matched."""

import re
from array import array
from bisect import bisect_right
from collections.abc import Mapping, Sequence
from functools import cached_property
from itertools import accumulate, compress, count, repeat

from factbase.model import Layer, Range, merge_ranges
from factbase.model.vocabularies import ROOTS

# The arrays are unsigned because those fill about twice as fast.

BLANK, INK, HIDDEN = 0, 1, 2

_SPARSE = 7
"""Counting up to one offset takes as long as counting up to so many in a row."""
_IS_INK = bytes(not chr(code).isspace() for code in range(256))
_WITHOUT_BLANKS = dict.fromkeys(code for code in range(128) if not _IS_INK[code])
_WIDE_BLANK = re.compile("[\u1680\u2000-\u200a\u2028\u2029\u202f\u205f\u3000]")


class Ink:
    """A text seen as its non-blank characters, which are numbered from 0."""

    def __init__(self, text: str, source: str, layer: Layer | None = None) -> None:
        self.text = text
        self.source = source
        self.layer = layer
        markup = layer.markup if layer else None
        self.hidden: list[Range] = merge_ranges(markup.asides + markup.omitted) if markup else []
        """The stretches of `text` that are not primary text."""

    @classmethod
    def of_layer(cls, layer: Layer) -> "Ink":
        """Return the own text of an inline layer."""
        assert layer.markup is not None
        return cls(layer.markup.text, layer.source, layer)

    @cached_property
    def visible(self) -> str:
        """The text less its hidden stretches."""
        markup = self.layer.markup if self.layer else None
        return markup.text_without(self.hidden) if markup else self.text

    @cached_property
    def _hidden_starts(self) -> dict[int, int]:
        return {end: start for start, end in self.hidden if start < end}

    @cached_property
    def characters(self) -> str:
        """The non-blank characters alone."""
        if self.visible.isascii():
            return self.visible.translate(_WITHOUT_BLANKS)
        return "".join(self.visible.split())

    @cached_property
    def spaced(self) -> str:
        """The visible text, with the whitespace that the conventions of its vocabulary give it."""
        spacing = self.layer.markup.spacing if self.layer and self.layer.markup else None
        if spacing is None or not (spacing.spaces or spacing.joins):
            return self.visible
        # XML cannot hold this character, so it can stand for what goes until the spaces are in.
        parts, at = list[str](), 0
        for start, end in merge_ranges(self.hidden + spacing.joins):
            parts += self.text[at:start], "\0" * (end - start)
            at = end
        text = "".join([*parts, self.text[at:]])
        cuts = map(slice, [0, *spacing.spaces], [*spacing.spaces, len(text)])
        return " ".join(map(text.__getitem__, cuts)).replace("\0", "")

    def reads_as(self, primary: "Ink") -> bool:
        """Say whether a layer, written without namespaces, may give this primary text again."""
        if self.layer and any(x.local in ROOTS for x in self.layer.names[:1]):
            is_collapsed = " ".join(primary.text.split()) == primary.text
            return is_collapsed and self.characters == primary.characters
        return " ".join(self.visible.split()) == primary.text

    def classes(self) -> bytearray:
        """Return `BLANK`, `INK` or `HIDDEN` for each character of `text`."""
        return self._classed(HIDDEN)

    @cached_property
    def _mask(self) -> bytearray:
        return self._classed(BLANK)

    def _classed(self, hidden: int) -> bytearray:
        # As one byte for each character, the whole text is classed in a single call.
        narrow = self.text if self.text.isascii() else _WIDE_BLANK.sub(" ", self.text)
        mask = bytearray(narrow, "latin-1", "replace").translate(_IS_INK)
        filler = bytes([hidden])
        for start, end in self.hidden:
            mask[start:end] = filler * (end - start)
        return mask

    @cached_property
    def offsets(self) -> Sequence[int]:
        """The offset in `text` of each non-blank character."""
        return array("I", compress(count(), self._mask))

    @cached_property
    def before(self) -> Sequence[int]:
        """The number of non-blank characters before each offset of `text`."""
        return array("I", accumulate(self._mask, initial=0))

    def before_each(self, *offsets: Sequence[int]) -> Sequence[int] | Mapping[int, int]:
        """Return `before`, or only its entries for these offsets if they are few."""
        if "before" in vars(self) or sum(map(len, offsets)) * _SPARSE > len(self.text):
            return self.before
        edges = sorted({0}.union(*offsets))
        between = map(self._mask.count, repeat(INK), edges, edges[1:])
        return dict(zip(edges, accumulate(between, initial=0), strict=True))

    @cached_property
    def edges(self) -> tuple[Sequence[int], Sequence[int]]:
        """After each number of non-blank characters: where the next starts, and the last ends."""
        starts = array("I", self.offsets)
        starts.append(self.offset(len(starts)))
        return starts, starts[:1] + array("I", compress(count(1), self._mask))

    def follows_ink(self, offset: int) -> bool:
        """Say whether the visible character before `offset` is non-blank."""
        offset = self._hidden_starts.get(offset, offset)
        return offset > 0 and bool(self._mask[offset - 1])

    def offset(self, number: int) -> int:
        """Return where a non-blank character stands, or where the last one ends."""
        if number < len(self.offsets):
            return self.offsets[number]
        return self.offsets[-1] + 1 if self.offsets else 0

    def line(self, offset: int) -> int:
        """Return the line of the file on which an offset of `text` stands."""
        line, start = 1, 0
        if self.layer and self.layer.markup:
            # Tags can hold line breaks too, so count from the last start tag before the offset.
            tags = sorted(zip(self.layer.markup.opens, self.layer.lines, strict=True))
            last = bisect_right(tags, offset, key=lambda tag: tag[0])
            if last:
                start, line = tags[last - 1]
        return line + self.text.count("\n", start, offset)

"""Finds the file and the line on which a stretch of the primary text stands."""

from bisect import bisect_right
from functools import cached_property

from factbase.align.ink import Ink
from factbase.model import Document, Element, Layer
from factbase.model.element import locate

Place = tuple[str, int | None]


class Places:
    """The places of one document. What a look-up needs is built on first use."""

    def __init__(self, document: Document) -> None:
        self._document = document
        self._inline: dict[Layer, tuple[Ink, list[tuple[int, int, int]]]] = {}

    def of_element(self, element: Element) -> Place:
        """Return where an element is written, or for a derived one, where its text is."""
        if element.file is None and element.start is not None:
            return self.of_offset(element.start, locate(element)[1])
        return element.file or element.layer, element.line

    def of_offset(self, offset: int, preferred: Layer | None) -> Place:
        """Return the place of an offset, in the `preferred` layer if its file holds the text."""
        layers = [*([] if preferred is None else [preferred]), *self._document.layers]
        for layer in layers:
            if layer.markup and (line := self._line_in(layer, offset)):
                return layer.source, line
        source = self._document.source or self._document.name
        if any(layer.source == source for layer in layers):
            # The text stands somewhere inside a stand-off file, on lines that are not recorded.
            return source, None
        return source, bisect_right(self._line_starts, offset)

    def _line_in(self, layer: Layer, offset: int) -> int | None:
        if layer not in self._inline:
            self._inline[layer] = Ink.of_layer(layer), _start_tags(layer)
        own, tags = self._inline[layer]
        if not tags or not own.offsets:
            return None
        # Counting from the nearest tag is right even where the texts differ further up.
        start, opens, line = tags[max(0, bisect_right(tags, offset, key=lambda tag: tag[0]) - 1)]
        ahead = max(0, self._primary.before[offset] - self._primary.before[start])
        at = own.offsets[min(own.before[opens] + ahead, len(own.offsets) - 1)]
        return line + own.text.count("\n", opens, at)

    @cached_property
    def _primary(self) -> Ink:
        return Ink(self._document.text, self._document.source)

    @cached_property
    def _line_starts(self) -> list[int]:
        return [0, *(at + 1 for at, char in enumerate(self._document.text) if char == "\n")]


def _start_tags(layer: Layer) -> list[tuple[int, int, int]]:
    """Return the primary offset, own offset and line of each start tag that text follows."""
    assert layer.markup is not None
    columns = zip(layer.starts, layer.ends, layer.markup.opens, layer.lines, strict=True)
    return sorted(
        (start, opens, line)
        for index, (start, end, opens, line) in enumerate(columns)
        if start < end and line and index not in layer.markup.pieces
    )

"""One place where a layer's own text is not the primary text."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Difference:
    """What fuzzy alignment found at one place, in whole words."""

    document: str
    layer: str

    line: int
    """The line of the layer's file; for a stand-off layer, the line of its own text."""

    primary_line: int
    """The line of the file that the primary text came from."""

    start: int
    end: int
    """Offsets in the primary text. They are equal where only the layer has text."""

    primary_text: str
    layer_text: str

    emptied: int
    """The number of elements that have no text but this, and so became empty."""

"""What an inline file holds besides its elements, so that it can be written back whole."""

from collections.abc import MutableSequence
from dataclasses import dataclass, field

from factbase.model.extent import Range


@dataclass
class Markup:
    """A layer's own text and the places of its tags. Every offset here counts in `text`."""

    text: str = ""
    """All character data inside the root, with comments and instructions spelled out in place."""

    opens: MutableSequence[int] = field(default_factory=list)
    """The place of each element's start tag."""

    closes: MutableSequence[int] = field(default_factory=list)
    """The place of each element's end tag."""

    asides: list[Range] = field(default_factory=list)
    """The comments and processing instructions, which are written without escaping."""

    cdata: list[Range] = field(default_factory=list)
    """The text that stood in CDATA sections."""

    omitted: list[Range] = field(default_factory=list)
    """The text that `--skip` or `--root` left out of the primary text."""

    pieces: dict[int, list[Range]] = field(default_factory=dict)
    """For each raised element, the stretches that it covers. Such an element has no tags."""

    prolog: str = ""
    """The doctype, comments and instructions before the root."""

    epilog: str = ""
    """The comments and instructions after the root."""

    def text_without(self, hidden: list[Range], start: int = 0, end: int | None = None) -> str:
        """Return `text[start:end]` less the `hidden` stretches, which are sorted."""
        parts = []
        for hidden_start, hidden_end in hidden:
            parts.append(self.text[start:hidden_start])
            start = hidden_end
        parts.append(self.text[start:end])
        return "".join(parts)

"""One primary text and its layers."""

from dataclasses import dataclass, field
from pathlib import Path

from factbase.model.difference import Difference
from factbase.model.layer import Layer


@dataclass(eq=False, repr=False)
class Document:
    """The offsets of every layer count in `text`."""

    name: str
    text: str
    layers: list[Layer] = field(default_factory=list)
    source: str = ""
    """The file that the text came from."""

    meta: dict[str, str] = field(default_factory=dict)
    """What a format keeps for its writer, under keys that start with the format's name."""

    also_read: list[Path] = field(default_factory=list)
    """The further files that the inputs named, such as DTDs and texts. Not saved."""

    differences: list[Difference] = field(default_factory=list)
    """Where the layers' own texts differ from `text`, if aligned fuzzily. Not saved."""

    def __repr__(self) -> str:
        return f"<Document {self.name}: {', '.join(layer.name for layer in self.layers)}>"

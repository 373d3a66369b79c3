"""One primary text and its layers."""

from dataclasses import dataclass, field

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

    def __repr__(self) -> str:
        return f"<Document {self.name}: {', '.join(layer.name for layer in self.layers)}>"

"""Inline XML: one file is one layer, with its tags in its own copy of the text."""

from collections.abc import Iterator, Sequence

from factbase.formats.kit.declaration import Format, Output
from factbase.formats.kit.source import Source
from factbase.model import Document, Layer
from factbase.xml.stream import Stream
from factbase.xml.tree import read_events, read_surroundings, read_tree
from factbase.xml.write import DECLARATION, OwnText, TagWriter


def read(source: Source) -> list[Layer]:
    """Return the file's layer, not yet placed on a primary text."""
    if Stream.suits(source.data, source.options.encoding):
        stream = Stream(source.data)
        layer = read_events(stream.batches(), source.name, str(source.path))
        # A file with a fault is parsed again, by the parser that words the errors.
        if stream.tree is not None:
            read_surroundings(stream.tree, layer)
            return [layer]
    cdata = b"<![CDATA[" in source.data.replace(b"\0", b"")
    layer = read_tree(source.tree.getroot(), source.name, str(source.path), cdata)
    read_surroundings(source.tree, layer)
    return [layer]


def has_own_tags(layer: Layer) -> bool:
    """Say whether a layer can be written as it was read; any other needs unification."""
    return layer.markup is not None and not layer.markup.pieces and layer.parents.count(-1) == 1


def write_layer(layer: Layer) -> Iterator[str]:
    """Yield a document with the same canonical XML as the one that was read."""
    markup = layer.markup
    assert markup is not None
    tags, text = TagWriter(), OwnText(markup)
    yield DECLARATION + markup.prolog
    offset, closed = 0, -1
    for index, is_start in layer.tags():
        at = markup.opens[index] if is_start else markup.closes[index]
        yield from text.between(offset, at)
        offset = at
        if is_start:
            childless = index + 1 == len(layer) or layer.parents[index + 1] != index
            empty = childless and markup.closes[index] == at
            closed = index if empty else -1
            attributes = layer.attributes(index)
            yield tags.start(layer.names[index], attributes, layer.xmlns.get(index), empty)
        elif index != closed:
            yield tags.end()
    yield markup.epilog + "\n"


def write(documents: Sequence[Document], stem: str) -> Output:
    """Return the one layer, which has its own tags. The exporter unifies any other."""
    return Output("".join(write_layer(documents[0].layers[0])), own=documents[0].layers)


FORMAT = Format(
    "xml",
    "Inline XML",
    (".xml", ".tei", ".osis"),
    claims=lambda source: source.starts(r"\s*<"),
    read=read,
    write=write,
    holds=("layers", "nesting", "discontinuous", "empty", "namespaces"),
    holds_own=("rangeless", "content", "skipped", "comments", "ids"),
    instead={
        "rangeless": "each spans its children, or is written empty",
        "content": "it is written as the attribute fb:content",
        "skipped": "only those of the first layer are written",
        "comments": "only those of the first layer are written",
    },
)

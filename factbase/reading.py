"""Reads files and puts their layers on their primary texts."""

import gc
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from factbase import files
from factbase.align import Alignment, Ink, align, move_layer, place_layer, report
from factbase.align.letters import decomposed
from factbase.errors import AlignmentError, InputError, suggest, warn
from factbase.formats.registry import recognise
from factbase.formats.skipping import leave_out
from factbase.formats.source import Source
from factbase.inputs import Input
from factbase.model import Document, Layer
from factbase.options import ReadOptions

Part = Document | Layer
"""What a reader gives: a document with stated offsets, or an inline layer to be placed."""


def read_documents(inputs: Sequence[Input], options: ReadOptions) -> list[Document]:
    """Return the documents that the inputs hold, with their layers in the order given."""
    if not inputs:
        raise InputError("No file was given. Name at least one.")
    also_read: list[Path] = []
    with collector_paused():
        parts = _pick([_read(found, options, also_read) for found in inputs], options)
        _check_names(parts, options)
        documents = [_assemble(group, options) for group in _by_document(parts, options)]
    for document in documents:
        document.layers.sort(key=lambda layer: _rank([layer], options))
    if documents:
        documents[0].also_read.extend(dict.fromkeys(also_read))
    return documents


@contextmanager
def collector_paused() -> Iterator[None]:
    """Pause the garbage collector, which would walk millions of new tuples again and again."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def _read(found: Input, options: ReadOptions, also_read: list[Path]) -> list[Part]:
    source = Source(found.path, found.name, options)
    parts = list(recognise(source).read(source))
    also_read.extend(source.also_read)
    for part in parts:
        if isinstance(part, Layer):
            leave_out(part, options)
    if found.named:
        names = {layer.name for part in parts for layer in _layers(part)}
        for layer in (layer for part in parts for layer in _layers(part)):
            layer.name = found.name if len(names) == 1 else f"{found.name}/{layer.name}"
    return parts


def _layers(part: Part) -> list[Layer]:
    return part.layers if isinstance(part, Document) else [part]


def _pick(parts: list[list[Part]], options: ReadOptions) -> list[list[Part]]:
    if not (wanted := options.layers):
        return parts
    known = [layer.name for file in parts for part in file for layer in _layers(part)]
    if options.derives and not set(wanted) & set(known):
        # Only derived layers are wanted, and they need their sources.
        return parts
    for name in wanted:
        if name not in known and not options.derives:
            raise InputError(f"--layers: there is no layer {name!r}.{suggest(name, known)}")
    for document in (part for file in parts for part in file if isinstance(part, Document)):
        document.layers = [layer for layer in document.layers if layer.name in wanted]
    return [[p for p in file if isinstance(p, Document) or p.name in wanted] for file in parts]


def _rank(layers: list[Layer], options: ReadOptions) -> int:
    names = [layer.name for layer in layers if layer.name in options.layers]
    return min(map(options.layers.index, names), default=0)


def _check_names(parts: list[list[Part]], options: ReadOptions) -> None:
    if not options.root and not options.skip:
        return
    inline = [part for file in parts for part in file if isinstance(part, Layer)]
    if not inline:
        warn("--root and --skip apply to inline markup only, and no input is such a file.")
        return
    known = {name.local for layer in inline for name in set(layer.names)}
    if options.root and options.root not in known:
        hint = suggest(options.root, known)
        raise InputError(f"--root: no file has an element {options.root!r}.{hint}")
    for name in options.skip:
        if name not in known:
            warn(f"--skip: no file has an element {name!r}.{suggest(name, known)}")


def _by_document(parts: list[list[Part]], options: ReadOptions) -> list[list[Part]]:
    """Group the parts by text. Without a corpus file among them, they are all one document."""
    flat = [part for file in parts for part in file]
    if all(sum(isinstance(part, Document) for part in file) <= 1 for file in parts):
        return [flat] if flat else []
    groups: dict[tuple[str, int], list[Part]] = {}
    for file in parts:
        for document in (part for part in file if isinstance(part, Document)):
            # Two items of one file stay two documents even when their texts are equal.
            key = (decomposed("".join(document.text.split())), 0)
            while any(other in file for other in groups.get(key, ())):
                key = (key[0], key[1] + 1)
            groups.setdefault(key, []).append(document)
    for layer in (part for part in flat if isinstance(part, Layer)):
        key = (decomposed(Ink.of_layer(layer).characters), 0)
        if key not in groups and options.align == "fuzzy":
            key = _likest(key[0], groups)
        if key not in groups:
            raise AlignmentError(
                f"{layer.source} holds the text of none of the corpus's documents. "
                "Use --skip NAME or --root NAME to leave other text out, or --align fuzzy."
            )
        groups[key].append(layer)
    order = {part: number for number, part in enumerate(flat)}
    return [sorted(group, key=order.__getitem__) for group in groups.values()]


def _likest(text: str, keys: Iterable[tuple[str, int]]) -> tuple[str, int]:
    """Return the key of the text that holds the most of some short passages of `text`."""
    passages = [text[at : at + 8] for at in range(0, len(text), len(text) // 200 + 1)]
    return max(keys, key=lambda key: (sum(p in key[0] for p in passages), -len(key[0])))


def _assemble(parts: list[Part], options: ReadOptions) -> Document:
    parts = sorted(parts, key=lambda part: _rank(_layers(part), options))
    document, reference = _primary(parts, options)
    primary = Ink(document.text, document.source)
    for part in parts:
        if isinstance(part, Document):
            document.meta = part.meta | document.meta
            document.also_read.extend(part.also_read)
        for layer in _layers(part):
            _add(layer, document)
        reported = len(document.differences)
        for layer, own, alignment in _alignments(part, primary, reference, options):
            inked = report.own_starts(layer, own) if alignment.differing else {}
            if own.layer is layer:
                place_layer(layer, own, alignment)
            else:
                move_layer(layer, own, alignment, primary.text)
            if alignment.differing:
                inks = (own, primary, reference or primary)
                document.differences += report.differences(document, layer, inked, alignment, inks)
        if found := document.differences[reported:]:
            warn(report.summary(found, part.source, document.source))
    return document


def _alignments(
    part: Part, primary: Ink, reference: Ink | None, options: ReadOptions
) -> Iterator[tuple[Layer, Ink, Alignment]]:
    """Yield the layers whose offsets do not yet count in the primary text."""
    stated: tuple[Ink, Alignment] | None = None
    for layer in _layers(part):
        raised = options.raise_ and _raise(layer)
        if isinstance(part, Document) and part.text == primary.text and not raised:
            continue
        if layer.markup is not None:
            own = reference if reference and reference.layer is layer else Ink.of_layer(layer)
            yield layer, own, align(own, primary, options.align, reference)
        elif isinstance(part, Document) and (part.text or max(layer.starts, default=-1) >= 0):
            if stated is None:
                own = Ink(part.text, part.source)
                stated = own, align(own, primary, options.align, reference)
            yield layer, *stated


def _raise(layer: Layer) -> bool:
    if layer.markup is None or layer.markup.pieces:
        return False
    from factbase.formats.raising import raise_layer

    raise_layer(layer)
    return bool(layer.markup.pieces)


def _primary(parts: list[Part], options: ReadOptions) -> tuple[Document, Ink | None]:
    """Return a document with the primary text alone, and the own text it was collapsed from."""
    # A file that marks only images or times has no text to give.
    documents = [part for part in parts if isinstance(part, Document)]
    stated = next((part for part in documents if part.text), documents[0] if documents else None)
    first = (
        stated
        if stated and stated.text
        else next((p for p in parts if isinstance(p, Layer)), parts[0])
    )
    name = stated.name if stated else _document_name([Path(part.source) for part in parts])
    if options.text is not None:
        text = files.read_text(options.text, options.encoding)
        return Document(name, text, source=str(options.text)), None
    if isinstance(first, Document):
        return Document(name, first.text, source=first.source), None
    own = Ink.of_layer(first)
    return Document(name, " ".join(own.visible.split()), source=first.source), own


def _document_name(paths: list[Path]) -> str:
    folders = {path.absolute().parent for path in paths}
    name = folders.pop().name if len(paths) > 1 and len(folders) == 1 else ""
    return (name or paths[0].stem).encode("utf-8", "surrogateescape").decode("utf-8", "replace")


def _add(layer: Layer, document: Document) -> None:
    for other in document.layers:
        if other.name == layer.name:
            raise InputError(
                f"{other.source} and {layer.source} both give a layer named {layer.name!r}. "
                f"Name one yourself, as in other={layer.source}."
            )
    document.layers.append(layer)

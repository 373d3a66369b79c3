"""A layer as the one term that `add_layer/1` in `rules/store.pl` takes."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import chain

from factbase.facts.terms import Raw, Term, atom, term
from factbase.model import Layer, Name

# Values are quoted with a character that XML cannot hold, so that a whole column can be escaped
# at once and not value by value.
_QUOTE = "\0"


def layer_term(layer: Layer, document: int) -> Raw:
    """Return the description of a layer of the document with this number, counted from 1."""
    kinds = dict.fromkeys(layer.names)
    numbers = {name: str(number) for number, name in enumerate(kinds, 1)}
    shapes = set(layer.keys)
    ranges = sorted(layer.discontinuous.items())
    fields = {
        "name": atom(layer.name),
        "file": atom(layer.source.encode("utf-8", "replace").decode()),
        "document": str(document),
        "starts": str(layer.starts),
        "ends": str(layer.ends),
        "ranges": term([Term("-", (index + 1, pieces)) for index, pieces in ranges]),
        "kinds": _array(f"{atom(name.local)}-{atom(name.uri)}" for name in kinds),
        "types": _array(map(numbers.__getitem__, layer.names)),
        "parents": f"a({str([parent + 1 for parent in layer.parents])[1:-1]})",
        "attributes": _attributes(layer, shapes),
        "keys": term(sorted({key.written for shape in shapes for key in shape})),
        "details": _details(layer),
        "declared": term([Term(name, tuple(rest)) for name, *rest in layer.declared]),
    }
    return Raw(f"layer{{{','.join(f'{key}: {value}' for key, value in fields.items())}}}")


def _array(items: Iterable[str]) -> str:
    return f"a({','.join(items)})"


def _attributes(layer: Layer, shapes: set[tuple[Name, ...]]) -> str:
    every = "".join(chain.from_iterable(layer.values))
    names = [[key.written for key in shape] for shape in shapes]
    if _QUOTE in every or any(len(set(n)) < len(n) or _QUOTE in "".join(n) for n in names):
        return _array(_dict(layer.attributes(index)) for index in range(len(layer)))
    templates = {
        shape: "a{" + ",".join(f"\0{name.replace('%', '%%')}\0:\0%s\0" for name in written) + "}"
        for shape, written in zip(shapes, names, strict=True)
    }
    column = _array(map(str.__mod__, map(templates.__getitem__, layer.keys), layer.values))
    for special, escaped in (("\\", "\\\\"), ("'", "\\'"), ("\n", "\\n"), ("\r", "\\r")):
        column = column.replace(special, escaped)
    return column.replace(_QUOTE, "'")


def _dict(attributes: list[tuple[Name, str]]) -> str:
    values = defaultdict(set)
    for key, value in attributes:
        values[key.written].add(value)
    pairs = (f"{atom(k)}:{term(sorted(v) if len(v) > 1 else min(v))}" for k, v in values.items())
    return f"a{{{','.join(pairs)}}}"


def _details(layer: Layer) -> str:
    details: dict[int, list[object]] = defaultdict(list)
    for index in layer.skipped:
        details[index].append("skipped")
    for index in layer.markup.pieces if layer.markup else ():
        details[index].append("raised")
    for index, text in layer.content.items():
        details[index].append(Term("content", (text,)))
    for index, regions in layer.regions.items():
        details[index].extend(Term("region", tuple(region)) for region in regions)
    for index, interval in layer.times.items():
        details[index].append(Term("time", interval))
    return f"details{{{','.join(f'{i + 1}:{term(found)}' for i, found in details.items())}}}"

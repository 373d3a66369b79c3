"""A layer as the one term that `add_layer/1` in `rules/store.pl` takes."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from itertools import accumulate, chain
from typing import TypeVar

from factbase.facts.terms import Raw, Term, atom, term
from factbase.files import printable
from factbase.model import Layer, Name

_Item = TypeVar("_Item", bound=Hashable)

# XML cannot hold this character, so values can be joined by it and escaped all at once.
_SEPARATOR = "\x1f"


def layer_term(layer: Layer, document: int) -> Raw:
    """Return the description of a layer of the document with this number, counted from 1."""
    kinds, types = _numbered(layer.names)
    layouts, shapes = _numbered(layer.keys)
    ranges = sorted(layer.discontinuous.items())
    fields = {
        "name": atom(layer.name),
        "file": atom(printable(layer.source)),
        "document": str(document),
        "starts": _integers(layer.starts),
        "ends": _integers(layer.ends),
        "ranges": term([Term("-", (index + 1, pieces)) for index, pieces in ranges]),
        "kinds": _array(f"{atom(name.local)}-{atom(name.uri)}" for name in kinds),
        "types": types,
        "parents": _integers([parent + 1 for parent in layer.parents]),
        "values": _values(list(chain.from_iterable(layer.values))),
        "firsts": _integers(list(accumulate(map(len, layer.values), initial=0))),
        "layouts": _array(map(_layout, layouts)),
        "shapes": shapes,
        "keys": term(sorted({key.written for layout in layouts for key in layout})),
        "details": _details(layer),
        "declared": term([Term(name, tuple(rest)) for name, *rest in layer.declared]),
    }
    return Raw(f"layer{{{','.join(f'{key}: {value}' for key, value in fields.items())}}}")


def _array(items: Iterable[str]) -> str:
    return f"a({','.join(items)})"


def _integers(numbers: list[int]) -> str:
    return f"a({str(numbers)[1:-1]})"


def _numbered(column: Sequence[_Item]) -> tuple[list[_Item], str]:
    """Return the distinct items of a column, and the column as an array of their numbers."""
    # Readers share these objects, and an identity is far quicker to hash than nested tuples.
    numbers: dict[_Item, str] = {}
    by_identity = {
        identity: numbers.setdefault(item, str(len(numbers) + 1))
        for identity, item in dict(zip(map(id, column), column, strict=True)).items()
    }
    return list(numbers), _array(map(by_identity.__getitem__, map(id, column)))


def _values(values: list[str]) -> str:
    joined = _SEPARATOR.join(values)
    if joined.count(_SEPARATOR) != len(values) - 1 or "\0" in joined:
        return _array(map(atom, values))
    for special, escaped in (("\\", "\\\\"), ('"', '\\"'), ("\n", "\\n"), ("\r", "\\r")):
        joined = joined.replace(special, escaped)
    return f'joined({atom(_SEPARATOR)},"{joined}")'


def _layout(keys: tuple[Name, ...]) -> str:
    places = defaultdict(list)
    for place, key in enumerate(keys, 1):
        places[key.written].append(place)
    pairs = (f"{atom(key)}:{own if len(own) > 1 else own[0]}" for key, own in places.items())
    return f"layout{{{','.join(pairs)}}}"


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

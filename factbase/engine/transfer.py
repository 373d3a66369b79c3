"""Hands a layer to Prolog: a short description at once, and each column when a goal needs it.

`rules/bridge/supply.pl` is the other end.
"""

import re
import sys
from array import array
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import accumulate, compress, repeat
from operator import add, itemgetter
from typing import Any

from factbase.engine.joins import Joins
from factbase.model import Document, Layer, Name
from factbase.support.files import printable
from factbase.support.terms import Raw, Term, atom, term

_LIFT = 0xE001
"""It takes -1, and every offset in a text of a million characters, past the surrogates."""
_UTF32 = "utf-32-le" if sys.byteorder == "little" else "utf-32-be"


class Supplier:
    """Answers Prolog's requests for the parts of one base. Each answer is a text."""

    def __init__(self, documents: list[Document], layers: list[tuple[Document, Layer]]) -> None:
        self._numbers = {document: number for number, document in enumerate(documents, 1)}
        self._texts = [document.text for document in documents]
        self._layers = [_Supply(document, layer) for document, layer in layers]
        self._joins = Joins([supply.columns for supply in self._layers])

    def descriptions(self) -> list[Raw]:
        """Return the small fields of each layer."""
        return [own.description(self._numbers[own.document]) for own in self._layers]

    def __call__(self, number: int, what: str, *arguments: Any) -> str:
        """Return a part of the document or the layer with this number, from 1."""
        if what == "text":
            return self._texts[number - 1]
        if what == "joined":
            return self._joined(number, *arguments)
        return str(getattr(self._layers[number - 1], f"_{what}")(*arguments))

    def _joined(self, number: int, attribute: str, ids: list[Any], side: str, target: int) -> str:
        join = self._joins.of(number - 1, attribute, tuple((n - 1, name) for n, name in ids))
        if side == "doubtful":
            return self._layers[number - 1].spans_of(join.doubtful)
        sources, targets = join.pairs.get(target - 1, ((), ()))
        if side == "sources":
            return self._layers[number - 1].spans_of(sources)
        return self._layers[target - 1].spans_of(targets)


class _Supply:
    """The parts of one layer. Each method that starts with `_` answers the request of its name."""

    def __init__(self, document: Document, layer: Layer) -> None:
        self.document = document
        self.columns = layer.columns()
        self._layer = layer

    def description(self, document: int) -> Raw:
        """Return the layer's small fields. `document` is the number of its own, from 1."""
        layer, columns = self._layer, self.columns
        names = _names(layer.name, tuple(columns.kinds), tuple(columns.attributes))
        declared = [Term(name, tuple(rest)) for name, *rest in layer.declared]
        return Raw(
            f"layer{{{names},file:{atom(printable(layer.source))},document:{document},"
            f"size:{len(layer)},declared:{term(declared)},gaps:{term(bool(layer.discontinuous))},"
            f"skips:{term(bool(layer.skipped))}}}"
        )

    def spans_of(self, found: Sequence[int]) -> str:
        """Give the index, start and end of some elements, each raised by `_LIFT`."""
        if not found:
            return _numbers(())
        layer, spans = self._layer, array("I", [0]) * (3 * len(found))
        for place, own in enumerate(
            (found, _picked(layer.starts, found), _picked(layer.ends, found))
        ):
            spans[place::3] = array("I", map(add, own, repeat(_LIFT)))
        return _numbers(spans)

    def _spans(self, conditions: list[list[str]]) -> str:
        return self.spans_of(self._meeting(conditions))

    def _count(self, conditions: list[list[str]]) -> str:
        return _numbers([len(set(self._meeting(conditions)))])

    def _meeting(self, conditions: list[list[str]]) -> Sequence[int]:
        found: Sequence[int] = range(len(self._layer))
        for kind, *arguments in conditions:
            if found:
                found = getattr(self, f"_with_{kind}")(found, *arguments)
        return found

    def _with_name(self, among: Sequence[int], local: str) -> Sequence[int]:
        wanted, types = [name.local == local for name in self.columns.kinds], self.columns.types
        if isinstance(among, range) and len(wanted) <= 256:
            return list(compress(among, bytes(types).translate(bytes(wanted).ljust(256))))
        return [index for index in among if wanted[types[index]]]

    def _with_has(self, among: Sequence[int], attribute: str) -> Sequence[int]:
        return self._common(among, self.columns.holders(attribute))

    def _with_attribute(self, among: Sequence[int], attribute: str, value: str) -> Sequence[int]:
        joined = self.columns.joined(attribute)
        # What lies between the equal values is counted, and never split.
        *gaps, _ = re.split(f"{joined[0]}{re.escape(value)}(?={joined[0]})", joined)
        if not gaps or joined[0] in value:
            return ()
        holders, passed = self.columns.holders(attribute), map(str.count, gaps, repeat(joined[0]))
        return self._common(among, [holders[n + p] for n, p in enumerate(accumulate(passed))])

    def _with_text(self, among: Sequence[int], text: str) -> Sequence[int]:
        """Those in several pieces are all given, for Prolog to compare."""
        gapped = self._layer.discontinuous
        places = set(_occurrences(text, self.document.text))
        if not places and not gapped:
            return ()
        starts, ends = self._layer.starts, self._layer.ends
        starting = compress(among, map(places.__contains__, _picked(starts, among)))
        there = [index for index in starting if ends[index] - starts[index] == len(text)]
        return there + list(self._common(among, list(gapped)))

    def _with_every(self, among: Sequence[int], step: int) -> Sequence[int]:
        return among[::step]

    def _common(self, among: Sequence[int], others: Sequence[int]) -> Sequence[int]:
        return others if isinstance(among, range) else list(set(among).intersection(others))

    def _types(self) -> str:
        return _numbers([number + 1 for number in self.columns.types])

    def _shapes(self) -> str:
        return _numbers([number + 1 for number in self.columns.shapes])

    def _parents(self) -> str:
        return _numbers([index + 1 for index in self._layer.parents])

    def _holders(self, attribute: str) -> str:
        return _numbers(self.columns.holders(attribute))

    def _values(self, attribute: str) -> str:
        return self.columns.joined(attribute)

    def _layouts(self) -> str:
        names = (sorted({key.written for key in layout}) for layout in self.columns.layouts)
        return f"a({','.join(map(term, names))})"

    def _ranges(self) -> str:
        return _by_index(self._layer.discontinuous)

    def _details(self) -> str:
        layer = self._layer
        details: dict[int, list[object]] = defaultdict(list)
        for index in layer.skipped:
            details[index].append("skipped")
        for index, detail in layer.markup.details() if layer.markup else ():
            details[index].append(detail)
        for index, text in layer.content.items():
            details[index].append(Term("content", (text,)))
        for index, regions in layer.regions.items():
            details[index].extend(Term("region", tuple(region)) for region in regions)
        for index, interval in layer.times.items():
            details[index].append(Term("time", interval))
        return _by_index(details)


@lru_cache(maxsize=64)
def _names(layer: str, kinds: tuple[Name, ...], attributes: tuple[str, ...]) -> str:
    """Return the fields that the documents of a corpus often have in common."""
    pairs = ",".join(f"{atom(name.local)}-{atom(name.uri)}" for name in kinds)
    return f"name:{atom(layer)},kinds:a({pairs}),keys:{term(attributes)}"


def _picked(column: Sequence[int], indexes: Sequence[int]) -> Sequence[int]:
    if isinstance(indexes, range):
        return column
    return itemgetter(*indexes)(column) if len(indexes) > 1 else [column[i] for i in indexes]


def _by_index(items: dict[int, Any]) -> str:
    return f"table{{{','.join(f'{index + 1}:{term(own)}' for index, own in items.items())}}}"


def _occurrences(part: str, text: str) -> Iterator[int]:
    at = text.find(part)
    while at >= 0:
        yield at
        at = text.find(part, at + 1)


def _numbers(numbers: Iterable[int]) -> str:
    """Return numbers as characters, which Prolog takes in five times as fast as digits.

    The first character says how many make one number. Where some number is not a code point, each
    half of its 32 bits is given as a character from U+10000 on.
    """
    words = array("I", numbers)
    try:
        return "1" + words.tobytes().decode(_UTF32)
    except UnicodeDecodeError:
        if sys.byteorder == "big":
            words.byteswap()
        halves, wide = words.tobytes(), bytearray(b"\0\0\1\0") * (2 * len(words))
        wide[0::4], wide[1::4] = halves[0::2], halves[1::2]
        return "2" + wide.decode("utf-32-le")

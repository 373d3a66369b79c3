"""An index from the words of an attribute to the elements that have them as ids.

It answers only where there is nothing to decide. `rules/markup/references.pl` does the rest.
"""

import re
from array import array
from collections import Counter
from collections.abc import Sequence
from itertools import chain, compress, repeat
from os.path import commonprefix
from typing import NamedTuple

from factbase.model.columns import Columns, split

IdColumns = tuple[tuple[int, str], ...]
"""The places of some layers, each with the name of an attribute that holds ids."""

_BLANK = re.compile(r"[ \t\r\n]")
_WORD = re.compile(r"[^ \t\r\n]+")
_SEVERAL, _NONE = -2, -1
_FEW = 250_000
"""A longer column of ids is split anew for each join, since keeping it takes much memory."""
_LAYER = 32
"""An element is one number: its layer's place, shifted by so many bits, plus its index."""


class Join(NamedTuple):
    """For each word, the element whose value holds it, and the one element that it names."""

    pairs: dict[int, tuple[Sequence[int], Sequence[int]]]
    """The sources and the targets, by the layer of the targets."""
    doubtful: Sequence[int]
    """The elements with a word that names several, or that has a file before its `#`."""


class Joins:
    """Makes the joins among some layers. The last is kept, since it is asked for in parts."""

    def __init__(self, layers: list[Columns]) -> None:
        self._layers = layers
        self._ids: dict[tuple[int, str], list[str]] = {}
        self._last: tuple[object, Join] = (None, Join({}, ()))

    def of(self, layer: int, attribute: str, ids: IdColumns) -> Join:
        """Return the join of one layer's attribute with some columns of ids."""
        if self._last[0] != (layer, attribute, ids):
            self._last = (layer, attribute, ids), self._join(self._layers[layer], attribute, ids)
        return self._last[1]

    def _join(self, columns: Columns, attribute: str, ids: IdColumns) -> Join:
        joined = columns.joined(attribute)
        sources, words = columns.holders(attribute), split(joined)
        if _BLANK.search(joined):
            each = [_WORD.findall(value) if value else [""] for value in words]
            sources = list(chain.from_iterable(map(repeat, sources, map(len, each))))
            words = list(chain.from_iterable(each))
        names = [word.removeprefix("#") for word in words] if "#" in joined else words
        targets = array("q", map(self._table(ids, names).get, names, repeat(_NONE)))
        for place, word in enumerate(words) if "#" in joined else ():
            if word.find("#") > 0:
                targets[place] = _SEVERAL
        doubtful = list(compress(sources, map(_SEVERAL.__eq__, targets)))
        layers = [target >> _LAYER for target in targets]
        pairs = {own: _pairs(sources, targets, layers, own) for own in set(layers) if own >= 0}
        return Join(pairs, doubtful)

    def _table(self, ids: IdColumns, words: list[str]) -> dict[str, int]:
        names: list[str] = []
        elements: list[int] = []
        # The ids of a layer mostly begin alike, so this rules out the other layers at little cost.
        wanted, initial = set(words), commonprefix(words)  # noqa: RUF071  These are no paths.
        for layer, attribute in ids:
            joined = self._layers[layer].joined(attribute)
            if joined[0] + initial not in joined:
                continue
            values = self._ids.get((layer, attribute)) or split(joined)
            if len(values) < _FEW:
                self._ids[layer, attribute] = values
            named = bytes(map(wanted.__contains__, values))
            names += compress(values, named)
            holders = compress(self._layers[layer].holders(attribute), named)
            elements += map((layer << _LAYER).__add__, holders)
        table = dict(zip(names, elements, strict=True))
        if len(table) < len(names):
            table |= {name: _SEVERAL for name, uses in Counter(names).items() if uses > 1}
        return table


def _pairs(
    sources: Sequence[int], targets: Sequence[int], layers: list[int], layer: int
) -> tuple[Sequence[int], Sequence[int]]:
    there, first = [own == layer for own in layers], layer << _LAYER
    indexes = (target - first for target in compress(targets, there))
    return array("I", compress(sources, there)), array("I", indexes)

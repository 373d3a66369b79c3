"""A layer's names and attributes, regrouped so that one can be read without the others."""

from array import array
from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from functools import cached_property
from itertools import count, islice, repeat
from typing import TypeVar

from factbase.model.name import Name

_Item = TypeVar("_Item", bound=Hashable)


class Columns:
    """Each part is made when it is first asked for. The cache has them ready-made.

    A layout is the names of an element's attributes, in order. An attribute's column goes layout
    by layout, which lets whole groups of elements be regrouped in one step.
    """

    def __init__(
        self, names: list[Name], keys: list[tuple[Name, ...]], values: list[tuple[str, ...]]
    ) -> None:
        self._names, self._keys, self._values = names, keys, values

    @cached_property
    def kinds(self) -> list[Name]:
        """The distinct names of the elements."""
        return self._numbered_names[0]

    @cached_property
    def types(self) -> Sequence[int]:
        """The place in `kinds` of each element's name."""
        return self._numbered_names[1]

    @cached_property
    def layouts(self) -> list[tuple[Name, ...]]:
        """The distinct layouts."""
        return self._numbered_keys[0]

    @cached_property
    def shapes(self) -> Sequence[int]:
        """The place in `layouts` of each element's layout."""
        return self._numbered_keys[1]

    @cached_property
    def groups(self) -> list[Sequence[int]]:
        """The elements of each layout, except the empty one."""
        groups: list[list[int]] = [[] for _ in self.layouts]
        for index, shape in enumerate(self.shapes):
            groups[shape].append(index)
        pairs = zip(self.layouts, groups, strict=True)
        return [signed(group if layout else []) for layout, group in pairs]

    @cached_property
    def places(self) -> dict[str, list[tuple[int, int]]]:
        """For each attribute as written, the layouts that have it, and its place in each."""
        places: dict[str, list[tuple[int, int]]] = {}
        for shape, layout in enumerate(self.layouts):
            for place, key in enumerate(layout):
                places.setdefault(key.written, []).append((shape, place))
        return places

    @cached_property
    def attributes(self) -> list[str]:
        """The names of the attributes as written, sorted."""
        return sorted(self.places)

    def holders(self, attribute: str) -> Sequence[int]:
        """Return the element that each value of an attribute belongs to."""
        holders = array("i")
        for shape, _ in self.places[attribute]:
            holders.extend(self.groups[shape])
        return holders

    def joined(self, attribute: str) -> str:
        """Return the values of an attribute, each between two of a character that none holds."""
        values, rows = list[str](), self._values
        for shape, place in self.places[attribute]:
            values += [rows[index][place] for index in self.groups[shape]]
        text = "\x1f".join(values)
        if text.count("\x1f") == len(values) - 1:
            return f"\x1f{text}\x1f"
        separator = next(free for free in map(chr, count(0xE000)) if free not in text)
        return separator.join(["", *values, ""])

    def values(self, attribute: str) -> list[str]:
        """Return the values of an attribute, in the order of `holders`."""
        return split(self.joined(attribute))

    def rows(self) -> list[tuple[str, ...]]:
        """Return `Layer.values` again."""
        columns = {attribute: iter(self.values(attribute)) for attribute in self.attributes}
        own: list[Iterator[tuple[str, ...]]] = []
        for layout, group in zip(self.layouts, self.groups, strict=True):
            parts = [list(islice(columns[key.written], len(group))) for key in layout]
            own.append(zip(*parts, strict=True) if layout else repeat(()))
        return list(map(next, map(own.__getitem__, self.shapes)))

    @cached_property
    def _numbered_names(self) -> tuple[list[Name], Sequence[int]]:
        return _numbered(self._names)

    @cached_property
    def _numbered_keys(self) -> tuple[list[tuple[Name, ...]], Sequence[int]]:
        return _numbered(self._keys)


def split(joined: str) -> list[str]:
    """Return the values that `Columns.joined` holds."""
    return joined[1:-1].split(joined[0])


def signed(numbers: list[int]) -> "array[int]":
    """Return numbers that are not negative as a signed array. An unsigned one fills far faster."""
    return array("i", array("I", numbers).tobytes())


def _numbered(column: Sequence[_Item]) -> tuple[list[_Item], Sequence[int]]:
    """Return the distinct items, and the place among them of each item."""
    numbers: dict[_Item, int] = defaultdict(count().__next__)
    found = list(map(numbers.__getitem__, column))
    return list(numbers), array("B", bytes(found)) if len(numbers) <= 256 else array("I", found)

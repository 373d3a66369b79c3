"""Which vocabulary a layer is written in, and where it uses each name."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from functools import cached_property
from itertools import chain, compress, count

from factbase.model.layer import Layer
from factbase.model.name import Name
from factbase.model.vocabularies import OTHER, VOCABULARIES, Vocabulary


class Usage:
    """An index of a layer by the names of its vocabulary. It is stale once the layer is raised."""

    def __init__(self, layer: Layer) -> None:
        self.layer = layer
        self._names = list(layer.names)
        kinds = dict.fromkeys(self._names)
        self.vocabulary, self._uris = _recognised(layer, [name.uri for name in kinds])
        self._kinds: dict[str, list[Name]] = defaultdict(list)
        for name in kinds:
            if self._uris is None or name.uri in self._uris:
                self._kinds[name.local].append(name)
        self._is_mixed = sum(map(len, self._kinds.values())) < len(kinds)

    def local(self, index: int) -> str:
        """Return an element's name, or nothing if it is of a foreign namespace or is -1."""
        name = self.layer.names[index]
        return name.local if index >= 0 and (self._uris is None or name.uri in self._uris) else ""

    def named(self, names: Iterable[str]) -> list[int]:
        """Return, in order, the elements that have one of these names."""
        kinds = (kind for name in names for kind in self._kinds.get(name, ()))
        return sorted(chain.from_iterable(self._by_kind[kind] for kind in kinds))

    def having(self, attribute: str) -> dict[int, str]:
        """Return, in order, the elements that have an attribute, with its value trimmed."""
        values, wanted = self.layer.values, Name(attribute)
        shapes, layouts = self._shapes
        places = {shape: keys.index(wanted) for shape, keys in layouts.items() if wanted in keys}
        holders = compress(count(), map(places.__contains__, shapes)) if places else ()
        return {
            index: values[index][places[shapes[index]]].strip()
            for index in (filter(self.local, holders) if self._is_mixed else holders)
        }

    def children(self, parents: Collection[int]) -> dict[int, list[int]]:
        """Return the children of each of these elements."""
        found: dict[int, list[int]] = {parent: [] for parent in parents}
        above = self.layer.parents
        for index in compress(count(), map(found.__contains__, above)) if found else ():
            found[above[index]].append(index)
        return found

    def above(self, index: int, names: Collection[str]) -> int:
        """Return an element's nearest ancestor that has one of these names, or -1."""
        index = self.layer.parents[index]
        while index >= 0 and self.local(index) not in names:
            index = self.layer.parents[index]
        return index

    @cached_property
    def _by_kind(self) -> dict[Name, list[int]]:
        groups: dict[Name, list[int]] = defaultdict(list)
        for index, name in enumerate(self._names):
            groups[name].append(index)
        return groups

    @cached_property
    def _shapes(self) -> tuple[list[int], dict[int, tuple[Name, ...]]]:
        """The identity of each element's attribute names, and the names for each identity."""
        shapes = list(map(id, self.layer.keys))
        return shapes, dict(zip(shapes, self.layer.keys, strict=True))


def _recognised(layer: Layer, used: list[str]) -> tuple[Vocabulary, set[str] | None]:
    """Return the vocabulary that the layer uses first, and the namespaces that it has there."""
    uris = dict.fromkeys(used)
    for uri in uris:
        top = {name.local for name in layer.names[:2] if name.uri == uri}
        for vocabulary in VOCABULARIES:
            if uri.startswith(vocabulary.namespaces) or top & vocabulary.roots:
                return vocabulary, {uri, *(u for u in uris if u.startswith(vocabulary.namespaces))}
    return OTHER, None

"""Ids and prefixes that clash, and the names that they get."""

import re
from collections import defaultdict
from collections.abc import Callable, Container
from functools import cached_property
from itertools import chain, count, filterfalse

from factbase.model import XML_ID, Name
from factbase.model.ids import FreshNames
from factbase.model.references import References, as_seen, mentioned, with_value
from factbase.unification.marks import END_ID, START_ID
from factbase.unification.plan import Plan, Shape
from factbase.xml.write import legal_name

_PLAIN_NAME = re.compile(r"[A-Za-z_][-.A-Za-z0-9_]*")
_LABELS = (START_ID.local.lower(), END_ID.local.lower())


class Ids:
    """Makes every id unique. The first element to have one keeps it."""

    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        self.values: dict[int, tuple[str, ...]] = {}
        """The attribute values of each element in which any has changed."""
        self.renamed: list[tuple[int, str, str, str]] = []
        """The element, the rule, the old id and the new."""
        self._references = [
            References(layer, plan.id_attributes, plan.ref_attributes) for layer in plan.layers
        ]
        values = self._held(lambda rank, shape, key: self.is_id(rank, shape.name, key), plan.absent)
        self._names = FreshNames(values)
        is_unique = len(self._names.taken) == len(values)
        # The labels of our milestones must not be taken for those of the author's own.
        self._names.taken.update(self._held(lambda _, __, key: key.local.lower() in _LABELS))
        self._units = {member: unit for unit, members in plan.fused.items() for member in members}
        self._owners: dict[str, int] = {}
        self._given: dict[tuple[int, Name | str], str] = {}
        may_change = not is_unique or plan.fused or not _all_legal(self._held(_is_xml_id))
        # References within a layer mean the first element there that has the id.
        meant: list[dict[str, str]] = [{} for _ in plan.layers]
        for rank, references in enumerate(self._references):
            for index, place, value in references.ids() if may_change else ():
                if plan.firsts[rank] + index not in plan.absent:
                    meant[rank].setdefault(value, self._settle(rank, index, place, value))
        if self.renamed:
            for rank, changes in enumerate(as_seen(plan.layers, meant)):
                if rank or not plan.keeps_host:
                    self._redirect(rank, changes, meant[rank])

    def fresh(self, wanted: str) -> str:
        """Return an id that nothing has, as near to `wanted` as can be."""
        return self._names.near(wanted if _PLAIN_NAME.fullmatch(wanted) else legal_name(wanted))

    def _unheard_of(self, wanted: str) -> str:
        """Return a fresh id that no attribute mentions, so that `split` can undo the renaming."""
        while (name := self.fresh(wanted)) in self._mentioned:
            continue
        return name

    @cached_property
    def _mentioned(self) -> set[str]:
        return mentioned(self._plan.layers)

    def is_id(self, rank: int, element: Name, key: Name) -> bool:
        """Say whether an attribute holds an id in the layer of this rank."""
        return self._references[rank].is_id(element, key)

    def _held(
        self, is_wanted: Callable[[int, Shape, Name], bool], absent: Container[int] = ()
    ) -> list[str]:
        """Return the values of some attributes, in no order."""
        plan, found = self._plan, list[str]()
        for rank, shapes in enumerate(plan.shapes):
            values, first = plan.layers[rank].values, plan.firsts[rank]
            for shape in shapes:
                for place, key in enumerate(shape.keys):
                    if is_wanted(rank, shape, key):
                        found += [
                            values[i][place] for i in shape.indexes if first + i not in absent
                        ]
        return found

    def _settle(self, rank: int, index: int, place: int, old: str) -> str:
        number, layer = self._plan.firsts[rank] + index, self._plan.layers[rank]
        unit, key = self._units.get(number, number), layer.keys[index][place]
        rule, new = "unique_id", old
        if self._plan.keeps_host and not rank:
            self._owners.setdefault(old, unit)
        elif unit != number and (unit, key) in self._given:
            # A fused element has room for only one value.
            new = self._given[unit, key]
            rule = rule if self._given.get((unit, old)) == new else "unify_fuse"
        elif key == XML_ID and legal_name(old) != old:
            rule, new = "legal_id", self._unheard_of(old)
        elif self._owners.setdefault(old, unit) != unit:
            new = self._given.get((unit, old)) or self._unheard_of(f"{old}-{layer.name}")
        if number in self._units:
            self._given[unit, key] = new
        if new != old:
            self._given[unit, old] = new
            self._set(rank, index, place, new)
            self.renamed.append((number, rule, old, new))
        return new

    def _redirect(self, rank: int, changes: dict[str, str], own: dict[str, str]) -> None:
        cure = "add ref_attribute('{}'). to a rules file, and give that with --rules"
        # `split` undoes only the renamings of a layer's own ids.
        mine = {old: new for old, new in changes.items() if old in own}
        found = self._references[rank].redirected(mine, cure, changes.keys() - mine.keys())
        for (index, place), value in found.items():
            self._set(rank, index, place, value)

    def _set(self, rank: int, index: int, place: int, value: str) -> None:
        number = self._plan.firsts[rank] + index
        values = self.values.get(number, self._plan.layers[rank].values[index])
        self.values[number] = with_value(values, place, value)


def _is_xml_id(_rank: int, _shape: Shape, key: Name) -> bool:
    return key == XML_ID


def _all_legal(ids: list[str]) -> bool:
    return all(legal_name(id_) == id_ for id_ in filterfalse(_PLAIN_NAME.fullmatch, ids))


class Prefixes:
    """Gives each prefix one namespace throughout, apart from what the host does itself."""

    def __init__(self, plan: Plan) -> None:
        self.added: dict[str, str] = {}
        """The declarations that the root needs besides its own."""
        self.renamed: list[tuple[int, str, str]] = []
        """The first element that has the prefix, the old prefix and the new."""
        self._bound: dict[str, set[str]] = defaultdict(set)
        self._new: dict[tuple[str, str], str] = {}
        for declarations in plan.frame.host.xmlns.values():
            for prefix, uri in declarations.items():
                self._bound[prefix].add(uri)
        self._plan = plan
        self.rebound = [self._bind_layer(rank) for rank in range(len(plan.layers))]
        """For each layer, the names that are written with another prefix."""

    def bind(self, prefix: str, uri: str) -> str:
        """Return the prefix to write for a namespace that would like this one."""
        if (prefix, uri) not in self._new:
            wanted = legal_name(prefix)
            candidates = chain([wanted], (f"{wanted}{number}" for number in count(2)))
            free = next(p for p in candidates if not self._bound[p] or uri in self._bound[p])
            if not self._bound[free]:
                self._bound[free].add(uri)
                self.added[free] = uri
            self._new[prefix, uri] = free
        return self._new[prefix, uri]

    def _bind_layer(self, rank: int) -> dict[Name, Name]:
        layer, first = self._plan.layers[rank], self._plan.firsts[rank]
        names = {name for shape in self._plan.shapes[rank] for name in (shape.name, *shape.keys)}
        users: dict[tuple[str, str], int] = {}
        if any(name.prefix not in ("", "xml") for name in names) or layer.xmlns:
            known: set[tuple[Name, tuple[Name, ...]]] = set()
            for index, shape in enumerate(zip(layer.names, layer.keys, strict=True)):
                if (
                    shape in known and index not in layer.xmlns
                ) or first + index in self._plan.absent:
                    continue
                known.add(shape)
                used = [(name.prefix, name.uri) for name in (shape[0], *shape[1])]
                for prefix, uri in (*layer.xmlns.get(index, {}).items(), *used):
                    if uri and prefix not in ("", "xml"):
                        users.setdefault((prefix, uri), first + index)
        changed = {}
        for (prefix, uri), number in users.items():
            if (new := self.bind(prefix, uri)) != prefix:
                changed[prefix, uri] = new
                self.renamed.append((number, prefix, new))
        return {
            name: name._replace(prefix=changed[name.prefix, name.uri])
            for name in names
            if (name.prefix, name.uri) in changed
        }

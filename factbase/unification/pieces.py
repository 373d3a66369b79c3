"""The name and the attributes of each element, fragment and milestone that is written."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from itertools import count
from typing import NamedTuple

from factbase.model import XML_ID, Name
from factbase.model.references import Values
from factbase.unification import marks
from factbase.unification.marks import (
    END_ID,
    MARKS,
    NEXT,
    PART,
    PREV,
    START_ID,
    Attributes,
    attributes_of,
    identity,
    without,
)
from factbase.unification.omission import omissions
from factbase.unification.originals import Originals
from factbase.unification.plan import Plan, Shape
from factbase.unification.renaming import Ids, Prefixes

Pairs = list[tuple[Name, str]]

HOLE = "\ufdd0"
"""With a number between two of these, stands for a value. Unicode never makes it a character."""

_LINKS = frozenset(map(identity, (NEXT, PREV, PART, START_ID, END_ID)))


class Piece(NamedTuple):
    """One start tag. A milestone has the attributes of its partner in `end`."""

    name: Name
    attributes: Pairs
    xmlns: dict[str, str] | None = None
    end: Pairs | None = None


class Form(NamedTuple):
    """Units that are written alike. Their pieces have holes for what differs."""

    pieces: list[Piece]
    units: list[int]
    values: list[Values]
    """For each unit, what fills the holes."""


class _Member(NamedTuple):
    rank: int
    at: int
    name: Name
    attributes: Attributes


class Pieces:
    """Spells out what a plan says, with the marks that `split` needs unless it is `plain`."""

    def __init__(self, plan: Plan, overlap: str, plain: bool) -> None:
        self._plan = plan
        self._plain = plain
        self.ids = Ids(plan)
        self._renamings: dict[int, list[str]] = defaultdict(list)
        for number, rule, old, new in self.ids.renamed:
            # After unify_fuse the new id is another element's, and cannot be told from it.
            if rule != "unify_fuse":
                layer = plan.layers[plan.locate(number)[0]]
                self._renamings[number].append(marks.renaming(layer.name, new, old))
        self.prefixes = Prefixes(plan)
        self.originals = Originals(plan, self.ids, self.prefixes)
        self.milestones = plan.cut if overlap == "milestones" else set()
        has_content = any(layer.markup is None and layer.content for layer in plan.layers)
        needs_fb = not plain or has_content or not plan.frame.has_root
        self._fb = self.prefixes.bind("fb", marks.FB) if needs_fb else "fb"
        th = self.prefixes.bind("th", marks.TH) if self.milestones else "th"
        self._start_id, self._end_id = START_ID._replace(prefix=th), END_ID._replace(prefix=th)
        self._skip, self._omit = ([], {}) if plain else omissions(plan.frame, len(plan.layers))
        self._layer_marks = [
            self._marks(layer=marks.encode([layer.name]) if rank else "")
            for rank, layer in enumerate(plan.layers)
        ]
        self.counts = _piece_counts(plan, self.milestones)
        """The number of pieces of each unit that is not written as one element."""
        self._serials: dict[int, list[int]] = {}
        self._unusual = {*plan.fused, *self.ids.values, *self._omit}
        """The units that have to be spelled one by one."""
        for layer, first in zip(plan.layers, plan.firsts, strict=False):
            own = layer.markup.pieces if layer.markup else layer.content
            self._unusual.update(first + index for index in own)
        self._unusual.update(self._having(self._is_respelled))
        self._unusual.update(self.counts.keys() & self._having(self._is_linked))
        self._chains = {unit: self._chain(unit, n) for unit, n in sorted(self.counts.items())}
        self._last_ids = self._continued()
        if self._last_ids:
            self._unusual.update(self._having(lambda _, shape: PREV in shape.keys))
        self._spellings: dict[int, list[Piece]] = {}

    def root(self) -> Piece:
        """Return the host's root, or ours."""
        if self._plan.frame.has_root:
            piece = self._spelled(1, self._members(1), self._chains.get(1))[0]
        else:
            piece = Piece(marks.ROOT._replace(prefix=self._fb), [])
        added = self.prefixes.added
        own = self._marks(
            layers=marks.encode(layer.name for layer in self._plan.layers),
            skip=marks.encode(self._skip),
            prefixes=" ".join(prefix for prefix in added if prefix != self._fb),
        )
        return Piece(piece.name, piece.attributes + own, (piece.xmlns or {}) | added)

    def of(self, unit: int) -> list[Piece]:
        """Return the pieces of a unit."""
        if unit in self._unusual or unit in self._chains:
            if unit not in self._spellings:
                members, chain = self._members(unit), self._chains.get(unit)
                self._spellings[unit] = self._spelled(unit, members, chain)
            return self._spellings[unit]
        rank, index = self._plan.locate(unit)
        layer = self._plan.layers[rank]
        pairs = [
            *zip(layer.keys[index], layer.values[index], strict=True),
            *self._layer_marks[rank],
        ]
        return [Piece(layer.names[index], pairs, None if rank else layer.xmlns.get(index))]

    def forms(self) -> Iterator[Form]:
        """Yield the units that differ from their like only in their values and their new ids."""
        plan, chains = self._plan, self._chains
        special = {*self._unusual, *plan.absent, *(1 + index for index in plan.frame.host.xmlns)}
        for rank, shapes in enumerate(plan.shapes):
            first, values = plan.firsts[rank], plan.layers[rank].values
            for name, keys, indexes in shapes:
                units = [unit for index in indexes if (unit := first + index) not in special]
                pairs = list(zip(keys, _holes(0, len(keys)), strict=True))
                if whole := [unit for unit in units if unit not in chains]:
                    piece = Piece(name, pairs + self._layer_marks[rank])
                    yield Form([piece], whole, [values[unit - first] for unit in whole])
                alike: dict[tuple[int, bool, object], list[int]] = defaultdict(list)
                for unit in filter(chains.__contains__, units):
                    alike[len(chains[unit]), unit in self.milestones, plan.chaining(unit)] += [unit]
                for (size, *_), cut in alike.items():
                    member = _Member(rank, cut[0] - first, name, attributes_of(pairs))
                    pieces = self._spelled(cut[0], [member], _holes(len(keys), size))
                    yield Form(
                        pieces, cut, [(*values[unit - first], *chains[unit]) for unit in cut]
                    )

    def _having(self, is_wanted: Callable[[int, Shape], bool]) -> Iterator[int]:
        """Yield the elements of some shapes. The test is also given the rank of the layer."""
        for rank, shapes in enumerate(self._plan.shapes):
            for shape in shapes:
                if is_wanted(rank, shape):
                    yield from map(self._plan.firsts[rank].__add__, shape.indexes)

    def _is_respelled(self, rank: int, shape: Shape) -> bool:
        rebound = self.prefixes.rebound[rank]
        return shape.name in rebound or any(
            k in rebound or identity(k) in MARKS for k in shape.keys
        )

    def _is_linked(self, rank: int, shape: Shape) -> bool:
        """Say whether an element has attributes that do not simply recur in each of its pieces."""
        return any(
            identity(key) in _LINKS or self.ids.is_id(rank, shape.name, key) for key in shape.keys
        )

    def _marks(self, **values: str) -> Pairs:
        if self._plain:
            return []
        return [(Name(key, self._fb, marks.FB), value) for key, value in values.items() if value]

    def _members(self, unit: int) -> list[_Member]:
        members = []
        for number in self._plan.fused.get(unit, (unit,)):
            rank, index = self._plan.locate(number)
            layer, rebound = self._plan.layers[rank], self.prefixes.rebound[rank]
            keys = [rebound.get(key, key) for key in layer.keys[index]]
            pairs = list(zip(keys, self.ids.values.get(number, layer.values[index]), strict=True))
            if layer.markup is None and index in layer.content:
                pairs.append((marks.CONTENT._replace(prefix=self._fb), layer.content[index]))
            name = layer.names[index]
            members.append(_Member(rank, index, rebound.get(name, name), attributes_of(pairs)))
        return members

    def _own_ids(self, members: list[_Member]) -> Attributes:
        return {
            key: pair
            for member in members
            for key, pair in member.attributes.items()
            if self.ids.is_id(member.rank, member.name, pair[0])
        }

    def _chain(self, unit: int, size: int) -> list[str]:
        """Return an id for each piece of a unit. A lone pair of milestones uses its as a label."""
        own = self._own_ids(self._members(unit)) if unit in self._unusual else {}
        if first := own.get(identity(XML_ID)):
            stem = head = first[1]
        else:
            stem = next((value for _, value in own.values()), "") or self._label(unit)
            stem = marks.OUR_IDS + stem if size > 1 else stem
            head = self.ids.fresh(f"{stem}.1")
        had = (self.originals.id_of(unit, number) for number in range(1, size))
        return [head, *(id_ or self.ids.fresh(f"{stem}.{n}") for n, id_ in enumerate(had, 2))]

    def _label(self, number: int) -> str:
        """Return `s3` for the third `s` of its layer."""
        rank, index = self._plan.locate(number)
        names = self._plan.layers[rank].names
        if rank not in self._serials:
            counters: dict[str, Iterator[int]] = defaultdict(lambda: count(1))
            self._serials[rank] = [next(counters[name.local]) for name in names]
        return f"{names[index].local}{self._serials[rank][index]}"

    def _continued(self) -> dict[str, str]:
        """Map a pointer to each split element that an author's chain goes on from to its end."""
        last = {}
        for unit, chain in self._chains.items():
            members = self._members(unit) if unit in self._unusual else []
            if len(chain) > 1 and any(NEXT in member.attributes for member in members):
                last.update({f"#{v}": f"#{chain[-1]}" for _, v in self._own_ids(members).values()})
        return last

    def _spelled(self, unit: int, members: list[_Member], chain: list[str] | None) -> list[Piece]:
        head, layers = members[0], self._plan.layers
        shared: Attributes = {}
        for member in members:
            for key, pair in member.attributes.items():
                if self._plain or key not in MARKS:
                    shared.setdefault(key, pair)
        if PREV in shared:
            shared[PREV] = (PREV, self._last_ids.get(shared[PREV][1], shared[PREV][1]))
        names = marks.encode(layers[m.rank].name for m in members) if members[-1].rank else ""
        xmlns = None if head.rank else layers[0].xmlns.get(head.at)
        common = self._marks(layer=names, omit=self._omit.get(unit, ""))
        if chain is None:
            pairs = [*shared.values(), *common, *self._differences(members, shared)]
            return [Piece(head.name, pairs, xmlns)]
        is_pair = unit in self.milestones
        if self._plain and not is_pair and (as_read := self.originals.as_read(unit)):
            return [Piece(head.name, list(own.values()), xmlns) for own in as_read]
        common += self._marks(**{"milestone" if is_pair else "fragment": chain[0]})
        if is_pair:
            shared = without(shared, START_ID, END_ID)
        pieces: list[Piece] = []
        if (how := self._plan.chaining(unit)) == "next":
            chained = self._chained(members, shared, chain)
            self.originals.restore(unit, chained)
        else:
            chained = self._parted(members, shared, chain, how)
        for label, own in zip(chain, chained, strict=True):
            first = [] if pieces else self._differences(members, without(own, NEXT, PREV))
            start = [(self._start_id, label)] if is_pair else []
            end = [(self._end_id, label), *common] if is_pair else None
            pieces.append(Piece(head.name, [*own.values(), *start, *common, *first], xmlns, end))
        return pieces

    def _chained(
        self, members: list[_Member], shared: Attributes, chain: list[str]
    ) -> list[Attributes]:
        """Link the pieces. An author's `prev` stays on the first and `next` goes to the last."""
        if len(chain) == 1:
            return [shared]
        rest = without(shared, NEXT, PREV, *self._own_ids(members))
        pieces = [without(shared, NEXT), *(dict(rest) for _ in chain[1:])]
        for number, own in enumerate(pieces):
            own[identity(XML_ID)] = (XML_ID, chain[number])
            if number:
                own[PREV] = (PREV, f"#{chain[number - 1]}")
            if number + 1 < len(chain):
                own[NEXT] = (NEXT, f"#{chain[number + 1]}")
            elif NEXT in shared:
                own[NEXT] = shared[NEXT]
        return pieces

    def _parted(
        self, members: list[_Member], shared: Attributes, chain: list[str], how: str
    ) -> list[Attributes]:
        """Mark the pieces with `part`, or not at all, where a schema allows no links."""
        ids, size = self._own_ids(members), len(chain)
        # The schema may require an id, so each piece gets one where the first has.
        renewed = ({key: (ids[key][0], id_) for key in list(ids)[:1]} for id_ in chain[1:])
        pieces = [shared, *(without(shared, *ids) | own for own in renewed)]
        if how != "part":
            return pieces
        had = shared.get(PART, (PART, ""))[1]
        parts = (marks.part(had, number > 0, number < size - 1) for number in range(size))
        return [own | {PART: (PART, part)} for own, part in zip(pieces, parts, strict=True)]

    def _differences(self, members: list[_Member], written: Attributes) -> Pairs:
        """Return the marks from which `split` restores each layer's own element."""
        if self._plain:
            return []
        lacks, had, raised, renamed = [], [], [], []
        for rank, index, name, own in members:
            layer = self._plan.layers[rank]
            for key, (spelled, _) in written.items():
                if key not in own:
                    lacks.append(marks.record(layer.name, spelled))
            for key, pair in own.items():
                if written.get(key) != pair:
                    had.append(marks.record(layer.name, *pair))
            if name != members[0].name:
                had.append(marks.record(layer.name, None, marks.spell(name)))
            if layer.markup and index in layer.markup.pieces:
                raised.append(layer.name)
            renamed += self._renamings.get(self._plan.firsts[rank] + index, [])
        return self._marks(
            lacks=" ".join(lacks),
            had=" ".join(had),
            raised=marks.encode(raised),
            renamed=" ".join(renamed),
        )


def _piece_counts(plan: Plan, milestones: set[int]) -> dict[int, int]:
    counts, seen = dict[int, int](), bytearray(plan.firsts[-1])
    for tag in plan.tags:
        if tag > 0:
            if seen[tag]:
                counts[tag] = counts.get(tag, 1) + 1
            seen[tag] = True
    return {unit: 1 for unit in milestones if seen[unit]} | counts


def _holes(first: int, size: int) -> list[str]:
    return [f"{HOLE}{number}{HOLE}" for number in range(first, first + size)]

"""Asks the rules for the order of the tags."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property
from itertools import accumulate, pairwise
from typing import Any, NamedTuple

from factbase.engine.session import Session
from factbase.model import Element, Layer, Name, Range
from factbase.model.markup import have_their_own
from factbase.support.terms import Raw, Term, term
from factbase.unification.frame import Frame, Places

_HOOKS = (
    *(("unify_outside", 2), ("unify_whole", 2), ("unify_fuse", 2), ("unify_drop", 1)),
    *(("id_attribute", 1), ("ref_attribute", 1)),
)


class Shape(NamedTuple):
    """Elements of one layer that differ only in the values of their attributes."""

    name: Name
    keys: tuple[Name, ...]
    indexes: list[int]


class Plan:
    """What the rules decided. An element is a number, counted from 1 through all the layers.

    A unit is the elements that are written as one, and goes by the number of the first.
    """

    keeps_host = False
    """Not even an id that the host repeats is changed."""

    def __init__(self, session: Session, frame: Frame, layers: Sequence[Layer]) -> None:
        self.frame = frame
        self.layers = layers
        self.firsts = list(accumulate(map(len, layers), initial=1))
        """The number of each layer's first element, and then one past the last of all."""
        self.comments = sum(len(layer.markup.asides) for layer in layers[1:] if layer.markup)
        """How many comments and instructions the later layers have, which are not written."""
        for hook in _HOOKS:
            session.check_hook(*hook)
        ids, refs = session.call("id_and_ref_attributes")
        self.id_attributes = {"xml:id", "id", *ids}
        self.ref_attributes = set(refs)

    def accept(self, tags: list[int], decisions: list[list[Any]]) -> None:
        """Take the answer of the rules."""
        self.gaps = tags[::2]
        self.tags = tags[1::2]
        """A unit for its start tag, and its negative for its end tag. The root has neither."""
        self.decisions = decisions
        """Each is an action, a rule, the element concerned and the others."""
        self.fused: dict[int, list[int]] = {d[2]: d[2:] for d in decisions if d[0] == "fused"}
        self.cut: set[int] = {d[2] for d in decisions if d[0] == "split"}
        self.absent: set[int] = {d[2] for d in decisions if d[0] in ("dropped", "left_out")}
        """The elements that are not written."""
        for layer, first in zip(self.layers[1:], self.firsts[1:], strict=False):
            self.absent.update(first + index for index in layer.skipped)

    @cached_property
    def shapes(self) -> list[list[Shape]]:
        """For each layer, its elements in groups, so that names are looked at once for each."""
        return list(map(_shapes, self.layers))

    def locate(self, number: int) -> tuple[int, int]:
        """Return the rank of an element's layer, from 0, and its index there."""
        rank = bisect_right(self.firsts, number) - 1
        return rank, number - self.firsts[rank]

    def element(self, number: int) -> Element:
        """Return an element as users see it."""
        rank, index = self.locate(number)
        return Element(self.frame.document, self.layers[rank], index)

    def surroundings(self, number: int) -> str:
        """Return a clause that names the host's innermost element around the start of this one."""
        rank, index = self.locate(number)
        host, own, gap = (
            self.frame.host,
            self.frame.places[0],
            self.frame.places[rank].starts[index],
        )
        around = [at for at in range(len(host)) if own.starts[at] <= gap < own.ends[at]] or [0]
        return f"; the first is in <{host.names[around[-1]].local}> at {host.place(around[-1])}"

    def chaining(self, unit: int) -> str:
        """Say what ties the fragments of a unit together: `next`, `part` or nothing."""
        return "next"

    def changes(self) -> list[tuple[str, str, Sequence[int], str, str | None]]:
        """Return action, rule, elements, old and new for each name that is not kept."""
        return []


def _shapes(layer: Layer) -> list[Shape]:
    # Readers share these objects, and an identity is far quicker to hash than they are.
    groups = defaultdict(list)
    for index, shape in enumerate(zip(map(id, layer.names), map(id, layer.keys), strict=True)):
        groups[shape].append(index)
    return [Shape(layer.names[own[0]], layer.keys[own[0]], own) for own in groups.values()]


def free_plan(session: Session, frame: Frame, layers: Sequence[Layer], overlap: str) -> Plan:
    """Return the plan by which any element may stand in any other."""
    plan = Plan(session, frame, layers)
    # A skipped element of the host is copied whole, so what is in it needs no place.
    sealed = {inner for index, end in frame.sealed.items() for inner in range(index + 1, end)}
    apart = _kept_apart(frame) if overlap == "fragments" else {}
    described = [describe(session.number(frame.host), frame.host, frame.places[0], sealed, apart)]
    for layer, places in zip(layers[1:], frame.places[1:], strict=True):
        described.append(describe(session.number(layer), layer, places, layer.skipped))
    plan.accept(*session.call("unify_layers", described, frame.has_root, overlap))
    return plan


def _kept_apart(frame: Frame) -> dict[int, list[Range]]:
    """Return the fragments of the host's raised elements that would lose something if joined."""
    before, found = frame.ink.before, {}
    for index, fragments in frame.markup.fragments.items():
        if have_their_own(fragments):
            own = sorted((before[one.start], before[one.end]) for one in fragments)
            own = [(start, end) for start, end in own if start < end]
            if len(own) > 1 and all(first[1] <= second[0] for first, second in pairwise(own)):
                found[index] = own
    return found


def describe(
    number: int,
    layer: Layer,
    places: Places,
    left_out: set[int],
    apart: dict[int, list[Range]] | None = None,
) -> Term:
    """Return a layer as `unify_layers/4` takes it."""
    special: dict[int, str] = dict.fromkeys(places.after, "after")
    for index, ranges in places.ranges.items():
        special[index] = term(Term("ranges", (_pairs(ranges),)))
    for index, fragments in (apart or {}).items():
        whole = places.ranges.get(index) or [(places.starts[index], places.ends[index])]
        special[index] = term(Term("as_read", (_pairs(fragments), _pairs(whole))))
    special.update(dict.fromkeys(left_out, "left_out"))
    return Term(
        "layer",
        (
            number,
            Raw(str(places.starts)),
            Raw(str(places.ends)),
            Raw(f"[{','.join(f'{index + 1}-{special[index]}' for index in sorted(special))}]"),
            prefixed_names(layer),
        ),
    )


def _pairs(ranges: list[Range]) -> list[Term]:
    return [Term("-", piece) for piece in ranges]


def prefixed_names(layer: Layer) -> list[Term]:
    """Pair each attribute name that has a prefix with its expanded form."""
    names = {key for keys in set(layer.keys) for key in keys if key.uri}
    return [Term("-", (key.written, f"{{{key.uri}}}{key.local}")) for key in sorted(names)]

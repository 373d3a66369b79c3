"""Asks the rules where the later layers can stand in a host that stays valid."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain
from typing import Any

from factbase.engine.session import Session
from factbase.model import Document, Element, Layer, Name
from factbase.model.references import References
from factbase.model.vocabularies import TEI_NAMESPACE
from factbase.support.errors import InputError, warn
from factbase.support.terms import Raw, Term
from factbase.unification.frame import Frame
from factbase.unification.host import as_written, counterparts
from factbase.unification.plan import Plan, describe, prefixed_names
from factbase.unification.schema.forms import Form, Option, options_of
from factbase.unification.schema.source import Schema

_OLD_ROOTS = {"TEI.2": "TEI", "teiCorpus.2": "teiCorpus"}


class FittedPlan(Plan):
    """A plan whose `layers` have the names and the attributes that the schema allows."""

    keeps_host = True

    def __init__(
        self, session: Session, document: Document, layers: Sequence[Layer], schema: Schema
    ) -> None:
        if (host := as_written(document, layers[0])) is None:
            raise InputError(
                f"--schema keeps the first layer valid, and {layers[0].name} is not inline XML. "
                "Name the edition first, or put it first in --layers."
            )
        self._schema = schema
        self._originals = [host, *layers[1:]]
        super().__init__(session, Frame(document, self._originals), self._originals)
        self.id_attributes |= schema.id_attributes
        self._check_host(session)
        session.check_hook("unify_name", 2)
        session.check_hook("unify_attribute", 3)
        options = [
            own
            for layer in layers[1:]
            for own in options_of(
                session, schema, document, layer, References(layer, (), self.ref_attributes)
            )
        ]
        dropped, described = [], []
        for rank, layer in enumerate(layers[1:], 1):
            unwanted = dict(self._unwanted(rank))
            dropped += [["dropped", rule, self.firsts[rank] + i] for i, rule in unwanted.items()]
            places, left_out = self.frame.places[rank], layer.skipped | unwanted.keys()
            described.append(describe(session.number(layer), layer, places, left_out))
        tags, decisions = session.call(
            "fit_layers",
            schema.term,
            self._host(),
            self._stored(session, layers[0]),
            described,
            self.firsts[1],
            _forms(options),
        )
        self._chosen = _chosen(options, decisions, self.firsts[1])
        self.accept(tags, dropped + _settled(decisions))
        self.layers = [self.frame.host, *map(self._respelled, range(1, len(layers)))]

    def element(self, number: int) -> Element:
        """Return an element as it is in its own layer."""
        rank, index = self.locate(number)
        return Element(self.frame.document, self._originals[rank], index)

    def chaining(self, unit: int) -> str:
        """Say which of `next` and `part` the schema allows on a unit, if either."""
        return self._chosen[unit][0].chaining

    def changes(self) -> list[tuple[str, str, Sequence[int], str, str | None]]:
        """Return the elements that got another name, and those that lost an attribute."""
        groups: dict[Form, list[int]] = defaultdict(list)
        for number, (form, _) in self._chosen.items():
            if number not in self.absent:
                groups[form].append(number)
        found: list[tuple[str, str, Sequence[int], str, str | None]] = []
        for form, numbers in groups.items():
            old, new = self.element(numbers[0]).name, form.name.rpartition("}")[2]
            if old != new:
                found.append(("named", "schema", numbers, old, new))
            found += [("stripped", rule, numbers, key, None) for rule, key in form.losses]
        for key, numbers in self._overruled().items():
            found.append(("stripped", "earlier_value", numbers, key, None))
        return found

    def _overruled(self) -> dict[str, list[int]]:
        lost = defaultdict(list)
        for members in self.fused.values():
            given: dict[Name, str] = {}
            for number in members:
                rank, index = self.locate(number)
                for key, value in self.layers[rank].attributes(index):
                    if given.setdefault(key, value) != value and key.local != "id":
                        lost[key.written].append(number)
        return lost

    def _check_host(self, session: Session) -> None:
        host, schema = self.frame.host, self._schema
        root = host.names[0]
        if not root.uri and schema.namespace == TEI_NAMESPACE and root.local.lower()[:3] == "tei":
            warn(
                f"{host.place(0)}: <{root.local}> is not in the namespace of TEI P5, so it cannot "
                "be valid itself. What is added follows P5."
            )
            schema.namespace = ""
        names = Term("names", ([self._spelled(root)], []))
        if session.call("schema_outline", schema.term, names) == ["none"]:
            where = f" in the namespace {root.uri}" if root.uri else ""
            raise InputError(
                f"{host.place(0)}: the schema {schema.name} has no element <{root.local}>{where}. "
                "The first layer is the host: name the edition first, or give its own schema."
            )

    def _spelled(self, name: Name) -> str:
        spelled = self._schema.element(name)
        return _OLD_ROOTS.get(spelled, spelled)

    def _unwanted(self, rank: int) -> Iterator[tuple[int, str]]:
        """Yield the root and the units of a later layer, each with its rule."""
        layer = self.layers[rank]
        if layer.markup is not None:
            if layer.parents.count(-1) == 1 and 0 not in layer.skipped:
                yield 0, "root"
            yield from ((index, "unit") for index in sorted(layer.markup.units))

    def _host(self) -> Term:
        """Return the host as `host_tree/2` takes it, less what its skipped parts hold."""
        host, places, schema = self.frame.host, self.frame.places[0], self._schema
        sealed = {i for top, end in self.frame.sealed.items() for i in range(top + 1, end)}
        indexes = [index for index in range(len(host)) if index not in sealed]
        shapes: dict[object, int] = {}
        described, column = [], []
        for index in indexes:
            name, keys, values = host.names[index], host.keys[index], host.values[index]
            shape = (name, schema.attributes(keys, values) if schema.telling_values else keys)
            if shape not in shapes:
                described.append(Term("-", (self._spelled(name), schema.attributes(keys, values))))
                shapes[shape] = len(described)
            column.append(shapes[shape])
        columns = (
            [index + 1 for index in indexes],
            [host.parents[index] + 1 for index in indexes],
            [places.starts[index] for index in indexes],
            [places.ends[index] for index in indexes],
            column,
        )
        return Term("host", (*(Raw(str(numbers)) for numbers in columns), described))

    def _stored(self, session: Session, stored: Layer) -> Term:
        host = self.frame.host
        same = host is stored
        indexes = "same" if same else Term("a", tuple(i + 1 for i in counterparts(host, stored)))
        return Term("stored", (session.number(stored), indexes, prefixed_names(stored)))

    def _respelled(self, rank: int) -> Layer:
        layer, root = self.layers[rank], self.frame.host.names[0]
        usual = root if root.uri == self._schema.namespace else Name("", "", self._schema.namespace)
        names, keys, values = list(layer.names), list(layer.keys), list(layer.values)
        spelled: dict[str, Name] = {}
        for index in range(len(layer)):
            number = self.firsts[rank] + index
            if number in self.absent:
                keys[index] = values[index] = ()
                continue
            form, values[index] = self._chosen[number]
            if form.name not in spelled:
                uri, braced, local = form.name.rpartition("}")
                spelled[form.name] = (
                    Name(local, "", uri[1:]) if braced else usual._replace(local=local)
                )
            names[index], keys[index] = spelled[form.name], form.keys
        return replace(
            layer, names=names, keys=keys, values=values, content={}, xmlns={}, markup=None
        )


def _forms(options: list[list[Option]]) -> Term:
    lists: dict[tuple[Form, ...], int] = {}
    column = [lists.setdefault(tuple(form for form, _ in own), len(lists) + 1) for own in options]
    described = [
        [Term("form", (n, x.name, x.type, x.kind, x.attributes)) for n, x in enumerate(forms)]
        for forms in lists
    ]
    return Term("forms", (Raw(str(column)), described))


def _chosen(
    options: list[list[Option]], decisions: list[list[Any]], first: int
) -> dict[int, Option]:
    chosen = {number: own[0] for number, own in enumerate(options, first) if own}
    for _, form, number in (decision for decision in decisions if decision[0] == "form"):
        chosen[number] = options[number - first][form]
    return chosen


def _settled(decisions: list[list[Any]]) -> list[list[Any]]:
    """Return the decisions on elements. What was fused with one that is left out goes with it."""
    lost = {number for action, _, number, *_ in decisions if action == "left_out"}
    return list(
        chain.from_iterable(
            [["left_out", "not_allowed", member] for member in decision[3:]]
            if decision[0] == "fused" and decision[2] in lost
            else [decision]
            for decision in decisions
            if decision[0] != "form"
        )
    )

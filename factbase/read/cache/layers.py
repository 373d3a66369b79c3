"""A layer in an entry. Each of its fields is unpacked when it is first used."""

from copy import copy
from dataclasses import fields
from typing import Any

from factbase.model import Document, Layer
from factbase.model.columns import Columns
from factbase.read.cache.forms import Body, Form, Packer, defaults

_REGROUPED = frozenset({"names", "keys", "values"})
"""The fields that are stored as `Columns`."""
_PARTS = ("kinds", "types", "layouts", "shapes", "groups", "places", "attributes")


class LayerPacker(Packer):
    """Also gives the forms of layers."""

    def __init__(self) -> None:
        super().__init__()
        self.texts = Packer()
        """The primary texts and the attributes' values, kept apart so that they can be searched."""

    def form(self, value: Any) -> Form:
        if isinstance(value, Document):
            own = {**self.fields(value, but=["text"]), "text": self._searched(value.text)}
            return ["record", Document.__module__, Document.__name__, own]
        if not isinstance(value, Layer):
            return super().form(value)
        columns = value.columns()
        return [
            "layer",
            len(value),
            self.fields(value, but=_REGROUPED),
            {part: self.apart(getattr(columns, part)) for part in _PARTS},
            {name: self._searched(columns.joined(name)) for name in columns.attributes},
        ]

    def _searched(self, text: str) -> Form:
        return ["searched", *self.texts.put(text)]


class LayerBody(Body):
    """Also makes layers."""

    def __init__(self, data: bytes, texts: bytes) -> None:
        super().__init__(data)
        self._texts = Body(texts)

    def _searched(self, start: int, end: int) -> str:
        return self._texts._text(start, end)

    def _layer(self, size: int, own: Form, parts: Form, values: Form) -> Layer:
        layer = object.__new__(_StoredLayer)
        layer._size, layer._forms = size, own
        layer._body, layer._columns = self, _StoredColumns(parts, values, self)
        return layer


class _Unpacked:
    """An attribute that its owner unpacks at the first use, and then holds like any other."""

    def __init__(self, name: str) -> None:
        self._name = name

    def __get__(self, owner: Any, _: type | None = None) -> Any:
        if owner is None:
            return self
        return vars(owner).setdefault(self._name, owner.unpack(self._name))


class _StoredColumns(Columns):
    def __init__(self, forms: dict[str, Form], values: dict[str, Form], body: Body) -> None:
        self._forms, self._joined, self._body = forms, values, body

    def unpack(self, name: str) -> Any:
        return self._body.value(self._forms[name])

    def joined(self, attribute: str) -> str:
        return str(self._body.value(self._joined[attribute]))


class _StoredLayer(Layer):
    _size: int
    _forms: dict[str, Form]
    _body: Body
    _columns: Columns

    def unpack(self, name: str) -> Any:
        columns = self._columns
        if name == "names":
            return list(map(columns.kinds.__getitem__, columns.types))
        if name == "keys":
            return list(map(columns.layouts.__getitem__, columns.shapes))
        if name == "values":
            return columns.rows()
        if name in self._forms:
            return self._body.value(self._forms[name])
        return copy(defaults(Layer)[name])

    def __len__(self) -> int:
        return len(self.names) if "names" in vars(self) else self._size

    def columns(self) -> Columns:
        # What has been unpacked may have been changed.
        return self._columns if _REGROUPED.isdisjoint(vars(self)) else super().columns()


for _field in fields(Layer):
    setattr(_StoredLayer, _field.name, _Unpacked(_field.name))
for _part in _PARTS:
    setattr(_StoredColumns, _part, _Unpacked(_part))

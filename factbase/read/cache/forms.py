"""Values as JSON, with whatever is large kept flat in a body of bytes.

A form is a JSON scalar, which stands for itself, or a list that starts with its kind. Reading one
makes plain data and the records of `factbase.model`, and runs nothing.
"""

import json
import sys
from array import array
from collections.abc import Collection
from dataclasses import MISSING, fields, is_dataclass
from functools import cache
from pathlib import Path
from typing import Any

import factbase.model
from factbase.model import Name

Form = Any

_SCALARS = frozenset({int, float, bool, type(None), str})
_SHORT = 120


class Packer:
    """Gives the forms of values, and gathers the body that they point into."""

    def __init__(self) -> None:
        self._parts: list[bytes] = []
        self._size = 0

    def body(self) -> bytes:
        """Return the body of all the forms so far."""
        return b"".join(self._parts)

    def fields(self, record: Any, but: Collection[str] = ()) -> dict[str, Form]:
        """Return the form of each field of a dataclass that does not hold its default."""
        kind: type = type(record)
        usual, own = defaults(kind), vars(record)
        if own.keys() != usual.keys():
            raise TypeError(f"{record!r} holds something besides its fields")
        return {
            name: self.apart(value)
            for name, value in own.items()
            if name not in but and not (type(value) is type(usual[name]) and value == usual[name])
        }

    def apart(self, value: Any) -> Form:
        """As `form`, but short, so that a value that is never used takes no time to read."""
        form = self.form(value)
        if type(form) is not list or form[0] in ("text", "array", "integers"):
            return form
        return form if len(text := json.dumps(form)) < _SHORT else ["json", *self.put(text)]

    def form(self, value: Any) -> Form:
        """Return the form of a value. Raises `TypeError` for what is not plain data."""
        kind = type(value)
        if kind is str and len(value) > _SHORT:
            return ["text", *self.put(value)]
        if kind in _SCALARS:
            return value
        if kind is Name:
            return ["name", *value]
        if kind is array:
            return ["array", *self.put(value.tobytes()), value.typecode]
        if kind in (list, tuple, set, frozenset):
            kinds = set(map(type, value))
            if kind is list and kinds == {int} and len(value) > 20:
                try:
                    return ["integers", *self.put(array("i", value).tobytes())]
                except OverflowError:
                    pass
            return [kind.__name__, *(value if kinds <= _SCALARS else map(self.form, value))]
        if kind is dict:
            return ["dict", self.form(list(value)), self.form(list(value.values()))]
        if isinstance(value, Path):
            return ["path", str(value)]
        if kind.__module__.startswith(f"{factbase.model.__name__}."):
            if is_dataclass(value):
                return ["record", kind.__module__, kind.__name__, self.fields(value)]
            if isinstance(value, tuple):
                return ["named", kind.__module__, kind.__name__, *map(self.form, value)]
        raise TypeError(f"a {kind.__name__} is not plain data")

    def put(self, part: bytes | str) -> tuple[int, int]:
        """Add to the body, and return where the part starts and ends."""
        self._parts.append(part.encode("utf-8", "surrogatepass") if isinstance(part, str) else part)
        start, self._size = self._size, self._size + len(self._parts[-1])
        return start, self._size


class Body:
    """The bytes that forms point into. Each kind of form has a method of its name."""

    def __init__(self, data: bytes) -> None:
        self._data = data

    def value(self, form: Form) -> Any:
        """Return the value that a form stands for, made anew."""
        return getattr(self, f"_{form[0]}")(*form[1:]) if type(form) is list else form

    def _list(self, *forms: Form) -> list[Any]:
        return [self.value(form) if type(form) is list else form for form in forms]

    def _tuple(self, *forms: Form) -> tuple[Any, ...]:
        return tuple(self._list(*forms))

    def _set(self, *forms: Form) -> set[Any]:
        return set(self._list(*forms))

    def _frozenset(self, *forms: Form) -> frozenset[Any]:
        return frozenset(self._list(*forms))

    def _dict(self, keys: Form, values: Form) -> dict[Any, Any]:
        return dict(zip(self.value(keys), self.value(values), strict=True))

    def _array(self, start: int, end: int, code: str) -> "array[int]":
        numbers = array(code)
        numbers.frombytes(memoryview(self._data)[start:end])
        return numbers

    def _integers(self, start: int, end: int) -> list[int]:
        return self._array(start, end, "i").tolist()

    def _text(self, start: int, end: int) -> str:
        return str(memoryview(self._data)[start:end], "utf-8", "surrogatepass")

    def _json(self, start: int, end: int) -> Any:
        return self.value(json.loads(self._text(start, end)))

    def _path(self, path: str) -> Path:
        return Path(path)

    def _name(self, *parts: str) -> Name:
        return Name(*parts)

    def _named(self, module: str, name: str, *forms: Form) -> Any:
        return _record(module, name)(*self._list(*forms))

    def _record(self, module: str, name: str, forms: dict[str, Form]) -> Any:
        return _record(module, name)(**{field: self.value(own) for field, own in forms.items()})


@cache
def defaults(record: type) -> dict[str, Any]:
    """Return the default of each field of a dataclass, or `MISSING`."""
    return {
        own.name: own.default if own.default_factory is MISSING else own.default_factory()
        for own in fields(record)
    }


@cache
def _record(module: str, name: str) -> Any:
    found = getattr(sys.modules.get(module), name, None)
    if not (isinstance(found, type) and found.__module__.startswith(f"{factbase.model.__name__}.")):
        raise TypeError(f"{module}.{name} is no record of the model")
    return found

"""Documents together with their copy in the engine."""

import re
import threading
import weakref
from collections.abc import Callable, Sequence
from functools import partial
from itertools import count
from pathlib import Path
from queue import Empty, SimpleQueue
from typing import Any

from factbase import engine
from factbase.engine import lint
from factbase.engine.transfer import Supplier
from factbase.model import Document, Element, Layer, Name
from factbase.model.element import locate
from factbase.model.name import XML_NAMESPACE
from factbase.support import progress
from factbase.support.errors import FactbaseError, InputError, suggest
from factbase.support.files import printable
from factbase.support.terms import Term

_numbers = count(1)
_spare_keys: SimpleQueue[str] = SimpleQueue()
"""Prolog never frees the name of a base, so the names of closed ones are used again."""


class Place:
    """A name under which the engine holds one base at a time, until this is closed or dropped.

    Sessions that follow each other in one place are a series, and share their plans.
    """

    def __init__(self) -> None:
        self.key = _new_key()
        self.close = weakref.finalize(self, _free, self.key)
        self.close.atexit = False
        self.columns: dict[str, list[str]] = {}
        """Those of each goal that has been asked here."""


class Session:
    """What the features work on. The engine is started and filled by the first `call`."""

    def __init__(self, documents: list[Document], inputs: Sequence[Path] = ()) -> None:
        self.documents = documents
        """Their layers are the source layers, then the derived ones."""
        self.opened = [*inputs, *(path for document in documents for path in document.also_read)]
        """The files that were read. A fact file's word for where its text came from is not here."""
        self.inputs = [*self.opened, *(Path(found.source) for found in documents if found.source)]
        """The files that no output may replace."""
        self.programs: list[tuple[str, str]] = []
        """The text and the name of each rules file that was added."""
        self.user_chose_order = False
        """The layers were ordered with `--layers`, which outranks a file's priorities."""
        self.series: Place | None = None
        """Where it takes over from an earlier session, as the next document of a corpus does."""
        self.sound_goal: tuple[str, list[Term]] | None = None
        """The text and the parameters of a goal without whose rows the last question has none,
        if all that the question names is there."""
        self._stored = [(document, layer) for document in documents for layer in document.layers]
        self._source_count = len(self._stored)
        self._lock = threading.RLock()
        self._place: Place | None = None
        self._waiting: list[tuple[Term, Callable[[Any], object]]] = []
        self._closed = False

    def call(
        self,
        predicate: str,
        *arguments: object,
        timeout: float | None = None,
        on_batch: Callable[[Any], None] | None = None,
    ) -> Any:
        """Call `predicate(Arguments..., Answer)`, one of `entries`, and return the answer.

        Arguments go as `terms.term` writes them. In the answer, text is a `str`, a list a
        `list`, an element an `Element`, a variable None, and any other compound a `Term`.
        """
        with self._lock:
            key, goal = self._open().key, Term(predicate, arguments)
            ask = partial(engine.call, decode=self._decode, timeout=timeout, on_batch=on_batch)
            with progress.step():
                if not (waiting := self._waiting):
                    return ask(key, goal)
                self._waiting = []
                # The base is not there yet if its opening is among them.
                base = None if waiting[0][0].name == "open_session" else key
                *answers, last = ask(base, engine.in_turn([*(own for own, _ in waiting), goal]))
            for (_, take), answer in zip(waiting, answers, strict=True):
                take(answer)
            return last

    def call_later(self, take: Callable[[Any], object], predicate: str, *arguments: object) -> None:
        """Have a call made along with the next, and its answer given to `take`.

        This is for a series, in which the first error is the end of a session.
        """
        with self._lock:
            self._open()
            self._waiting.append((Term(predicate, arguments), take))

    def number(self, layer: Layer) -> int:
        """Return the number that a layer has in the engine."""
        for number, (_, stored) in enumerate(self._stored, 1):
            if stored is layer:
                return number
        raise InputError(f"The layer {layer.name} belongs to another base, or was derived anew.")

    def handle(self, element: Element) -> Term:
        """Return `handle(Layer, Index)`, from which `handle/3` finds the element."""
        _, layer, index = locate(element)
        return Term("handle", (self.number(layer), index + 1))

    def layers(self, name: str) -> list[tuple[Document, Layer]]:
        """Return the layer of this name in each document that has one."""
        every = [(document, layer) for document in self.documents for layer in document.layers]
        if found := [(document, layer) for document, layer in every if layer.name == name]:
            return found
        raise InputError(f"There is no layer {name!r}.{suggest(name, (x.name for _, x in every))}")

    def add_rules(self, text: str, file: str, timeout: float | None = None) -> None:
        """Add the clauses of a rules file. `derive` makes the layers that they define."""
        text, file = re.sub(r"\r\n?", "\n", text), printable(file)
        with progress.step(f"Loading {file}"):
            # Prolog does not notice when Python changes its working directory.
            path = Path(file).absolute().as_posix()
            self.call("add_rules", file, path, lint.check_text(text, file), timeout=timeout)
        self.programs.append((text, file))

    def forget_rules(self) -> None:
        """Drop the user's rules and their layers. The next `call` fills the engine anew."""
        with self._lock:
            self._leave()
            self._drop_derived()
            self.programs = []

    def derive(self, timeout: float | None = None) -> None:
        """Compute the derived layers anew."""
        with self._lock:
            if self.call("has_derived") != "true":
                return
            self._drop_derived()
            self.check_hook("derived", 4)
            made = self.call("derive_layers", self._source_count, timeout=timeout)
            for number, name, uri, rows in made:
                document, layer = self.documents[number - 1], _derived_layer(name, uri, rows)
                document.layers.append(layer)
                self._stored.append((document, layer))

    def arrange(self, names: Sequence[str]) -> None:
        """If `names` has a derived layer, offer just these layers, in this order, for output."""
        named = [layer for name in names for _, layer in self.layers(name)]
        if any(self.number(layer) > self._source_count for layer in named):
            for document in self.documents:
                document.layers = [layer for layer in named if layer in document.layers]

    def check_hook(self, name: str, arity: int) -> None:
        """Check the user's clauses of a predicate that our rules call, as a goal is checked."""
        lint.warn_of(self.call("check_hook", name, arity), self.documents)

    def close(self) -> None:
        """Free the engine's copy. The documents stay readable."""
        with self._lock:
            self._closed = True
            self._leave()

    def _drop_derived(self) -> None:
        for document, layer in self._stored[self._source_count :]:
            document.layers = [other for other in document.layers if other is not layer]
        del self._stored[self._source_count :]

    def _open(self) -> Place:
        if self._closed:
            raise FactbaseError("This base is closed. Use it inside its `with` block.")
        if self._place:
            return self._place
        engine.await_start()
        place = self.series or Place()
        supplier = engine.suppliers[place.key] = Supplier(self.documents, self._stored)
        names = [document.name for document in self.documents]
        opening = (place.key, place is self.series, names, supplier.descriptions())
        if self.series:
            self._waiting = [(Term("open_session", opening), bool)]
        else:
            engine.call(None, Term("open_session", opening))
        self._place = place
        return place

    def _leave(self) -> None:
        if self._place and self._place is not self.series:
            self._place.close()
        self._place = None

    def _decode(self, found: dict[str, Any]) -> object:
        if "e" in found:
            number, index = found["e"]
            document, layer = self._stored[number - 1]
            return Element(document, layer, index - 1)
        name, arguments = found["t"]
        return Term(name, tuple(arguments))


def _new_key() -> str:
    try:
        return _spare_keys.get_nowait()
    except Empty:
        return f"fb_base_{next(_numbers)}"


def _free(key: str) -> None:
    engine.suppliers.pop(key, None)
    engine.post(None, Term("close_session", (key,)))
    _spare_keys.put(key)


def _derived_layer(name: str, uri: str, rows: list[Any]) -> Layer:
    layer = Layer(name)
    for local, ranges, attributes in rows:
        keyed = [(_attribute_name(key), value) for key, value in attributes]
        layer.add(Name(local, "", uri), -1, [(start, end) for start, end in ranges], keyed)
    return layer


def _attribute_name(written: str) -> Name:
    prefix, _, local = written.partition(":")
    return Name(local, prefix, XML_NAMESPACE) if prefix == "xml" and local else Name(written)

"""The Python interface: `load` and the base that it returns."""

import os
from collections.abc import Iterable
from pathlib import Path
from typing import Self

from factbase import files
from factbase.errors import InputError
from factbase.files import StrPath
from factbase.inputs import find_inputs
from factbase.options import ReadOptions
from factbase.querying import Goal
from factbase.reading import read_documents
from factbase.results import Result
from factbase.session import Session

_RELATION_COLUMNS = (
    *("layer", "name", "relation", "other_layer", "other_name"),
    *("identical", "includes", "within", "overlaps"),
)


def load(
    *paths: StrPath,
    text: StrPath | None = None,
    root: str | None = None,
    skip: str | Iterable[str] = (),
    no_skip: bool = False,
    align: str = "whitespace",
    raise_: bool = False,
    layers: str | Iterable[str] = (),
    rules: StrPath | Iterable[StrPath] = (),
    encoding: str | None = None,
    timeout: float | None = None,
) -> "FactBase":
    """Read files, folders or `NAME=FILE` as the layers of a base.

    The keywords are the reading options of the command line. `timeout` limits the seconds that
    the `rules` may take to load and to derive their layers.
    """
    rule_paths = [Path(rules)] if isinstance(rules, str | os.PathLike) else list(map(Path, rules))
    options = ReadOptions(
        text=None if text is None else Path(text),
        root=root,
        skip=(skip,) if isinstance(skip, str) else tuple(skip),
        no_skip=no_skip,
        align=align,
        raise_=raise_,
        layers=tuple(filter(None, layers.split(",")) if isinstance(layers, str) else layers),
        encoding=encoding,
        derives=bool(rule_paths),
    )
    inputs = find_inputs(paths)
    programs = [(files.read_text(path, encoding), str(path)) for path in rule_paths]
    read = [*(found.path for found in inputs), *rule_paths]
    documents = read_documents(inputs, options)
    session = Session(documents, read + [Path(document.source) for document in documents])
    if programs:
        for program, file in programs:
            session.add_rules(program, file, timeout)
        session.derive(timeout)
        session.arrange(options.layers)
    return FactBase(session)


class FactBase:
    """Layers over their primary texts. Make one with `load`; bases share nothing."""

    def __init__(self, session: Session) -> None:
        self._session = session
        self._added = 0

    @property
    def layers(self) -> list[str]:
        """The names of the layers, in order, derived ones included."""
        documents = self._session.documents
        return list(dict.fromkeys(layer.name for found in documents for layer in found.layers))

    @property
    def documents(self) -> list[str]:
        """The names of the documents."""
        return [document.name for document in self._session.documents]

    @property
    def texts(self) -> dict[str, str]:
        """The primary text of each document, by name."""
        return {document.name: document.text for document in self._session.documents}

    @property
    def text(self) -> str:
        """The primary text of the one document."""
        if len(self._session.documents) != 1:
            raise InputError("This base has several documents. Use `texts[name]`.")
        return self._session.documents[0].text

    def query(
        self,
        goal: str,
        /,
        *,
        limit: int | None = None,
        sort: bool = True,
        timeout: float | None = None,
        **values: object,
    ) -> Result:
        """Return the distinct rows that answer a goal.

        A keyword named like a variable gives it a value, which is never read as Prolog.
        """
        return Goal(self._session, goal, values).rows(limit, sort, timeout)

    def count(self, goal: str, /, *, timeout: float | None = None, **values: object) -> int:
        """Return the number of rows that `query` would give."""
        return int(Goal(self._session, goal, values).ask("query", "count", timeout=timeout))

    def add_rules(self, rules: StrPath, /, *, timeout: float | None = None) -> None:
        """Add Prolog clauses, given as text or as the `Path` of a file, to those already there."""
        if isinstance(rules, str):
            self._added += 1
            self._session.add_rules(rules, f"<rules {self._added}>", timeout)
        else:
            self._session.add_rules(files.read_text(Path(rules)), os.fspath(rules), timeout)
            self._session.inputs.append(Path(rules))
        self._session.derive(timeout)

    def relations(self) -> Result:
        """Return how each two element types that share text relate, with the pairs counted."""
        return Result(_RELATION_COLUMNS, self._session.call("meta", "relation_table"))

    def to_xml(self, layer: str | None = None) -> str:
        """Return a layer as inline XML. The name can be left out when there is one layer."""
        from factbase import exporting

        return exporting.to_xml(self._session, layer)

    def export(self, to: str, path: StrPath | None = None, *, layer: str | None = None) -> str:
        """Return the layers, or one, in a format. With `path`, also write that file."""
        from factbase import exporting

        return exporting.export(self._session, to, None if path is None else Path(path), layer)

    def to_facts(self, *, classic: bool = False) -> str:
        """Return the text of the fact file."""
        return "".join(self._facts(classic))

    def save(self, path: StrPath, *, classic: bool = False) -> None:
        """Write a fact file, which `load` reads back."""
        files.write_text(Path(path), self._facts(classic), self._session.inputs)

    def close(self) -> None:
        """Free the memory that the base holds in Prolog."""
        self._session.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"<FactBase: {', '.join(self.layers)}>"

    def _facts(self, classic: bool) -> Iterable[str]:
        from factbase.facts.writing import write_classic, write_facts

        return (write_classic if classic else write_facts)(self._session.documents)


def session_of(base: FactBase) -> Session:
    """Return the insides of a base, for the package's own use."""
    return base._session

"""The two halves of `load`, apart, since a corpus reads many documents in the same way."""

import os
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

from factbase.engine.session import Place, Session
from factbase.model import Document
from factbase.read.cache import cached
from factbase.support import files
from factbase.support.files import StrPath
from factbase.support.options import ReadOptions


@dataclass(frozen=True)
class Loader:
    """Reading options and rules. It holds only data, so it can be sent to another process."""

    options: ReadOptions
    programs: tuple[tuple[str, str], ...]
    """The text and the name of each rules file."""
    timeout: float | None
    cache: bool = True

    @classmethod
    def of(
        cls,
        *,
        rules: StrPath | Iterable[StrPath] = (),
        timeout: float | None = None,
        cache: bool = True,
        **reading: Any,
    ) -> Self:
        """Take the keywords of `load`, and read the rules files."""
        paths = [Path(rules)] if isinstance(rules, str | os.PathLike) else list(map(Path, rules))
        # Only with `layers` do rules change a reading, and so need an entry of their own.
        options = ReadOptions.of(derives=bool(paths and reading.get("layers")), **reading)
        programs = tuple((files.read_text(path, options.encoding), str(path)) for path in paths)
        return cls(options, programs, timeout, cache)

    def read(self, paths: Sequence[object]) -> tuple[list[Document], list[Path]]:
        """Return the documents in files, folders or `NAME=FILE`, and the files that were read."""
        on_disk = [path for path in paths if isinstance(path, str | os.PathLike)]
        if not self.cache or len(on_disk) < len(paths):
            return self._read(paths)
        return cached(on_disk, self.options, lambda: self._read(paths))

    def _read(self, paths: Sequence[object]) -> tuple[list[Document], list[Path]]:
        # Imported late, since what the cache holds needs no reader.
        from factbase.read.documents import read_documents
        from factbase.read.paths import find_inputs

        inputs = find_inputs(paths, self.options.from_)
        documents = read_documents(inputs, self.options)
        return documents, [found.path for found in inputs if not found.content]

    def open(
        self, documents: list[Document], read: Sequence[Path], series: Place | None = None
    ) -> Session:
        """Return a session with the rules added and their layers derived."""
        session = Session(documents, [*read, *(Path(file) for _, file in self.programs)])
        session.series = series
        session.user_chose_order = bool(self.options.layers)
        if self.programs:
            for program, file in self.programs:
                session.add_rules(program, file, self.timeout)
            session.derive(self.timeout)
            session.arrange(self.options.layers)
        return session

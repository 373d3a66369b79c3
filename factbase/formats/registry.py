"""The formats: how each is recognised, and which module reads and writes it.

A format's module is imported only when it is used. It defines

    read(source: Source) -> list[Document] or list[Layer]
    write(documents: Sequence[Document], stem: str) -> Output

A stand-off reader returns documents. An inline reader returns layers that have `markup` and are
placed on the primary text later.
"""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from importlib import import_module

from factbase.errors import InputError
from factbase.formats.source import Source
from factbase.model import Document, Layer


@dataclass(frozen=True)
class Output:
    """What a writer gives: one file, and any that belong beside it, by file name."""

    text: str
    companions: dict[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Format:
    """One line of the registry."""

    name: str
    module: str
    recognise: Callable[[Source], bool]

    def read(self, source: Source) -> Sequence[Document | Layer]:
        """Read a file that was recognised."""
        found: Sequence[Document | Layer] = import_module(self.module).read(source)
        return found

    def write(self, documents: Sequence[Document], stem: str) -> Output:
        """Write documents; companion files are named after `stem`."""
        output: Output = import_module(self.module).write(documents, stem)
        return output


def _starts(pattern: str) -> Callable[[Source], bool]:
    return lambda source: re.match(pattern, source.head, re.DOTALL) is not None


FORMATS = (
    Format("facts", "factbase.facts.reading", _starts(r"\s*(%|/\*|:-|[a-z]\w*\()")),
    Format("xml", "factbase.formats.inline", _starts(r"\s*<")),
)


def recognise(source: Source) -> Format:
    """Return the first format whose marks a file has."""
    for candidate in FORMATS:
        if candidate.recognise(source):
            return candidate
    if not source.head.strip():
        raise InputError(f"{source.path}: the file is empty. Name a file that holds markup.")
    raise InputError(
        f"{source.path}:1: neither XML nor another known format. "
        "Give a plain text with --text, and a rules file with --rules."
    )

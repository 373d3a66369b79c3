"""The Sekimo Generic Format. The package `sekimo` holds what it shares with XStandoff."""

from collections.abc import Sequence

from factbase.formats.registry import Output
from factbase.formats.sekimo.dialect import SGF
from factbase.formats.sekimo.reading import read
from factbase.formats.sekimo.writing import write_as
from factbase.model import Document

__all__ = ["read", "write"]


def write(documents: Sequence[Document], stem: str) -> Output:
    """Return the documents as SGF 1.0."""
    return write_as(SGF, documents, stem)

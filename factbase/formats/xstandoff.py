"""XStandoff 1.1 and 2. The package `sekimo` holds what it shares with SGF."""

from collections.abc import Sequence

from factbase.formats.registry import Output
from factbase.formats.sekimo.dialect import XSTANDOFF
from factbase.formats.sekimo.reading import read
from factbase.formats.sekimo.writing import write_as
from factbase.model import Document

__all__ = ["read", "write"]


def write(documents: Sequence[Document], stem: str) -> Output:
    """Return the documents as XStandoff 2."""
    return write_as(XSTANDOFF, documents, stem)

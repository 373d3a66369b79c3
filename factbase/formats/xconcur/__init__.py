"""XCONCUR: XML whose tags name their layer, as in `<(verse)l>`."""

from factbase.formats.xconcur.reading import read
from factbase.formats.xconcur.writing import write

__all__ = ["read", "write"]

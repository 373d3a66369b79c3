"""CATMA's TEI export: one collection of annotations is one layer."""

from factbase.formats.catma.reading import read
from factbase.formats.catma.writing import write

__all__ = ["read", "write"]

"""LMNL: `[name [annotation}value{]}text{name]`. A file is one layer, whose elements may cross."""

from factbase.formats.lmnl.reading import read
from factbase.formats.lmnl.writing import write

__all__ = ["read", "write"]

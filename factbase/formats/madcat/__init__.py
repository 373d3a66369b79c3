"""MADCAT: the transcript of a scan, tied token by token to polygons on its pages."""

from factbase.formats.madcat.reader import read
from factbase.formats.madcat.writer import write

__all__ = ["read", "write"]

"""LivingKnowledge: layers of entities in many files, over many texts and images."""

from factbase.formats.lk.reader import read, read_together
from factbase.formats.lk.writer import write

__all__ = ["read", "read_together", "write"]

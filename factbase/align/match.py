"""Which character of the primary text each character of a layer is."""

from array import array
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from factbase.align.ink import Ink
from factbase.align.mismatch import text_mismatch, whitespace_mismatch


@dataclass(frozen=True)
class Alignment:
    """Offsets in the primary text, indexed by the number of own non-blank characters passed."""

    starts: Sequence[int]
    """Where something begins that comes after so many characters."""

    ends: Sequence[int]
    """Where something ends that comes after so many characters."""


def align(own: Ink, primary: Ink, mode: str, reference: Ink | None = None) -> Alignment:
    """Match a text with the primary text.

    `reference` is the layer that the primary text was collapsed from, if any: errors cite its
    lines, and `exact` compares with its whitespace.
    """
    reference = reference or primary
    if own.characters != primary.characters:
        raise text_mismatch(reference, own)
    if mode == "exact" and own.visible != reference.visible:
        raise whitespace_mismatch(reference, own)
    return _one_to_one(primary)


@lru_cache(maxsize=1)
def _one_to_one(primary: Ink) -> Alignment:
    starts = array("i", primary.offsets)
    starts.append(primary.offset(len(starts)))
    ends = array("i", starts[:1])
    ends.extend(offset + 1 for offset in primary.offsets)
    return Alignment(starts, ends)

"""The error for texts that differ."""

import re

from factbase.align.ink import Ink
from factbase.errors import AlignmentError

_CONTEXT = 24


def text_mismatch(first: Ink, second: Ink) -> AlignmentError:
    """Describe the first non-blank character in which two texts differ."""
    number = _shared_length(first.characters, second.characters)
    return _error(
        [(ink, ink.offset(number)) for ink in (first, second)],
        "do not hold the same text.",
        "Use --skip NAME to leave an element's text out, --root NAME to read only one element, "
        "or --align fuzzy to accept differences.",
    )


def whitespace_mismatch(first: Ink, second: Ink) -> AlignmentError:
    """Describe the first difference between texts that differ only in whitespace."""
    same = first.visible[: _shared_length(first.visible, second.visible)]
    number = len("".join(same.split()))
    return _error(
        [(ink, ink.offsets[number - 1] + 1 if number else 0) for ink in (first, second)],
        "differ in whitespace.",
        "Leave out --align exact to match them on their non-blank characters.",
    )


def _shared_length(first: str, second: str) -> int:
    differences = (at for at, (a, b) in enumerate(zip(first, second, strict=False)) if a != b)
    return next(differences, min(len(first), len(second)))


def _error(sides: list[tuple[Ink, int]], problem: str, cure: str) -> AlignmentError:
    from rich.cells import cell_len

    rows = [(f"{ink.source}:{ink.line(at)}", *_around(ink, at)) for ink, at in sides]
    place_width = max(cell_len(place) for place, _, _ in rows)
    left_width = max(cell_len(left) for _, left, _ in rows)
    lines = [f"{sides[0][0].source} and {sides[1][0].source} {problem}"]
    for place, left, right in rows:
        padding = " " * (place_width - cell_len(place) + left_width - cell_len(left))
        lines.append(f"  {place}  {padding}{left}{right}")
    lines.append(" " * (4 + place_width + left_width) + "^")
    return AlignmentError("\n".join([*lines, cure]))


def _around(ink: Ink, offset: int) -> tuple[str, str]:
    at = offset - sum(min(end, offset) - start for start, end in ink.hidden if start < offset)
    left = re.sub(r"\s+", " ", ink.visible[max(0, at - 2000) : at]).lstrip()
    right = re.sub(r"\s+", " ", ink.visible[at : at + 2000]).rstrip()
    return (
        f"...{left[-_CONTEXT:]}" if len(left) > _CONTEXT else left,
        f"{right[:_CONTEXT]}..." if len(right) > _CONTEXT else right or " (end of the text)",
    )

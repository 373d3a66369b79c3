"""Writes a table in Weka's Attribute-Relation File Format."""

import re
from collections.abc import Iterator, Sequence
from typing import Any

_BARE = re.compile(r"[A-Za-z0-9_$.:@+#/-]+")
_ESCAPES = str.maketrans({"\\": "\\\\", '"': '\\"', "\n": "\\n", "\r": "\\r", "\t": "\\t"})

Domain = Sequence[str | bool] | None
"""The values of a nominal column, or None for a numeric one."""


def write_arff(
    relation: str, columns: dict[str, Domain], rows: Sequence[Sequence[Any]]
) -> Iterator[str]:
    """Yield the lines of the file. None is a missing value, and truth is `yes` or `no`."""
    yield f"@relation {_spelled(relation)}\n\n"
    for name, domain in columns.items():
        kind = "numeric" if domain is None else f"{{{','.join(map(_spelled, domain))}}}"
        yield f"@attribute {_spelled(name)} {kind}\n"
    yield "\n@data\n"
    for row in rows:
        yield ",".join(map(_spelled, row)) + "\n"


def _spelled(value: str | int | None) -> str:
    if value is None:
        return "?"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int):
        return str(value)
    # SciPy guesses the quotes from the first row, and takes double ones if that has none.
    return value if _BARE.fullmatch(value) else f'"{value.translate(_ESCAPES)}"'

"""The rows of several documents that were asked apart."""

from collections.abc import Generator, Iterable
from contextlib import closing
from typing import Any

from factbase.query.results import Result, value_rows

Parts = Generator[tuple[str, Result], None, None]
"""The name and the rows of one document after another."""


def limited(parts: Parts, limit: int | None) -> Parts:
    """Yield each document's rows, and stop when there are `limit` in all."""
    with closing(parts):
        for name, result in parts:
            yield name, result[:limit]
            if limit is not None and (limit := limit - len(result)) <= 0:
                return


def joined(parts: Iterable[tuple[str, Result]]) -> Result:
    """Return the rows of some documents as one result, with the column `document` first."""
    columns: list[str] = []
    rows: list[list[Any]] = []
    several = False
    for name, result in parts:
        several |= result.several_documents
        columns = [column for column in result.columns if column != "document"]
        if len(columns) == len(result.columns):
            rows += ([name, *values] for values in value_rows(result))
        else:
            rows += ([row["document"], *map(row.get, columns)] for row in result)
    return Result(("document", *columns), rows, several)

"""What is done with each document. These functions run in the workers."""

from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from factbase.api.base import FactBase
from factbase.corpora.passing import run_of
from factbase.corpora.tasks import Task
from factbase.model import Element
from factbase.model.element import locate
from factbase.query.results import Result, value_rows


def on_base(act: Callable[[FactBase], Any], task: Task) -> Any:
    """Load the document, and return what `act` makes of it."""
    value = run_of(task.series).value(act, task)
    if isinstance(value, Result):
        _lighten(value)
    return value


def write(act: Callable[[FactBase, Path], Any], folder: Path, pattern: str, task: Task) -> Any:
    """Have `act` write the document's file in `folder`."""
    path = folder / pattern.format(task.entry.name)
    path.parent.mkdir(exist_ok=True)
    return on_base(lambda base: act(base, path), task)


def _lighten(result: Result) -> None:
    """Drop what the elements of the rows do not need, so that it is neither sent nor kept."""
    values = [value for row in value_rows(result) for value in row]
    used = dict.fromkeys(locate(element)[:2] for element in _elements(values))
    for document, layer in used:
        layer.markup = None
        document.layers = [other for other in document.layers if (document, other) in used]


def _elements(values: list[Any]) -> Iterator[Element]:
    for value in values:
        if isinstance(value, Element):
            yield value
        elif isinstance(value, list):
            yield from _elements(value)

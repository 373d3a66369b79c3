"""Passes over the documents that lack a word or a value which the goal needs.

They all have the same answer: no rows. So the first is asked like any other, and its answer
stands for the rest, which are never opened.
"""

from collections.abc import Callable
from functools import lru_cache
from typing import Any

from factbase.api.base import FactBase, session_of
from factbase.corpora.tasks import Task
from factbase.engine.session import Place
from factbase.query.results import Result


class Run:
    """What a process has learnt from the earlier documents of one run."""

    def __init__(self) -> None:
        self._place = Place()
        self._needs: list[list[str]] | None = None
        self._nothing: Result | int | None = None

    def value(self, act: Callable[[FactBase], Any], task: Task) -> Any:
        """Return what `act` makes of a task's document."""
        lacking = self._needs and task.lacks(self._needs)
        if lacking and self._nothing is not None:
            return self._nothing
        with FactBase(task.loader.open(*task.read(), self._place)) as base:
            value, session = act(base), session_of(base)
            # A name that no document has gets a warning, so one that has them all must be seen.
            if self._needs is None and session.sound_goal:
                self._needs = session.call("needed_texts", *session.sound_goal)
        if lacking and isinstance(value, Result | int) and not value:
            self._nothing = value
        return value


@lru_cache(maxsize=4)
def run_of(series: str) -> Run:
    """Return the run of a task's `series`."""
    return Run()

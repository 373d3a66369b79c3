"""Asks the engine a goal."""

from collections.abc import Callable, Mapping
from typing import Any

from factbase.engine import lint
from factbase.engine.session import Session
from factbase.model import Element
from factbase.query.results import Result
from factbase.support.errors import InputError
from factbase.support.files import printable
from factbase.support.terms import Term


class Goal:
    """A goal that has been read and checked, with values for some of its variables."""

    def __init__(
        self,
        session: Session,
        text: str,
        values: Mapping[str, object],
        describe: str = "describe_goal",
    ) -> None:
        self._session = session
        self.text = lint.check_text(printable(text))
        self.parameters = [Term("=", (name, self._data(name, v))) for name, v in values.items()]
        known = session.series.columns if session.series else {}
        if text in known:
            self.columns = known[text]
            session.call_later(self._heed, describe, self.text, self.parameters)
        else:
            self._heed(self.ask(describe))
            known[text] = self.columns

    def _heed(self, description: list[Any]) -> None:
        self.columns, doubts = description
        lint.warn_of(doubts, self._session.documents)
        self._session.sound_goal = None if doubts else (self.text, self.parameters)

    def ask(self, predicate: str, *arguments: object, **options: Any) -> Any:
        """Call `predicate(Text, Parameters, Arguments..., Answer)`, as `Session.call` does."""
        return self._session.call(predicate, self.text, self.parameters, *arguments, **options)

    def rows(self, limit: int | None, sort: bool, timeout: float | None) -> Result:
        """Return the distinct rows."""
        if sort:
            return self.result(self.ask("rows", checked_limit(limit), timeout=timeout))
        rows: list[Any] = []
        self.ask("stream_rows", checked_limit(limit), timeout=timeout, on_batch=rows.extend)
        return self.result(rows)

    def stream(
        self, take: Callable[[Result], None], limit: int | None, timeout: float | None
    ) -> None:
        """Hand over the distinct rows in batches, as they are found."""

        def on_batch(rows: list[Any]) -> None:
            take(self.result(rows))

        self.ask("stream_rows", checked_limit(limit), timeout=timeout, on_batch=on_batch)

    def result(self, rows: list[Any]) -> Result:
        """Return rows from the engine as a result."""
        return Result(self.columns, rows, len(self._session.documents) > 1)

    def _data(self, name: str, value: object) -> object:
        if isinstance(value, Element):
            return self._session.handle(value)
        if isinstance(value, list | tuple):
            return [self._data(name, item) for item in value]
        if isinstance(value, str | int | float):
            return value
        if hasattr(value, "item"):
            # A number taken from a data frame.
            return self._data(name, value.item())
        raise InputError(
            f"{name} is a {type(value).__name__}. Give text, a number, an element or a list."
        )


def checked_limit(limit: int | None) -> int | None:
    if limit is not None and limit < 0:
        raise InputError(f"The limit is {limit}. Give 0 or more.")
    return limit

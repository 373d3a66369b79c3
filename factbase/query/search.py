"""A concordance: the stretches that match a pattern, each with the text around it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

from factbase.engine import lint
from factbase.engine.session import Session
from factbase.query.arrangement import Arrangement
from factbase.query.cql import cql_goal, read_cql
from factbase.query.goal import Goal
from factbase.query.results import Result
from factbase.query.text_search import TextPattern
from factbase.support.errors import InputError, warn
from factbase.support.terms import Raw

_Hit = list[int]
"""The number of a document, from 1, and two offsets."""


@dataclass(frozen=True)
class Search:
    """A `Question`. A faulty pattern is refused here, before any file is read."""

    regex: str | None
    cql: str | None
    goal: str | None = None
    context: int = 40
    timeout: float | None = None
    values: Mapping[str, object] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if bool(self.regex) == bool(self.cql):
            raise InputError(
                "Give one pattern: a regular expression with -e (in Python, regex=), or a query "
                "for tokens with --cql (cql=)."
            )
        if self.context < 0:
            raise InputError(f"The context is {self.context}. Give 0 or more characters.")
        if self.values and self.goal is None:
            raise InputError(f"There is no goal with a variable {next(iter(self.values))}.")
        if self.cql:
            read_cql(self.cql)
        else:
            TextPattern(self.regex or "")

    def __call__(self, session: Session, arrangement: Arrangement) -> Result:
        goal = self._goal(session)
        added = {} if goal is None else {n: i for i, n in enumerate(goal.columns) if n != "Hit"}
        several = len(session.documents) > 1
        columns = (*["document"] * several, "left", "hit", "right", "start", "end", *added)
        arrangement.counted_places(columns)
        limit = None if goal or arrangement.needs_all_rows else arrangement.limit
        hits = self._hits(session, limit)
        if goal is None:
            rows = [self._line(session, hit) for hit in hits]
        else:
            rows = [
                [*self._line(session, hits[number - 1]), *(row[i] for i in added.values())]
                for number, *row in goal.ask("hit_rows", hits, timeout=self.timeout)
            ]
        return arrangement.applied(Result(columns, rows, several))

    def explained(self) -> str:
        """Return the goal that the pattern becomes. `query` can run it as it stands."""
        if self.cql:
            lines = [
                "% Each hit reaches from the token First to the token Last.",
                cql_goal(self.cql),
            ]
        else:
            lines = ["% A regular expression is tried on the primary text, and becomes no goal."]
        if self.goal is not None:
            lines.append(f"% It is then, as Hit, put to: {' '.join(self.goal.split())}")
        return "".join(f"{line}\n" for line in lines)

    def _goal(self, session: Session) -> Goal | None:
        if self.goal is None:
            return None
        goal = Goal(session, self.goal, self.values, describe="describe_hit_goal")
        if "Hit" not in goal.columns:
            warn(
                "goal: it has no variable Hit, so it says nothing about the hits. Write one such "
                "as element(s, S), within(Hit, S).",
                of_program=True,
            )
        return goal

    def _hits(self, session: Session, limit: int | None) -> list[_Hit]:
        if not self.cql:
            return list(islice(self._text_hits(session), limit))
        query = read_cql(self.cql)
        doubts = session.call(
            "pattern_doubts", query.attributes, list(map(Raw, query.elements)), timeout=self.timeout
        )
        lint.warn_of(doubts, session.documents)
        is_sound = not doubts and (self.goal is None or session.sound_goal)
        session.sound_goal = (cql_goal(self.cql), []) if is_sound else None
        return list(session.call("sequence_hits", Raw(query.pattern), limit, timeout=self.timeout))

    def _text_hits(self, session: Session) -> Iterator[_Hit]:
        pattern = TextPattern(self.regex or "")
        for number, document in enumerate(session.documents, 1):
            for start, end in pattern.found_in(document.text, self.timeout):
                yield [number, start, end]

    def _line(self, session: Session, hit: _Hit) -> list[Any]:
        number, start, end = hit
        document = session.documents[number - 1]
        text, before = document.text, max(0, start - self.context)
        line = [text[before:start], text[start:end], text[end : end + self.context], start, end]
        return [document.name, *line] if len(session.documents) > 1 else line

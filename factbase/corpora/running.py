"""Runs one piece of work on every document, and hands back the values in order."""

import os
from collections import Counter, deque
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import partial
from itertools import islice
from typing import TYPE_CHECKING, Any

from factbase.api.loader import Loader
from factbase.corpora.listing import Entry
from factbase.corpora.passing import run_of
from factbase.corpora.tasks import Outcome, Task, perform
from factbase.support import progress
from factbase.support.errors import InputError, warn

if TYPE_CHECKING:
    from factbase.corpora.processes import Submit

_AHEAD = 8
"""Tasks under way for each job: enough to get past a slow document, few enough to bound memory."""


def _warn_of_failure(name: str, message: str) -> None:
    warn(f"The document {name} was left out: {message}")


@dataclass
class Runner:
    """Documents, how they are read, and where the work is done."""

    entries: Sequence[Entry]
    loader: Loader
    jobs: int | None = None
    scheduler: str | None = None
    report: Callable[[str, str], None] = _warn_of_failure
    """Is told the name and the message of each bad document."""
    failures: dict[str, str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if self.jobs is not None and self.jobs < 1:
            raise InputError(f"jobs is {self.jobs}. Give 1 or more.")

    def run(self, work: Callable[[Task], Any]) -> Generator[tuple[str, Any], None, None]:
        """Yield the name and the value of each good document. Closing this stops the workers."""
        self.failures = {}
        messages = _Warnings()
        series = os.urandom(8).hex()
        tasks = (Task(entry, self.loader, work, series) for entry in self.entries)
        with progress.step("Documents", len(self.entries)) as step, self._workers() as workers:
            submit, ahead = workers
            pending = deque(map(submit, islice(tasks, ahead)))
            for entry in self.entries:
                outcome: Outcome = pending.popleft()()
                pending.extend(map(submit, islice(tasks, 1)))
                messages.take(entry, outcome)
                if outcome.fatal:
                    raise outcome.fatal
                step.advance()
                if outcome.failure is None:
                    yield entry.name, outcome.value
                else:
                    self.failures[entry.name] = outcome.failure
                    self.report(entry.name, outcome.failure)
        messages.finish(len(self.entries) - len(self.failures))

    @contextmanager
    def _workers(self) -> Iterator["tuple[Submit, int]"]:
        """Give the way to start a task, and how many may be under way."""
        jobs = min(self.jobs or _processors(), len(self.entries))
        if self.scheduler is not None:
            from factbase.corpora.cluster import cluster

            with cluster(self.scheduler) as (submit, threads):
                # More workers may join later.
                yield submit, self.jobs or _AHEAD * max(threads, 32)
        elif jobs > 1:
            from factbase.corpora.processes import pool

            with pool(jobs) as submit:
                yield submit, _AHEAD * jobs
        else:
            try:
                yield (lambda task: partial(perform, task)), 1
            finally:
                # This frees the engine's copy of the last document.
                run_of.cache_clear()


def _processors() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class _Warnings:
    """Says once what concerns the goal or the rules, and names the document in the rest.

    It is normal for a document to lack a name that the goal uses, so that is only told if all do.
    """

    def __init__(self) -> None:
        self._said: set[str] = set()
        self._absent: Counter[str] = Counter()
        self._wording: dict[str, str] = {}

    def take(self, entry: Entry, outcome: Outcome) -> None:
        for warning in outcome.warnings:
            message = str(warning)
            if key := warning._absent:
                # A near miss makes a shorter hint than a list of all names, and a better one.
                known = self._wording.get(key, key)
                self._wording[key] = min(known, message, key=lambda m: (m == key, len(m)))
            elif not warning._of_program:
                warn(message if str(entry.path) in message else f"{entry.name}: {message}")
            elif message not in self._said:
                self._said.add(message)
                warn(message)
        if outcome.failure is None:
            self._absent.update({warning._absent for warning in outcome.warnings})

    def finish(self, documents: int) -> None:
        for key, message in self._wording.items():
            if 0 < self._absent[key] == documents:
                warn(message)

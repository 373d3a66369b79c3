"""Runs every request on one thread of its own.

Prolog's global variables belong to a thread, and a call into it cannot be interrupted from the
thread that makes it. Callers therefore only wait, which leaves them free for Ctrl-C and timeouts.
"""

import json
import os
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from itertools import count
from queue import Empty, SimpleQueue
from typing import TYPE_CHECKING, Any

from factbase.engine.entries import FILES
from factbase.engine.locate import find_prolog, rules_folder
from factbase.support.errors import (
    EngineError,
    ProgramError,
    RuleError,
    TimeLimitError,
    describe,
    warn,
)
from factbase.support.terms import Term, atom, term

if TYPE_CHECKING:
    from factbase.engine.binding import Binding

_C_STACK = 255 * 1024 * 1024
"""Python on Windows allows a thread only less than 256 MiB."""
_POLL = 0.05
_BATCHES = 8
_JSON = json.JSONDecoder(strict=False)
_numbers = count(1)


class _Job:
    def __init__(self, number: int, request: bytes, awaited: bool) -> None:
        self.number, self.request, self.awaited = number, request, awaited
        self.messages: SimpleQueue[str | None] = SimpleQueue()
        """The batches and questions that Prolog sent, then None when the job is over."""
        self.reply = '["error","The goal was aborted.",[]]'
        """Is held back until then, since waking the caller takes longer than many a request."""
        self.answers: SimpleQueue[bytes] = SimpleQueue()
        """To the questions that Prolog asks of Python."""
        self.cancelled = self.over = False


class _Worker(threading.Thread):
    def __init__(self) -> None:
        super().__init__(name="factbase-prolog", daemon=True)
        self.pid = os.getpid()
        self.jobs: SimpleQueue[_Job] = SimpleQueue()
        self.found = threading.Event()
        self.ready = threading.Event()
        self.binding: Binding | None = None
        self.failure = "SWI-Prolog did not start."
        self._job: _Job | None = None

    def run(self) -> None:
        try:
            from factbase.engine.binding import Binding
            from factbase.engine.compiled import fastest_rules

            rules = fastest_rules(rules_folder(), installation := find_prolog())
            self.found.set()
            self.binding = Binding(installation, rules, self._receive, self._answer, _fetch)
        except Exception as error:
            self.failure = describe(error)
            return
        finally:
            self.found.set()
            self.ready.set()
        while True:
            self._job = self.jobs.get()
            if not self._job.cancelled:
                self.binding.serve(self._job.request, self._job.awaited)
            self._job.over = True
            self._job.messages.put(None)
            self._job = None

    def _receive(self, message: str) -> None:
        if (job := self._job) is None:
            return
        if not message.startswith(('["batch"', '["question"')):
            job.reply = message
            return
        # Prolog is held back while its batches are not being read.
        while job.messages.qsize() >= _BATCHES and not job.cancelled:
            time.sleep(_POLL / 50)
        job.messages.put(message)

    def _answer(self) -> bytes | None:
        while (job := self._job) and not job.cancelled:
            with suppress(Empty):
                return job.answers.get(timeout=_POLL)
        return None


suppliers: dict[str, Callable[..., str]] = {}
"""For each open base, what answers the requests of `rules/bridge/supply.pl`."""


def _fetch(request: str) -> tuple[str, bytes]:
    type_, base, *arguments = _JSON.decode(request)
    return type_, suppliers[base](*arguments).encode()


_worker: _Worker | None = None
_starting = threading.Lock()
_turn = threading.Lock()


def start() -> _Worker:
    """Begin to start Prolog, if that has not been done, and do not wait for it."""
    global _worker
    with _starting:
        if _worker is None or (_worker.ready.is_set() and _worker.binding is None):
            usual = threading.stack_size(_C_STACK)
            try:
                _worker = _Worker()
                _worker.start()
            finally:
                threading.stack_size(usual)
            # A process that ends while Prolog is starting can crash on its way out. Python waits
            # for this thread before it runs any exit handler, such as pyswip's.
            threading.Thread(target=_worker.ready.wait, args=(10,), daemon=False).start()
            # Each of its many looks at a file would have to wait for a busy caller to give way.
            _worker.found.wait(_POLL)
        if _worker.pid != os.getpid():
            raise EngineError(
                "SWI-Prolog does not survive a fork. Start processes with "
                "multiprocessing.get_context('spawn')."
            )
        return _worker


def await_start() -> tuple[_Worker, "Binding"]:
    """Wait until Prolog runs, or raise the reason why it cannot."""
    worker = start()
    worker.ready.wait()
    if worker.binding is None:
        raise EngineError(worker.failure)
    return worker, worker.binding


def call(
    base: str | None,
    goal: Term,
    *,
    decode: Callable[[dict[str, Any]], object] | None = None,
    timeout: float | None = None,
    on_batch: Callable[[Any], None] | None = None,
) -> Any:
    """Call `goal`, one of `entries`, with one more argument, and return that argument.

    `decode` turns the objects of `rules/bridge/wire.pl` into values.
    """
    job = _job(base, goal)
    worker, binding = await_start()
    with _turn:
        deadline = None if timeout is None else time.monotonic() + timeout
        worker.jobs.put(job)
        try:
            while (message := _next_message(job, deadline, timeout)) is not None:
                kind, content = _read(message, decode)
                if kind == "question":
                    from factbase.engine.services import answer

                    if reply := answer(content, deadline):
                        job.answers.put(reply)
                elif on_batch:
                    on_batch(content)
        finally:
            _stop(job, binding)
    status, value = _read(job.reply, decode)
    if status != "ok":
        raise (ProgramError if status == "program_error" else RuleError)(value)
    return value


def _read(message: str, decode: Callable[[dict[str, Any]], object] | None) -> tuple[str, Any]:
    """Give the warnings of a message, and return its kind and its content."""
    kind, content, warnings = json.loads(message, strict=False, object_hook=decode)
    for subject, warning in warnings:
        warn(warning, of_program=subject == "program")
    return kind, content


def in_turn(goals: list[Term]) -> Term:
    """Return one goal for several, whose answer is the list of theirs."""
    return Term("in_turn", ([[FILES[goal.name], _callable(goal)] for goal in goals],))


def post(base: str | None, goal: Term) -> None:
    """Queue a request and do not wait for it. A finaliser may do this, as it takes no lock.

    The goal must not call Python, which would crash a process that is on its way out.
    """
    if _worker is not None and _worker.pid == os.getpid():
        _worker.jobs.put(_job(base, goal, awaited=False))


def _job(base: str | None, goal: Term, awaited: bool = True) -> _Job:
    number = next(_numbers)
    request = f"request({number},{term(base)},{atom(FILES[goal.name])},{term(_callable(goal))})"
    try:
        return _Job(number, request.encode(), awaited)
    except UnicodeError:
        raise RuleError("The goal or a value in it is not valid Unicode. Use UTF-8.") from None


def _callable(goal: Term) -> Term | str:
    return goal if goal.args else goal.name


def _next_message(job: _Job, deadline: float | None, timeout: float | None) -> str | None:
    while deadline is None or time.monotonic() < deadline or job.over:
        try:
            return job.messages.get(timeout=_POLL)
        except Empty:
            continue
    raise TimeLimitError(
        f"The goal was stopped at its time limit of {timeout:g} s. Allow more time, or look for a "
        "rule that never ends and for variables that nothing relates."
    )


def _stop(job: _Job, binding: "Binding") -> None:
    job.cancelled = True
    # Again and again, because the goal may catch the exception.
    while not job.over:
        binding.interrupt(job.number)
        time.sleep(_POLL / 5)

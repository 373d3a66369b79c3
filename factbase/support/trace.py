"""What a reading depends on, noted while it runs, so that the cache can tell when it is stale."""

import os
import stat
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from hashlib import sha256
from typing import Any

_StrPath = str | os.PathLike[str]
_EVENTS = {"open": "content", "os.listdir": "names", "os.scandir": "names"}
_NO_FILE = "no file"


class Trace:
    """All that a reading saw of the file system, and all that it told the user."""

    def __init__(self) -> None:
        self.seen: dict[tuple[str, str], str] = {}
        """For a question and a path, the answer. See `answer`."""
        self.warnings: list[tuple[str, dict[str, object]]] = []
        """The arguments of each call of `warn`."""
        self.size = 0
        """The bytes that were read."""
        self.steady = True
        """No question had two answers, as when a file is saved while it is being read."""

    def note(self, question: str, path: _StrPath, found: str) -> None:
        self.steady &= self.seen.setdefault((question, os.fspath(path)), found) == found

    def effort(self) -> int:
        """Return the bytes read, with so many more for each question as take the same time."""
        return self.size + 200 * len(self.seen)

    def is_repeatable(self) -> bool:
        """Say whether the same answers would give the same reading. A pipe gives its data once."""
        return self.steady and _NO_FILE not in self.seen.values()


_current: ContextVar[Trace | None] = ContextVar("trace", default=None)


@contextmanager
def traced() -> Iterator[Trace]:
    """Note what the block reads, looks for, lists and warns of."""
    _start_watching()
    trace = Trace()
    token = _current.set(trace)
    try:
        yield trace
    finally:
        _current.reset(token)


@contextmanager
def _unwatched() -> Iterator[None]:
    token = _current.set(None)
    try:
        yield
    finally:
        _current.reset(token)


@cache
def _start_watching() -> None:
    sys.addaudithook(_watch)


def _watch(event: str, arguments: tuple[Any, ...]) -> None:
    """Python tells of every file opened and folder listed, so that no reader has to."""
    if event not in _EVENTS or (trace := _current.get()) is None:
        return
    path = "." if arguments[0] is None else arguments[0]
    if isinstance(path, int) or "importlib" in sys._getframe(1).f_code.co_filename:
        return
    if (_EVENTS[event], path := os.fsdecode(path)) not in trace.seen:
        with _unwatched():
            trace.note(_EVENTS[event], path, answer(_EVENTS[event], path))


def read(path: _StrPath, load: Callable[[], bytes]) -> bytes:
    """Return the content of a file, which `load` gives, and note it without a second reading."""
    if (trace := _current.get()) is None:
        return load()
    with _unwatched():
        data = load()
    is_file = os.path.isfile(path)  # noqa: PTH113
    trace.note("content", path, sha256(data).hexdigest() if is_file else _NO_FILE)
    trace.size += len(data)
    return data


def looked_for(path: _StrPath) -> None:
    """Note that it matters whether a path exists, where it leads and how large the file is."""
    if trace := _current.get():
        trace.note("place", path, answer("place", path))


def warned(message: str, **keywords: object) -> None:
    """Note a warning."""
    if trace := _current.get():
        trace.warnings.append((message, keywords))


def answer(question: str, path: _StrPath) -> str:
    """Return the `content`, the `place` or the `names` of a path now, as a short text."""
    try:
        return _QUESTIONS[question](path)
    except (OSError, ValueError) as error:
        return type(error).__name__


def _content(path: _StrPath) -> str:
    # Reading a pipe could wait for ever, and would take its data from the reader.
    if not stat.S_ISREG(os.stat(path).st_mode):  # noqa: PTH116  Path is slow for a corpus.
        return _NO_FILE
    digest = sha256()
    with open(path, "rb", buffering=0) as stream:  # noqa: PTH123
        while chunk := stream.read(1 << 16):
            digest.update(chunk)
    return digest.hexdigest()


def _place(path: _StrPath) -> str:
    real = os.path.realpath(path)
    if not os.path.exists(real):  # noqa: PTH110
        return f"{real} {'a broken link' if os.path.lexists(path) else 'absent'}"
    status = os.stat(real)  # noqa: PTH116
    size = status.st_size if stat.S_ISREG(status.st_mode) else 0
    return f"{real} {stat.S_IFMT(status.st_mode)} {size} {os.access(real, os.R_OK)}"


def _names(folder: _StrPath) -> str:
    with os.scandir(folder) as entries:
        names = sorted((entry.name, entry.is_file(), entry.is_dir()) for entry in entries)
    return sha256(ascii(names).encode()).hexdigest()


_QUESTIONS = {"content": _content, "place": _place, "names": _names}

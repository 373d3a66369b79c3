"""The few calls of SWI-Prolog's C interface that factbase makes, through pyswip."""

import atexit
import ctypes
import locale
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from importlib import import_module
from pathlib import Path
from typing import Any

from factbase.engine.compiled import saved_state
from factbase.engine.locate import FLAGS, Installation, rules_folder
from factbase.support.errors import EngineError
from factbase.support.terms import atom

# These give an `int` in version 9, and from 10 a `bool`, which sets only a register's lowest byte.
_TRUTH_VALUED = (
    *("PL_is_initialised", "PL_initialise", "PL_call_predicate"),
    *("PL_get_nchars", "PL_unify_chars"),
)


class Binding:
    """Prolog, started in the calling thread, with the server of `rules` loaded."""

    def __init__(
        self,
        installation: Installation,
        rules: Path,
        receive: Callable[[str], None],
        answer: Callable[[], bytes | None],
        fetch: Callable[[str], tuple[str, bytes]],
    ) -> None:
        """The functions stand behind the foreign fb_send/1, fb_answer/1 and fb_fetch/2."""
        self._receive, self._answer, self._fetch = receive, answer, fetch
        try:
            self._library = _open_library(installation.library)
        except OSError as error:
            raise EngineError(f"SWI-Prolog cannot be loaded: {error}. Install it again.") from None
        if not self._library.PL_is_initialised(None, None):
            # Importing pyswip would start Prolog with flags of its own, so we start it first.
            state = ("-x", str(found)) if (found := saved_state(rules)) else ()
            words = ["factbase", *state, f"--home={installation.home}", *FLAGS]
            self._argv = (ctypes.c_char_p * (len(words) + 1))(*map(os.fsencode, words))
            with _locale_kept():
                started = self._library.PL_initialise(len(words), self._argv)
            if not started:
                raise EngineError(f"SWI-Prolog in {installation.home} does not start.")
        elif self._library.PL_thread_self() < 0:
            self._library.PL_thread_attach_engine(None)
        self._core = core = _import_pyswip(installation)
        self._thread: int = core.PL_thread_self()
        self._system_thread = threading.get_ident()
        self._types = {"atom": core.PL_ATOM, "string": core.PL_STRING, "codes": core.PL_CODE_LIST}
        self._callbacks = []
        for name, arity, function in (
            ("fb_send", 1, self._on_send),
            ("fb_answer", 1, self._on_answer),
            ("fb_fetch", 2, self._on_fetch),
        ):
            callback = ctypes.CFUNCTYPE(core.foreign_t, *[core.term_t] * arity)(function)
            self._callbacks.append(callback)
            core.PL_register_foreign_in_module("fb_server", name, arity, callback, 0)
        self._library.PL_call_predicate.argtypes = core.PL_call_predicate.argtypes
        server = (rules / "bridge/server").as_posix()
        if not self._run(f"use_module({atom(server)}, []), fb_server:embed"):
            raise EngineError(f"The rules in {rules_folder()} do not load. Install factbase again.")

    def serve(self, request: bytes, awaited: bool = True) -> bool:
        """Run one request. Only the thread that made this object may do so."""
        with self._frame(request) as text:
            return self._solve("fb_server", "serve" if awaited else "serve_unheard", 1, text)

    def interrupt(self, job: int) -> None:
        """From another thread, make the running request throw, if it is still `job`."""
        borrowed = self._core.PL_thread_self() < 0
        if borrowed:
            self._core.PL_thread_attach_engine(None)
        try:
            self._run(f"thread_signal({self._thread}, fb_server:interrupt({job}))")
        finally:
            if borrowed:
                self._library.PL_thread_destroy_engine()
        if hasattr(signal, "pthread_kill"):
            signal.pthread_kill(self._system_thread, signal.SIGURG)

    def _run(self, goal: str) -> bool:
        with self._frame(goal.encode()) as text:
            parsed = text - 1
            return self._solve("system", "term_string", 2, parsed) and self._solve(
                "user", "call", 1, parsed
            )

    @contextmanager
    def _frame(self, text: bytes) -> Iterator[int]:
        """Give a reference to `text` as a string. The reference before it is a fresh variable."""
        core = self._core
        frame = core.PL_open_foreign_frame()
        try:
            string = core.PL_new_term_refs(2) + 1
            core.PL_put_chars(string, core.PL_STRING | core.REP_UTF8, len(text), text)
            yield string
        finally:
            core.PL_discard_foreign_frame(frame)

    def _solve(self, module: str, name: str, arity: int, arguments: int) -> bool:
        core = self._core
        flags = core.PL_Q_NODEBUG | core.PL_Q_CATCH_EXCEPTION
        predicate = core.PL_predicate(name, arity, module)
        return bool(self._library.PL_call_predicate(None, flags, predicate, arguments))

    def _on_send(self, reference: int) -> int:
        if (message := self._text(reference)) is None:
            return 0
        self._receive(message)
        return 1

    def _on_fetch(self, request: int, answer: int) -> int:
        try:
            type_, text = self._fetch(self._text(request) or "")
        except Exception:
            # It cannot pass through Prolog, which raises an error of its own for the failure.
            return 0
        flags, size = self._types[type_] | self._core.REP_UTF8, ctypes.c_size_t(len(text))
        return int(self._library.PL_unify_chars(self._core.term_t(answer), flags, size, text))

    def _text(self, reference: int) -> str | None:
        core, size, data = self._core, ctypes.c_size_t(), ctypes.c_void_p()
        arguments = core.term_t(reference), ctypes.byref(size), ctypes.byref(data)
        # Prolog holds most strings as Latin-1, and converts them a character at a time.
        for flags, encoding in ((0, "latin-1"), (core.REP_UTF8, "utf-8")):
            if self._library.PL_get_nchars(*arguments, core.CVT_STRING | core.BUF_MALLOC | flags):
                text = ctypes.string_at(data, size.value)
                self._library.PL_free(data)
                return text.decode(encoding, "replace")
        return None

    def _on_answer(self, reference: int) -> int:
        if (text := self._answer()) is None:
            return 0
        core, string = self._core, self._core.PL_new_term_refs(1)
        core.PL_put_chars(string, core.PL_STRING | core.REP_UTF8, len(text), text)
        return int(core.PL_unify(reference, string))


def _open_library(path: Path) -> ctypes.CDLL:
    if sys.platform == "win32":
        # Prolog's plug-ins, such as that for regular expressions, need the DLLs beside it.
        os.add_dll_directory(str(path.parent))
        os.environ["PATH"] = f"{os.environ.get('PATH', '')};{path.parent}"
    library = ctypes.CDLL(str(path), mode=ctypes.RTLD_GLOBAL)
    for name in _TRUTH_VALUED:
        getattr(library, name).restype = ctypes.c_bool
    return library


@contextmanager
def _locale_kept() -> Iterator[None]:
    """Starting Prolog sets the locale of the whole process, which other libraries depend on."""
    names = ("LC_COLLATE", "LC_TIME", "LC_NUMERIC", "LC_MONETARY", "LC_MESSAGES")
    categories = [getattr(locale, name) for name in names if hasattr(locale, name)]
    settings = {category: locale.setlocale(category) for category in categories}
    try:
        yield
    finally:
        for category, setting in settings.items():
            locale.setlocale(category, setting)


def _import_pyswip(installation: Installation) -> Any:
    if "pyswip" in sys.modules:
        return import_module("pyswip.core")
    # With these set, pyswip takes our installation and does not search for one again.
    settings = {"LIBSWIPL_PATH": str(installation.library), "SWI_HOME_DIR": str(installation.home)}
    added = {name: value for name, value in settings.items() if name not in os.environ}
    os.environ.update(added)
    # It replaces sys.exit, and fails on an argument that the locale cannot encode.
    before, sys.argv = (sys.exit, sys.argv), ["factbase"]
    try:
        core = import_module("pyswip.core")
    finally:
        sys.exit, sys.argv = before
        for name in added:
            del os.environ[name]
    # Its exit handler would tear Prolog down from a thread that does not own it.
    atexit.unregister(core.cleanupProlog)
    return core

"""Query, unify and convert overlapping markup.

The names in `__all__` are the public interface. Every submodule is private.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from factbase.api.base import FactBase, load
    from factbase.api.health import doctor
    from factbase.api.listings import list_formats
    from factbase.classroom import playground
    from factbase.corpora import Corpus, corpus
    from factbase.model import Difference, Element
    from factbase.query.cql import cql_goal
    from factbase.query.results import Result
    from factbase.read.cache.folder import cache_info, clear_cache
    from factbase.read.objects import XML
    from factbase.support.errors import (
        AlignmentError,
        EngineError,
        FactbaseError,
        FactbaseWarning,
        InputError,
        RuleError,
        TimeLimitError,
    )
    from factbase.unification import split
else:
    # Each is imported at its first use, so that the command can start Prolog before all else.
    _HOMES = {
        "api.base": ("FactBase", "load"),
        "api.health": ("doctor",),
        "api.listings": ("list_formats",),
        "classroom": ("playground",),
        "corpora": ("Corpus", "corpus"),
        "model": ("Difference", "Element"),
        "query.cql": ("cql_goal",),
        "query.results": ("Result",),
        "read.cache.folder": ("cache_info", "clear_cache"),
        "read.objects": ("XML",),
        "unification": ("split",),
    }

    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module 'factbase' has no attribute {name!r}")
        home = next((own for own, names in _HOMES.items() if name in names), "support.errors")
        return globals().setdefault(name, getattr(import_module(f"factbase.{home}"), name))

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})


__all__ = [
    "XML",
    "AlignmentError",
    "Corpus",
    "Difference",
    "Element",
    "EngineError",
    "FactBase",
    "FactbaseError",
    "FactbaseWarning",
    "InputError",
    "Result",
    "RuleError",
    "TimeLimitError",
    "cache_info",
    "clear_cache",
    "corpus",
    "cql_goal",
    "doctor",
    "list_formats",
    "load",
    "playground",
    "split",
]

"""Query, unify and convert overlapping markup.

The names in `__all__` are the public interface. Every submodule is private.
"""

from factbase.base import FactBase, load
from factbase.corpora import Corpus, corpus
from factbase.errors import (
    AlignmentError,
    EngineError,
    FactbaseError,
    FactbaseWarning,
    InputError,
    RuleError,
    TimeLimitError,
)
from factbase.health import doctor
from factbase.model import Difference, Element
from factbase.results import Result
from factbase.unification import split

__all__ = [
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
    "corpus",
    "doctor",
    "load",
    "split",
]

"""Query, unify and convert overlapping markup.

The names in `__all__` are the public interface. Every submodule is private.
"""

from factbase.base import FactBase, load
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
from factbase.model import Element
from factbase.results import Result

__all__ = [
    "AlignmentError",
    "Element",
    "EngineError",
    "FactBase",
    "FactbaseError",
    "FactbaseWarning",
    "InputError",
    "Result",
    "RuleError",
    "TimeLimitError",
    "doctor",
    "load",
]

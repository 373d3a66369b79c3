"""SWI-Prolog inside this process. No other package imports pyswip."""

from factbase.engine.locate import Installation, find_prolog
from factbase.engine.runtime import await_start, call, in_turn, post, start, suppliers

__all__ = [
    "Installation",
    "await_start",
    "call",
    "find_prolog",
    "in_turn",
    "post",
    "start",
    "suppliers",
]

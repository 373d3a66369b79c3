"""SWI-Prolog inside this process. No other package imports pyswip."""

from factbase.engine.locate import Installation, find_prolog
from factbase.engine.runtime import call, post, start

__all__ = ["Installation", "call", "find_prolog", "post", "start"]

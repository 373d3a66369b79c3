"""The command, which is also `python -m factbase`."""

import gc
import sys

from factbase.support.memory import collector_paused


def run() -> None:
    """Start Prolog if it is sure to be needed, so that it loads while Python does."""
    # While Prolog starts, sys.argv is hidden from pyswip.
    words = sys.argv[1:]
    with collector_paused():
        from factbase import engine

        if words and words[0] in ("query", "relations", "unify") and _asks_here(words):
            engine.start()
        from factbase.cli import main
    try:
        main(words)
    finally:
        # On its way out, Python would look through all objects for garbage, several times.
        gc.freeze()


def _asks_here(words: list[str]) -> bool:
    """Guess from the arguments. A wrong guess only costs time."""
    line = f" {' '.join(words)} ".replace("=", " ")
    is_elsewhere = " --corpus " in line and " --jobs 1 " not in line
    return not is_elsewhere and {"-h", "--help"}.isdisjoint(words)


if __name__ == "__main__":
    run()

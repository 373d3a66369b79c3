"""Starts Prolog from a new saved state, in a process of its own, since a bad start would end ours.

python -m factbase.engine.trial FOLDER
"""

import os
import sys
from pathlib import Path

from factbase.engine.binding import Binding
from factbase.engine.entries import FILES
from factbase.engine.locate import find_prolog

if __name__ == "__main__":
    replies: list[str] = []
    rules = Path(sys.argv[1])
    binding = Binding(find_prolog(), rules, replies.append, lambda: None, lambda _: ("atom", b""))
    binding.serve(f"request(1,none,'{FILES['allen_names']}',allen_names)".encode())
    os._exit(not replies[0].startswith('["ok",["'))

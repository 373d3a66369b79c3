"""A compiled copy of our rules, which loads four times as fast as their sources, and in it a saved
state, from which Prolog starts with the commonest of them loaded.

It is kept where Python keeps bytecode, since it is code, and never in the cache. Where it cannot be
made, or is not whole, the sources serve.
"""

import os
import shutil
import sys
from contextlib import suppress
from hashlib import sha256
from pathlib import Path
from zlib import crc32

from factbase.engine.locate import FLAGS, Installation

_FOLDER = Path(__file__).with_name("__pycache__") / "rules"
_PACKAGES = Path(__file__).parents[2]
_KEPT = 3
"""Another version of SWI-Prolog, or a process that is still running, may need an older copy."""


def fastest_rules(sources: Path, installation: Installation) -> Path:
    """Return the folder to load the rules from."""
    if installation.program is None:
        return sources
    with suppress(OSError):
        files = _files(sources, ".pl", ".terms")
        copy = _FOLDER / _stamp([*files, str(installation.library)])
        if not copy.is_dir():
            _compile(sources, files, copy, installation.program)
        # SWI-Prolog trusts compiled code, and a damaged file would end the process.
        if (copy / "seal").read_bytes() == _seal(copy):
            with suppress(OSError):
                os.utime(copy)
            return copy
        shutil.rmtree(copy)
    return sources


def saved_state(rules: Path) -> Path | None:
    """Return the state in a folder that `fastest_rules` gave, if Prolog can start from one."""
    state = rules / "state"
    # Prolog ends the process for an argument that the locale of the day cannot spell.
    return state if str(state).isascii() and state.is_file() else None


def _compile(sources: Path, files: list[str], copy: Path, program: str) -> None:
    """Make the copy. If this SWI-Prolog cannot, it stays unsealed, so that none tries again."""
    draft = copy.with_name(os.urandom(8).hex())
    try:
        for file in map(Path, files):
            (twin := draft / file.relative_to(sources)).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(file, twin)
        is_compiled = _runs(program, draft, "compile_rules")
        draft.rename(copy)
    finally:
        shutil.rmtree(draft, ignore_errors=True)
    if is_compiled and _runs(program, copy, "load_rules"):
        if not (_runs(program, copy, "save_state") and _starts(copy)):
            (copy / "state").unlink(missing_ok=True)
        (copy / "draft").write_bytes(_seal(copy))
        (copy / "draft").rename(copy / "seal")
    others = {*copy.parent.iterdir()} - {copy}
    for old in sorted(others, key=lambda path: -path.stat().st_mtime)[_KEPT:]:
        shutil.rmtree(old, ignore_errors=True)


def _runs(program: str, folder: Path, goal: str) -> bool:
    strict = ("--on-error=status", "--on-warning=status")
    goals = ("-g", f"use_module(bridge/compiling), {goal}", "-t", "halt")
    return _succeeds([program, *FLAGS, *strict, *goals], folder)


def _starts(copy: Path) -> bool:
    return _succeeds([sys.executable, "-m", "factbase.engine.trial", str(copy)], _PACKAGES)


def _succeeds(command: list[str], folder: Path) -> bool:
    import subprocess

    try:
        subprocess.run(command, cwd=folder, input=b"", capture_output=True, timeout=60, check=True)
    except (OSError, subprocess.SubprocessError):
        return False
    return True


def _files(folder: Path, *endings: str) -> list[str]:
    found: list[str] = []
    for parent, folders, names in os.walk(folder):
        folders[:] = [name for name in folders if name != "textbook"]
        found += (f"{parent}{os.sep}{name}" for name in names if name.endswith(endings))
    return sorted(found)


def _stamp(files: list[str]) -> str:
    states = [(state.st_size, state.st_mtime_ns) for state in map(os.stat, files)]
    return sha256(ascii((files, states)).encode()).hexdigest()[:16]


def _seal(copy: Path) -> bytes:
    checksum = 0
    for file in _files(copy, ".qlf", "state"):
        with open(file, "rb", buffering=0) as stream:  # noqa: PTH123  Path is slow for so many.
            checksum = crc32(stream.read(), checksum)
    return b"%08x" % checksum

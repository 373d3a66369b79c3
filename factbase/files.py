"""Reading and writing files, with errors that name the file and the cure."""

import codecs
import os
import shutil
from collections.abc import Iterable
from pathlib import Path

from factbase.errors import InputError, suggest

StrPath = str | os.PathLike[str]

_MARKS = (
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)


def read_bytes(path: Path) -> bytes:
    """Return the content of a file."""
    try:
        return path.read_bytes()
    except FileNotFoundError:
        siblings = [p.name for p in path.parent.glob("*") if p.suffix == path.suffix]
        hint = suggest(path.name, siblings) or " Check the name and the folder."
        raise InputError(f"{path}: no such file.{hint}") from None
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}.") from None


def decode(data: bytes, path: Path, encoding: str | None = None) -> str:
    """Return the text of a file, less its byte-order mark, with line ends as saved."""
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    name = marked or encoding or "utf-8"
    try:
        return data.decode(name).removeprefix("\ufeff")
    except LookupError:
        raise InputError(
            f"{path}: unknown encoding {name!r}. Use a name such as cp1252 or utf-16."
        ) from None
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(
            f"{path}:{line}: the byte 0x{data[error.start]:02X} is not {name.upper()}. "
            "Save the file as UTF-8, or name its encoding, as in --encoding cp1252."
        ) from None


def read_text(path: Path, encoding: str | None = None) -> str:
    """Return a text file exactly as saved; stand-off offsets count CRLF as two characters."""
    return decode(read_bytes(path), path, encoding)


def write_text(path: Path, chunks: Iterable[str], inputs: Iterable[Path] = ()) -> None:
    """Replace a file with UTF-8 text, whole or not at all, unless it is one of `inputs`."""
    try:
        if path.exists() and any(source.exists() and path.samefile(source) for source in inputs):
            raise InputError(f"{path} is an input and is never replaced. Choose another name.")
        if path.exists() and not path.is_file():
            # A device or a pipe, such as /dev/stdout, must be written to and not renamed over.
            _write(path, "w", chunks)
        else:
            _replace(path.resolve(), chunks)
    except OSError as error:
        raise InputError(
            f"{path}: cannot be written: {error.strerror}. Check the folder, or choose another."
        ) from None


def _write(path: Path, mode: str, chunks: Iterable[str]) -> None:
    with path.open(mode, encoding="utf-8", newline="") as stream:
        stream.writelines(chunks)


def _replace(path: Path, chunks: Iterable[str]) -> None:
    draft = path.with_name(f".{os.urandom(8).hex()}.tmp")
    try:
        _write(draft, "x", chunks)
        if path.exists():
            shutil.copymode(path, draft)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)

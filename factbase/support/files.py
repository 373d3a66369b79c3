"""Reading and writing files, with errors that name the file and the cure."""

import codecs
import io
import os
import shutil
from collections.abc import Iterable
from pathlib import Path

from factbase.support import trace
from factbase.support.errors import InputError, suggest

StrPath = str | os.PathLike[str]

MAX_FILE_BYTES = 1_000_000_000

_MARKS = (
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (b"<\0\0\0", "utf-32-le"),
    (b"\0\0\0<", "utf-32-be"),
    (b"<\0", "utf-16-le"),
    (b"\0<", "utf-16-be"),
)


def read_bytes(path: Path) -> bytes:
    """Return the content of a file."""

    def load() -> bytes:
        with path.open("rb") as stream:
            return _within_limit(stream, path, os.fstat(stream.fileno()).st_size)

    try:
        return trace.read(path, load)
    except FileNotFoundError:
        trace.looked_for(path)
        siblings = [p.name for p in path.parent.glob("*") if p.suffix == path.suffix]
        hint = suggest(path.name, siblings) or " Check the name and the folder."
        raise InputError(f"{path}: no such file.{hint}") from None
    except OSError as error:
        trace.looked_for(path)
        raise InputError(f"{path}: cannot be read: {error.strerror}.") from None
    except ValueError:
        raise InputError(f"{str(path)!r} cannot be the name of a file on this system.") from None


def is_file(path: Path) -> bool:
    """Say whether a file is there. A reader asks in this way, so that the cache knows."""
    trace.looked_for(path)
    return os.path.isfile(path)  # noqa: PTH113  Path.is_file raises on a name that is too long.


def listing(folder: Path, *, folders: bool = False) -> list[Path]:
    """Return the files in a folder, or its `folders`. A reader lists in this way, for the cache."""
    try:
        with os.scandir(folder) as entries:
            return sorted(
                folder / e.name for e in entries if (e.is_dir if folders else e.is_file)()
            )
    except (OSError, ValueError):
        return []


def stem_and_ending(path: Path) -> tuple[str, str]:
    """Return a file's name without its ending, and that in lower case. `.gz` counts as neither."""
    inner = Path(path.stem) if path.suffix.lower() == ".gz" else path
    return inner.stem, inner.suffix.lower()


def unpacked(data: bytes, path: Path) -> bytes:
    """Return the file inside gzip data, or any other data as it is."""
    if not data.startswith(b"\x1f\x8b"):
        return data
    import gzip
    import zlib

    try:
        with gzip.GzipFile(fileobj=io.BytesIO(data)) as stream:
            return _within_limit(stream, path)
    except (OSError, EOFError, zlib.error):
        raise InputError(
            f"{path}: the compressed file is damaged or cut off. Copy or pack it again."
        ) from None


def _within_limit(stream: io.BufferedIOBase, path: Path, stated: int = 0) -> bytes:
    # A pipe and a compressed file state no size, and may never end.
    chunks, size = [stream.read()] if 0 < stated <= MAX_FILE_BYTES else [], stated
    while size <= MAX_FILE_BYTES and (chunk := stream.read(1 << 16)):
        chunks.append(chunk)
        size += len(chunk)
    if size > MAX_FILE_BYTES:
        raise InputError(
            f"{path}: the file is over the limit of {MAX_FILE_BYTES:,} bytes. "
            "Divide it into several documents."
        )
    return b"".join(chunks)


def marked_encoding(data: bytes) -> str | None:
    """Return the encoding that a byte-order mark shows, or the zero bytes of a first bracket."""
    return next((name for mark, name in _MARKS if data.startswith(mark)), None)


def decode(data: bytes, path: Path, encoding: str | None = None, *, stated: bool = False) -> str:
    """Return the text of a file, less its byte-order mark, with line ends as saved.

    One `--encoding` serves all the files of a command, so it is not applied to those that are
    plainly UTF-8. An encoding that a document has `stated` is applied whatever the bytes.
    """
    marked = marked_encoding(data)
    if not marked and not encoding and data[:200].count(b"\0") > min(len(data), 200) // 10:
        order = "be" if data[:200:2].count(b"\0") > data[1:200:2].count(b"\0") else "le"
        raise InputError(
            f"{path}:1: the file has zero bytes, as UTF-16 without a byte-order mark does. "
            f"If it is text, save it as UTF-8 or use --encoding utf-16-{order}."
        )
    name = marked or encoding or "utf-8"
    try:
        if encoding and not marked and not stated and is_plainly_utf8(data):
            codecs.lookup(encoding)
            name = "utf-8"
        text = data.decode(name)
        if not codecs.lookup(name).name.startswith(("utf-8", "utf-16", "utf-32")):
            text.encode()  # UTF-7 and its like can yield half of a surrogate pair.
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(name, "replace").count("\n") + 1
        cure = "Save the file as UTF-8, or name its encoding, as in --encoding cp1252."
        if marked or stated:
            cure = "That is the encoding stated for it: correct that, or save the file again."
        raise InputError(
            f"{path}:{line}: the byte 0x{data[error.start]:02X} is not {name.upper()}. {cure}"
        ) from None
    except (LookupError, ValueError):
        raise InputError(
            f"{path}: cannot be read in the encoding {name!r}. Use a name such as cp1252 or utf-16."
        ) from None
    return text.removeprefix("\ufeff")


def is_plainly_utf8(data: bytes) -> bool:
    """Say whether bytes are UTF-8, which text in another encoding hardly ever is by chance."""
    try:
        data.decode()
    except UnicodeDecodeError:
        return False
    # UTF-16 and ISO-2022 can be, but have these bytes.
    return b"\0" not in data and b"\x1b" not in data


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


def printable(text: str) -> str:
    """Return a file name or an argument without the surrogates that stand for undecodable bytes."""
    return text.encode("utf-8", "surrogateescape").decode("utf-8", "replace")

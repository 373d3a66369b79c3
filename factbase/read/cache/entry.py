"""One entry: a line with a checksum and its head, then its texts, then its body.

The head is JSON. It says what the reading depended on, has the sizes and checksums of the other
parts, and points into them. The body holds flat columns.
"""

import json
import os
import sys
from contextlib import suppress
from functools import cache
from hashlib import sha256
from importlib.util import find_spec
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple
from zlib import crc32

from factbase.read.cache.forms import Form
from factbase.read.cache.layers import LayerBody, LayerPacker
from factbase.support import trace
from factbase.support.errors import warn


class Entry(NamedTuple):
    """What a reading gave."""

    form: Form
    body: bytes
    texts: bytes

    def value(self) -> Any:
        """Return it. Each column of a layer is unpacked at its first use."""
        return LayerBody(self.body, self.texts).value(self.form)


def made(key: str, value: object, noted: trace.Trace) -> tuple[Entry, list[bytes]]:
    """Return an entry and the parts of its file. Raises `TypeError` for more than plain data."""
    packer = LayerPacker()
    entry = Entry(packer.form(value), packer.body(), packer.texts.body())
    head = {
        "key": key,
        "code": _code(),
        "seen": [[*question, answer] for question, answer in noted.seen.items()],
        "warnings": noted.warnings,
        "texts": [len(entry.texts), crc32(entry.texts)],
        "body": [len(entry.body), crc32(entry.body)],
        "value": entry.form,
    }
    line = json.dumps(head, separators=(",", ":")).encode() + b"\n"
    return entry, [b"%08x" % crc32(line), line, entry.texts, entry.body]


def current(key: str, stream: BinaryIO) -> Entry | None:
    """Return the entry in a file, if it is whole and the reading would give it again."""
    if head := _head(key, stream):
        texts, body = _part(stream, *head["texts"]), _part(stream, *head["body"])
        if texts is not None and body is not None and _stands_in(head):
            return Entry(head["value"], body, texts)
    return None


def lacks(key: str, stream: BinaryIO, needs: list[list[str]]) -> bool:
    """Say whether the reading would give no spelling of one of some texts."""
    if not (head := _head(key, stream)) or (texts := _part(stream, *head["texts"])) is None:
        return False
    # Whitespace may differ, and an element may start or end inside a word.
    return any(
        not any(all(_encoded(word) in texts for word in text.split()) for text in spellings)
        for spellings in needs
    ) and _stands_in(head)


def _head(key: str, stream: BinaryIO) -> dict[str, Any] | None:
    checksum, line = stream.read(8), stream.readline()
    if checksum == b"%08x" % crc32(line):
        with suppress(ValueError, LookupError, TypeError):
            head: dict[str, Any] = json.loads(line)
            return head if (head["key"], head["code"]) == (key, _code()) else None
    return None


def _part(stream: BinaryIO, size: int, checksum: int) -> bytes | None:
    data = stream.read(size)
    return data if crc32(data) == checksum else None


def _stands_in(head: dict[str, Any]) -> bool:
    """Say whether nothing has changed that the reading depended on, and if so give its warnings."""
    if any(trace.answer(question, path) != answer for question, path, answer in head["seen"]):
        return False
    for message, keywords in head["warnings"]:
        warn(message, **keywords)
    return True


def _encoded(text: str) -> bytes:
    return text.encode("utf-8", "surrogatepass")


@cache
def _code() -> str:
    """Return what changes with Python, with any file of factbase, or with any library."""
    # A version number would miss the edits in a checkout, and asking for one takes 30 ms.
    stamps: list[object] = [sys.version, sys.byteorder]
    folders = [str(Path(__file__).parents[2])]
    for folder in folders:
        for file in sorted(_listed(folder), key=lambda file: file.name):
            if not file.is_dir():
                stamps.append((file.name, file.stat().st_size, file.stat().st_mtime_ns))
            elif file.name != "__pycache__":
                folders.append(file.path)
    if (library := find_spec("lxml")) and library.origin:
        beside = _listed(str(Path(library.origin).parents[1]))
        stamps += sorted(file.name for file in beside if file.name.endswith("-info"))
    return sha256(ascii(stamps).encode()).hexdigest()[:32]


def _listed(folder: str) -> list[os.DirEntry[str]]:
    try:
        return [file for file in os.scandir(folder) if not file.name.startswith(".")]
    except OSError:
        return []

"""An input file, as the readers see it."""

import re
from functools import cached_property
from pathlib import Path

from lxml import etree

from factbase.support import files
from factbase.support.errors import InputError, warn
from factbase.support.neighbours import neighbour
from factbase.support.options import ReadOptions
from factbase.xml.parse import parse_xml
from factbase.xml.xinclude import expand_includes

_BEFORE_ROOT = r"<!--.*?-->|<\?.*?\?>|<!(?:[^'\"<>]|'[^']*'|\"[^\"]*\")*"
_MARKUP = re.compile(rf"{_BEFORE_ROOT}|<(?:[^\s<>/:]+:)?([^\s<>/:]+)", re.DOTALL)


def split_lines(text: str) -> list[str]:
    """Return the lines of a text from any system. After a last line end comes an empty one."""
    return text.replace("\r\n", "\n").replace("\r", "\n").split("\n")


class Source:
    """A file that is read, decoded and parsed at most once."""

    def __init__(
        self, path: Path, name: str, options: ReadOptions, data: bytes | None = None
    ) -> None:
        """With `data`, no file is opened, and `path` only stands in messages."""
        self.path = path
        self.name = name
        """The name for its layer, if it holds just one that has no name of its own."""
        self.options = options
        self.ending = files.stem_and_ending(path)[1]
        self.data = files.unpacked(files.read_bytes(path) if data is None else data, path)
        self.also_read: list[Path] = []
        """The files that this one names, which no output may replace."""

    def beside(self, reference: str, up: int = 0) -> Path:
        """Return the file that this one names by a path or a `file:` URI. It may not exist.

        Raises `InputError` for a network address, and for a file that is not in or below this
        file's folder, or the folder `up` levels above that.
        """
        path = neighbour(self.path, reference, up)
        self.also_read.append(path)
        return path

    def error(self, line: int | None, problem: str) -> InputError:
        """Return an error at a line of this file. `problem` ends with the cure."""
        return InputError(f"{self.path}:{line or 1}: {problem}")

    def warn(self, line: int | None, problem: str) -> None:
        """Warn of something at a line of this file."""
        warn(f"{self.path}:{line or 1}: {problem}")

    def starts(self, pattern: str) -> bool:
        """Say whether the file starts with a match of a regular expression."""
        return re.match(pattern, self.head, re.DOTALL) is not None

    def shows(self, pattern: str) -> bool:
        """Say whether a regular expression matches anywhere in `head`."""
        return re.search(pattern, self.head) is not None

    def has_root(self, *names: str) -> bool:
        """Say whether the file looks like XML whose root has one of these local names."""
        return self.root_name in names

    @cached_property
    def text(self) -> str:
        """The file as text, for formats that are not XML."""
        return files.decode(self.data, self.path, self.options.encoding)

    @cached_property
    def lines(self) -> list[str]:
        """The lines of `text`. Unlike `splitlines`, this leaves U+2028 and its like alone."""
        return split_lines(self.text)

    @cached_property
    def tree(self) -> etree._ElementTree:
        """The file as XML, with what it includes."""
        encoding = self.options.encoding
        tree = parse_xml(self.data, self.path, encoding, self.also_read)
        expand_includes(tree, self.path, encoding, self.also_read, len(self.data))
        return tree

    @cached_property
    def head(self) -> str:
        """The start of the file, good enough to recognise ASCII syntax in any encoding."""
        start = self.data[:65536]
        if marked := files.marked_encoding(start):
            return start.decode(marked, "replace").lstrip("\ufeff")
        return start.replace(b"\0", b"").decode("latin-1")

    @cached_property
    def root_name(self) -> str:
        """The local name of the root if the file looks like XML, found without parsing."""
        if not self.head.lstrip().startswith("<"):
            return ""
        return next((found[1] for found in _MARKUP.finditer(self.head) if found[1]), "")

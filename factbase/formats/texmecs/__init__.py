"""TexMECS: `<name|text|name>`. A file is one layer, whose elements may cross and have gaps."""

from factbase.formats.kit.declaration import Format, late
from factbase.formats.kit.source import Source

_ATTRIBUTES = r"""(?:\s+[^\s<>|=]+\s*=\s*(?:"[^"]*"|'[^']*'))*+\s*"""


def _claims(source: Source) -> bool:
    before = rf"(?:[^<]++|<[^\s<>|/!?*]++{_ATTRIBUTES}>)*+"
    # One character is found far faster than two.
    may_be = "|" in source.head or ("*" in source.head and "<*" in source.head)
    return may_be and source.starts(rf"{before}<(?:[*|]|[^\s<>|/!?]++{_ATTRIBUTES}\|)")


FORMAT = Format(
    "texmecs",
    "TexMECS",
    (".texmecs", ".mecs"),
    claims=_claims,
    read=late("texmecs.syntax", "read"),
    write=late("texmecs.syntax", "write"),
    file_name="{0}.texmecs",
    holds=("nesting", "discontinuous", "empty", "values"),
    holds_own=("skipped", "comments"),
)

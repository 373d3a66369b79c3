"""The model as Prolog facts, and back."""

from factbase.formats.kit.declaration import Format, late

FORMAT_VERSION = 2
"""A file that needs nothing of version 2 says 1, so that earlier releases can open it."""

RUN_LENGTH = 1000
"""The characters in one `pcdata` fact; `rules/markup/facts.pl` cuts the text in the same way."""

FORMAT = Format(
    "facts",
    "A fact file",
    shared_endings=(".pl",),
    claims=lambda source: source.starts(r"\s*(%(?!PDF-)|/\*|:-|[a-z]\w*\()"),
    read=late("facts.reading", "read"),
)

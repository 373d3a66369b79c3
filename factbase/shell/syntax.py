"""Just enough of Prolog's syntax to see where an entry ends, and where the cursor is."""

import re
from collections.abc import Iterable, Iterator

_OPAQUE = re.compile(
    r"""(?P<comment>%[^\n]*|/\*.*?\*/)|\b0'(?:\\.|''|.)|(?P<open>/\*.*)"""
    r"""|(?P<quote>['"`])(?:\\.|(?P=quote){2}|(?!(?P=quote))[^\\\n])*(?P=quote)?""",
    re.DOTALL,
)
_GOES_ON = re.compile(r"(?:[,;|]|:-|->|=>|\\\+)$")
_RULE = re.compile(r":-|-->|=>")
_COMMAND = re.compile(r"\s*(?:help|load|save|forget)\s")


def masked(text: str) -> str:
    """Return text of the same length, with comments as spaces and quoted text as underscores."""

    def mask(match: re.Match[str]) -> str:
        return (" " if match["comment"] else "(" if match["open"] else "_") * len(match[0])

    return _OPAQUE.sub(mask, text)


def is_complete(text: str) -> bool:
    """Say whether an entry ends here. An empty line ends any, so that a slip gets its error."""
    code = masked(text).strip()
    if code.endswith(".") or _COMMAND.match(text) or not text.rpartition("\n")[2].strip():
        return True
    return not open_brackets(code) and not _GOES_ON.search(code)


def is_rule(text: str) -> bool:
    """Say whether text is a rule or a directive, and so not a goal."""
    code = masked(text)
    return any(not open_brackets(code[: neck.start()]) for neck in _RULE.finditer(code))


def as_clause(text: str) -> str:
    """Return a rule or a fact with its full stop."""
    end = len(masked(text).rstrip())
    return text if text[:end].endswith(".") else f"{text[:end]}.{text[end:]}"


def open_brackets(code: str) -> list[tuple[int, list[int]]]:
    """Return the place of each bracket that masked text leaves open, and those of its commas."""
    stack: list[tuple[int, list[int]]] = []
    for place, character in enumerate(code):
        if character in "([{":
            stack.append((place, []))
        elif stack and character in ")]}":
            stack.pop()
        elif stack and character == ",":
            stack[-1][1].append(place)
    return stack


def entries(lines: Iterable[str]) -> Iterator[str]:
    """Group lines into goals, rules and commands. A comment goes with the entry after it."""
    pending: list[str] = []
    for line in lines:
        pending.append(line)
        text = "\n".join(pending)
        if masked(text).strip() and is_complete(text):
            pending = []
            yield text
    if masked(text := "\n".join(pending)).strip():
        yield text

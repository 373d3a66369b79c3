"""The list of formats, and how a file finds its own."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from importlib import import_module
from pathlib import Path

from factbase.formats.kit.declaration import Format, Holding
from factbase.formats.kit.source import Source
from factbase.support.errors import InputError, suggest, warn

# Modules of this package, in the order in which they are asked whether a file is theirs.
_PLAIN = (
    "facts",
    "lmnl",
    "textgrid",
    "webanno",
    "conllu",
    "brat",
    "brackets",
    "spans",
    "labelstudio",
    "spacy",
    "prodigy",
    "doccano",
    "w3c",
    "iob",
    "jsonl",
    "csv",
    "text",
    "dot",
)
# Those whose files may start with `<`. Such a file does not wait for the others to be imported.
_TAGGED = (
    "xstandoff",
    "sgf",
    "catma",
    "madcat",
    "lk",
    "paula",
    "graf",
    "nite",
    "tiger",
    "gate",
    "mmax2",
    "elan",
    "exmaralda",
    "page",
    "alto",
    "xmi",
    "vertical",
    "xconcur",
    "texmecs",
    "inline",
)
_SAVE_AS = {
    (".xlsx", ".xls", ".ods", ".numbers"): "Save the sheet as CSV in UTF-8",
    (".docx", ".doc", ".odt", ".rtf", ".pdf"): "Convert it to XML, or to plain text",
    (".spacy",): "Write each Doc's to_json() to a file, or give a Doc to load() in Python",
}
_UNREAD = {
    "FoLiA": "FoLiA",
    "NAF": "NAF",
    "D-Spin": "TCF",
    "cesAna": "XCES",
    "cesDoc": "XCES",
    "segmented-transcription": "a segmented transcription of EXMARaLDA",
    "mets": "METS",
}
"""Formats that have no reader, by the names of their roots."""


def formats() -> Iterator[Format]:
    """Yield every format."""
    return _declared((*_PLAIN, *_TAGGED))


def named(name: str) -> Format:
    """Return the format that `--from` names."""
    readable = {found.name: found for found in formats() if found.is_read}
    if name not in readable:
        hint = suggest(name, readable)
        raise InputError(f"There is no format {name!r} to read.{hint} See `factbase formats`.")
    return readable[name]


def writer(name: str) -> Format:
    """Return the format that `--to` names."""
    writable = {found.name: found for found in formats() if found.write}
    if name not in writable:
        raise InputError(f"There is no format {name!r} to export to.{suggest(name, writable)}")
    return writable[name]


def by_ending(ending: str) -> Format | None:
    """Return the format that has an ending to itself."""
    # Nearly every file in a folder is plain XML, which comes last.
    candidates = _declared(reversed((*_PLAIN, *_TAGGED)))
    return next((found for found in candidates if ending in found.endings), None)


def holding(paths: Sequence[Path], from_: str | None) -> Holding:
    """Return what the formats whose documents lie in several files find in a folder's content."""
    whole = Holding({}, set())
    for candidate in [named(from_)] if from_ else _declared(_TAGGED):
        if candidate.in_folder and (found := candidate.in_folder(paths)):
            whole.main.update(found.main)
            whole.companions.update(found.companions)
    return whole


def recognise(source: Source) -> Format:
    """Return the format that `--from` names, or else the first that claims a file."""
    if source.options.from_:
        return named(source.options.from_)
    for endings, cure in _SAVE_AS.items():
        # XML and fact files are known by their content, under any name.
        if source.ending in endings and not (source.root_name or named("facts").claims(source)):
            raise InputError(
                f"{source.path}: a {source.ending} file cannot be read. {cure}. If it is in a "
                "format that `factbase formats` lists, name that with --from."
            )
    if title := _UNREAD.get(source.root_name):
        warn(
            f"{source.path} is {title}, for which there is no reader. It is read as plain XML, so "
            "text may be doubled and pointers are not followed. Convert it to a format that "
            "`factbase formats` lists, or accept this with --from xml."
        )
    for candidate in _declared(_TAGGED) if source.starts(r"\s*<") else formats():
        if candidate.claims(source):
            return candidate
    if (owner := by_ending(source.ending)) and owner.name != "xml":
        return owner
    if not source.head.strip():
        raise InputError(f"{source.path}: the file is empty. Name a file that holds markup.")
    raise InputError(
        f"{source.path}:1: neither XML nor another known format. If `factbase formats` lists it, "
        "name it with --from, as in --from text for a plain text alone. Give the text of other "
        "layers with --text, and a rules file with --rules."
    )


def _declared(modules: Iterable[str]) -> Iterator[Format]:
    return map(_format_of, modules)


@cache
def _format_of(module: str) -> Format:
    found: Format = import_module(f"factbase.formats.{module}").FORMAT
    return found

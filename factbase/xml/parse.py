"""The one place where XML is parsed."""

from pathlib import Path

from lxml import etree

from factbase.support import files
from factbase.xml.encoding import as_utf8
from factbase.xml.errors import malformed, undefined_entity
from factbase.xml.external import (
    ExternalFiles,
    address,
    entity_files,
    escape_system_literals,
)
from factbase.xml.limits import PARSER_HAS_LIMITS, enforce_limits

_MOST_REPORTS = 100
"""libxml2 reports no more errors than this, so any further one would go unseen."""


def parse_xml(
    data: bytes,
    path: Path,
    encoding: str | None = None,
    also_read: list[Path] | None = None,
    document: Path | None = None,
) -> etree._ElementTree:
    """Parse a file, with entities expanded and default attributes filled in.

    DTDs and entity files are read from the folder of `document`, which is `path` unless another
    file includes this one, and are added to `also_read`.
    """
    converted = as_utf8(data, path, encoding)
    data, codec = (data, None) if converted is None else (converted, "utf-8")
    external = ExternalFiles(path, document or path, encoding)
    tree = _parse(data, codec, external)
    if external.unread and entity_files(tree):
        # A missing DTD is no obstacle, and missing content is. The parser asks for both alike.
        external.marking = True
        external.refuse_marked(_parse(data, codec, external))
    if not PARSER_HAS_LIMITS:
        enforce_limits(tree, path)
    if tree.docinfo.internalDTD is not None:
        _inherit_namespaces(tree)
    if also_read is not None:
        also_read.extend(external.read)
    return tree


def _inherit_namespaces(tree: etree._ElementTree) -> None:
    """The parser leaves an element from an entity outside the default namespace around it."""
    for element in tree.iter("{}*"):
        if uri := element.nsmap.get(None):
            element.tag = f"{{{uri}}}{element.tag!s}"


def _parse(data: bytes, codec: str | None, external: ExternalFiles) -> etree._ElementTree:
    root, reports = _attempt(data, codec, external, recover=False)
    if any(map(_is_about_address, reports)):
        data = escape_system_literals(data)
        root, reports = _attempt(data, codec, external, recover=False)
    # lxml goes by the last report alone, so a warning could hide a lost entity.
    errors = [r for r in reports if r.level >= etree.ErrorLevels.ERROR or _is_about_address(r)]
    for error in errors:
        if error.type_name in ("ERR_INVALID_ENCODING", "ERR_INVALID_CHAR") and codec:
            files.decode(data, external.path)
        if len(errors) >= _MOST_REPORTS or not _concerns_only_dtd(error, data, external):
            raise malformed(error, external)
    if root is None and errors:
        root, _ = _attempt(data, codec, external, recover=True)
    if root is None:
        raise malformed(None, external)
    return root.getroottree()


def _attempt(
    data: bytes, codec: str | None, external: ExternalFiles, recover: bool
) -> tuple[etree._Element | None, list[etree._LogEntry]]:
    parser = etree.XMLParser(
        encoding=codec,
        recover=recover,
        resolve_entities=True,
        attribute_defaults=True,
        no_network=True,
        huge_tree=True,
        collect_ids=False,
        strip_cdata=False,
    )
    parser.resolvers.add(external)
    may_name_files = codec is None or b"<!DOCTYPE" in data
    base_url = address(external.path) if may_name_files else None
    try:
        root = etree.fromstring(data, parser, base_url=base_url)
    except etree.XMLSyntaxError:
        root = None
    if external.failure:
        raise external.failure
    return root, list(parser.error_log)


def _is_about_address(report: etree._LogEntry) -> bool:
    return report.type_name == "ERR_INVALID_URI"


def _concerns_only_dtd(error: etree._LogEntry, data: bytes, external: ExternalFiles) -> bool:
    """Say whether an error leaves the content whole: a slip in the DTD, or a missing part of it."""
    if error.level == etree.ErrorLevels.FATAL:
        return False
    if name := undefined_entity(error):
        # Parameter entities and general ones are reported in the same words.
        sources = (data, *external.read.values())
        used = [any(f"{sign}{name};".encode() in text for text in sources) for sign in "%&"]
        return used == [True, False]
    return error.domain_name in ("VALID", "DTD")

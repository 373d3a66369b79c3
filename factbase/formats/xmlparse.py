"""The one place where XML is parsed."""

import re
from pathlib import Path
from typing import Any

from lxml import etree

from factbase.errors import InputError


class _NothingExternal(etree.Resolver):
    def resolve(self, url: str | None, public_id: str | None, context: Any, /) -> Any:
        return self.resolve_string("", context)


def parse_xml(data: bytes, path: Path, encoding: str | None = None) -> etree._ElementTree:
    """Parse a document, with entities expanded and default attributes filled in."""
    parser = etree.XMLParser(
        resolve_entities="internal",
        attribute_defaults=True,
        no_network=True,
        huge_tree=True,
        collect_ids=False,
        strip_cdata=False,
    )
    parser.resolvers.add(_NothingExternal())
    try:
        return etree.fromstring(data, parser).getroottree()
    except etree.XMLSyntaxError as error:
        problem = re.sub(r",? line \d+, column \d+$", "", error.msg)
        raise InputError(
            f"{path}:{error.lineno}: not well-formed XML: {problem}. Correct the markup there."
        ) from None

"""Turns an lxml tree into the columns of a layer."""

import re
from array import array
from collections.abc import Iterable
from typing import Any

from lxml import etree

from factbase.model import NO_OFFSET, XML_NAMESPACE, Layer, Markup, Name, Range
from factbase.xml.stream import EVENTS

_MANY = 250_000
"""Past so many elements, the memory saved by sharing equal values is worth the time it takes."""

_ATTLIST = re.compile(r"^<!ATTLIST (\S+) (\S+) (\w+)[ >]", re.MULTILINE)
_SERIALISED = re.compile(r"(<!--.*?-->|<\?.*?\?>)|<!\[CDATA\[(.*?)\]\]>|<[^>]*>|([^<]+)", re.DOTALL)


def element_name(node: etree._Element) -> Name:
    """Return the name of an element."""
    uri, _, local = str(node.tag).lstrip("{").rpartition("}")
    return Name(local, node.prefix or "", uri)


def attribute_names(node: etree._Element) -> tuple[Name, ...]:
    """Return the names of an element's attributes, in the order of `node.values()`."""
    names = []
    for number, key in enumerate(node.keys(), 1):
        uri, _, local = key.lstrip("{").rpartition("}")
        if not uri:
            names.append(Name(local))
        elif uri == XML_NAMESPACE:
            names.append(Name(local, "xml", uri))
        else:
            # lxml gives only the namespace, for which two prefixes may be in scope.
            written = str(node.xpath("name(@*[$n])", n=number))
            names.append(Name(local, written.partition(":")[0], uri))
    return tuple(names)


def read_tree(root: etree._Element, name: str, source: str, cdata: bool = False) -> Layer:
    """Return an element and all that it holds as an inline layer, not yet placed.

    `cdata` says that the tree may hold CDATA sections, which take a second pass to find.
    """
    layer = read_events([etree.iterwalk(root, events=EVENTS)], name, source)
    assert layer.markup is not None
    inherited = {prefix or "": uri for prefix, uri in root.nsmap.items()}
    if inherited:
        layer.xmlns[0] = inherited
    if cdata:
        layer.markup.cdata = _cdata_sections(root)
    return layer


def read_events(batches: Iterable[Iterable[tuple[str, Any]]], name: str, source: str) -> Layer:
    """Return the layer that the events of a walk or of a parser describe."""
    # The inner loop runs for every tag of every file, hence the local names and the caches.
    # Lists fill faster than arrays but take more room, so they hold only one batch.
    markup = Markup(opens=array("I"), closes=array("I"))
    layer = Layer(name, source, lines=array("I"), markup=markup)
    names, parents, keys, values = layer.names, layer.parents, layer.keys, layer.values
    closes = markup.closes
    known_names: dict[object, Name] = {}
    known_keys: dict[tuple[str, ...], tuple[Name, ...]] = {}
    known_values: dict[str, str] = {}
    shared = known_values.setdefault
    bindings: list[tuple[str, str]] = []
    one_prefix_each = True
    last_keys: list[str] | None = None
    texts: list[str] = []
    offset, current, count = 0, -1, 0
    for events in batches:
        lines, opens, chunks = list[int](), list[int](), list[str]()
        for event, node in events:
            if event == "start":
                tag = (node.tag, node.prefix) if bindings else node.tag
                known = known_names.get(tag) or known_names.setdefault(tag, element_name(node))
                names.append(known)
                if own_keys := node.keys():
                    if own_keys != last_keys or not one_prefix_each:
                        last_keys, key = own_keys, tuple(own_keys)
                        if key not in known_keys or not one_prefix_each:
                            known_keys[key] = attribute_names(node)
                        layout = known_keys[key]
                    keys.append(layout)
                    own = node.values()
                    values.append(tuple(map(shared, own, own) if count > _MANY else own))
                else:
                    keys.append(())
                    values.append(())
                parents.append(current)
                lines.append(node.sourceline or 0)
                opens.append(offset)
                closes.append(offset)
                current = count
                count += 1
                text = node.text
            elif event == "end":
                closes[current] = offset
                current = parents[current]
                text = node.tail if current >= 0 else None
            elif event in ("start-ns", "end-ns"):
                if event == "start-ns":
                    bindings.append(node)
                    layer.xmlns.setdefault(count, {})[node[0] or ""] = node[1]
                else:
                    bindings.pop()
                prefixed = {binding for binding in bindings if binding[0]}
                one_prefix_each = len(prefixed) == len({uri for _, uri in prefixed})
                known_names, known_keys, last_keys = {}, {}, None
                continue
            elif current >= 0:
                aside = _serialise(node)
                markup.asides.append((offset, offset + len(aside)))
                text = aside + (node.tail or "")
            else:
                continue
            if text:
                chunks.append(text)
                offset += len(text)
        layer.lines += array("I", lines)
        markup.opens += array("I", opens)
        texts.append("".join(chunks))
    markup.text = "".join(texts)
    layer.starts, layer.ends = [NO_OFFSET] * count, [NO_OFFSET] * count
    return layer


def read_surroundings(tree: etree._ElementTree, layer: Layer) -> None:
    """Keep what stands before and after the root, and the ids that the DTD declares."""
    markup, root = layer.markup, tree.getroot()
    assert markup is not None
    markup.epilog = "".join(f"\n{_serialise(node)}" for node in root.itersiblings())
    if tree.docinfo.internalDTD is None:
        before = reversed(list(root.itersiblings(preceding=True)))
        markup.prolog = "".join(f"{_serialise(node)}\n" for node in before)
        return
    # lxml writes a doctype's declarations only as part of the whole document.
    whole = etree.tostring(tree, encoding="unicode")
    after = sum(len(_serialise(node)) for node in (root, *root.itersiblings()))
    markup.prolog = whole[: len(whole) - after]
    # lxml lists the attributes of declared elements only, but writes all of the internal subset.
    typed = [*_ATTLIST.findall(markup.prolog), *_attribute_types(tree.docinfo.externalDTD)]
    layer.declared += dict.fromkeys(
        ("id" if kind == "ID" else "idref", element.rpartition(":")[2], attribute)
        for element, attribute, kind in typed
        if kind in ("ID", "IDREF", "IDREFS")
    )


def _attribute_types(dtd: etree.DTD | None) -> Iterable[tuple[str, str, str]]:
    for element in () if dtd is None else dtd.iterelements():
        for attribute in element.iterattributes():
            written = Name(attribute.name or "", attribute.prefix or "").written
            yield element.name or "", written, (attribute.type or "").upper()


def _serialise(node: etree._Element) -> str:
    return etree.tostring(node, encoding="unicode", with_tail=False)


def _cdata_sections(root: etree._Element) -> list[Range]:
    # lxml shows CDATA sections nowhere but in what it writes.
    sections, offset = [], 0
    for match in _SERIALISED.finditer(_serialise(root)):
        aside, section, text = match.groups()
        if section:
            sections.append((offset, offset + len(section)))
        offset += len(aside or section or re.sub(r"&[^;]+;", "&", text or ""))
    return sections

"""What the tests of unification and of split share."""

from collections import Counter

from lxml import etree

import factbase
from factbase.base import session_of
from factbase.unification import split

FB = "{urn:factbase:1}"
TH = "{http://www.blackmesatech.com/2017/nss/trojan-horse}"
XML_ID = "{http://www.w3.org/XML/1998/namespace}id"


def parse(xml):
    """Return the root. The parser refuses an xml:id that is repeated or is not a name."""
    return etree.fromstring(xml.encode(), etree.XMLParser(huge_tree=True))


def body(xml):
    """Return a document less its declaration."""
    return xml.split("\n", 1)[1].strip()


def ink(text):
    return "".join(text.split())


def write_layers(folder, layers):
    """Write layers as a.xml, b.xml and so on."""
    paths = [folder / f"{name}.xml" for name in "abcdefgh"[: len(layers)]]
    for path, xml in zip(paths, layers, strict=True):
        path.write_bytes(xml.encode())
    return paths


def unified(folder, *layers, rules=None, overlap="fragments", plain=False, **reading):
    with factbase.load(*write_layers(folder, layers), **reading) as base:
        if rules:
            base.add_rules(rules)
        return base.unify(overlap=overlap, plain=plain)


def merged(folder, *layers, **options):
    """Return the plain unification as text."""
    return body(unified(folder, *layers, plain=True, **options).to_xml())


def split_again(folder, result):
    result.save(folder / "merged.out")
    return split(folder / "merged.out")


def elements(base, name, keep_skipped=True, respell=lambda value: value):
    """Return what the law promises of each element: name, attributes, parent and characters."""
    ((document, layer),) = session_of(base).layers(name)
    before = [0]
    for character in document.text:
        before.append(before[-1] + (not character.isspace()))
    numbers, rows = {-1: -1}, []
    for index, element in enumerate(layer.names):
        if keep_skipped or index not in layer.skipped:
            numbers[index] = len(rows)
            attributes = {(k.uri, k.local): respell(v) for k, v in layer.attributes(index)}
            ranges = [(before[start], before[end]) for start, end in layer.ranges(index)]
            parent = numbers[layer.parents[index]]
            rows.append((element.uri, element.local, attributes, parent, ranges))
    return rows


def check_law(folder, base, overlap, **reading):
    """Unify, check the document, split it, and compare each layer with its source."""
    result = base.unify(overlap=overlap)
    root = parse(result.to_xml())
    ids = [i for node in root.iter("*") for i in {node.get("id"), node.get(XML_ID)} - {None}]
    assert [value for value, count in Counter(ids).items() if count > 1] == []
    host = session_of(base).documents[0].layers[0]
    if host.markup:
        assert "".join(root.xpath("//text()")) == host.markup.text_without(host.markup.asides)
    old_ids = {found.new: found.old for found in result.report if found.action == "renamed"}

    def respell(value):
        return " ".join(
            "#" * token.startswith("#")
            + old_ids.get(token.removeprefix("#"), token.removeprefix("#"))
            for token in value.split(" ")
        )

    layers = split_again(folder, result)
    assert list(layers) == base.layers
    for name, xml in layers.items():
        (folder / "back.out").write_bytes(xml.encode())
        with factbase.load(f"back={folder / 'back.out'}", **reading) as back:
            assert ink(back.text) == ink(base.text)
            wanted = elements(base, name, keep_skipped=name == host.name)
            assert elements(back, "back", respell=respell) == wanted
    return result, layers

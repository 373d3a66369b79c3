"""Damages XML but leaves it well-formed, so that the damage gets past the parser to a reader."""

import copy
import random

from lxml import etree

ODD_VALUES = [
    "",
    " ",
    "-1",
    "0",
    "1e999",
    "9" * 30,
    "#",
    "#1",
    "#1,#1",
    "..",
    "/",
    "²",
    "a b",
    "%00",
]


def mutations(xml, count, seed=7):
    """Yield variants of a document, each with up to three changes below its root."""
    chance = random.Random(seed)
    for _ in range(count):
        root = etree.fromstring(xml.encode())
        for _ in range(chance.randint(1, 3)):
            if nodes := list(root.iterdescendants("*")):
                _change(chance.choice(nodes), chance.choice(nodes), chance)
        yield etree.tostring(root, encoding="unicode")


def _change(node, other, chance):
    key = chance.choice([*node.keys(), *other.keys()] or ["id"])
    match chance.randrange(8):
        case 0:
            node.getparent().remove(node)
        case 1:
            node.addnext(copy.deepcopy(other))
        case 2:
            node.append(copy.deepcopy(other))
        case 3:
            node.tag = other.tag
        case 4:
            node.attrib.pop(key, None)
        case 5:
            node.text = chance.choice(ODD_VALUES)
        case 6:
            node.set(key, chance.choice(ODD_VALUES))
        case 7:
            node.set(key, chance.choice(other.values() or ["x"]))

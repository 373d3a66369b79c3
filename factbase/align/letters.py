"""A text as it is compared: its non-blank characters, decomposed, and where its words begin."""

import re
import unicodedata
from array import array
from bisect import bisect_left
from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from itertools import accumulate

from factbase.align.ink import Ink

TAG_EDGE, WORD_EDGE = 1, 2

# A capital after a small letter starts a word, because removing tags glues words together.
_WORD = re.compile(r"A[Am]*[am]*|a[am]*|0[0m]*|[^ ]m*")
_UNSPACED = ("CJK", "HIRAGANA", "KATAKANA", "THAI", "LAO", "KHMER", "MYANMAR", "TIBETAN")
_VARIANTS = {'"': "'`‘’‚‛“”„‟‹›«»ʼ", "-": "‐‑‒–—―−⸗¬", "s": "ſ"}


def decomposed(text: str) -> str:
    """Return the form in which a composed accent and a combining one are equal."""
    return unicodedata.normalize("NFD", text)


def folded(first: str, second: str) -> tuple[str, str]:
    """Return two texts, as long as they were, with one form for what editors print in several."""
    table = {ord(variant): plain for plain, variants in _VARIANTS.items() for variant in variants}
    samples = [text[:: len(text) // 1000 + 1] for text in (first, second)]
    capitals = [sum(map(str.isupper, sample)) / (len(sample) or 1) for sample in samples]
    # Case tells words apart, unless one text is set in capitals.
    if abs(capitals[0] - capitals[1]) > 0.5:
        table |= {ord(c): c.lower()[0] for c in {*first, *second} if c.isupper()}
    return first.translate(table), second.translate(table)


class Letters:
    """A place is a number of decomposed characters passed; an `Ink` counts them as written."""

    def __init__(self, ink: Ink) -> None:
        self.ink = ink
        self.text = decomposed(ink.characters)

    @cached_property
    def places(self) -> Sequence[int]:
        """The place after each number of non-blank characters as written."""
        written = self.ink.characters
        if len(written) == len(self.text):
            return range(len(written) + 1)
        widths = {character: len(decomposed(character)) for character in set(written)}
        return array("i", accumulate(map(widths.__getitem__, written), initial=0))

    def number(self, place: int) -> int:
        """Return how many written characters begin before a place."""
        return place if isinstance(self.places, range) else bisect_left(self.places, place)

    def numbers(self, places: Sequence[int]) -> Sequence[int]:
        """Return `number` of each place."""
        if isinstance(self.places, range):
            return places
        table = array("i")
        for number, place in enumerate(self.places):
            table.extend([number] * (place + 1 - len(table)))
        return array("i", map(table.__getitem__, places))

    @cached_property
    def tags(self) -> Counter[int]:
        """How many elements begin or end at each place. An empty one counts once."""
        markup = self.ink.layer.markup if self.ink.layer else None
        if markup is None:
            return Counter()
        before, places = self.ink.before, self.places
        spans = list(zip(markup.opens, markup.closes, strict=True))
        for index, pieces in markup.pieces.items():
            spans[index] = (pieces[0][0], pieces[-1][1]) if pieces else spans[index]
        return Counter(places[at] for start, end in spans for at in {before[start], before[end]})

    @cached_property
    def edges(self) -> bytearray:
        """For each place, `WORD_EDGE` at the edge of a word or sign, else `TAG_EDGE` at a tag."""
        edges = bytearray(len(self.text) + 1)
        for place in self.tags:
            edges[place] = TAG_EDGE
        visible = decomposed(self.ink.visible)
        kinds = visible.translate({ord(character): _kind(character) for character in set(visible)})
        for place in accumulate(map(len, _WORD.findall(kinds)), initial=0):
            edges[place] = WORD_EDGE
        return edges

    def cuts(self, start: int, end: int) -> list[int]:
        """Return the places that cut a stretch into words, with its own start and end."""
        edges = self.edges
        inner = [place for place in range(start + 1, end) if edges[place]]
        return [start, *inner, end] if start < end else [start]


def _kind(character: str) -> str:
    category = unicodedata.category(character)
    if character.isspace():
        return " "
    if category[0] == "M" or category == "Cf":
        return "m"
    if category[0] not in "LN" or unicodedata.name(character, "").startswith(_UNSPACED):
        return "."
    return "0" if category[0] == "N" else "A" if category == "Lu" else "a"

"""Writes the tags of a plan into the host's own text."""

import re
from array import array
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator
from itertools import chain, compress, count, repeat
from operator import eq, itemgetter

from factbase.model import NO_OFFSET, merge_ranges
from factbase.model.references import Values
from factbase.unification.frame import Frame
from factbase.unification.omission import uncovered
from factbase.unification.pieces import HOLE, Form, Piece, Pieces
from factbase.unification.plan import Plan
from factbase.xml.write import DECLARATION, OwnText, TagWriter, escape_value

_ESCAPED = re.compile("[&<>\x00-\x08\x0b-\x1f\ufffe\uffff]")


def weave(plan: Plan, pieces: Pieces) -> str:
    """Return the unified document."""
    return _Weaver(plan, pieces).document()


def _offsets(plan: Plan, pieces: Pieces) -> list[int]:
    """Return where in the text each tag goes, unless an earlier tag is already past that.

    The host's tags stay where they were. The others hug their text as far as those allow.
    """
    frame, markup, places = plan.frame, plan.frame.markup, plan.frame.places
    length, counts = len(markup.text), pieces.counts
    # The character after each gap. A tag that clings to the one before stands just behind that.
    rights = array("I", frame.ink.offsets)
    rights.extend((rights[-1] + 1 if frame.size else length, length))
    starts = [0, *chain.from_iterable(own.starts for own in places)]
    ends = [0, *chain.from_iterable(own.ends for own in places)]
    after = {first + i for first, own in zip(plan.firsts, places, strict=False) for i in own.after}
    host_tags = _own_offsets(frame)
    moved = pieces.originals.offsets
    as_stated = frame.host.markup is None
    empty = compress(count(), map(eq, starts, ends))
    particular = {*empty, *(abs(tag) for tag in host_tags), *(abs(tag) for tag, _ in moved)}
    particular.update(range(len(starts)) if as_stated else ())
    offsets, limit = [], length
    for gap, tag in zip(reversed(plan.gaps), reversed(plan.tags), strict=True):
        unit = tag if tag > 0 else -tag
        if unit not in particular:
            at = rights[gap] if tag > 0 else rights[gap - 1] + 1
            offsets.append(at if at < limit else limit)
            continue
        is_edge = unit not in counts or gap == (starts if tag > 0 else ends)[unit]
        if is_edge and tag in host_tags:
            at = limit = host_tags[tag]
        else:
            clings = unit in after if starts[unit] == ends[unit] else tag < 0
            at = rights[gap]
            if clings and frame.size:
                at = rights[gap - 1] + 1 if gap else 0
            if moved:
                at = moved.get((tag, gap), at)
            if as_stated and is_edge:
                # The text is the primary text, so offsets in whitespace can be kept as stated.
                rank, index = plan.locate(unit)
                stated = (plan.layers[rank].starts if tag > 0 else plan.layers[rank].ends)[index]
                if stated != NO_OFFSET and frame.ink.before[stated] == gap:
                    at = stated
            if at > limit:
                at = limit
        offsets.append(at)
    return offsets[::-1]


def _own_offsets(frame: Frame) -> dict[int, int]:
    """Return where each tag that the host's text has stands in it."""
    markup, offsets = frame.markup, dict[int, int]()
    for index in filter(frame.has_tags, range(len(frame.host))):
        offsets[index + 1], offsets[-index - 1] = markup.opens[index], markup.closes[index]
    return offsets


def _filled(template: str, values: list[Values]) -> Iterator[str]:
    """Yield a tag for each row of values."""
    parts = template.replace("%", "%%").split(HOLE)
    if len(parts) == 1:
        return repeat(template, len(values))
    return map("%s".join(parts[::2]).__mod__, map(itemgetter(*map(int, parts[1::2])), values))


class _Weaver:
    def __init__(self, plan: Plan, pieces: Pieces) -> None:
        self._plan = plan
        self._pieces = pieces
        self._markup = markup = plan.frame.markup
        self._text = OwnText(markup)
        self._tags = TagWriter()
        self._out: list[str] = []
        self._met: Counter[int] = Counter()
        """How often each tag of a unit in several pieces has been written."""
        self._series: dict[int, tuple[str, ...]] = {}
        """For such a tag, its spelling each time, if that is known in advance."""
        self._scopes: list[int] = []
        """The open elements that declare a namespace, in which no ready tag can be trusted."""
        self._sealed = merge_ranges((markup.opens[i], markup.closes[i]) for i in plan.frame.sealed)
        self._sealed_ends = [end for _, end in self._sealed]

    def document(self) -> str:
        plan, out, text = self._plan, self._out, self._markup.text
        out.append(DECLARATION + self._markup.prolog)
        self._start(self._pieces.root())
        ready = self._ready_tags()
        tags, offsets = [*plan.tags, 0], [*_offsets(plan, self._pieces), len(text)]
        special, scopes = iter(self._special_offsets()), self._scopes
        written, plain_until = 0, next(special)
        # An element with nothing in it is one tag. This is the end tag that would say so.
        closing = 0
        for tag, at in zip(tags, offsets, strict=True):
            if at > written:
                if at <= plain_until:
                    out.append(text[written:at])
                else:
                    self._flow(written, at)
                    while plain_until < at:
                        plain_until = next(special)
                written, closing = at, 0
            if not tag:
                break
            if scopes or (spelled := ready[tag]) is None:
                self._write(tag, tag == closing)
            elif tag == closing and -tag not in self._pieces.milestones:
                out[-1] = out[-1][:-1] + "/>"
            else:
                out.append(spelled)
            closing = -tag if tag > 0 else 0
        out.append(self._tags.end() + self._markup.epilog + "\n")
        return "".join(out)

    def _ready_tags(self) -> list[str | None]:
        """Return, by tag, those that can be spelled in bulk, in the root's scope.

        End tags are negative, and so count from the end.
        """
        ready: list[str | None] = [None] * (2 * self._plan.firsts[-1])
        for form in self._pieces.forms():
            if not (templates := self._templates(form)):
                continue
            values = form.values
            joined = "".join(chain.from_iterable(values))
            if escape_value(joined) != joined:
                values = [tuple(map(escape_value, own)) for own in values]
            for sign, own in zip((1, -1), templates, strict=True):
                tags = form.units if sign > 0 else [-unit for unit in form.units]
                spelled = [_filled(template, values) for template in own]
                if len(own) > 1:
                    self._series.update(zip(tags, zip(*spelled, strict=True), strict=True))
                else:
                    for tag, one in zip(tags, spelled[0], strict=True):
                        ready[tag] = one
        for index in self._plan.frame.sealed:
            ready[index + 1] = ready[-index - 1] = None
        return ready

    def _templates(self, form: Form) -> tuple[list[str], list[str]] | None:
        """Return the start tags and the end tags of a form, unless they declare a namespace."""
        starts, ends, tags = [], [], self._tags
        for piece in form.pieces:
            starts.append(tags.start(piece.name, piece.attributes, None, piece.end is not None))
            ends.append(
                tags.end() if piece.end is None else tags.start(piece.name, piece.end, None, True)
            )
        return None if any(" xmlns" in tag for tag in starts + ends) else (starts, ends)

    def _special_offsets(self) -> list[int]:
        """Return, in order, the characters that cannot just be copied, and then the text's end."""
        markup = self._markup
        escaped = (found.start() for found in _ESCAPED.finditer(markup.text))
        stretches = (*markup.asides, *markup.cdata, *self._sealed)
        inside = chain.from_iterable(range(start, end) for start, end in stretches)
        return sorted([*escaped, *inside, len(markup.text)])

    def _write(self, tag: int, is_closing: bool) -> None:
        """Write a tag that is not ready. `is_closing` says that its start tag came just before."""
        out, scopes, unit = self._out, self._scopes, abs(tag)
        if unit - 1 in self._plan.frame.sealed:
            if tag > 0:
                self._copy(tag - 1)
            return
        number, is_pair = self._met[tag], unit in self._pieces.milestones
        self._met[tag] = number + 1
        if tag in self._series and not scopes:
            out.append(self._series[tag][number])
        elif tag > 0:
            self._start(self._pieces.of(unit)[number], is_pair)
            if not is_pair and " xmlns" in out[-1]:
                scopes.append(unit)
        elif is_pair:
            piece = self._pieces.of(unit)[number]
            self._start(Piece(piece.name, piece.end or []), empty=True)
        else:
            out.append(self._tags.end())
            if scopes and scopes[-1] == unit:
                scopes.pop()
        if is_closing and not is_pair:
            out[-2:] = [out[-2][:-1] + "/>"]

    def _start(self, piece: Piece, empty: bool = False) -> None:
        self._out.append(self._tags.start(piece.name, piece.attributes, piece.xmlns, empty))

    def _flow(self, start: int, end: int) -> None:
        """Write a stretch of the text, less what `_copy` writes."""
        first = bisect_left(self._sealed_ends, start)
        if first == len(self._sealed) or self._sealed[first][0] >= end:
            self._out.extend(self._text.between(start, end))
            return
        last = bisect_left(self._sealed_ends, end)
        for stretch in uncovered([(start, end)], self._sealed[first : last + 1]):
            self._out.extend(self._text.between(*stretch))

    def _copy(self, top: int) -> None:
        """Write a skipped element of the host with all that is in it."""
        frame, markup = self._plan.frame, self._markup
        parents, end = frame.host.parents, frame.sealed[top]
        written, inside = markup.opens[top], list[int]()

        def reach(offset: int) -> None:
            nonlocal written
            offset = min(offset, markup.closes[top])
            self._out.extend(self._text.between(written, offset))
            written = max(written, offset)

        for index in range(top, end + 1):
            while inside and (index == end or inside[-1] != parents[index]):
                reach(markup.closes[inside.pop()])
                self._out.append(self._tags.end())
            if index < end:
                reach(markup.opens[index])
                childless = index + 1 == end or parents[index + 1] != index
                empty = childless and markup.closes[index] <= written
                self._start(self._pieces.of(index + 1)[0], empty)
                if not empty:
                    inside.append(index)

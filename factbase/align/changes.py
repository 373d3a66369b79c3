"""What must change to turn a layer's text into the primary text."""

from collections.abc import Iterable, Iterator
from itertools import compress, count, pairwise
from operator import ne
from typing import NamedTuple

from rapidfuzz.distance import Indel

from factbase.align.letters import WORD_EDGE, Letters, folded
from factbase.align.runs import Run, edit_runs, shared_runs
from factbase.align.words import alike, pair_words

_SURE = (12, 5, 2)
"""A shared run of the first length is no accident. The others serve where spelling differs
throughout."""

_LONG = 200
_LONGEST_WORD = 30


class Change(NamedTuple):
    """The places `a0` to `a1` of the own text stand for `b0` to `b1` of the primary text."""

    a0: int
    a1: int
    b0: int
    b1: int


class Comparison:
    """Two texts. In the `changes`, text on both sides means that one replaces the other."""

    def __init__(self, own: Letters, primary: Letters) -> None:
        self.own, self.primary = own, primary
        self._whole = Change(0, len(own.text), 0, len(primary.text))
        self._first, self._second = folded(own.text, primary.text)
        found = self._between(shared_runs(self._first, self._second), self._whole, 0)
        self.changes = self._settle(_joined(found))

    def differing(self) -> list[Change]:
        """Return the whole words that differ, also those that were matched as if equal."""
        first, second = self.own.text, self.primary.text
        found: list[Change] = []
        a = b = 0
        for change in (*self.changes, Change(len(first), len(first), len(second), len(second))):
            ours, theirs = first[a : change.a0], second[b : change.b0]
            if ours != theirs:
                unequal = compress(count(), map(ne, ours, theirs))
                found.extend(Change(a + at, a + at + 1, b + at, b + at + 1) for at in unequal)
            found.append(change)
            a, b = change.a1, change.b1
        words = self._in_words(found[:-1], self._whole)
        return [c for c in words if first[c.a0 : c.a1] != second[c.b0 : c.b1]]

    def _in_words(self, changes: Iterable[Change], within: Change) -> list[Change]:
        """Widen changes to whole words on both sides, and join those that then touch."""
        here, there = self.own.edges, self.primary.edges
        listed = list(changes)
        wide: list[Change] = []
        for number, (a0, a1, b0, b1) in enumerate(listed, 1):
            first = max(wide[-1].a1 if wide else within.a0, a0 - _LONGEST_WORD)
            last = min(listed[number].a0 if number < len(listed) else within.a1, a1 + _LONGEST_WORD)
            while a0 > first and not (here[a0] and there[b0]):
                a0, b0 = a0 - 1, b0 - 1
            while a1 < last and not (here[a1] and there[b1]):
                a1, b1 = a1 + 1, b1 + 1
            if wide and wide[-1].a1 == a0:
                a0, _, b0, _ = wide.pop()
            wide.append(Change(a0, a1, b0, b1))
        return wide

    def _sides(self, change: Change) -> tuple[str, str]:
        return self._first[change.a0 : change.a1], self._second[change.b0 : change.b1]

    def _between(self, runs: Iterable[Run], whole: Change, level: int) -> Iterator[Change]:
        sure = (run for run in runs if run[2] >= _SURE[level])
        for region in self._in_words(_gaps(sure, whole), whole):
            first, second = self._sides(region)
            if level + 1 < len(_SURE) and _long_and_close(first, second):
                runs = edit_runs(first, second, region.a0, region.b0)
                yield from self._between(runs, region, level + 1)
            elif first != second:
                yield from self._by_words(region)

    def _by_words(self, region: Change) -> Iterator[Change]:
        a, b = self.own.cuts(region.a0, region.a1), self.primary.cuts(region.b0, region.b1)
        first = [self._first[start:end] for start, end in pairwise(a)]
        second = [self._second[start:end] for start, end in pairwise(b)]
        runs, respelled = [], []
        for i, j in pair_words(first, second):
            if first[i] == second[j]:
                runs.append((a[i], b[j], len(first[i])))
            else:
                respelled.append(Change(a[i], a[i + 1], b[j], b[j + 1]))
        for gap in _gaps(runs, region):
            yield from self._unequal(gap, [c for c in respelled if gap.a0 <= c.a0 < gap.a1])

    def _unequal(self, gap: Change, respelled: list[Change]) -> Iterator[Change]:
        """Compare words of which none is equal."""
        first, second = self._sides(gap)
        if _is_one_sided(gap):
            yield gap
            return
        # Words that were split or joined share more letters than any pairing of them does.
        paired = sum(Indel.similarity(*self._sides(change)) for change in respelled)
        is_short = max(len(first), len(second)) <= _LONG
        if is_short and alike(first, second) and Indel.similarity(first, second) > paired:
            words = len(respelled) + 2
            if Indel.normalized_similarity(first, second) >= 0.75 or (
                len(self.own.cuts(gap.a0, gap.a1)) <= words + 1
                and len(self.primary.cuts(gap.b0, gap.b1)) <= words + 1
            ):
                respelled = [gap]
        a, b = gap.a0, gap.b0
        for change in respelled:
            yield from self._replaced(Change(a, change.a0, b, change.b0))
            yield from self._by_letters(change)
            a, b = change.a1, change.b1
        yield from self._replaced(Change(a, gap.a1, b, gap.b1))

    def _by_letters(self, words: Change) -> Iterator[Change]:
        blocks = Indel.opcodes(*self._sides(words)).as_matching_blocks()
        runs = ((words.a0 + block.a, words.b0 + block.b, block.size) for block in blocks)
        for a0, a1, b0, b1 in _gaps((run for run in runs if run[2]), words):
            # Letters that only lengthen a neighbouring word replace nothing.
            a, b = self.own.cuts(a0, a1), self.primary.cuts(b0, b1)
            here, there = self.own.edges, self.primary.edges
            if a0 < a1 and b0 < b1:
                a = a[1:] if there[b0] == WORD_EDGE and not here[a0] else a
                b = b[1:] if here[a0] == WORD_EDGE and not there[b0] else b
                a = a[:-1] or a if there[b1] == WORD_EDGE and not here[a1] else a
                b = b[:-1] or b if here[a1] == WORD_EDGE and not there[b1] else b
            yield from self._around(Change(a0, a1, b0, b1), a, b)

    def _replaced(self, gap: Change) -> Iterator[Change]:
        """Let words that are not alike stand for each other, if there are about as many."""
        a, b = self.own.cuts(gap.a0, gap.a1), self.primary.cuts(gap.b0, gap.b1)
        if len(a) != len(b):
            (more, long), (less, short) = sorted(
                [(a, self._first), (b, self._second)], key=lambda side: -len(side[0])
            )
            # A sign that only one side has is no part of the word that it stands by.
            for end, word in ((0, 0), (-1, -2)):
                while len(more) > len(less) > 1 and (
                    short[less[word]].isalnum() and not long[more[word]].isalnum()
                ):
                    more.pop(end)
        yield from self._around(gap, a, b)

    def _around(self, gap: Change, a: list[int], b: list[int]) -> Iterator[Change]:
        """Spread the words cut at `a` over those cut at `b`; the rest of `gap` stands alone."""
        few, many = sorted((len(a) - 1, len(b) - 1))
        if not few or many > 3 * few:
            a, b = [gap.a1], [gap.b1]
        yield Change(gap.a0, a[0], gap.b0, gap.b0)
        yield Change(a[0], a[0], gap.b0, b[0])
        words = len(a) - 1
        shares = [b[-(-i * (len(b) - 1) // words)] for i in range(words + 1)] if words else []
        yield from map(Change, a, a[1:], shares, shares[1:])
        yield Change(a[-1], gap.a1, b[-1], b[-1])
        yield Change(gap.a1, gap.a1, b[-1], gap.b1)

    def _settle(self, changes: list[Change]) -> list[Change]:
        """Move one-sided text that could as well lie elsewhere to where words and elements end."""
        for number, change in enumerate(changes):
            if not _is_one_sided(change):
                continue
            a0, a1, b0, b1 = change
            text, start, end = (self._first, a0, a1) if a0 < a1 else (self._second, b0, b1)
            first = changes[number - 1].a1 if number else 0
            last = changes[number + 1].a0 if number + 1 < len(changes) else self._whole.a1
            low = high = 0
            while a0 + low > first and text[start + low - 1] == text[end + low - 1]:
                low -= 1
            while a1 + high < last and text[start + high] == text[end + high]:
                high += 1
            if low < high:
                shifts = sorted(range(low, high + 1), key=abs)
                moved = (Change(a0 + by, a1 + by, b0 + by, b1 + by) for by in shifts)
                changes[number] = max(moved, key=self._fit)
        return changes

    def _fit(self, change: Change) -> tuple[int, int, int]:
        sides = (self.own, change[:2]), (self.primary, change[2:])
        places = [(side, place) for side, edges in sides for place in edges]
        return (
            sum(bool(side.edges[place]) for side, place in places),
            sum(side.tags[place] for side, place in places),
            sum(side.text[place - 1 : place] in ".!?。" for side, place in places),
        )


def _long_and_close(first: str, second: str) -> bool:
    if min(len(first), len(second)) <= _LONG:
        return False
    shared = sum(size for _, _, size in edit_runs(first, second, 0, 0) if size > 1)
    return shared >= 0.4 * min(len(first), len(second))


def _is_one_sided(change: Change) -> bool:
    return change.a0 == change.a1 or change.b0 == change.b1


def _gaps(runs: Iterable[Run], whole: Change) -> Iterator[Change]:
    a, b = whole.a0, whole.b0
    for run_a, run_b, size in (*runs, (whole.a1, whole.b1, 0)):
        if (a, b) != (run_a, run_b):
            yield Change(a, run_a, b, run_b)
        a, b = run_a + size, run_b + size


def _joined(changes: Iterable[Change]) -> list[Change]:
    """Drop the changes that hold nothing, and join neighbours that add to the same side."""
    joined: list[Change] = []
    for a0, a1, b0, b1 in changes:
        if (a0, b0) == (a1, b1):
            continue
        last = joined[-1] if joined else None
        if last and (last.a1, last.b1) == (a0, b0) and (last.a0 == a1 or last.b0 == b1):
            a0, _, b0, _ = joined.pop()
        joined.append(Change(a0, a1, b0, b1))
    return joined

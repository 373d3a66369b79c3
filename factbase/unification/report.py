"""What a unification decided, and by which rule."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, overload

from factbase.model import Element
from factbase.unification.pieces import Pieces
from factbase.unification.plan import Plan

_SUMMARISED = ("split", "fused", "named", "renamed", "dropped", "shortened", "left_out", "stripped")
_TYPES_SHOWN = 6
_REASONS = {
    "skipped": "skipped in their layers",
    "not_allowed": "the schema allows no place for them",
    "not_in_schema": "the schema has no such element, or none with these attributes",
    "no_text": "they cover no text",
}
_LOSSES = {
    "not_allowed": "attributes that the schema does not allow",
    "invalid_value": "attributes whose values the schema does not allow",
    "earlier_value": "attributes that an earlier layer has with another value",
}


@dataclass(frozen=True)
class Decision:
    """One thing that was done to an element."""

    action: str
    """`split`, `fused`, `nested`, `renamed`, `dropped` or `left_out`. With a schema, also `named`,
    `shortened` or `stripped`."""

    rule: str
    element: Element
    others: tuple[Element, ...] = ()
    """What it yielded to, was fused with, or was put directly inside."""

    old: str | None = None
    new: str | None = None
    """The id, the prefix or the name that changed. An attribute that was stripped is `old`."""

    def __str__(self) -> str:
        link = {"split": " by ", "fused": " with ", "nested": " in "}.get(self.action, "")
        others = link + ", ".join(map(str, self.others)) if self.others else ""
        change = f" of {self.old}" if self.new is None else f" from {self.old} to {self.new}"
        change = "" if self.old is None else change
        return f"{self.element} {self.action.replace('_', ' ')}{others}{change} ({self.rule})"


class _Entry(NamedTuple):
    """The same decision on several elements, which are numbers."""

    action: str
    rule: str
    numbers: Sequence[int]
    others: Sequence[int] = ()
    old: str | None = None
    new: str | None = None


class Report(Sequence[Decision]):
    """The decisions of one unification. As a string, it is a summary of a few lines."""

    def __init__(self, plan: Plan, pieces: Pieces) -> None:
        self._plan = plan
        self._made = [*_made_in_writing(plan, pieces), *_changes(plan)]

    def _entries(self, action: str | None = None) -> Iterator[_Entry]:
        # A summary needs no object for each decision, and there is one for most words.
        for made in self._plan.decisions:
            if action is None or made[0] == action:
                yield _Entry(made[0], made[1], made[2:3], made[3:])
        yield from (entry for entry in self._made if action in (None, entry.action))

    @cached_property
    def _decisions(self) -> list[Decision]:
        element = self._plan.element
        every = (
            Decision(action, rule, element(number), tuple(map(element, others)), old, new)
            for action, rule, numbers, others, old, new in self._entries()
            for number in numbers
        )
        return list(dict.fromkeys(every))

    def __len__(self) -> int:
        return len(self._decisions)

    @overload
    def __getitem__(self, index: int) -> Decision: ...
    @overload
    def __getitem__(self, index: slice) -> list[Decision]: ...
    def __getitem__(self, index: int | slice) -> Decision | list[Decision]:
        return self._decisions[index]

    def counts(self, action: str) -> dict[str, int]:
        """Return how many elements of each `layer:name` an action befell, the most first."""
        return dict(self._types(self._entries(action)).most_common())

    def _types(self, entries: Iterable[_Entry]) -> Counter[str]:
        numbers = dict.fromkeys(number for entry in entries for number in entry.numbers)
        return Counter(f"{one.layer}:{one.name}" for one in map(self._plan.element, numbers))

    def __str__(self) -> str:
        host, *others = (layer.name for layer in self._plan.layers)
        head = f"Unified {', '.join(others)} into {host}." if others else f"Unified {host}."
        present = {entry[0] for entries in (self._plan.decisions, self._made) for entry in entries}
        lines = [line for a in _SUMMARISED if a in present for line in self._summary(a)]
        if comments := self._plan.comments:
            lines.append(f"  left out {comments}: comments or instructions of later layers")
        return "\n".join([head, *lines]) if lines else f"{head} Nothing was split or fused."

    def __repr__(self) -> str:
        return f"<Report: {len(self)} decisions>"

    def _summary(self, action: str) -> Iterator[str]:
        entries, title = list(self._entries(action)), action.replace("_", " ")
        by_rule = defaultdict(list)
        for entry in entries:
            by_rule[entry.rule].append(entry)
        if action == "named":
            yield _line(title, _tally(entries, "{0.old} as {0.new}"))
        elif action == "renamed":
            yield _line(
                title, self._types(entries), f"such as {entries[0].old} to {entries[0].new}"
            )
        elif action == "shortened":
            yield _line(title, self._types(entries), "the schema allows no place for the rest")
        elif action == "left_out":
            for rule, own in by_rule.items():
                where = self._plan.surroundings(own[0].numbers[0]) * (rule == "not_allowed")
                yield _line(title, self._types(own), _REASONS[rule] + where)
        elif action == "stripped":
            yield from (_line(title, _tally(x, "{0.old}"), _LOSSES[r]) for r, x in by_rule.items())
        else:
            yield _line(title, self._types(entries))


def _tally(entries: Iterable[_Entry], label: str) -> Counter[str]:
    counts: Counter[str] = Counter()
    for entry in entries:
        counts[label.format(entry)] += len(entry.numbers)
    return counts


def _line(title: str, counts: Counter[str], remark: str = "") -> str:
    ranked = counts.most_common()
    shown = [f"{count} {name}" for name, count in ranked[:_TYPES_SHOWN]]
    if rest := sum(count for _, count in ranked[_TYPES_SHOWN:]):
        shown.append(f"{rest} more")
    return f"  {title} {counts.total()}: {', '.join(shown)}" + (f" ({remark})" if remark else "")


def _changes(plan: Plan) -> Iterator[_Entry]:
    for action, rule, numbers, old, new in plan.changes():
        yield _Entry(action, rule, numbers, (), old, new)


def _made_in_writing(plan: Plan, pieces: Pieces) -> Iterator[_Entry]:
    for unit in sorted(pieces.counts.keys() - plan.cut):
        yield _Entry("split", "discontinuous", plan.fused.get(unit, [unit]))
    for number, rule, old, new in pieces.ids.renamed:
        yield _Entry("renamed", rule, [number], (), old, new)
    for number, old, new in pieces.prefixes.renamed:
        yield _Entry("renamed", "unique_prefix", [number], (), f"{old}:", f"{new}:")
    for layer, first in zip(plan.layers[1:], plan.firsts[1:], strict=False):
        tops = [first + i for i in sorted(layer.skipped) if layer.parents[i] not in layer.skipped]
        if tops:
            yield _Entry("left_out", "skipped", tops)

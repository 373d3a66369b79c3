"""What a unification decided, and by which rule."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import overload

from factbase.model import Element
from factbase.unification.pieces import Pieces
from factbase.unification.plan import Plan

_SUMMARISED = ("split", "fused", "renamed", "dropped", "left_out")
_TYPES_SHOWN = 6


@dataclass(frozen=True)
class Decision:
    """One thing that was done to an element."""

    action: str
    """`split`, `fused`, `nested`, `renamed`, `dropped` or `left_out`."""

    rule: str
    element: Element
    others: tuple[Element, ...] = ()
    """What it yielded to, was fused with, or was put directly inside."""

    old: str | None = None
    new: str | None = None
    """The id or the prefix, if it was renamed."""

    def __str__(self) -> str:
        link = {"split": " by ", "fused": " with ", "nested": " in "}.get(self.action, "")
        others = link + ", ".join(map(str, self.others)) if self.others else ""
        change = "" if self.old is None else f" from {self.old} to {self.new}"
        return f"{self.element} {self.action.replace('_', ' ')}{others}{change} ({self.rule})"


class Report(Sequence[Decision]):
    """The decisions of one unification. As a string, it is a summary of a few lines."""

    def __init__(self, layers: Sequence[str], decisions: Sequence[Decision]) -> None:
        self._layers = list(layers)
        self._decisions = list(decisions)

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
        elements = dict.fromkeys(found.element for found in self if found.action == action)
        return dict(Counter(f"{one.layer}:{one.name}" for one in elements).most_common())

    def __str__(self) -> str:
        host, *others = self._layers
        head = f"Unified {', '.join(others)} into {host}." if others else f"Unified {host}."
        lines = [line for action in _SUMMARISED if (line := self._summary(action))]
        return "\n".join([head, *lines]) if lines else f"{head} Nothing was split or fused."

    def __repr__(self) -> str:
        return f"<Report: {len(self)} decisions>"

    def _summary(self, action: str) -> str:
        if not (counts := self.counts(action)):
            return ""
        shown = [f"{count} {name}" for name, count in list(counts.items())[:_TYPES_SHOWN]]
        if rest := sum(list(counts.values())[_TYPES_SHOWN:]):
            shown.append(f"{rest} more")
        line = f"  {action.replace('_', ' ')} {sum(counts.values())}: {', '.join(shown)}"
        if action == "renamed":
            example = next(found for found in self if found.action == action)
            return f"{line} (such as {example.old} to {example.new})"
        return f"{line} (skipped in their layers)" if action == "left_out" else line


def report_of(plan: Plan, pieces: Pieces) -> Report:
    """Return the decisions of the rules, and those made in writing."""
    return Report([layer.name for layer in plan.layers], [*dict.fromkeys(_decisions(plan, pieces))])


def _decisions(plan: Plan, pieces: Pieces) -> Iterator[Decision]:
    element = plan.element
    for action, rule, number, *others in plan.decisions:
        yield Decision(action, rule, element(number), tuple(map(element, others)))
    for unit in sorted(pieces.counts.keys() - plan.cut):
        for number in plan.fused.get(unit, [unit]):
            yield Decision("split", "discontinuous", element(number))
    for number, rule, old, new in pieces.ids.renamed:
        yield Decision("renamed", rule, element(number), old=old, new=new)
    for number, old, new in pieces.prefixes.renamed:
        yield Decision("renamed", "unique_prefix", element(number), old=f"{old}:", new=f"{new}:")
    for layer, first in zip(plan.layers[1:], plan.firsts[1:], strict=False):
        for index in sorted(layer.skipped):
            if layer.parents[index] not in layer.skipped:
                yield Decision("left_out", "skipped", element(first + index))

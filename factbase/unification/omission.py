"""The text that only the host has, which `split` must keep out of the other layers."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator

from factbase.model import Markup, Range, merge_ranges
from factbase.unification.frame import Frame


def omissions(frame: Frame, layer_count: int) -> tuple[list[str], dict[int, str]]:
    """Return the values of the root's `fb:skip`, and of `fb:omit` by the number of the element.

    Where a name says it all, the elements themselves are left as they were.
    """
    host, markup = frame.host, frame.markup
    if layer_count == 1 or not markup.omitted:
        return [], {}
    read = {name.local for index, name in enumerate(host.names) if index not in host.skipped}
    names = {host.names[index].local for index in frame.sealed} - read
    omit = {index + 1: "all" for index in frame.sealed if host.names[index].local in read}
    sealed = [(markup.opens[index], markup.closes[index]) for index in frame.sealed]
    kept = merge_ranges(sealed + markup.asides)
    # --root also leaves out the loose text of the elements around it.
    loose = [(a, b) for a, b in uncovered(markup.omitted, kept) if markup.text[a:b].strip()]
    omit.update((index + 1, "text") for index in _holders(frame, loose))
    return sorted(names), omit


def _holders(frame: Frame, stretches: list[Range]) -> Iterator[int]:
    """Yield the host's elements that directly hold non-blank text of these stretches."""
    if not stretches:
        return
    markup, ends = frame.markup, [end for _, end in stretches]
    children: dict[int, list[int]] = {i: [] for i in range(len(frame.host)) if frame.has_tags(i)}
    for index in children:
        children.get(frame.host.parents[index], []).append(index)
    for index in children:
        for start, end in loose_text(markup, index, children[index]):
            near = stretches[bisect_right(ends, start) : bisect_right(ends, end) + 1]
            if any(markup.text[max(a, start) : min(b, end)].strip() for a, b in near):
                yield index


def loose_text(markup: Markup, index: int, children: Iterable[int]) -> list[Range]:
    """Return the stretches of an element that are in none of these children."""
    inner = merge_ranges((markup.opens[child], markup.closes[child]) for child in children)
    return list(uncovered([(markup.opens[index], markup.closes[index])], inner))


def uncovered(ranges: Iterable[Range], cover: list[Range]) -> Iterator[Range]:
    """Yield the parts of `ranges` outside `cover`. Both are sorted and disjoint."""
    at = 0
    for start, end in ranges:
        while at < len(cover) and cover[at][0] < end:
            if start < cover[at][0]:
                yield start, cover[at][0]
            start = max(start, cover[at][1])
            if start > end:
                break
            at += 1
        if start < end:
            yield start, end

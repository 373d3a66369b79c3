"""Pairs the words of two short stretches that differ.

The fewest edits are not the likeliest ones: they scatter a word's letters over a missing
paragraph at no cost. Here whole words are paired, and each break in the pairing has a price.
"""

from collections.abc import Sequence

from rapidfuzz.distance import Indel

Pair = tuple[int, int]

_BREAK = 1.5
_ALIKE = 0.5
_WINDOW = 60
_CELLS = 20_000
_CHANCE_LENGTH = 12
_WIDE_GAP = 24


def alike(first: str, second: str) -> bool:
    """Say whether two spellings may be of the same words."""
    return Indel.normalized_similarity(first.casefold(), second.casefold()) >= _ALIKE


def pair_words(first: Sequence[str], second: Sequence[str]) -> list[Pair]:
    """Return the indexes of the words that answer to each other, equal or alike, in order."""
    rows, columns = _near_the_ends(first, second), _near_the_ends(second, first)
    path = _best_path([first[i] for i in rows], [second[j] for j in columns])
    pairs = [(rows[i], columns[j]) for i, j in path]
    return _without_chance([(i, j) for i, j in pairs if alike(first[i], second[j])], first, second)


def _near_the_ends(words: Sequence[str], others: Sequence[str]) -> Sequence[int]:
    # What a long stretch shares with the other text lies at its ends, or it would be an anchor.
    window = max(_WINDOW, _CELLS // (2 * len(others) + 1))
    if len(words) <= 2 * window:
        return range(len(words))
    return [*range(window), *range(len(words) - window, len(words))]


def _gain(first: str, second: str) -> float:
    if first == second:
        return len(first) + 2
    likeness = Indel.normalized_similarity(first.casefold(), second.casefold())
    return likeness**2 * min(len(first), len(second)) if likeness >= _ALIKE else -_BREAK / 3


def _best_path(first: list[str], second: list[str]) -> list[Pair]:
    # paired[i][j] is the best score with words i-1 and j-1 paired; best[i][j] the best of all.
    never = float("-inf")
    paired = [[0.0] + [never] * len(second)]
    best = [[0.0] * (len(second) + 1)]
    for word in first:
        row, tops = [never], [0.0]
        for other, along, apart, above in zip(
            second, paired[-1], best[-1], best[-1][1:], strict=False
        ):
            score = _gain(word, other) + max(along, apart - _BREAK)
            row.append(score)
            tops.append(max(score, above, tops[-1]))
        paired.append(row)
        best.append(tops)
    path = []
    i, j = len(first), len(second)
    while i and j:
        if paired[i][j] < best[i][j] - _BREAK:
            goal = best[i][j]
            while i and j and paired[i][j] != goal:
                i, j = (i - 1, j) if best[i - 1][j] == goal else (i, j - 1)
        if i and j:
            i, j = i - 1, j - 1
            path.append((i, j))
    return path[::-1]


def _without_chance(pairs: list[Pair], first: Sequence[str], second: Sequence[str]) -> list[Pair]:
    """Drop the odd "the" that two unrelated passages share."""
    islands: list[list[Pair]] = []
    for i, j in pairs:
        if islands and i - islands[-1][-1][0] == j - islands[-1][-1][1] <= 2:
            islands[-1].append((i, j))
        else:
            islands.append([(i, j)])

    def gap(start: Pair, end: Pair) -> tuple[int, int]:
        sides = first[start[0] + 1 : end[0]], second[start[1] + 1 : end[1]]
        narrow, wide = sorted(sum(map(len, side)) for side in sides)
        return narrow, wide

    ends = [(-1, -1), *(island[-1] for island in islands)]
    starts = [*(island[0] for island in islands), (len(first), len(second))]
    gaps = list(map(gap, ends, starts))
    unpaired = sum(narrow for narrow, _ in gaps)
    scattered = sum(wide for _, wide in gaps) > 2 * _WIDE_GAP
    kept = []
    for island, before, after in zip(islands, gaps, gaps[1:], strict=False):
        size = sum(len(first[i]) for i, _ in island)
        adrift = before[1] and after[1]
        if not (scattered and adrift and size < min(_CHANCE_LENGTH, unpaired)):
            kept.extend(island)
    return kept

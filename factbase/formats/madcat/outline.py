"""Puts the points of a polygon in the order of its outline."""

import math
from collections.abc import Sequence
from itertools import combinations

Point = tuple[float, float]
_Edge = tuple[Point, Point]


def coordinate(written: str) -> float | None:
    """Return a finite number, whole if it is written so, or None."""
    try:
        number = float(written)
    except ValueError:
        return None
    if not abs(number) < 1e15:
        return None
    return int(number) if written.strip().lstrip("+-").isdigit() else number


def outline(points: Sequence[Point]) -> tuple[float, ...]:
    """Return x, y, x, y, ... of a ring through the points that does not cross itself.

    Points that already make such a ring keep their order, so a concave shape stays as drawn.
    Others are taken round their centre, which is the only ring if they are corners of a box.
    """
    ring = [point for number, point in enumerate(points) if point != points[number - 1]]
    if len(set(ring)) < 3:
        ring = list(points)
    elif ring[0] != points[0]:
        ring.insert(0, ring.pop())
    edges = list(zip(ring, [*ring[1:], ring[0]], strict=True))
    if any(_cross(one, other) for one, other in combinations(edges, 2)):
        ring = _round_centre(list(dict.fromkeys(ring)))
    return tuple(number for point in ring for number in point)


def _cross(one: _Edge, other: _Edge) -> bool:
    if one[0] in other or one[1] in other:
        return False
    turns = [_turn(*one, point) for point in other], [_turn(*other, point) for point in one]
    if not any(turns[0]):
        return max(min(one), min(other)) <= min(max(one), max(other))
    return all(first * second <= 0 for first, second in turns)


def _turn(a: Point, b: Point, c: Point) -> float:
    return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])


def _round_centre(points: list[Point]) -> list[Point]:
    x, y = (sum(axis) / len(points) for axis in zip(*points, strict=True))
    return sorted(points, key=lambda p: (math.atan2(p[1] - y, p[0] - x), math.dist(p, (x, y))))

"""Holds the indexed relations equal to their definitions, which are written here on sets."""

from collections import Counter
from itertools import permutations

import pytest
from hypothesis import given, settings

from factbase.model import Document, Layer, Name
from tests.random_layers import corpora
from tests.support import base_of

pytestmark = pytest.mark.filterwarnings("ignore:.*no layer has")


def cells(element):
    """Each character is two cells. An empty element covers the first half of one."""
    return {
        c for start, end in element.ranges for c in range(2 * start, max(2 * end, 2 * start + 1))
    }


def first(element):
    return min(cells(element))


def past(element):
    return max(cells(element)) + 1


def includes(a, b):
    is_ancestor = a.layer == b.layer and b.path[: len(a.path)] == a.path
    return cells(a) >= cells(b) or (is_ancestor and b.start == b.end == a.end)


def overlaps(a, b):
    return bool(cells(a) & cells(b)) and not cells(a) >= cells(b) and not cells(b) >= cells(a)


RELATIONS = {
    "identical": lambda a, b, _: a.ranges == b.ranges,
    "includes": lambda a, b, _: includes(a, b),
    "within": lambda a, b, _: includes(b, a),
    "overlaps": lambda a, b, _: overlaps(a, b),
    "intersects": lambda a, b, _: bool(cells(a) & cells(b)),
    "precedes": lambda a, b, _: past(a) <= first(b),
    "adjacent": lambda a, b, text: past(a) <= first(b) and not text[a.end : b.start].strip(),
    "same_start": lambda a, b, _: first(a) == first(b),
    "same_end": lambda a, b, _: past(a) == past(b),
}
FORWARD = {
    ("before", "after"): lambda s, e, t, f: e < t,
    ("meets", "met_by"): lambda s, e, t, f: e == t,
    ("overlaps", "overlapped_by"): lambda s, e, t, f: s < t < e < f,
    ("starts", "started_by"): lambda s, e, t, f: s == t and e < f,
    ("during", "contains"): lambda s, e, t, f: t < s and e < f,
    ("finishes", "finished_by"): lambda s, e, t, f: t < s and e == f,
    ("equals", "equals"): lambda s, e, t, f: s == t and e == f,
}
ALLEN = sorted({name for names in FORWARD for name in names})


def allen(a, b):
    one, other = (first(a), past(a)), (first(b), past(b))
    forward = {names[0] for names, holds in FORWARD.items() if holds(*one, *other)}
    return forward | {names[1] for names, holds in FORWARD.items() if holds(*other, *one)}


def comparable_pairs(base):
    elements = [row["E"] for row in base.query("element(_, E)") if row["E"].ranges]
    return [(a, b) for a, b in permutations(elements, 2) if a.document == b.document]


def in_every_mode(base, relation):
    """Yield the pairs, with their repeats, as each way of asking finds them."""
    # A goal held in a variable is not planned, so it runs in the mode in which it is written.
    each_a, each_b = "element(_, A)", "element(_, B)"
    typed = "member(_N, [a, b, c]), member(_M, [a, b, c]), element(_N, A), element(_M, B)"
    written = [relation, f"{each_a}, {relation}", f"{each_b}, {relation}"]
    goals = [f"_G = ({goal}), findall([A, B], _G, Pairs)" for goal in written]
    goals.append(f"_G = ({each_a}, {each_b}, {relation}), findall([A, B], _G, Pairs)")
    goals.append(f"findall([A, B], ({typed}, {relation}), Pairs)")
    for goal in goals:
        yield Counter(map(tuple, base.query(goal)[0]["Pairs"]))


@settings(max_examples=40)
@given(corpora)
def test_each_relation_equals_its_definition_in_every_mode(documents):
    with base_of(*documents) as base:
        pairs = comparable_pairs(base)
        for name, holds in RELATIONS.items():
            expected = Counter((a, b) for a, b in pairs if holds(a, b, base.texts[a.document]))
            for found in in_every_mode(base, f"{name}(A, B)"):
                assert found == expected, name


@settings(max_examples=25)
@given(corpora)
def test_each_allen_relation_equals_its_definition_in_every_mode(documents):
    with base_of(*documents) as base:
        pairs = comparable_pairs(base)
        for name in ALLEN:
            expected = Counter(pair for pair in pairs if name in allen(*pair))
            for found in in_every_mode(base, f"allen(A, {name}, B)"):
                assert found == expected, name


@given(corpora)
def test_each_pair_has_exactly_one_allen_relation(documents):
    with base_of(*documents) as base:
        rows = base.query("allen(A, R, B)")
        assert Counter((row["A"], row["B"]) for row in rows) == Counter(comparable_pairs(base))
        assert all({row["R"]} == allen(row["A"], row["B"]) for row in rows)


@given(corpora)
def test_meta_relation_sums_up_the_intersecting_pairs(documents):
    with base_of(*documents) as base:
        sharing = [(a, b) for a, b in comparable_pairs(base) if cells(a) & cells(b)]
        for row in base.query("meta_relation(A, R, B)"):
            types = (row["A"], row["B"])
            own = [p for p in sharing if tuple(f"{e.layer}:{e.name}" for e in p) == types]
            summaries = [
                ("independent", not own),
                ("overlaps", any(overlaps(a, b) for a, b in own)),
                ("identical", all(cells(a) == cells(b) for a, b in own)),
                ("includes", all(cells(a) >= cells(b) for a, b in own)),
                ("within", all(cells(a) <= cells(b) for a, b in own)),
                ("mixed", True),
            ]
            assert row["R"] == next(name for name, holds in summaries if holds)


def test_index_finds_the_ancestors_among_many_deep_chains():
    layer = Layer("deep")
    for chain in range(3):
        parent = -1
        for depth in range(200):
            parent = layer.add(
                Name("n"), parent, [(500 * chain + depth, 500 * chain + 400 - depth)]
            )
    words = Layer("words")
    for offset in range(1500):
        words.add(Name("w"), -1, [(offset, offset + 1)])
    with base_of(Document("d", "x" * 1500, [layer, words])) as base:
        goal = "element(w, W), aggregate_all(count, (element(n, _N), within(W, _N)), Depth)"
        depths = [row["Depth"] for row in base.query(goal)]
    assert depths == [max(0, min(at % 500 + 1, 400 - at % 500)) for at in range(1500)]

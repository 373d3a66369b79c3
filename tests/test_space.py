"""The rules for space and time: their modes, their index and their errors."""

from itertools import permutations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import factbase
from factbase.model import Document, Layer, Name, Region
from tests.support import base_of

REGIONS = st.one_of(
    st.builds(Region, st.sampled_from("ab"), st.just("rect"), st.tuples(*[st.integers(0, 6)] * 4)),
    st.builds(Region, st.just("a"), st.just("circle"), st.tuples(*[st.integers(0, 4)] * 3)),
    st.just(Region("b", "whole", ())),
)
TIMES = st.tuples(*[st.sampled_from([0, 0.5, 1, 1.0, 2, 3.25])] * 2).map(lambda t: tuple(sorted(t)))


def document(name="d", regions=(), times=()):
    layer = Layer("marks")
    for own in regions:
        layer.regions[layer.add(Name("mark"))] = list(own)
    for interval in times:
        layer.times[layer.add(Name("event"))] = interval
    layer.add(Name("other"))
    return Document(name, "", [layer])


def numbered(base, goal):
    rows = base.query(goal)
    return [
        tuple(v.path[0] if isinstance(v, factbase.Element) else v for v in dict(row).values())
        for row in rows
    ]


def allen(first, second):
    (s1, e1), (s2, e2) = ((s, e if e > s else s + 1e-6) for s, e in (first, second))
    table = {
        "before": e1 < s2,
        "meets": e1 == s2,
        "overlaps": s1 < s2 < e1 < e2,
        "starts": s1 == s2 and e1 < e2,
        "during": s2 < s1 and e1 < e2,
        "finishes": s2 < s1 and e1 == e2,
        "equals": s1 == s2 and e1 == e2,
        "after": e2 < s1,
        "met_by": e2 == s1,
        "overlapped_by": s2 < s1 < e2 < e1,
        "started_by": s1 == s2 and e2 < e1,
        "contains": s1 < s2 and e2 < e1,
        "finished_by": s1 < s2 and e1 == e2,
    }
    return [name for name, holds in table.items() if holds]


def modes(call):
    """Return goals that find the same pairs: as planned, and in each mode with no planner."""
    any_a, any_b = "element(_, A)", "element(_, B)"
    opaque = f"_Goal = {call}, call(_Goal)"
    return [
        f"_ = A-B, {goal}"
        for goal in (
            f"{any_a}, {any_b}, {opaque}",
            opaque,
            f"{any_b}, {opaque}",
            f"{any_a}, {any_b}, {call}",
        )
    ]


@settings(max_examples=15)
@given(st.lists(st.lists(REGIONS, min_size=1, max_size=3), min_size=4, max_size=9))
def test_the_index_of_regions_agrees_with_the_definition(regions):
    with base_of(document("one", regions), document("two", regions[:2])) as base:
        for relation in ("region_includes", "region_intersects", "left_of", "above"):
            defined, *searched = (list(base.query(goal)) for goal in modes(f"{relation}(A, B)"))
            assert searched == [defined] * 3
            once = f"_G = {relation}(_, _), aggregate_all(count, _G, N)"
            assert numbered(base, once) == [(len(defined),)]


@settings(max_examples=15)
@given(st.lists(TIMES, min_size=4, max_size=9))
def test_each_pair_of_times_has_the_one_relation_that_allen_gives(times):
    pairs = permutations(enumerate(times, 1), 2)
    wanted = sorted((a, b, name) for (a, x), (b, y) in pairs for name in allen(x, y))
    assert len(wanted) == len(times) * (len(times) - 1)
    with base_of(document(times=times)) as base:
        assert numbered(base, "_ = A-B, time_allen(A, R, B)") == wanted
        for name in {name for _, _, name in wanted}:
            for goal in modes(f"time_allen(A, {name}, B)")[1:]:
                assert numbered(base, goal) == [(a, b) for a, b, found in wanted if found == name]


def test_other_images_and_other_documents_stand_in_no_relation():
    left, right = Region("a", "rect", (0, 0, 1, 1)), Region("a", "rect", (5, 0, 6, 1))
    one = document("one", [[left], [right._replace(image="b")]], [(0, 1)])
    with base_of(one, document("two", [[right]], [(2, 3)])) as base:
        assert base.count("left_of(A, B) ; time_allen(A, _, B)") == 0
        assert base.count("region(E, a, _)") == 2


def test_an_element_with_several_regions_counts_with_all_of_them():
    def box(left, right):
        return Region("a", "rect", (left, 0, right, 1))

    with base_of(document(regions=[[box(0, 2), box(8, 9)], [box(4, 5)], [box(0, 9)]])) as base:
        assert numbered(base, "left_of(A, B)") == []
        assert numbered(base, "region_includes(A, B)") == [(3, 1), (3, 2)]
        assert numbered(base, "region_intersects(A, B)") == [(1, 3), (2, 3), (3, 1), (3, 2)]


def test_shapes_and_times_are_terms_that_a_goal_can_take_apart():
    regions = [
        [Region("a.png", "poly", (0, 1, 2, 3, 4, 0))],
        [Region("a.png", "rect", (1, 2, 3, 4))],
        [Region("b.png", "circle", (1, 2, 2.5))],
    ]
    with base_of(document(regions=regions, times=[(1.0, 2.5)])) as base:
        assert numbered(base, 'region(E, "a.png", poly([0-1, X-Y, _]))') == [(1, 2, 3)]
        assert numbered(base, "region(E, I, rect(1, 2, 3, 4))") == [(2, "a.png")]
        assert numbered(base, "region(E, _, circle(_, _, R))") == [(3, 2.5)]
        assert numbered(base, "time_span(E, 1, End)") == [(4, 2.5)]


def test_regions_and_times_keep_their_relations_in_a_fact_file(tmp_path):
    regions = [[Region("a", "circle", (0, 0, 0.5))], [Region("a", "rect", (0, 0, 0.3, 0.4))]]
    base_of(document(regions=regions, times=[(0, 0.1), (0.1, 2)])).save(tmp_path / "saved.pl")
    with factbase.load(tmp_path / "saved.pl") as base:
        goal = "region_includes(A, B) ; time_allen(A, meets, B)"
        assert numbered(base, goal) == [(1, 2), (3, 4)]


@pytest.mark.parametrize(
    "region",
    [
        Region("a", "poly", (0, 0, 1, 1)),
        Region("a", "poly", (0, 0, 1, 1, 2, 0, 3)),
        Region("a", "circle", (0, 0, -1)),
        Region("a", "rect", (0, 0, 1, float("inf"))),
        Region("a", "blob", ()),
    ],
)
def test_a_region_that_is_no_shape_is_an_error_that_names_its_element(region):
    with base_of(document(regions=[[region]])) as base:
        for goal in ("region(E, I, S)", "above(A, B)"):
            with pytest.raises(factbase.FactbaseError, match=r"marks:mark .* three points"):
                base.count(goal)


def test_a_time_that_runs_backwards_is_an_error():
    base = base_of(document(times=[(2, 1), (0, 1)]))
    with pytest.raises(factbase.FactbaseError, match="marks:event lasts from 2 to 1"):
        base.count("time_allen(A, before, B)")

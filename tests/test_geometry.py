"""The relations between regions, held against shapely."""

from itertools import permutations

import pytest
import shapely
from hypothesis import assume, given
from hypothesis import strategies as st

from factbase.model import Document, Layer, Name, Region
from tests.support import base_of

# A small grid makes shared corners, shared edges and tangents common.
GRID = st.integers(0, 8)
POINT = st.tuples(GRID, GRID)
L_SHAPE = ("poly", (0, 0, 10, 0, 10, 2, 2, 2, 2, 10, 0, 10))
U_SHAPE = ("poly", (0, 0, 2, 0, 2, 8, 8, 8, 8, 0, 10, 0, 10, 10, 0, 10))


@st.composite
def polygons(draw):
    points = draw(st.lists(POINT, min_size=3, max_size=9, unique=True))
    ring = shapely.concave_hull(shapely.MultiPoint(points), ratio=draw(st.sampled_from([0, 1])))
    assume(ring.geom_type == "Polygon" and ring.is_valid)
    corners = ring.exterior.coords[:-1][:: draw(st.sampled_from([1, -1]))]
    return "poly", tuple(int(number) for point in corners for number in point)


RECTANGLES = st.builds(
    lambda corner, w, h: ("rect", (*corner, corner[0] + w, corner[1] + h)),
    POINT,
    st.integers(1, 5),
    st.integers(1, 5),
)
CIRCLES = st.builds(lambda centre, r: ("circle", (*centre, r)), POINT, st.integers(1, 6))


def core_and_radius(shape):
    """A circle is all that lies within a radius of a point, which shapely measures exactly."""
    kind, numbers = shape
    if kind == "circle":
        return shapely.Point(numbers[:2]), numbers[2]
    if kind == "rect":
        return shapely.box(*numbers), 0
    return shapely.Polygon(zip(numbers[::2], numbers[1::2], strict=True)), 0


def expected(relation, first, second):
    (a, ra), (b, rb), slack = core_and_radius(first), core_and_radius(second), 1e-9
    if relation == "left_of":
        return a.bounds[2] + ra <= b.bounds[0] - rb
    if relation == "above":
        return a.bounds[3] + ra <= b.bounds[1] - rb
    if relation == "region_intersects":
        return a.distance(b) <= ra + rb + slack if ra or rb else a.intersects(b)
    if ra:
        return a.hausdorff_distance(b) + rb <= ra + slack
    return a.covers(b) and (not rb or a.exterior.distance(b) >= rb - slack)


def base_with(shapes):
    layer = Layer("marks")
    for kind, numbers in shapes:
        layer.regions[layer.add(Name("mark"))] = [Region("page.png", kind, numbers)]
    return base_of(Document("page", "", [layer]))


def pairs(base, relation):
    rows = base.query(f"{relation}(A, B)")
    return {(row["A"].path[0] - 1, row["B"].path[0] - 1) for row in rows}


@given(st.lists(st.one_of(polygons(), RECTANGLES, CIRCLES), min_size=6, max_size=12))
def test_relations_agree_with_shapely(shapes):
    with base_with(shapes) as base:
        for relation in ("region_includes", "region_intersects", "left_of", "above"):
            every = permutations(range(len(shapes)), 2)
            wanted = {(a, b) for a, b in every if expected(relation, shapes[a], shapes[b])}
            assert pairs(base, relation) == wanted, relation


@pytest.mark.parametrize(
    ("outer", "inner", "includes", "intersects"),
    [
        pytest.param(L_SHAPE, ("rect", (5, 5, 8, 8)), False, False, id="in the notch"),
        pytest.param(L_SHAPE, ("circle", (6, 6, 4)), False, True, id="tangent from outside"),
        pytest.param(L_SHAPE, ("circle", (1, 5, 1)), True, True, id="tangent from inside"),
        pytest.param(U_SHAPE, ("rect", (1, 1, 9, 2)), False, True, id="corners in both arms"),
        pytest.param(U_SHAPE, ("rect", (2, 0, 8, 8)), False, True, id="filling the gap"),
        pytest.param(U_SHAPE, ("rect", (0, 8, 10, 10)), True, True, id="along the outline"),
        pytest.param(("circle", (5, 5, 5)), ("rect", (0, 0, 1, 1)), False, False, id="box corner"),
        pytest.param(("circle", (0, 0, 0.5)), ("rect", (0, 0, 0.3, 0.4)), True, True, id="decimal"),
        pytest.param(("rect", (0, 4, 9, 5)), ("poly", (4, 0, 5, 0, 5, 9)), False, True, id="cross"),
        pytest.param(("rect", (9, 9, 0, 0)), ("rect", (3, 3, 3, 5)), True, True, id="no area"),
        pytest.param(("whole", ()), L_SHAPE, True, True, id="whole image"),
        pytest.param(L_SHAPE, ("whole", ()), False, True, id="not the whole image"),
    ],
)
def test_outlines_decide_and_not_their_boxes(outer, inner, includes, intersects):
    with base_with([outer, inner]) as base:
        assert ((0, 1) in pairs(base, "region_includes")) == includes
        assert pairs(base, "region_intersects") == ({(0, 1), (1, 0)} if intersects else set())

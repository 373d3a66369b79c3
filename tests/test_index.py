"""Awkward layers must not make a search do more work. Work is counted in inferences, not time."""

import pytest

from factbase.model import Document, Layer, Name
from tests.support import base_of

WORDS = 2000
LENGTH = 2 * WORDS


def layer_of(name, spans):
    layer = Layer(name)
    for span in spans:
        layer.add(Name(name), ranges=[span])
    return layer


def inferences_for_each_word(spans, relation):
    words = layer_of("w", [(at, at + 1) for at in range(0, LENGTH, 2)])
    with base_of(Document("d", "x" * LENGTH, [words, layer_of("x", spans)])) as base:
        # The rule keeps the words in the outer loop. The first count builds the indexes.
        base.add_rules(f"partner(W, X) :- element(x, X), {relation}(W, X).")
        counted = "aggregate_all(count, (element(w, _W), partner(_W, _)), Found)"
        goal = f"statistics(inferences, _A), {counted}, statistics(inferences, _B), Used is _B - _A"
        base.query(goal)
        (row,) = base.query(goal)
    return row["Used"] / (WORDS + row["Found"])


PLAIN = [(at, at + 10) for at in range(0, LENGTH, 10)]
AWKWARD = {
    "one long element": [(0, LENGTH), *PLAIN],
    "deep nesting": [(at // 10, 1100 - at) for at in range(1000)] + [(0, LENGTH)],
    "thousands on one span": [(0, 4)] * 3000 + [(0, LENGTH)],
}


@pytest.mark.parametrize("relation", ["within", "overlaps", "identical", "intersects", "includes"])
@pytest.mark.parametrize("shape", AWKWARD)
def test_search_costs_no_more_than_its_answers(shape, relation):
    awkward = inferences_for_each_word(AWKWARD[shape], relation)
    assert awkward < 3 * inferences_for_each_word(PLAIN, relation)

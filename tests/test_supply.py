"""The short cuts by which Python supplies columns give what the definitions say."""

from hypothesis import given
from hypothesis import strategies as st

import factbase
from factbase.model import Document, Layer, Name
from tests.support import base_of

IDS = st.sampled_from(["a", "b", "c", "ü", "#a"])
WORDS = st.sampled_from(["a", "b", "c", "ü", "#a", "#b", "##a", "absent", "l0.xml#a", "l1.xml#b"])
ELEMENTS = st.tuples(st.lists(IDS, max_size=2), st.lists(WORDS, max_size=3))
LAYERS = st.lists(st.lists(ELEMENTS, min_size=1, max_size=5), min_size=1, max_size=3)


def built(layers):
    made = [Layer(f"l{number}", f"l{number}.xml") for number in range(len(layers))]
    for layer, elements in zip(made, layers, strict=True):
        for ids, words in elements:
            attributes = [(Name("id"), own) for own in ids] + [(Name("to"), " \n".join(words))]
            layer.add(Name("e"), ranges=[(0, 1)], attributes=attributes)
    return base_of(Document("d", "x", made))


def place(element):
    return int(element.layer[1:]), element.path[0] - 1


@given(LAYERS)
def test_a_word_names_the_ids_of_its_own_layer_or_else_of_any(layers):
    every = [(n, i, *own) for n, elements in enumerate(layers) for i, own in enumerate(elements)]
    expected = set()
    for number, index, _, words in every:
        for word in words:
            file, _, name = word.partition("#") if "#" in word else ("", "", word)
            found = [(n, i) for n, i, ids, _ in every if name in ids and file in ("", f"l{n}.xml")]
            near = [target for target in found if target[0] == number]
            expected |= {((number, index), target) for target in near or found}
    with built(layers) as base:
        rows = base.query("refers(A, to, B)")
    assert {(place(row["A"]), place(row["B"])) for row in rows} == expected


def test_a_search_gives_the_same_before_and_after_its_table_is_built(write):
    words = "".join(f'<w id="i{n}" n="{n % 10}">t{n % 10}</w> ' for n in range(30))
    with factbase.load(write("a.xml", f"<t>{words}</t>")) as base:
        for n in [*range(10), *range(10)]:
            assert base.count(f"attribute(W, n, {n})") == base.count(f"text(W, t{n})") == 3
            assert base.query(f"id(W, i{n})")[0]["W"].path == [1, n + 1]


def test_offsets_cross_whatever_character_they_would_be():
    edges = [0, 0xD7FF, 0xD800, 0xDFFF, 0xFFFF, 0x10000, 0x101FFD, 0x101FFE, 0x110000]
    layer = Layer("l")
    for edge in edges:
        layer.add(Name(f"e{edge}"), ranges=[(edge, edge + 1)])
    layer.add(Name("e1114112"))
    with base_of(Document("d", "x" * 0x110001, [layer])) as base:
        assert base.count("element(e1114112, E), \\+ span(E, _, _)") == 1
        for edge in edges:
            assert base.count(f"element(e{edge}, E), span(E, {edge}, {edge + 1})") == 1


def test_a_plan_made_on_a_tiny_document_does_not_try_every_pair_on_the_next(write):
    pair = "<a><b>x</b></a> "
    write("corpus/1.xml", f"<t>{pair}{'<c/>' * 1000}</t>")
    corpus = write("corpus/2.xml", f"<t>{pair * 500}</t>").parent
    goal = (
        "statistics(inferences, _Before),"
        "aggregate_all(count, (element(a, _A), element(b, _B), identical(_A, _B)), N),"
        "statistics(inferences, _After), Work is _After - _Before"
    )
    _, row = factbase.corpus(corpus, jobs=1).query(goal)
    assert row["N"] == 500
    assert row["Work"] < 500 * 500


def test_a_plan_judges_many_elements_by_a_few(write):
    # Each of the 3,000 sentences has four of the 12,000 words.
    first = write("a.xml", f"<t>{'<w>a</w> ' * 12_000}</t>")
    second = write("b.xml", f"<t>{'<s>a a a a</s> ' * 3000}</t>")
    with factbase.load(first, second) as base:
        assert "about 12,000 rows" in base.explain("element(w, W), text(W, T)")
        goal = "element(w, W), element(s, S), includes(S, W)"
        assert "element(s, S)" in base.explain(goal).splitlines()[1]
        assert base.count(goal) == 12_000

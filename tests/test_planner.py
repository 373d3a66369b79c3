"""A goal held in a variable is not planned, so these compare each goal with its written self."""

import warnings
from itertools import pairwise, permutations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import factbase
from tests.random_layers import corpora
from tests.support import POEM, base_of, run

pytestmark = pytest.mark.filterwarnings("ignore::factbase.FactbaseWarning")

ELEMENT = st.sampled_from(["A", "B", "C"])
# X and Y take names, values and offsets alike, so that the order of binding them matters.
VALUE = st.sampled_from(["X", "X", "Y", "1", "'1'", "x", '"y"', "0", "_"])
NAME = st.sampled_from(["a", "b", "c", "a", "b", "X", "_"])
RELATION = st.sampled_from(
    "identical includes within overlaps intersects precedes adjacent same_start same_end "  # noqa: SIM905
    "parent ancestor next_sibling includes intersects".split()
)


def literal(template, *arguments):
    return st.builds(template.format, *arguments)


POSITIVE = st.one_of(
    literal("element({}, {})", NAME, ELEMENT),
    literal("element({}, {}, {})", st.sampled_from(["p", "q", "Y"]), NAME, ELEMENT),
    literal("{}({}, {})", RELATION, ELEMENT, ELEMENT),
    literal("{}({}, {})", RELATION, ELEMENT, ELEMENT),
    literal("allen({}, {}, {})", ELEMENT, st.sampled_from(["during", "after", "Y"]), ELEMENT),
    literal("{}({}, n, {})", st.sampled_from(["attribute", "inherits"]), ELEMENT, VALUE),
    literal("attribute({}, {}, {})", ELEMENT, st.sampled_from(["id", "Y"]), VALUE),
    literal("attribute_number({}, n, {})", ELEMENT, VALUE),
    literal("{}({}, {}, _)", st.sampled_from(["span", "range"]), ELEMENT, VALUE),
    literal("{}({}, {})", st.sampled_from(["text", "id", "layer"]), ELEMENT, VALUE),
    literal("refers({}, {}, {})", ELEMENT, st.sampled_from(["ref", "n", "Y"]), ELEMENT),
    literal("matches({}, x)", ELEMENT),
    literal("member(X, {})", st.sampled_from(["[b, a, b]", "[1, 0]", "[x, 1]"])),
    literal("X = {}", st.sampled_from(["1", "a", "'1'"])),
    literal("{} {} {}", ELEMENT, st.sampled_from(["\\==", "\\="]), ELEMENT),
    literal("element(_, A), A @< {}", ELEMENT),
    literal("span({}, S, _), S > 1", ELEMENT),
)
GOALS = st.lists(
    st.one_of(
        POSITIVE,
        POSITIVE,
        POSITIVE,
        literal("\\+ ({}, {})", POSITIVE, POSITIVE),
        literal("({} ; {})", POSITIVE, POSITIVE),
    ),
    min_size=2,
    max_size=4,
).map(", ".join)


def outcome(base, goal):
    return [
        [row.get(name) for name in ("A", "B", "C", "X", "Y", "All")] for row in base.query(goal)
    ]


@settings(max_examples=60)
@given(corpora, st.lists(GOALS, min_size=6, max_size=6))
def test_planned_goal_has_the_answers_of_the_written_one(documents, goals):
    with base_of(*documents) as base:
        for goal in goals:
            assert outcome(base, goal) == outcome(base, f"_G = ({goal}), call(_G)"), goal
            hidden = goal.replace("B", "_B").replace("Y", "_Y")
            assert base.count(hidden) == base.count(f"_G = ({hidden}), call(_G)"), hidden


SEARCHES = st.one_of(
    literal("element({}, {})", st.sampled_from(["a", "b", "X"]), ELEMENT),
    literal("{}({}, {})", RELATION, ELEMENT, ELEMENT),
    literal("attribute({}, {}, {})", ELEMENT, st.sampled_from(["n", "Y"]), st.sampled_from("1X")),
    literal("text({}, {})", ELEMENT, st.sampled_from("xX")),
)


@settings(max_examples=60)
@given(corpora, st.lists(st.lists(SEARCHES, min_size=1, max_size=3), min_size=6, max_size=6))
def test_searches_that_are_counted_without_their_rows_give_as_many(documents, goals):
    with base_of(*documents) as base:
        for goal in map(", ".join, goals):
            assert base.count(goal) == len(base.query(f"_G = ({goal}), call(_G)")), goal


@settings(max_examples=60)
@given(corpora, st.lists(GOALS, min_size=6, max_size=6))
def test_planned_rule_also_keeps_the_order_and_the_repeats(documents, goals):
    with base_of(*documents) as base:
        for number, goal in enumerate(goals):
            base.add_rules(f"rule{number}(A, B, C, X, Y) :- {goal}.")
            for before in ("true", "element(a, B)", "X = 1", "A = C"):
                collect = f"findall([A, B, C, X, Y], ({before}, {{}}), All)"
                planned = outcome(base, collect.format(f"rule{number}(A, B, C, X, Y)"))
                written = outcome(base, f"_G = ({goal}), {collect.format('call(_G)')}")
                assert planned == written, (before, goal)


@pytest.fixture(scope="module")
def poem():
    with factbase.load(*POEM) as base:
        yield base


def test_number_matches_text_but_text_does_not_match_number(poem):
    assert (
        poem.count("attribute_number(_S, n, N), element(s, _S), element(l, L), attribute(L, n, N)")
        == 4
    )
    assert poem.count("element(l, L), attribute(L, n, N), member(N, [1, 2])") == 0
    assert poem.count("member(N, [1, 2]), element(l, L), attribute(L, n, N)") == 2


def test_cut_commits_to_the_first_answer_of_the_written_order(poem):
    goal = "element(np, P), element(l, L), attribute(L, n, 4), intersects(L, P), !"
    assert [row["P"].text for row in poem.query(goal)] == ["A bower"]


def test_nothing_moves_across_a_side_effect(poem):
    poem.add_rules(":- dynamic seen/1.")
    poem.query("element(l, L), assertz(seen(L)), attribute(L, n, 2), element(l, L)")
    assert poem.count("seen(L)") == 5


def test_later_definition_replaces_ours_in_earlier_rules():
    with factbase.load(*POEM) as base:
        base.add_rules("crossing(L) :- element(l, L), element(s, S), overlaps(L, S).")
        assert base.count("crossing(L)") == 2
        base.add_rules("overlaps(_, _).")
        assert base.count("crossing(L)") == 5


def test_every_order_of_a_goal_gets_one_scan_and_one_probe(poem):
    for order in permutations(["element(l, L)", "element(np, P)", "overlaps(L, P)"]):
        steps = [line.split()[0] for line in poem.explain(", ".join(order)).splitlines()[1:]]
        assert steps == ["scan", "probe"]


def test_explain_shows_rules_and_negation_and_runs_nothing(write):
    rules = write("r.pl", "whole(L) :- element(l, L), \\+ (element(s, S), overlaps(L, S)).")
    result = run("query", *POEM, "--rules", rules, "-g", "whole(L), throw(ran)", "--explain")
    assert result.exit_code == 0
    assert "r.pl:1" in result.stdout
    assert "probe       overlaps(L, S), element(s, S)" in result.stdout.partition("  not\n")[2]


WORD_RULES = """
    adj(W) :- attribute(W, pos, 'JJ').
    noun(W) :- element(w, W), attribute(W, pos, P), sub_atom(P, 0, _, _, 'NN').
    tagged(W, Class) :- attribute(W, pos, P), class(P, Class).
    class('JJ', adjective). class('NN', noun).
    next(A, B) :- precedes(A, B), noun(B), !.
    :- table tabled_noun/1.
    tabled_noun(W) :- noun(W).
    noisy(X, Y) :- adj(X), nb_setval(seen, X), noun(Y).
"""
PAIRS = 1200


@pytest.fixture(scope="module")
def words(tmp_path_factory):
    path = tmp_path_factory.mktemp("words") / "words.xml"
    path.write_text("<t>" + "<s><w pos='JJ'>old</w> <w pos='NN'>Mill</w></s> " * PAIRS + "</t>")
    with factbase.load(path) as base:
        base.add_rules(WORD_RULES)
        yield base


@pytest.mark.parametrize(
    ("goal", "count"),
    [
        ("adj(A), noun(B), adjacent(A, B)", PAIRS),
        ("tagged(A, adjective), tagged(B, noun), (adjacent(A, B) ; overlaps(A, B))", PAIRS),
        ("adj(A), text(A, T), re_match('^o', T), noun(B), adjacent(A, B)", PAIRS),
        ("noun(B), text(B, T), downcase_atom(T, mill), adj(A), adjacent(A, B)", PAIRS),
        ("adj(A), span(A, S, E), N is E - S, noun(B), adjacent(A, B)", PAIRS),
        ("dif(A, B), element(w, A), element(w, B), adjacent(A, B)", 2 * PAIRS - 1),
        ("attribute(_, pos, P), aggregate_all(count, attribute(_, pos, P), N)", 2 * PAIRS),
        ("attribute(_, pos, P), aggregate(count, W^attribute(W, pos, P), N)", 2 * PAIRS),
        ("element(w, A), once((precedes(A, B), element(w, B)))", 2 * PAIRS - 1),
        ("adj(A), next(A, B)", PAIRS),
        ("element(s, S), element(w, W), allen(S, R, W), member(R, [started_by, meets])", PAIRS),
        ("element(s, S), noun(W), allen(S, R, W), R \\== before, R \\== after", PAIRS),
    ],
)
def test_work_grows_with_the_rows_and_not_with_the_pairs(words, goal, count):
    # Inferences do not depend on the machine's speed. Trying all pairs would take millions.
    counted = f"statistics(inferences, _I), aggregate_all(count, ({goal}), Rows)"
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        (row,) = words.query(f"{counted}, statistics(inferences, _J), Work is _J - _I")
    assert row["Rows"] == count
    assert row["Work"] < 400 * PAIRS


@pytest.mark.parametrize(
    ("goal", "warning"),
    [
        ("element(w, A), element(s, B)", "goal: nothing relates [AB] and [AB] .* 3 million pairs"),
        ("adj(A), tabled_noun(B), adjacent(A, B)", r"adjacent\(A, B\) comes only after"),
        ("noisy(A, B)", "<rules 1>:9: nothing relates X and Y"),
    ],
)
def test_large_cross_product_is_warned_of_before_it_runs(words, goal, warning):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        with pytest.raises(factbase.FactbaseWarning, match=warning):
            words.query(f"{goal}, throw(ran)")


def test_error_comes_only_from_a_row_that_the_written_goal_reaches(poem):
    goal = "element(l, L), element(s, S), overlaps(L, S), attribute_number(L, n, N), X is 6 / "
    assert sorted({row["X"] for row in poem.query(goal + "(N - 1)")}) == [3, 6]
    with pytest.raises(factbase.RuleError, match="zero"):
        poem.query(goal + "(N - 2)")


def test_groups_of_setof_come_in_the_written_order(poem):
    inner = "(element(l, _L), (attribute(_L, n, A) ; span(_L, A, _)), span(_L, _E, B))"
    groups = "findall([A, B], setof(_L, _E^{}, _), All)"
    (planned,) = poem.query(groups.format(inner))
    (written,) = poem.query(f"_G = {inner}, {groups.format('_G')}")
    assert planned["All"] == written["All"]


def test_rule_that_a_goal_changes_is_not_unfolded():
    with factbase.load(*POEM) as base:
        base.add_rules("seen(none).")
        goal = "element(l, L), element(lg, G), includes(G, L), \\+ seen(G), assertz(seen(G))"
        assert base.count(goal) == 1


def test_goal_that_is_given_a_long_list_is_still_planned_around_it(words):
    texts = ["old", *(f"word{number}" for number in range(500))]
    goal = "member(T, Texts), element(w, A), text(A, T), noun(B), adjacent(A, B)"
    counted = f"statistics(inferences, _I), aggregate_all(count, ({goal}), Rows)"
    (row,) = words.query(f"{counted}, statistics(inferences, _J), Work is _J - _I", Texts=texts)
    assert row["Rows"] == PAIRS
    assert row["Work"] < 400 * PAIRS


def test_asking_for_one_value_again_and_again_builds_no_table_of_all(write):
    path = write("a.xml", "<t>" + "".join(f"<w n='{n}'>a</w> " for n in range(5000)) + "</t>")
    with factbase.load(path) as base:
        done = [
            base.query("attribute(_, n, 7), statistics(inferences, I)")[0]["I"] for _ in range(20)
        ]
    assert max(later - earlier for earlier, later in pairwise(done[1:])) < 5000

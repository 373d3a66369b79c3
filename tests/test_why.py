"""`query --why`: the proofs of rows, and the survivors of a goal without rows."""

import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

import factbase
from factbase.model import Document, Layer, Name
from tests.random_layers import corpora
from tests.support import POEM, base_of, run

pytestmark = pytest.mark.filterwarnings("ignore::factbase.FactbaseWarning")

RULES = r"""
touch(A, B) :- ( intersects(A, B) ; adjacent(A, B) ).
below(A, B) :- parent(A, B).
below(A, C) :- parent(A, B), below(B, C).
:- table left/2, both/2, even/2, odd/2, steps(_, _, min).
left(A, C) :- left(A, B), touch(B, C).
left(A, B) :- touch(A, B).
both(A, B) :- both(B, A).
both(A, C) :- both(A, B), both(B, C).
both(A, B) :- next_sibling(A, B).
even(A, C) :- odd(A, B), touch(B, C).
odd(A, C) :- even(A, B), touch(B, C).
odd(A, B) :- touch(A, B).
steps(A, B, 1) :- touch(A, B).
steps(A, C, N) :- steps(A, B, M), touch(B, C), N is M + 1.
near(A, B) :- steps(A, B, N), N =< 2.
first(A, B) :- element(a, A), touch(A, B), !.
first(A, A) :- element(b, A).
guarded(A, B) :- element(_, A), ( attribute(A, n, _), !, element(c, B) ; parent(B, A) ).
choice(A, B) :- ( element(a, A), includes(A, B) -> true ; element(b, A), element(c, B) ).
soft(A, B) :- ( first(A, B) *-> true ; below(A, B) ).
lonely(A, B) :- \+ ( element(c, A), ( parent(A, _) ; touch(A, _) ) ), identical(A, B).
most(A, B) :- aggregate_all(max(N, E), ( element(a, E), span(E, _, N) ), max(_, A)), touch(A, B).
listed(A, B) :- findall(B, element(b, B), All), element(a, A), member(B, All).
moded(A, B) :- var(A), element(a, A), element(b, B).
ssu(A, A) => element(a, A).
ssu(A, B) => overlaps(A, B).
"""
PREDICATES = ["touch", "below", "left", "both", "even", "near", "first", "guarded", "choice"]
PREDICATES += ["soft", "lonely", "most", "listed", "moded", "ssu", "includes", "precedes"]
variables = st.sampled_from(["X", "Y", "Z", "_H"])
literals = st.one_of(
    st.builds("{}({}, {})".format, st.sampled_from(PREDICATES), variables, variables),
    st.builds("{}({}, {})".format, st.sampled_from(PREDICATES), st.just("X"), st.just("Y")),
    st.builds("element({}, {})".format, st.sampled_from("abc_"), variables),
)
FORMS = [
    "{}, {}",
    "({} ; {})",
    "({0} -> {1} ; element(_, Z))",
    "({0} *-> {1} ; element(_, Z))",
    "{}, \\+ ({})",
    "({}, !, {} ; element(_, X))",
    "once(({})), {}",
    "{}, ignore(({}))",
    "{}, call(({}, !))",
    "limit(2, ({})), {}",
    "distinct(X, ({})), {}",
    "order_by([desc(X)], ({})), {}",
    "{}, aggregate_all(count, ({}), N)",
    "{}, setof(Y, ({}), Set)",
]
goals = st.recursive(
    literals,
    lambda inner: st.builds(str.format, st.sampled_from(FORMS), inner, inner),
    max_leaves=3,
)


def every_step(steps, above=()):
    for step in steps:
        yield step, above
        yield from every_step(step.steps, (*above, step))


def outline(parts):
    return [(p.count, p.goal, outline(p.inside)) if p.inside else (p.count, p.goal) for p in parts]


@pytest.fixture
def poem():
    with factbase.load(*POEM) as base:
        yield base


@given(corpora, st.lists(goals, min_size=5, max_size=5), st.sampled_from([None, None, 2]))
def test_why_has_the_rows_of_the_plain_query(documents, asked, limit):
    with base_of(*documents) as base:
        base.add_rules(RULES)
        for goal in asked:
            found = base.why(goal, limit=limit)
            assert list(found.rows) == list(base.query(goal, limit=limit)), goal
            assert len(found.proofs) == len(found.rows)
            assert (0 in [part.count for part in found.survivors]) == (not found.rows), goal


@given(corpora, st.sampled_from(["left", "both", "even", "below"]))
def test_a_recursive_proof_rests_on_true_relations_and_never_on_itself(documents, name):
    with base_of(*documents) as base:
        base.add_rules(RULES)
        for proof in base.why(f"{name}(X, Y)", limit=12).proofs:
            for step, above in every_step(proof):
                relation = step.goal.partition("(")[0]
                assert step.kind != "unexplained"
                if step.kind == "builtin":
                    assert base.count(f"{relation}(A, B)", A=step.elements[0], B=step.elements[1])
                elif step.kind == "rule":
                    assert step.steps
                    assert step.source
                same = [s for s in above if (s.goal, s.elements) == (step.goal, step.elements)]
                assert not same


@given(corpora, st.lists(literals.filter(lambda text: "_" not in text), min_size=1, max_size=3))
def test_survivors_are_the_rows_of_each_beginning_of_the_goal(documents, parts):
    with base_of(*documents) as base:
        base.add_rules(RULES)
        found = base.why(", ".join([*parts, "fail"])).survivors
        wanted = [base.count(", ".join(parts[: n + 1])) for n in range(len(parts))]
        assert [part.count or 0 for part in found] == [*wanted, 0]


def test_a_proof_names_the_clause_and_the_elements_of_each_step(poem):
    poem.add_rules("% Lines.\ncut(L) :- element(l, L), element(s, S), allen(L, overlaps, S).")
    ((step,),) = poem.why("cut(L)", limit=1).proofs
    assert (step.kind, step.goal, step.source) == ("rule", "cut(verse:l 37-76)", "<rules 1>:2")
    assert [element.text for element in step.steps[-1].elements] == [
        "Its loveliness increases; it will never",
        "it will never Pass into nothingness;",
    ]


def test_a_proof_takes_the_clause_that_the_query_took(poem):
    # With X bound to 1 beforehand, the first clause would prove it.
    poem.add_rules("p(X) :- nonvar(X), !.\np(1) :- element(lg, _).")
    assert poem.why("p(X)").proofs[0][0].source == "<rules 1>:2"


def test_clauses_with_one_head_keep_their_own_lines_and_names(poem):
    poem.add_rules(
        "p(N) :- (N = 1, true), \\+ (element(l, A), (parent(A, B) ; parent(B, A)), skipped(B)).\n"
        "p(N) :- N = 2, G = true, G, \\+ skipped(Other).\n"
        ":- assertz((p(N) :- N = 3))."
    )
    steps = [step for (step,) in poem.why("p(N)").proofs]
    assert [step.source for step in steps] == ["<rules 1>:1", "<rules 1>:2", None]
    assert steps[1].steps[-1].goal == "\\+ skipped(Other)"


def test_an_else_branch_shows_the_condition_that_failed(poem):
    (proof,) = poem.why("( skipped(_E) -> X = a ; X = b )").proofs
    assert [step.goal for step in proof] == ["\\+ skipped(_E)", "b = b"]


def test_a_tabled_answer_is_proved_once_in_a_row(poem):
    poem.add_rules(
        ":- table fib/2.\nfib(0, 0).\nfib(1, 1).\n"
        "fib(N, F) :- N > 1, A is N - 1, B is N - 2, fib(A, X), fib(B, Y), F is X + Y."
    )
    found = poem.why("fib(25, F)")
    kinds = [step.kind for step, _ in every_step(found.proofs[0])]
    assert found.rows[0]["F"] == 75025
    assert (kinds.count("rule"), kinds.count("fact"), kinds.count("repeated")) == (24, 2, 23)


@pytest.mark.parametrize("directive", ["", ":- table down/1."])
def test_a_very_deep_proof_says_where_it_is_cut_off(poem, directive):
    poem.add_rules(f"{directive}\ndown(0).\ndown(N) :- N > 0, M is N - 1, down(M).")
    found = poem.why("down(2000)")
    assert str(found).endswith("down(1970)  proof not shown")


def test_proofs_follow_rules_that_are_added_later(poem):
    poem.add_rules(":- table p/1.\np(1).")
    poem.why("p(X)")
    poem.add_rules("p(2) :- p(1).")
    assert [step.kind for (step,) in poem.why("p(X)").proofs] == ["fact", "rule"]


def test_side_effects_happen_once(poem):
    poem.add_rules(":- dynamic seen/1.")
    poem.why("element(l, L), assertz(seen(L))")
    assert poem.query("aggregate_all(count, seen(_), N)")[0]["N"] == 5


def test_survivors_go_into_the_rule_that_fails(poem):
    poem.add_rules("long(X) :- span(X, S, E), E - S > 40, skipped(X), text(X, _).")
    inside = [(5, "span(X, S, E)"), (2, "E-S > 40"), (0, "skipped(X)"), (None, "text(X, _)")]
    assert outline(poem.why("element(l, L), long(L), true").survivors) == [
        (5, "element(l, L)"),
        (0, "long(L)", [(5, "long(X)", inside)]),
        (None, "true"),
    ]


def test_a_clause_that_a_cut_shuts_out_has_no_survivors(poem):
    poem.add_rules("p(X) :- element(l, X), !, fail.\np(X) :- element(_, X).")
    clauses = poem.why("element(l, L), p(L)").survivors[1].inside
    assert [clause.count for clause in clauses] == [5, 0]


def test_survivors_go_into_each_branch(poem):
    (whole,) = poem.why("element(l, E), skipped(E) ; element(s, E), skipped(E)").survivors
    assert [[part.count for part in branch.inside] for branch in whole.inside] == [[5, 0], [4, 0]]


def test_counting_survivors_stops_at_a_bound():
    layer = Layer("words")
    for start in range(400):
        layer.add(Name("w"), -1, [(start, start + 1)], [])
    with base_of(Document("d", "x" * 400, [layer])) as base:
        found = base.why("element(w, A), element(w, B), overlaps(A, B)")
    assert [(part.count, part.exact) for part in found.survivors] == [
        (400, True),
        (100_000, False),
        (0, True),
    ]
    assert "100,000+  element(w, B)" in str(found)


def test_a_limit_of_zero_does_not_claim_that_the_goal_fails(poem):
    assert str(poem.why("element(l, L)", limit=0)) == ""


def test_values_stay_data_and_control_characters_are_escaped(poem):
    found = poem.why("X = Y", X="it's\x1b[2J")
    assert found.rows[0]["Y"] == "it's\x1b[2J"
    assert "\x1b" not in str(found)


def test_why_stops_at_the_time_limit_and_the_base_goes_on(poem):
    with pytest.raises(factbase.TimeLimitError):
        poem.why("repeat, fail", timeout=0.1)
    assert len(poem.why("element(l, L)").proofs) == 5


def test_jsonl_has_the_plain_rows_with_their_proofs():
    arguments = ["query", *POEM, "-g", "element(l, L), overlaps(L, S)", "--format", "jsonl"]
    plain = [json.loads(line) for line in run(*arguments).stdout.splitlines()]
    lines = [json.loads(line) for line in run(*arguments, "--why").stdout.splitlines()]
    assert plain
    assert [line["row"] for line in lines] == plain
    assert [line["proof"][1]["elements"] for line in lines] == [[r["L"], r["S"]] for r in plain]


@pytest.mark.parametrize("other", ["--count", "--no-sort", "--explain", "--format=csv"])
def test_why_refuses_options_that_it_would_ignore(other):
    result = run("query", *POEM, "-g", "true", "--why", other)
    assert result.exit_code == 2
    assert "--why does not go with" in result.stderr

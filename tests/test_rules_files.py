"""Users' rules, and the layers that they derive."""

import pytest
from lxml import etree

import factbase
from tests.support import POEM, run

RUN_ON = """derived(runon, line, L, [n=N]) :-
    element(l, L), element(s, S), overlaps(L, S), attribute(L, n, N)."""


@pytest.fixture
def poem():
    with factbase.load(*POEM) as base:
        yield base


def values(base, goal):
    return [row["X"] for row in base.query(goal)]


def test_rules_may_recurse_table_negate_and_aggregate(poem):
    poem.add_rules("""
        :- table later/2.
        later(A, C) :- later(A, B), next_sibling(B, C).
        later(A, B) :- next_sibling(A, B).
        last(L) :- element(l, L), \\+ later(L, _).
        letters --> [] | [_], letters.
    """)
    assert values(poem, "element(l, _L), aggregate_all(count, later(_L, _), X)") == [0, 1, 2, 3, 4]
    assert values(poem, "last(_L), attribute(_L, n, X), phrase(letters, [a])") == ["5"]


def test_single_sided_rules_may_have_guards(poem):
    poem.add_rules("sign(N, S), N < 0 => S = minus.\nsign(_, S) => S = plus.")
    assert values(poem, "member(_N, [-1, 1]), sign(_N, X)") == ["minus", "plus"]


def test_clauses_add_up_across_files_and_calls(write):
    rules = [write("one.pl", "k(1)."), write("it's two.pl", ":- table t/1.\nk(2). t(X) :- k(X).")]
    with factbase.load(*POEM, rules=rules) as base:
        assert values(base, "t(X)") == [1, 2]
        base.add_rules("k(3).")
        base.add_rules(write("four.pl", "k(4)."))
        assert values(base, "t(X)") == [1, 2, 3, 4]


def test_rules_file_can_load_its_neighbour_and_our_module(write):
    write("lib/more.pl", ":- module(more, [k/1]).\nk(7).")
    main = write("main.pl", ":- use_module(rules/factbase).\n:- use_module('lib/more').")
    assert values(factbase.load(*POEM, rules=main), "k(X)") == [7]


def test_own_predicate_wins_with_one_warning_even_after_ours_was_used(poem):
    assert poem.count("parent(A, B), append([], [], _)") == 18
    with pytest.warns(factbase.FactbaseWarning, match="factbase:parent/2") as warnings:
        poem.add_rules("parent(tom, bob). parent(tom, liz). append(mine, _, _).")
    assert len(warnings) == 1
    assert values(poem, "parent(tom, X)") == ["bob", "liz"]
    assert values(poem, "append(X, [], _)") == ["mine"]
    assert poem.count("factbase:parent(A, B)") == 18
    assert poem.count("element(lg, _G), ancestor(_G, L)") == 5


def test_syntax_error_adds_none_of_the_rules(poem):
    with pytest.raises(factbase.RuleError, match=r":2: syntax error"):
        poem.add_rules("good(1).\nbad(.\n")
    with pytest.raises(factbase.RuleError, match="unknown predicate good/1"):
        poem.query("good(X)")


def test_id_attribute_declares_a_further_id(write):
    base = factbase.load(write("a.xml", '<a><w key="k">x</w><link to="#k k2"/></a>'))
    assert base.count("refers(_, to, W)") == 0
    base.add_rules("id_attribute(key).")
    assert values(base, "refers(_, to, _W), id(_W, X)") == ["k"]


def test_derived_layer_has_no_duplicates_and_stands_in_relations(poem):
    poem.add_rules(RUN_ON)
    assert poem.layers == ["verse", "syntax", "runon"]
    assert values(poem, "element(runon, line, _E), identical(_E, _L), attribute(_L, n, X)") == [
        "2",
        "3",
    ]
    assert poem.count("element(runon, _, E)") == 2


def test_derived_layer_sees_those_before_it_but_not_itself(poem):
    poem.add_rules("""
        derived(first, x, 0-1, []).
        derived(second, x, [E, 2-7], [from=L]) :- element(L, x, E).
    """)
    poem.add_rules("derived(first, x, 9-9, []).")
    found = [(e.ranges, e.attributes) for e in values(poem, "element(second, x, X)")]
    assert found == [([(0, 1), (2, 7)], {"from": "first"}), ([(2, 7)], {"from": "first"})]


def test_derived_layer_is_exported_and_unified(write):
    rules = write("r.pl", RUN_ON)
    for command in (
        ["export", "--to", "xml", "--layer", "runon"],
        ["unify", "--layers", "verse,syntax,runon"],
    ):
        root = etree.fromstring(run(*command, *POEM, "--rules", rules).stdout_bytes)
        assert [line.get("n") for line in root.iter("line")] == ["2", "3"]


@pytest.mark.parametrize(
    ("rule", "problem"),
    [
        ("derived(d, x, 0-9999, []).", "from 0 to 208"),
        ("derived(c, x, 0-1, []). derived(d, x, 5-2, []).", "Start-End"),
        ("derived(d, x, 0-1, [n]).", "Name=Value"),
        ("derived(d, _, 0-1, []).", "element name"),
        ("derived(verse, x, 0-1, []).", "already a layer verse"),
        ("derived(d, x, E, []) :- elemnt(l, E).", r"<rules 1>:1: unknown predicate elemnt/2"),
    ],
)
def test_bad_derived_element_is_refused_and_the_base_stays_usable(poem, rule, problem):
    with pytest.raises(factbase.RuleError, match=problem):
        poem.add_rules(rule)
    assert len(poem.query("element(_, E)")) == 20

"""The documents of a corpus share plans and checks, and must still be answered as if alone."""

import warnings

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import factbase
from factbase.api.base import FactBase
from factbase.engine import suppliers
from factbase.engine.session import Place, Session
from tests.random_layers import corpora
from tests.support import base_of
from tests.test_planner import GOALS

PLAIN = '<t><l who="a"><w>x</w></l></t>'


def corpus_of(write, *documents, **options):
    paths = [write(f"corpus/{number}.xml", xml) for number, xml in enumerate(documents)]
    return factbase.corpus(paths[0].parent, jobs=1, **options)


def heard(base, goal):
    with warnings.catch_warnings(record=True, action="always") as caught:
        rows = [repr(row) for row in base.query(goal)]
    return rows, {str(warning.message) for warning in caught}


@settings(max_examples=40)
@given(st.lists(corpora, min_size=2, max_size=3), GOALS)
def test_each_base_of_a_series_gives_the_rows_and_warnings_that_it_gives_alone(bases, goal):
    place = Place()
    for documents in bases:
        (session := Session(documents)).series = place
        with base_of(*documents) as alone, FactBase(session) as following:
            assert heard(following, goal) == heard(alone, goal)


def test_what_a_goal_leaves_behind_does_not_reach_the_next_document(write):
    goal = "\\+ catch(known, _, fail), assertz(known)"
    assert corpus_of(write, PLAIN, PLAIN, PLAIN).count(goal) == 3


COUNTING = "aggregate_all(count, element(w, _), N)"


@pytest.mark.parametrize(
    "rules",
    [
        f"size(N) :- {COUNTING}.",
        f":- table size/1.\nsize(N) :- {COUNTING}.",
        f":- dynamic size/1.\n:- {COUNTING}, assertz(size(N)).",
        f":- dynamic kept/1.\nsize(N) :- (kept(N) -> true ; {COUNTING}, assertz(kept(N))).",
        f"size(N) :- (catch(kept(N), _, fail) -> true ; {COUNTING}, assertz(kept(N))).",
        ":- if(element(l, _)).\nsize(1).\n:- else.\nsize(2).\n:- endif.",
        f"term_expansion(sized, size(N)) :- {COUNTING}.\nsized.",
        f"derived(d, e, W, []) :- element(w, W).\nsize(N) :- {COUNTING.replace('w,', 'e,')}.",
    ],
)
def test_what_rules_learn_of_one_document_does_not_reach_the_next(write, rules):
    other = "<t><w>a</w><w>b</w></t>"
    corpus = corpus_of(write, PLAIN, other, PLAIN, rules=write("r.pl", rules))
    assert [row["N"] for row in corpus.query("size(N)")] == [1, 2, 1]


@pytest.mark.parametrize("count_by", [(), "Text"])
def test_plain_rules_are_loaded_and_planned_once(write, count_by):
    rules = write("r.pl", "says(W, Text) :- element(w, W), text(W, Text).")
    with factbase.load(write("probe.xml", PLAIN)) as probe:

        def plans_made(documents):
            (before,) = probe.query("flag(fb_segment, N, N)")
            corpus = corpus_of(write, *[PLAIN] * documents, rules=rules)
            assert corpus.query("says(_W, Text), token(_W)", count_by=count_by)
            return probe.query("flag(fb_segment, N, N)")[0]["N"] - before["N"]

        assert 0 < plans_made(1) == plans_made(4)


@pytest.mark.parametrize(
    ("goal", "second", "warning"),
    [
        ("element(w, W), attribute(L, who, a)", PLAIN.replace('"a"', '"#a"'), "some are '#a'"),
        ("element(l, L), text(L, Rain)", "<t><l>Rain</l></t>", "starts with a capital"),
        ("element(teiHeader, H), text(H, T)", "<TEI><teiHeader>x</teiHeader>y</TEI>", "^1: .*skip"),
    ],
)
def test_warning_that_only_a_later_document_calls_for_is_given(write, goal, second, warning):
    corpus = corpus_of(write, PLAIN, second.replace("<l who", "<w/><l who"), PLAIN)
    with pytest.warns(factbase.FactbaseWarning, match=warning):
        corpus.count(goal)


def test_error_in_one_document_leaves_the_series_usable(write):
    corpus = corpus_of(write, *(f'<t n="{n}">x</t>' for n in (1, 0, 2, 0, 4)))
    with pytest.warns(factbase.FactbaseWarning, match="left out"):
        rows = corpus.query("attribute_number(_, n, _N), Part is 4 // _N")
    assert ([row["Part"] for row in rows], list(corpus.failures)) == ([4, 2, 1], ["1", "3"])


@pytest.mark.parametrize("rules", ["", ":- dynamic unused/0."])
def test_document_stopped_at_its_time_limit_leaves_the_later_ones_right(write, rules):
    rules += f"\nsize(N) :- {COUNTING}, (N =:= 3 -> repeat, fail ; true)."
    documents = [f"<t>{'<w>a</w>' * words}</t>" for words in (1, 3, 2)]
    corpus = corpus_of(write, *documents, rules=write("r.pl", rules))
    with pytest.warns(factbase.FactbaseWarning, match="1 was left out.*time limit"):
        assert [row["N"] for row in corpus.query("size(N)", timeout=2)] == [1, 2]


def test_last_document_is_freed_when_the_run_ends(write):
    before = set(suppliers)
    assert corpus_of(write, PLAIN, PLAIN).count("element(w, W)") == 2
    assert set(suppliers) <= before

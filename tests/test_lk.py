import re
import shutil
import warnings
from pathlib import Path

import pytest
from lxml import etree

import factbase
from tests.support import POEM, SAMPLES
from tests.tree_mutations import mutations

LK = SAMPLES / "lk"
TEXT = "<lk-text><text>one 😀 two, six</text></lk-text>"
TOKENS = """<layer provides="tokens" scope="t.xml"><e id="1" start="#0" end="#2"/>
<e id="2" start="#4" end="#4"/><e id="3" start="#6" end="#8"/><e id="4" start="#11" end="#13"/>
</layer>"""
RULE = r"""
named(P, N) :- content(L, 'ID'), refers(L, from, P), refers(L, to, N), content(N, 'PER').
shown(P) :- named(P, N), refers(L, from, N), refers(L, to, Picture), region(Picture, _, _).
known(P) :- shown(P), named(P, A), named(P, B), document(A, D), \+ document(B, D).
"""


@pytest.fixture
def layers(write):
    """Write a file of layers beside a text and its tokens."""
    write("t.xml", TEXT)
    write("tokens.xml", f"<layers>{TOKENS}</layers>")
    return lambda xml, name="a.xml": write(name, f"<layers>\n{xml}</layers>")


def texts(base, goal):
    return [tuple(getattr(v, "text", v) for v in dict(row).values()) for row in base.query(goal)]


def structure(path):
    return etree.tostring(etree.parse(path, etree.XMLParser(remove_blank_text=True)), method="c14n")


def links(base):
    return texts(base, "refers(_A, K, _B), layer(_A, L), id(_A, A), id(_B, B), document(_B, D)")


def test_a_file_brings_just_the_files_that_it_needs():
    base = factbase.load(LK / "voyage_names.xml")
    assert (base.documents, base.layers) == (["voyage"], ["names", "tokens"])
    base = factbase.load(LK / "coreference.xml")
    assert base.documents == ["voyage", "review"]
    assert base.layers == ["anchors", "links", "names", "tokens"]


def test_files_that_need_the_same_file_share_it():
    base = factbase.load(LK / "voyage_events.xml", f"ne={LK / 'voyage_names.xml'}")
    assert (base.documents, base.layers) == (["voyage"], ["events", "ne", "tokens"])
    assert texts(base, "layer(_E, ne), id(_E, 2), refers(_E, on, T)") == [("Ishmael",)]
    assert sorted(factbase.load(LK).documents) == ["review", "voyage"]


def test_links_are_followed_in_both_directions_across_documents():
    base = factbase.load(LK / "coreference.xml")
    forward = "layer(_L, links), id(_L, 16), refers(_L, from, A), refers(_L, to, B)"
    assert texts(base, forward) == [("Pequod crew", "Ishmael")]
    backward = """element(names, e, _N), text(_N, 'Ahab'), document(_N, review),
                  refers(_L, to, _N), refers(_L, from, A), document(A, D)"""
    assert texts(base, backward) == [("Captain Ahab", "voyage")]


def test_three_lines_find_who_is_named_in_two_documents_and_shown_in_an_image():
    base = factbase.load(LK / "coreference.xml", LK / "pictures.xml")
    base.add_rules(RULE)
    assert texts(base, "shown(P)") == [("Captain Ahab",), ("Queequeg",)]
    assert texts(base, "known(P)") == [("Captain Ahab",)]


def test_an_image_in_context_has_its_place_in_the_text():
    base = factbase.load(LK / "pictures.xml")
    assert texts(base, "region(_E, Image, Shape), span(_E, S, E)") == [
        ("deck.png", "whole", 28, 28)
    ]


def test_payloads_are_content_or_children_and_metadata_is_inherited():
    base = factbase.load(LK / "voyage_events.xml")
    goal = """attribute(_X, type, meeting), parent(E, _X), parent(_X, _T), content(_T, Tense),
              inherits(E, annotator, By), inherits(E, provides, What)"""
    assert texts(base, goal) == [("Later met", "past", "event finder", "events")]


@pytest.mark.parametrize(
    ("scope", "referent", "ranges"),
    [
        ("", 'on="t.xml"', [(0, 14)]),
        ("t.xml", "", [(0, 14)]),
        ("t.xml", 'start="4" end="4"', [(4, 5)]),
        ("t.xml", 'start="#4" end="#3"', [(4, 4)]),
        ("", 'start="t.xml#3" end="t.xml#5"', [(3, 6)]),
        ("tokens.xml", 'start="#1" end="#3"', [(0, 9)]),
        ("tokens.xml", 'start="#3" end="#4"', [(6, 9), (11, 14)]),
        ("tokens.xml", 'on="#3,#1"', [(0, 3), (6, 9)]),
        ("", 'on="tokens.xml#2 , ./tokens.xml#1"', [(0, 5)]),
        ("tokens.xml", 'from="#1" to="#2"', []),
        ("", 'on="talk.wav"', []),
    ],
)
def test_a_referent_gives_its_ranges(scope, referent, ranges, layers):
    base = factbase.load(layers(f'<layer provides="x" scope="{scope}"><e {referent}/></layer>'))
    assert [row["E"].ranges for row in base.query("element(x, e, E)")] == [ranges]


def test_a_position_is_not_taken_for_an_id(layers):
    xml = '<layer provides="x" scope="t.xml"><e id="1" start="1" end="#2"/><e id="2"/></layer>'
    assert links(factbase.load(layers(xml))) == []


def test_scope_wins_over_the_layers_own_ids(layers):
    xml = '<layer provides="x" scope="tokens.xml"><e id="1" on="#2,#3"/><e id="2"/></layer>'
    assert texts(factbase.load(layers(xml)), "refers(_, on, T)") == [("😀",), ("two",)]


def test_deployed_layers_may_number_from_one_again(layers, write):
    xml = TOKENS + '<layer provides="x"><e id="1" start="#1" end="#2"/></layer>'
    path = write("a.xml", f"<lk-annotation>{xml.replace('layer', 'annotation')}</lk-annotation>")
    goal = "element(x, e, E), refers(E, start, First)"
    assert texts(factbase.load(path), goal) == [("one 😀", "one")]


def test_two_annotators_can_provide_the_same_thing(layers):
    one = '<layer provides="pos"><e on="tokens.xml#1">{}</e></layer>'
    base = factbase.load(layers(one.format("N"), "ann.xml"), layers(one.format("V"), "bob.xml"))
    assert texts(base, "layer(_E, L), content(_E, C)") == [("ann/pos", "N"), ("bob/pos", "V")]


def test_equal_texts_stay_two_documents_and_a_set_over_both_has_no_range(layers, write):
    write("more/t.xml", TEXT)
    write("more/tokens.xml", f"<layers>{TOKENS}</layers>")
    base = factbase.load(layers('<layer><e on="tokens.xml#1,more/tokens.xml#3"/></layer>'))
    assert len(set(base.documents)) == 2
    assert texts(base, "refers(Set, on, Member)") == [("", "one"), ("", "two")]


def test_text_may_be_a_plain_file_or_be_given(layers, write):
    plain = write("my text.txt", "a\r\nbc")
    entity = '<e start="3" end="4"/></layer>'
    for base in (
        factbase.load(layers(f'<layer scope="my%20text.txt">{entity}')),
        factbase.load(layers(f'<layer provides="x">{entity}'), text=plain),
    ):
        assert texts(base, "element(e, E)") == [("bc",)]


def test_a_full_uri_leads_to_the_copy_beside_the_file(layers):
    path = layers('<layer><e on="file:///made/elsewhere/tokens.xml#3"/></layer>')
    with pytest.warns(factbase.FactbaseWarning, match="is read in its place"):
        assert texts(factbase.load(path), "refers(_, on, T)") == [("two",)]


def test_a_long_chain_of_references_is_no_obstacle(layers):
    chain = "".join(f'<e id="{n}" on="#{n + 1}"/>' for n in range(3000))
    base = factbase.load(layers(f'<layer>{chain}<e id="3000" on="tokens.xml#4"/></layer>'))
    assert texts(base, "id(E, 0)") == [("six",)]


@pytest.mark.parametrize(
    ("entities", "message"),
    [
        ('<e on="tokens.xml#9"/>', "dangling reference 'tokens.xml#9'"),
        ('<e on="gone.xml#1"/>', "dangling reference: there is no file"),
        ('<e on="t.xml#x"/>', "dangling reference 't.xml#x'"),
        (
            '<e id="1" on="#2"/><e id="2" from="t.xml#0" to="#1"/>',
            "a cycle of references: a.xml#1 -> a.xml#2 -> a.xml#1.",
        ),
        ('<e id="1" on="b.xml#1"/>', "a cycle of references: a.xml#1 -> b.xml#1 -> a.xml#1."),
        ('<e start="t.xml#0" end="t.xml#14"/>', "position 14 lies outside"),
        ('<e start="t.xml#5" end="t.xml#1"/>', "this entity ends before it starts"),
        ('<e start="tokens.xml#3" end="tokens.xml#1"/>', 'start="tokens.xml#3" and end='),
        ('<e start="0" end="1"/>', "this entity counts characters, but its layer names no text"),
        ('<e on="#1" to="#1"/>', "this entity has on and to."),
        ('<e on="p.png#3"/>', "'p.png#3' names neither an entity nor a place in a text"),
        ('<e id="1"/><e id="1"/>', "the id 1 is also used on line 2"),
        ('<e on="../../u.xml#1"/>', "'../../u.xml' lies outside"),
    ],
)
def test_bad_input_is_an_error_with_file_and_line(entities, message, layers):
    layers('<layer><e id="1" on="a.xml#1"/></layer>', "b.xml")
    with pytest.raises(factbase.InputError, match=re.escape(f"a.xml:2: {message}")):
        factbase.load(layers(f"<layer>{entities}</layer>"))


@pytest.mark.parametrize("by_facts", [False, True], ids=["direct", "by facts"])
def test_a_collection_is_written_back_file_for_file(by_facts, tmp_path, write):
    base = factbase.load(LK / "coreference.xml", LK)
    if by_facts:
        saved, base = base, factbase.load(write("facts/saved.pl", base.to_facts()))
        assert links(base) == links(saved)
    base.export("lk", tmp_path / "coreference.xml")
    written = {path.name: structure(path) for path in tmp_path.glob("*.xml")}
    assert written == {path.name: structure(path) for path in LK.glob("*.xml")}


def test_comments_and_any_payload_are_written_back_beside_the_inputs(layers, tmp_path):
    path = layers(
        """<!-- a --><layer provides="x" n="1"><meta-info><tag name="k">v</tag></meta-info>
        <e id="1" on="tokens.xml#1" p="&quot;"> a &lt; <b xmlns="urn:b">c</b><!-- d --> e</e>
        <?f g?><e id="2"> h </e><!-- i --></layer><!-- j --><layer provides="none"/><!-- k -->"""
    )
    factbase.load(path).export("lk", tmp_path / "copy.xml")
    assert structure(tmp_path / "copy.xml") == structure(path)
    assert (tmp_path / "t.xml").read_text("utf-8") == TEXT


def test_files_from_several_folders_are_written_into_one(layers, tmp_path, write):
    write("more/t.xml", TEXT.replace("one", "ten"))
    write("more/tokens.xml", f"<layers>{TOKENS}</layers>")
    path = layers('<layer><e id="1" on="tokens.xml#1, more/tokens.xml#1"/></layer>')
    (tmp_path / "out").mkdir()
    factbase.load(path).export("lk", tmp_path / "out/all.xml")
    base = factbase.load(tmp_path / "out/all.xml")
    assert texts(base, "refers(_, on, T)") == [("one",), ("ten",)]


def test_a_layer_written_without_its_targets_keeps_its_characters(tmp_path):
    with pytest.warns(factbase.FactbaseWarning, match="placed by their characters"):
        factbase.load(LK / "voyage_events.xml").export("lk", tmp_path / "e.xml", layer="events")
    base = factbase.load(tmp_path / "e.xml")
    goal = "parent(E, _X), attribute(_X, type, Type)"
    assert texts(base, goal) == [("hired", "hiring"), ("Later met", "meeting")]


def test_inline_layers_answer_the_same_goal_after_conversion(tmp_path):
    base = factbase.load(*POEM)
    with pytest.warns(factbase.FactbaseWarning) as warned:
        base.export("lk", tmp_path / "poem.xml")
    assert "cannot hold the parents of elements" in str(warned[0].message)
    goal = "element(verse, l, L), attribute(L, n, N), element(s, S), overlaps(L, S)"
    assert texts(factbase.load(tmp_path / "poem.xml"), goal) == texts(base, goal) != []


def test_a_derived_layer_is_added_to_the_main_file(tmp_path):
    base = factbase.load(LK / "voyage_names.xml")
    base.add_rules("derived(marks, m, X, []) :- member(X, [0-0, [0-7, 13-18]]).")
    base.export("lk", tmp_path / "more.xml")
    again = factbase.load(tmp_path / "more.xml")
    assert [row["M"].ranges for row in again.query("element(m, M)")] == [
        [(0, 7), (13, 18)],
        [(0, 0)],
    ]
    assert texts(again, "element(names, e, E)") == texts(base, "element(names, e, E)")


def test_a_file_that_was_pulled_in_is_never_replaced(layers, tmp_path):
    path = layers('<layer><e on="tokens.xml#1"/></layer>')
    with pytest.raises(factbase.InputError, match="is an input"):
        factbase.load(path).save(tmp_path / "tokens.xml")


@pytest.mark.parametrize("name", ["coreference", "pictures", "voyage_names", "voyage_tokens"])
def test_a_mutated_file_is_refused_or_survives_a_round_trip(name, tmp_path):
    folder, outcomes = Path(shutil.copytree(LK, tmp_path / "in")), set()
    main = "pictures.xml" if name == "pictures" else "coreference.xml"
    for number, xml in enumerate(mutations((LK / f"{name}.xml").read_text("utf-8"), 25)):
        (folder / f"{name}.xml").write_text(xml, "utf-8")
        with warnings.catch_warnings(action="ignore", category=factbase.FactbaseWarning):
            try:
                base = factbase.load(folder / main)
            except factbase.InputError as error:
                assert str(error).startswith(str(folder))
                outcomes.add("refused")
                continue
            (out := tmp_path / str(number)).mkdir()
            base.export("lk", out / main)
            assert factbase.load(out / main).export("jsonl") == base.export("jsonl")
            outcomes.add("read")
    assert outcomes == {"refused", "read"}

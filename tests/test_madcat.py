import re
import warnings
from itertools import permutations

import pytest
import shapely
from lxml import etree

import factbase
from factbase.formats.madcat.outline import outline
from tests.support import POEM, SAMPLES
from tests.tree_mutations import mutations

LETTER, CARD, ARABIC = (SAMPLES / f"madcat/{name}.xml" for name in ("letter", "card", "arabic"))


def polygon(*points):
    return "<polygon>" + "".join(f'<point x="{x}" y="{y}"/>' for x, y in points) + "</polygon>"


def box(left, right):
    return polygon((left, 0), (left, 9), (right, 0), (right, 9))


def zone(name, *images):
    inside = "".join(f'<token-image id="{i}">{box(0, 5)}</token-image>' for i in images)
    return f'<zone id="{name}" type="line">{box(0, 50)}{inside}</zone>'


def token(name, image, word):
    return f'<token id="{name}" ref_id="{image}"><source>{word}</source></token>'


def madcat(pages, tokens=""):
    content = f'<section id="a" type="p"><segment id="s">\n{tokens}</segment></section>'
    return (
        '<madcat version="2008.1"><doc id="d" src="scan.tif" nbpages="1" type="note">'
        '<writer id="w"/><image>\n'
        + "".join(f'<page id="p{n}" width="99" height="99">{p}</page>' for n, p in enumerate(pages))
        + f"</image>{f'<content>{content}</content>' if tokens else ''}</doc></madcat>"
    )


def texts(base, goal):
    return [tuple(getattr(v, "text", v) for v in dict(row).values()) for row in base.query(goal)]


def structure(xml):
    parser = etree.XMLParser(remove_blank_text=True)
    return etree.tostring(etree.fromstring(xml.encode(), parser).getroottree(), method="c14n")


def test_overlaps_finds_the_sentence_that_runs_across_lines():
    base = factbase.load(LETTER)
    assert base.layers == ["content", "image"]
    assert base.text == "Harbour Office The ferry is late. Wait at the ligthouse."
    assert texts(base, "element(zone, Z), element(segment, S), overlaps(Z, S)") == [
        ("The ferry is late. Wait", "Wait at the ligthouse.")
    ]


def test_a_token_has_its_status_its_image_and_its_segments_translation():
    goal = """attribute(T, status, typo), refers(T, ref_id, _Image), identical(T, _Image),
              region(_Image, File, _), parent(_S, T), parent(_S, _X), element(translation, _X),
              content(_X, Words)"""
    assert texts(factbase.load(LETTER), goal) == [
        ("ligthouse.", "letter.png", "Warte am Leuchtturm.")
    ]


def test_a_zone_with_no_token_has_only_a_region():
    base = factbase.load(CARD)
    goal = "element(zone, _Z), attribute(_Z, type, Type), region(_Z, _, _), \\+ span(_Z, _, _)"
    assert texts(base, goal) == [("code",), ("logo",)]
    goal = "attribute(_L, type, logo), element(zone, _Z), {}(_L, _Z), attribute(_Z, type, Type)"
    assert texts(base, goal.format("left_of")) == [("line",)]
    assert texts(base, goal.format("above")) == [("code",)]
    assert texts(base, "element(writer, _W), id(_W, Id), inherits(_W, type, Kind)") == [
        ("w2", "photo id")
    ]


def test_right_to_left_text_is_in_reading_order():
    base = factbase.load(ARABIC)
    assert base.text == "وصل القارب. نحن في الميناء."
    goal = "element('token-image', A), element('token-image', B), adjacent(A, B), left_of(B, A)"
    assert ("وصل", "القارب.") in texts(base, goal)
    assert texts(base, "text(A, 'وصل'), element(token, A), next_sibling(A, B)") == [
        ("وصل", "القارب.")
    ]


def test_token_ids_are_ordered_as_numbers(write):
    tokens = token("s-10", "a", "ten") + token("s-9", "b", "nine") + token("s-1", "c", "😀")
    base = factbase.load(write("a.xml", madcat([zone("z", "a", "b", "c")], tokens)))
    assert base.text == "😀 nine ten"
    assert texts(base, "id(_E, b), span(_E, S, E)") == [(2, 6)]


def test_a_line_whose_tokens_are_apart_is_discontinuous(write):
    tokens = token("s-1", "a", "one") + token("s-2", "b", "two") + token("s-3", "c", "six")
    base = factbase.load(write("a.xml", madcat([zone("y", "a", "c") + zone("z", "b")], tokens)))
    assert texts(base, "id(_Z, y), range(_Z, S, E)") == [(0, 3), (8, 11)]


def test_a_token_with_no_source_is_empty_and_stays_in_its_segment(write):
    tokens = '<token id="s-1"/>' + token("s-2", "a", "one") + '<token id="s-3" status="missing"/>'
    base = factbase.load(write("a.xml", madcat([zone("z", "a")], tokens)))
    goal = "element(segment, _S), element(token, _T), includes(_S, _T), span(_T, S, E)"
    assert texts(base, goal) == [(0, 0), (0, 3), (3, 3)]


def test_regions_on_different_pages_are_not_compared(write):
    base = factbase.load(write("a.xml", madcat([zone("y"), zone("z")])))
    assert texts(base, "element(zone, _Z), region(_Z, Image, _)") == [
        ("scan.tif#page=1",),
        ("scan.tif#page=2",),
    ]
    goal = "region_intersects(_A, _B), element(zone, _B), id(_A, A), id(_B, B)"
    assert texts(base, goal) == [("p0", "y"), ("p1", "z")]


def ring(coords):
    return shapely.Polygon(zip(coords[::2], coords[1::2], strict=True))


def test_corners_in_any_order_give_the_same_outline():
    corners = [(0, 0), (9, 1), (10, 5), (4, 7), (1, 4)]
    assert all(ring(outline(p)).equals(shapely.Polygon(corners)) for p in permutations(corners))


def test_a_concave_outline_stays_as_drawn_even_if_closed():
    drawn = [(0, 0), (2, 0), (2, 8), (8, 8), (8, 0), (10, 0), (10, 10), (0, 10)]
    assert outline(drawn) == outline([*drawn, drawn[0]]) == sum(drawn, ())


UNTIDY = madcat(
    [
        "<!-- a -->" + zone("y", "a", "b"),
        f'<zone id="z" x:k="1" xmlns:x="urn:x">{box("07", 8.5)}</zone>',
    ],
    token("s-2", "a", " a &amp;\n b ")
    + "<?keep this?>"
    + token("s-1", "b", "")
    + '<token id="s-3"/><translation> x &lt; y </translation><note by="me">new</note><!-- z -->',
)


@pytest.mark.parametrize("by_facts", [False, True], ids=["direct", "by facts"])
@pytest.mark.parametrize(
    "xml",
    [*(path.read_text("utf-8") for path in (LETTER, CARD, ARABIC)), UNTIDY, madcat([zone("z")])],
    ids=["letter", "card", "arabic", "untidy", "no content"],
)
def test_a_file_is_written_back_as_it_was(xml, by_facts, write):
    base = factbase.load(write("in.xml", xml))
    if by_facts:
        base = factbase.load(write("in.pl", base.to_facts()))
    written = base.export("madcat")
    assert structure(written) == structure(xml)
    assert ("<!DOCTYPE" in written) == ("<!DOCTYPE" in xml)


def test_attribute_that_no_element_can_keep_is_named_in_a_warning(write):
    xml = madcat([zone("z")]).replace("<point ", '<point sure="no" ', 1)
    with pytest.warns(factbase.FactbaseWarning, match=r"a\.xml:2: .* attribute sure on <point>"):
        factbase.load(write("a.xml", xml))


def test_other_layers_are_left_out_with_a_warning(write):
    base = factbase.load(CARD, write("names.xml", "<name>RIVER LIBRARY</name>"))
    with pytest.warns(factbase.FactbaseWarning, match=r"MADCAT cannot hold .*\(names\)"):
        assert base.export("madcat") == CARD.read_text("utf-8")


def test_layers_with_no_scan_cannot_be_written():
    with pytest.raises(factbase.InputError, match="has no layer of page elements"):
        factbase.load(*POEM).export("madcat")


@pytest.mark.parametrize(
    ("xml", "message"),
    [
        (
            madcat([f'<zone id="z">{polygon((0, 0), (1, 1))}</zone>']),
            ":2: the polygon of zone z has 2 points. A polygon needs at least three",
        ),
        (madcat([f'<zone id="z">{box("nan", 1)}</zone>']), ':2: this point has x="nan"'),
        (madcat([zone("z", "a")], token("s-1", "b", "x")), ':3: ref_id="b" is a dangling'),
        (madcat([zone("z", "a", "a")], token("s-1", "a", "x")), ":2: the id a is also used"),
        (madcat([]), ":1: <doc> has no <image> with a <page>"),
        ("<madcat/>", ":1: <madcat> holds no <doc>"),
    ],
    ids=["two points", "no number", "dangling", "id twice", "no page", "no doc"],
)
def test_bad_input_is_an_error_with_file_and_line(xml, message, write):
    with pytest.raises(factbase.InputError, match=re.escape(f"bad.xml{message}")):
        factbase.load(write("bad.xml", xml))


@pytest.mark.parametrize("sample", [LETTER, ARABIC], ids=lambda path: path.stem)
def test_a_mutated_file_is_refused_or_survives_a_round_trip(sample, write):
    outcomes = set()
    for xml in mutations(sample.read_text("utf-8"), 60):
        with warnings.catch_warnings(action="ignore", category=factbase.FactbaseWarning):
            try:
                base = factbase.load(write("in.xml", xml))
                written = base.export("madcat")
            except factbase.InputError as error:
                assert "in.xml:" in str(error) or "MADCAT" in str(error)
                outcomes.add("refused")
                continue
            assert factbase.load(write("in.xml", written)).export("jsonl") == base.export("jsonl")
            outcomes.add("read")
    assert outcomes == {"refused", "read"}

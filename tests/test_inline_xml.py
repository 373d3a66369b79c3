import pytest
from hypothesis import given
from hypothesis import strategies as st

import factbase
from tests.support import SENTENCE, canonical


def spans(base, goal="element(_, E)"):
    return [(row["E"].name, row["E"].start, row["E"].end) for row in base.query(goal)]


def test_elements_span_their_first_to_last_non_blank_character():
    assert spans(factbase.load(SENTENCE[0])) == [
        ("s", 0, 19),
        ("np", 0, 4),
        ("pron", 0, 4),
        ("vp", 5, 18),
        ("v", 5, 7),
        ("np", 8, 18),
        ("det", 8, 9),
        ("n", 10, 18),
    ]


def test_primary_text_is_the_first_layer_with_whitespace_collapsed(write):
    first = write("a.xml", "<a>\n one\u00a0\u2003<b> two </b>\tthree\n</a>")
    second = write("b.xml", "<c>on<d>etwot</d>hree</c>")
    base = factbase.load(first, second)
    assert base.text == "one two three"
    assert spans(base, "member(_N, [b, d]), element(_N, E)") == [("d", 2, 9), ("b", 4, 7)]


@pytest.mark.parametrize(
    ("xml", "position"),
    [
        ("<a>one<e/> two</a>", 3),
        ("<a>one <e/> two</a>", 4),
        ("<a>one<!-- c --><e/> two</a>", 3),
        ("<a>one <e> </e> two</a>", 4),
        ("<a><b>one <e/></b> two</a>", 3),
        ("<a>one<b><e/> two</b></a>", 4),
        ("<a>one two <e/> </a>", 7),
        ("<a> <e/> </a>", 0),
    ],
)
def test_empty_element_stays_after_a_character_or_moves_to_the_next(write, xml, position):
    assert spans(factbase.load(write("a.xml", xml)), "element(e, E)") == [("e", position, position)]


def test_text_file_is_the_primary_text_as_it_stands(write):
    text = write("a.txt", "\ufeff  one\r\ntwo\n")
    base = factbase.load(write("a.xml", "<a>one <b>two</b></a>"), text=text)
    assert base.text == "  one\r\ntwo\n"
    assert spans(base) == [("a", 2, 10), ("b", 7, 10)]


TEI = """<TEI><teiHeader><title n="t">The <!-- c -->
 Title</title></teiHeader><text><front>Preface</front> stray
<body>one<note>aside</note> two</body></text></TEI>"""


def test_header_is_skipped_but_keeps_its_place_and_content(write):
    base = factbase.load(write("a.xml", TEI))
    assert base.text == "Preface stray one aside two"
    (row,) = base.query("element(title, T), skipped(T), content(T, C), attribute(T, n, t)")
    assert (row["C"], row["T"].path, row["T"].ranges) == ("The Title", [1, 1, 1], [])
    with pytest.warns(factbase.FactbaseWarning, match="content/2"):
        assert base.count("element(title, T), (span(T, _, _) ; text(T, _) ; intersects(T, _))") == 0
    assert base.count("node(a, -1, -1, [1,1,1], element(title))") == 1


@pytest.mark.parametrize(
    ("options", "text"),
    [
        ({"no_skip": True}, "The Title Preface stray one aside two"),
        ({"skip": ["note", "front"]}, "stray one two"),
        ({"root": "body"}, "one aside two"),
        ({"root": "body", "skip": "note"}, "one two"),
        ({"root": "title"}, "The Title"),
    ],
)
def test_options_choose_the_text_and_the_export_stays_whole(write, options, text):
    base = factbase.load(write("a.xml", TEI), **options)
    assert base.text == text
    assert canonical(base.to_xml()) == canonical(TEI)


def test_header_outside_osis_is_text(write):
    assert factbase.load(write("a.xml", "<a><header>x</header> y</a>")).text == "x y"
    assert factbase.load(write("b.xml", "<osis><header>x</header> y</osis>")).text == "y"


def test_layers_are_named_by_stem_by_name_or_by_folder(write):
    one, two, three = (write(name, "<a>x</a>") for name in ("p/a.xml", "q/a.xml", "q/b.xml"))
    assert factbase.load(one, two, three).layers == ["p", "q", "b"]
    assert factbase.load(f"mine={one}", two.parent).layers == ["mine", "a", "b"]
    assert factbase.load(one, two, three, layers="b,p").layers == ["b", "p"]


AWKWARD = """<?xml version="1.0"?>
<!DOCTYPE r [<!ENTITY who "Ann &amp; <i>Bo</i>">]>
<?before this?><!-- and this -->
<r xmlns="urn:d" xmlns:a="urn:one" xmlns:b="urn:one" xmlns:unused="urn:u" xml:lang="en">
  <a:x b:k="1" a:l="&quot;&lt;&#10;&#9;'\\%"><![CDATA[a < b]]>&who;<?pi in text?>&#13;</a:x>
  <y xmlns="" xmlns:a="urn:two" a:k="2"><e/><e></e><!--c--><e/>😀</y>
</r>
<!-- after -->"""


@pytest.mark.parametrize("through_facts", [False, True])
def test_awkward_file_comes_back_with_the_same_canonical_xml(write, tmp_path, through_facts):
    base = factbase.load(write("a.xml", AWKWARD))
    assert base.text == "a < bAnn & Bo 😀"
    if through_facts:
        base.save(tmp_path / "a.pl")
        base = factbase.load(tmp_path / "a.pl")
    assert canonical(base.to_xml()) == canonical(AWKWARD)
    assert "<![CDATA[a < b]]>" in base.to_xml()
    assert base.query("element(x, X)")[0]["X"].attributes == {"b:k": "1", "a:l": "\"<\n\t'\\%"}


TEXT = st.text("ab \n&<'\"\\%]>é😀", max_size=4).map(
    lambda text: text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
)
TAGS = st.sampled_from(["a", "teiHeader", "p:a xmlns:p='urn:1'", "p:a xmlns:p='urn:2' p:k='v'"])
CONTENT = st.recursive(
    TEXT | st.sampled_from(["<!--c-->", "<?p i?>", "<![CDATA[<]]>", "<e xmlns='urn:3'/>"]),
    lambda inner: st.builds(
        lambda tag, parts: f"<{tag}>{''.join(parts)}</{tag.split()[0]}>", TAGS, st.lists(inner)
    ),
    max_leaves=12,
)


@given(st.lists(CONTENT, max_size=4))
def test_random_file_survives_a_fact_file(write, tmp_path, parts):
    xml = f"<r>{''.join(parts)}</r>"
    factbase.load(write("a.xml", xml)).save(tmp_path / "a.pl")
    assert canonical(factbase.load(tmp_path / "a.pl").to_xml()) == canonical(xml)


def test_dtd_declares_an_id_without_declaring_its_element(write):
    base = factbase.load(
        write("a.xml", '<!DOCTYPE a [<!ATTLIST a key ID #IMPLIED>]><a key="k">x</a>')
    )
    assert [row["Id"] for row in base.query("id(_, Id)")] == ["k"]


def test_large_file_that_is_read_in_pieces_loses_nothing(write):
    line = (
        '<p xmlns:n="urn:n" n:k="{0}">long text {0} <e/>and<!--c--> its <n:b>tail</n:b> here</p>\n'
    )
    xml = f"<?pi?><r>\n{''.join(map(line.format, range(4000)))}</r><!--end-->"
    base = factbase.load(write("a.xml", xml))
    assert canonical(base.to_xml()) == canonical(xml)
    assert [row["P"].line for row in base.query("attribute(P, n:k, 3999)")] == [4001]


@pytest.mark.parametrize("fault", ["<p></q>", "&nothing;", "<n:p/>"])
def test_fault_late_in_a_large_file_is_refused_with_its_line(write, fault):
    xml = "<r>\n" + "<p>some text to make the file long enough</p>\n" * 5000 + f"{fault}</r>"
    with pytest.raises(factbase.InputError, match=r"a\.xml:5002"):
        factbase.load(write("a.xml", xml))


def test_neighbours_keep_their_own_prefixes_for_one_namespace(write):
    apart = '<a xmlns:p="u" p:n="1"/><a xmlns:q="u" q:n="2"/>'
    together = '<b xmlns:p="u" xmlns:q="u"><a p:n="3"/><a q:n="4"/></b>'
    with factbase.load(write("a.xml", f"<t>x{apart}{together}</t>")) as base:
        found = {row["V"]: row["K"] for row in base.query("attribute(_, K, V)")}
    assert found == {"1": "p:n", "2": "q:n", "3": "p:n", "4": "q:n"}


@pytest.mark.parametrize("padding", [0, 200])
@pytest.mark.parametrize("blank", [" ", "\u2003"])
def test_offsets_do_not_depend_on_how_thick_the_tags_stand(write, padding, blank):
    xml = f"<t>{'x' * padding}y{blank}<w>{blank}ab<!-- c --> d </w><e/> f</t>"
    with factbase.load(write("a.xml", xml)) as base:
        word, empty = (base.query(f"element({name}, E)")[0]["E"] for name in "we")
    assert (word.start - padding, word.end - padding, empty.start - padding) == (2, 6, 7)


def test_chain_of_empty_fragments_is_an_empty_element_where_it_starts(write):
    xml = '<TEI><text>ab<l part="I"/> cd <l part="F"/></text></TEI>'
    with factbase.load(write("a.xml", xml), raise_=True) as base:
        assert spans(base, "element(l, E)") == [("l", 2, 2)]

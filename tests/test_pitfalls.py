"""The mistakes that the users of other tools for overlapping markup have reported."""

import json

import pytest
from lxml import etree

import factbase
from tests.support import canonical, run

XML_ID = "{http://www.w3.org/XML/1998/namespace}id"
HORSE = "{http://www.blackmesatech.com/2017/nss/trojan-horse}"


@pytest.fixture
def load(write):
    def load_layers(*layers):
        return factbase.load(
            *(write(f"{name}.xml", xml) for name, xml in zip("ab", layers, strict=False))
        )

    return load_layers


def sgf(primary, segments, elements):
    return f"""<corpusData xmlns="http://www.text-technology.de/sekimo" xml:id="d"
        xmlns:s="http://www.text-technology.de/sekimo">
      <primaryData>{primary}</primaryData><segments>{segments}</segments>
      <annotation><level xml:id="marks"><layer>{elements}</layer></level></annotation>
    </corpusData>"""


def parsed(xml):
    return etree.fromstring(xml.encode())


def column(base, goal):
    return [row["X"] for row in base.query(goal)]


def test_crossing_spans_are_split_or_milestoned_and_never_dropped(load):
    base = load("<t><l>a b</l> <l>c d</l></t>", "<t>a <s>b c</s> d</t>")
    pieces = list(parsed(base.unify().to_xml()).iter("s"))
    assert [piece.text.strip() for piece in pieces] == ["b", "c"]
    assert pieces[0].get("next") == f"#{pieces[1].get(XML_ID)}"
    start, end = parsed(base.unify(overlap="milestones").to_xml()).iter("s")
    assert start.attrib[f"{HORSE}sID"] == end.attrib[f"{HORSE}eID"]
    assert (start.tail.strip(), end.getparent().text.strip()) == ("b", "c")


def test_crossing_spans_of_one_stand_off_layer_are_written_inline(write):
    segments = '<segment xml:id="x" start="0" end="3"/><segment xml:id="y" start="2" end="5"/>'
    elements = '<p xmlns="" s:segment="x"/><q xmlns="" s:segment="y"/>'
    path = write("a.xml", sgf("<textualContent>a b c</textualContent>", segments, elements))
    root = parsed(factbase.load(path).to_xml())
    inked = [
        "".join("".join(e.itertext()) for e in root.iter(name)).replace(" ", "") for name in "pq"
    ]
    assert inked == ["ab", "bc"]


def test_one_emoji_is_one_offset_in_python_prolog_and_json(write):
    # The browser's count is checked with the view.
    path = write("a.xml", "<t>😀𝔘 <w>😀x</w></t>")
    base = factbase.load(path)
    (word,) = column(base, "element(w, X), span(X, 3, 5), text(X, _T), atom_length(_T, 2)")
    assert (word.start, word.end, base.text[3:5]) == (3, 5, "😀x")
    assert column(base, "pcdata_node(3, 4, X)") == ["😀"]
    row = json.loads(run("query", path, "-g", "element(w, X)", "--format", "jsonl").stdout)["X"]
    assert (row["start"], row["end"], row["text"]) == (3, 5, "😀x")


def test_stand_off_offsets_count_crlf_as_two_also_after_a_round_trip(write):
    write("t.txt", "one\r\ntwo\r\n")
    segment, element = '<segment xml:id="x" start="5" end="10"/>', '<w xmlns="" s:segment="x"/>'
    base = factbase.load(write("a.xml", sgf('<location uri="t.txt"/>', segment, element)))
    base.export("sgf", exported := write("out/a.sgf", ""))
    base.save(saved := write("a.pl", ""))
    for again in (base, factbase.load(exported), factbase.load(saved)):
        assert column(again, "element(w, _W), text(_W, X)") == ["two\r\n"]


def test_comments_and_instructions_are_not_text_and_survive_with_cdata(load, write):
    xml = "<!--a--><?p b?><t>x<!--c-->y<?q d?> <![CDATA[<z>]]></t><!--e-->"
    base = load(xml, "<t><w>xy</w> &lt;z></t>")
    assert base.text == "xy <z>"
    written = factbase.load(write("a.pl", base.to_facts())).to_xml("a")
    assert canonical(written) == canonical(xml)
    assert "<![CDATA[<z>]]>" in written
    unified = base.unify().to_xml()
    assert all(aside in unified for aside in ("<!--a-->", "<!--c-->", "<?q d?>", "<!--e-->"))


def test_internal_entities_expand_beside_a_missing_external_dtd(load):
    # That it is never fetched is checked with the DTDs.
    assert load('<!DOCTYPE t SYSTEM "gone.dtd" [<!ENTITY e "x">]><t>&e;&#121;</t>').text == "xy"


@pytest.mark.parametrize(("prefix", "uri"), [("p", "urn:two"), ("q", "urn:one")])
def test_prefixes_and_namespaces_stay_right_when_layers_disagree(load, prefix, uri):
    base = load(
        '<t xmlns:p="urn:one"><p:l p:n="1">a b</p:l></t>',
        f'<u xmlns:{prefix}="{uri}"><{prefix}:w {prefix}:n="2">a</{prefix}:w> b</u>',
    )
    root = parsed(base.unify().to_xml())
    assert root.find(".//{urn:one}l").get("{urn:one}n") == "1"
    assert root.find(f".//{{{uri}}}w").get(f"{{{uri}}}n") == "2"


def test_an_id_in_two_layers_resolves_in_its_own_and_stays_unique_when_unified(load):
    base = load(
        '<t><l xml:id="x">a</l> <m to="#x">b</m></t>', '<u><r to="#x">a</r> <w xml:id="x">b</w></u>'
    )
    rows = base.query("refers(A, to, B)")
    assert {row["A"].name: row["B"].name for row in rows} == {"m": "l", "r": "w"}
    root = parsed(base.unify().to_xml())
    named = {f"#{element.get(XML_ID)}": element.tag for element in root.iter()}
    assert [named[root.find(f".//{name}").get("to")] for name in "mr"] == ["l", "w"]


@pytest.mark.parametrize("is_host", [True, False])
def test_empty_elements_keep_their_order_and_parent(load, is_host):
    layers = ["<t><p>a<e1><e2/></e1><e3/></p><e4/> <q><e5/><e6/>b</q></t>", "<u><w>a</w> b</u>"]
    base = load(*(layers if is_host else layers[::-1]))
    expected = [("e1", "p"), ("e2", "e1"), ("e3", "p"), ("e4", "t"), ("e5", "q"), ("e6", "q")]
    rows = base.query("parent(_P, _C), element(C, _C), element(P, _P), span(_C, _S, _S)")
    assert sorted((row["C"], row["P"]) for row in rows) == expected
    empty = [e for e in parsed(base.unify().to_xml()).iter() if e.tag.startswith("e")]
    assert [(e.tag, next(e.iterancestors("t", "p", "q", "e1")).tag) for e in empty] == expected


def test_touching_spans_do_not_overlap(load):
    base = load("<t><x>a</x>b</t>", "<u>a<y>b</y></u>")
    pair = "element(x, X), element(y, Y), "
    assert base.count(pair + "(overlaps(X, Y) ; intersects(X, Y))") == 0
    assert base.count(pair + "allen(X, meets, Y)") == 1


def test_what_lies_in_a_gap_is_not_inside(write):
    segments = "".join(f'<segment xml:id="s{n}" start="{n}" end="{n + 1}"/>' for n in (0, 2, 4))
    segments += '<segment xml:id="x" type="seg" segments="s0 s4" mode="disjoint"/>'
    primary = "<textualContent>a b c</textualContent>"
    base = factbase.load(
        write("a.xml", sgf(primary, segments, '<v xmlns="" s:segment="x"/>')),
        write("b.xml", "<t><w>a</w> <w>b</w> <w>c</w></t>"),
    )
    for relation in ("includes", "intersects"):
        goal = f"element(v, _V), element(w, _W), {relation}(_V, _W), text(_W, X)"
        assert column(base, goal) == ["a", "c"]


def test_a_text_node_of_11_mb_loads(load):
    base = load(f"<t>{'abcdefghijk' * 1_000_000}<w>end</w></t>")
    assert column(base, "element(w, _W), span(_W, X, _), text(_W, end)") == [11_000_000]

"""What holds for every format in the registry."""

import gzip
import shutil
from collections import Counter

import pytest
from lxml import etree

import factbase
from factbase import formats
from factbase.api.base import session_of
from factbase.formats import registry
from factbase.formats.kit.losses import LOSSES
from factbase.model import Document, Layer, Name, Region
from factbase.read.documents import read_documents
from factbase.read.paths import find_inputs
from factbase.support.errors import InputError
from factbase.support.options import ReadOptions
from tests.format_tables import FEATURES, FORMATS, PAGE, WRITERS, renewed
from tests.standoff_support import annotation_of, rows, warned
from tests.support import ROOT, SAMPLES, WILD, base_of, needs_data, run
from tests.test_docs import FENCE, check_console
from tests.test_mutations import READERS, samples_by_format


def test_no_two_formats_share_a_name_or_an_ending():
    uses = Counter(key for found in FORMATS for key in (found.name, *found.endings))
    assert max(uses.values()) == 1


def test_tables_in_the_docs_are_the_declarations():
    page = PAGE.read_text("utf-8")
    assert page == renewed(page), "Run: python -m tests.format_tables"


@pytest.mark.filterwarnings("ignore::factbase.FactbaseWarning")
@pytest.mark.parametrize("name", READERS)
def test_sample_is_the_same_by_name_packed_and_through_a_fact_file(name, tmp_path):
    sample = samples_by_format()[name]
    top = SAMPLES / sample.relative_to(SAMPLES).parts[0]
    path = shutil.copytree(top, tmp_path / "sample") / sample.relative_to(top)
    is_folder = name in ("paula", "graf")
    path = path.parent if is_folder else path
    options = {"text": path.with_name("events.txt")} if registry.named(name).read_over else {}
    base = factbase.load(path, **options)
    assert "".join(base.texts.values()).strip()
    assert annotation_of(factbase.load(path, from_=name, **options)) == annotation_of(base)
    base.save(tmp_path / "facts.pl")
    assert annotation_of(factbase.load(tmp_path / "facts.pl")) == annotation_of(base)
    unified = etree.fromstring(base.unify(document=base.documents[0]).to_xml().encode())
    assert len(unified) > 0
    if not is_folder:
        (packed := path.with_name(f"{path.name}.gz")).write_bytes(gzip.compress(path.read_bytes()))
        assert annotation_of(factbase.load(packed, **options)) == annotation_of(base)


def documents_with(feature, write):
    """Return documents that use this feature, and as few others as can be."""
    inline = {
        "skipped": '<TEI xmlns=""><teiHeader>h</teiHeader><text>one two</text></TEI>',
        "comments": "<a><!-- c -->one two</a>",
    }
    if feature in inline:
        return read_documents(find_inputs([write("in.xml", inline[feature])]), ReadOptions())
    layer, text = Layer("p"), "one two three"
    ranges = {
        "discontinuous": [(0, 3), (8, 13)],
        "whitespace": [(0, 4)],
        "empty": [(3, 3)],
        "rangeless": [],
    }
    attributes = {"values": [(Name("n"), "1"), (Name("n"), "2")], "ids": [(Name("key"), "k")]}
    name = Name("a", "x", "urn:x") if feature == "namespaces" else Name("a")
    layer.add(name, -1, ranges.get(feature, [(0, 7)]), attributes.get(feature, []))
    if feature == "nesting":
        layer.add(Name("b"), 0, [(0, 3)])
    layer.content |= {0: "aside"} if feature == "content" else {}
    layer.regions |= (
        {0: [Region("a.png", "poly", (0, 0, 9, 0, 9, 9))]} if feature == "regions" else {}
    )
    layer.times |= {0: (1, 2)} if feature == "times" else {}
    declared = {
        "priority": ("priority", "2"),
        "hierarchy": ("subtag", "a", "b"),
        "ids": ("id", "a", "key"),
    }
    layer.declared += [declared[feature]] if feature in declared else []
    other = Layer("q")
    other.add(Name("b"), -1, [(4, 13)])
    if feature == "documents":
        return [Document("d", text, [layer]), Document("e", text, [other])]
    return [Document("d", text, [layer, other] if feature == "layers" else [layer])]


# MADCAT refuses a text that has no scan. test_madcat.py tries it on its own files.
@pytest.mark.parametrize("found", [x for x in WRITERS if x.name != "madcat"], ids=lambda x: x.name)
@pytest.mark.parametrize("feature", FEATURES)
def test_feature_is_named_as_lost_unless_it_is_declared_as_held(found, feature, write, tmp_path):
    path = tmp_path / found.file_name.format("out").replace("/", "-")
    with base_of(*documents_with(feature, write)) as base, warned() as said:
        if feature == "documents" and feature not in found.holds:
            with pytest.raises(InputError, match="--document"):
                base.export(found.name, path)
            return
        base.export(found.name, path)
    is_named = any(f"cannot hold {FEATURES[feature]}" in text for text in said)
    # An inline layer is a writer's own if the writer keeps its tags.
    is_own = feature in found.holds_own and feature in ("skipped", "comments")
    assert is_named != (feature in found.holds or is_own)


@pytest.mark.filterwarnings("ignore::factbase.FactbaseWarning")
@pytest.mark.parametrize(
    ("found", "feature"),
    [(x, y) for x in WRITERS for y in x.holds if x.is_read and y in LOSSES and x.name != "madcat"],
    ids=lambda value: getattr(value, "name", value),
)
def test_feature_that_is_declared_as_held_comes_back(found, feature, write, tmp_path):
    path = tmp_path / found.file_name.format("out").replace("/", "-")
    base_of(*documents_with(feature, write)).export(found.name, path)
    (back,) = session_of(factbase.load(path, raise_=found.name == "xml")).documents
    # To a stand-off format, a skipped element is one that has no range.
    uses = LOSSES["rangeless" if feature == "skipped" else feature].uses
    assert sum(uses(layer, back.text) for layer in back.layers) > 0


@pytest.mark.parametrize("content", ['[{"a": [1, 2]}]', '{"a": [1]}', "[1, [2]]", "plain words"])
def test_file_that_no_format_claims_is_refused_with_the_option_to_use(write, content):
    with pytest.raises(InputError, match=r"file\.json:1: .*--from"):
        factbase.load(write("file.json", content))


@pytest.mark.parametrize(
    ("name", "content", "cure"),
    [("a.XLSX", "PK", "as CSV"), ("a.pdf", "%PDF-1.4", "to XML"), ("a.spacy", "x", "to_json")],
)
def test_file_of_another_program_is_refused_with_how_to_save_it(write, name, content, cure):
    with pytest.raises(InputError, match=cure):
        factbase.load(write(name, content))


@pytest.mark.parametrize("ending", [".doc", ".xls", ".pdf"])
def test_xml_and_facts_are_read_under_the_ending_of_another_program(write, tmp_path, ending):
    base = factbase.load(write(f"a{ending}", "<doc>plain</doc>"))
    base.save(tmp_path / f"b{ending}")
    assert base.text == factbase.load(tmp_path / f"b{ending}").text == "plain"


def test_from_overrules_recognition(write):
    path = write("a.xml", "<madcat><doc>plain</doc></madcat>")
    assert factbase.load(path, from_="xml").text == "plain"
    with pytest.raises(InputError, match=r"no format 'xlm'.*xml"):
        factbase.load(path, from_="xlm")


def test_plain_texts_can_be_searched_as_a_corpus(write, tmp_path):
    write("texts/a.txt", "Rain fell.")
    write("texts/b.txt", "<Snow> fell, and fell.")
    result = run(
        "search", "--corpus", tmp_path / "texts", "--from", "text", "-e", "fell", "--count"
    )
    assert result.stdout == "3\n"


def test_truncated_gz_file_is_refused(write):
    with pytest.raises(InputError, match=r"a\.xml\.gz"):
        factbase.load(write("a.xml.gz", gzip.compress(b"<a>words</a>")[:-9]))


@needs_data
@pytest.mark.parametrize("name", ["FoLiA", "NAF", "TCF"])
def test_known_format_without_a_reader_is_named(name):
    (path,) = (WILD / "unread" / name.lower()).glob("*.xml")
    assert f"is {name}, for which there is no reader" in run("query", path, "-g", "true").stderr


def test_worked_example_adds_a_format_in_one_file_and_one_line(write, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(
        formats, "__path__", [*formats.__path__, str(tmp_path / "factbase/formats")]
    )
    monkeypatch.setattr(registry, "_PLAIN", (*registry._PLAIN, "subrip"))
    for language, title, text in FENCE.findall((ROOT / "CONTRIBUTING.md").read_text("utf-8")):
        if title:
            write(title, text)
        elif language == "console":
            check_console(text)
    assert rows(factbase.load("storm.srt"), "element(line, L)")[0] == ("The storm broke",)

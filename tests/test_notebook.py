import base64
import sys

import nbformat
from lxml import etree, html
from nbclient import NotebookClient

import factbase
from tests.support import POEM, SAMPLES

NOTEBOOK = SAMPLES / "notebook/poem.ipynb"
MARKUP = '<t><w n="&lt;i&gt;">&lt;script&gt;go()&lt;/script&gt;</w> &lt;img&gt;</t>'


def shown(thing):
    return html.fragment_fromstring(thing._repr_html_(), create_parent=True)


def cells(table):
    return [[cell.text_content() for cell in row] for row in table.iter("tr")]


def test_example_notebook_is_stored_without_outputs():
    stored = nbformat.read(NOTEBOOK, 4)
    assert [cell.outputs for cell in stored.cells if cell.cell_type == "code"] == [[]] * 5


def test_example_notebook_runs_and_every_cell_shows_a_picture_or_a_table(tmp_path, monkeypatch):
    monkeypatch.setenv("JUPYTER_PATH", f"{sys.prefix}/share/jupyter")
    monkeypatch.setenv("JUPYTER_RUNTIME_DIR", str(tmp_path))
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    notebook = nbformat.read(NOTEBOOK, 4)
    NotebookClient(notebook, timeout=120).execute(cwd=NOTEBOOK.parent)
    base, rows, element, view, figure = (
        output["data"] for cell in notebook.cells for output in cell.get("outputs", ())
    )
    assert "<img" in base["text/html"]
    assert "3 rows" in rows["text/html"]
    assert "<mark>it will never Pass into nothingness;</mark>" in element["text/html"]
    assert html.fromstring(view["text/html"]).get("srcdoc").startswith("<!DOCTYPE html>")
    assert "nothingness" in figure["image/svg+xml"]


def test_base_shows_its_layers_and_a_figure():
    page = shown(factbase.load(*POEM))
    assert cells(page)[1:] == [
        ["verse", "7", "l 5, poem 1, lg 1"],
        ["syntax", "13", "np 8, s 4, poem 1"],
    ]
    figure = etree.fromstring(base64.b64decode(page.find("img").get("src").split(",")[1]))
    assert "loveliness" in figure.xpath("//*[local-name() = 'text']/text()")


def test_closed_base_still_shows_its_layers():
    with factbase.load(*POEM) as base:
        pass
    assert len(cells(shown(base))) == 3
    assert "closed" in shown(base).text_content()


def test_result_shows_a_column_for_each_variable():
    result = factbase.load(*POEM).query("element(l, L), attribute(L, n, N), N = '1'")
    assert cells(shown(result)) == [
        ["L", "N"],
        ["verse:l 0-36 A thing of beauty is a joy for ever:", "1"],
    ]


def test_long_result_says_how_much_is_left_out():
    page = shown(factbase.load(*POEM).query("between(1, 1234, N)"))
    assert len(cells(page)) == 21
    assert "The first 20 of 1,234 rows" in page.text_content()


def test_goal_without_variables_shows_as_true_or_false():
    base = factbase.load(*POEM)
    assert [shown(base.query(goal)).text_content() for goal in ("true", "fail")] == [
        "true",
        "false",
    ]


def test_users_text_is_never_markup_in_a_notebook(write):
    base = factbase.load(f"<u>={write('t.xml', MARKUP)}")
    result = base.query("element(w, W), attribute(W, n, N)")
    for thing in (base, result, result[0]["W"]):
        assert shown(thing).xpath("//script | //i | //u | //img[not(@alt)]") == []
    for thing in (result, result[0]["W"]):
        assert "<script>go()</script>" in shown(thing).text_content()

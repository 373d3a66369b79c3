"""How a base and a result show in Jupyter: as plain HTML that needs no script and no trust."""

import base64
from collections import Counter
from collections.abc import Iterable
from html import escape

from factbase.errors import FactbaseError
from factbase.model import Element
from factbase.model.element import locate
from factbase.results import Result
from factbase.session import Session
from factbase.view.figure import WIDTH, draw_figure
from factbase.view.scene import survey
from factbase.view.style import PALETTE, printable

_MOST_ROWS = 20
_MOST_TYPES = 12
_OPENING = 240
_EXCERPT = 70


def base_html(session: Session) -> str:
    """Return a table of the layers, and a figure of how the text opens."""
    counts: dict[str, Counter[str]] = {}
    for document in session.documents:
        for layer in document.layers:
            counts.setdefault(layer.name, Counter()).update(name.local for name in layer.names)
    rows = [
        [_tag(name, place), f"{types.total():,}", _types(types)]
        for place, (name, types) in enumerate(counts.items())
    ]
    length = sum(len(document.text) for document in session.documents)
    summary = f"{_counted(len(session.documents), 'document')}, {_counted(length, 'character')}"
    return _table(["layer", "elements", "types"], rows, summary) + _opening(session)


def result_html(result: Result) -> str:
    """Return a table of the first rows."""
    if not result.columns:
        return f"<code>{'true' if len(result) else 'false'}</code>"
    rows = [[_cell(value, result) for value in row.values()] for row in result[:_MOST_ROWS]]
    summary = _counted(len(result), "row")
    if len(result) > _MOST_ROWS:
        summary = f"The first {_MOST_ROWS} of {summary}"
    return _table(map(escape, result.columns), rows, summary)


def _opening(session: Session) -> str:
    first = next((document for document in session.documents if document.text), None)
    if first is None:
        return ""
    end = len(first.text)
    if end > _OPENING:
        end = max(first.text.rfind(" ", 0, _OPENING), _OPENING // 2)
    try:
        figure = draw_figure(survey(session, first.name, (0, end), ()), WIDTH)
    except FactbaseError as error:
        return f"<p>No figure: {escape(str(error))}</p>"
    # Notebooks strip inline SVG from output that they do not trust, but keep images.
    source = f"data:image/svg+xml;base64,{base64.b64encode(figure.encode()).decode()}"
    return (
        f'<img src="{source}" alt="The layers over the start of the text" style="max-width:100%">'
    )


def _types(counts: Counter[str]) -> str:
    named = [f"<code>{escape(name)}</code> {n:,}" for name, n in counts.most_common(_MOST_TYPES)]
    return ", ".join(named + ["…"] * (len(counts) > _MOST_TYPES))


def _cell(value: object, result: Result) -> str:
    if isinstance(value, list):
        return f"[{', '.join(_cell(item, result) for item in value)}]"
    if not isinstance(value, Element):
        return "" if value is None else f"<bdi>{escape(printable(str(value)))}</bdi>"
    document, _, _ = locate(value)
    names = [layer.name for layer in document.layers]
    label = f"{value.document}/{value}" if result.several_documents else str(value)
    text = value.text or value.content or ""
    if len(text) > _EXCERPT:
        head, tail = text[: _EXCERPT // 2], text[-_EXCERPT // 2 :]
        text = f"{head.rsplit(' ', 1)[0]} … {tail.split(' ', 1)[-1]}"
    place = names.index(value.layer) if value.layer in names else len(names)
    return f"{_tag(label, place)} {_cell(text, result)}"


def _tag(label: str, place: int) -> str:
    # A translucent ground under the notebook's own ink suits light and dark themes alike.
    colour = PALETTE[place % len(PALETTE)][1]
    style = f"background:{colour}55;border-radius:4px;padding:1px 5px;font-family:monospace"
    return f'<span style="{style}">{escape(printable(label))}</span>'


def _table(headings: Iterable[str], rows: list[list[str]], summary: str) -> str:
    def line(name: str, cells: Iterable[str]) -> str:
        inner = "".join(f'<{name} style="text-align:left">{cell}</{name}>' for cell in cells)
        return f"<tr>{inner}</tr>"

    # The classes keep MathJax from reading what stands between two dollar signs.
    return (
        f'<table class="tex2jax_ignore mathjax_ignore"><thead>{line("th", headings)}</thead>'
        f"<tbody>{''.join(line('td', row) for row in rows)}</tbody></table><p>{summary}</p>"
    )


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"

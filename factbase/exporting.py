"""Writes the layers of a base in a format."""

from pathlib import Path

from factbase.errors import InputError
from factbase.formats import inline
from factbase.session import Session


def to_xml(session: Session, layer: str | None) -> str:
    """Return one layer as inline XML."""
    names = list(dict.fromkeys(x.name for document in session.documents for x in document.layers))
    if layer is None and len(names) != 1:
        raise InputError(
            f"Inline XML holds one layer. Choose one of {', '.join(names)} with --layer, "
            "or merge them with `factbase unify`."
        )
    (_, chosen), *_ = session.layers(layer or names[0])
    return "".join(inline.write_layer(chosen))


def export(session: Session, to: str, path: Path | None, layer: str | None) -> str:
    """Return the layers in a format, and write them to `path` if it is given."""
    from factbase import files

    text = to_xml(session, layer)
    if path is not None:
        files.write_text(path, [text], session.inputs)
    return text

"""`factbase export`."""

from pathlib import Path
from typing import Any

import click

from factbase.cli.options import open_base, output_option, reading_options
from factbase.cli.output import emit


@click.command("export")
@click.option("--to", required=True, type=click.Choice(["xml"]), help="The format to write.")
@click.option("--layer", metavar="NAME", help="Write only this layer.")
@output_option
@reading_options
def command(
    files: tuple[str, ...], to: str, layer: str | None, output: Path | None, **reading: Any
) -> None:
    """Write layers in another format."""
    with open_base(files, needs_engine=False, **reading) as base:
        text = base.export(to, output, layer=layer)
    if output is None:
        emit([text])

"""`factbase split`."""

from pathlib import Path

import click

from factbase.cli.output import show_note


@click.command("split")
@click.argument("file", type=click.Path(path_type=Path, readable=False))
@click.option(
    "-o",
    "--output",
    required=True,
    type=click.Path(path_type=Path, readable=False),
    metavar="DIR",
    help="The folder for the files. It is made if need be.",
)
@click.option("--force", is_flag=True, help="Replace files that exist.")
def command(file: Path, output: Path, force: bool) -> None:
    """Write each layer of a unified document as NAME.xml.

    \b
      factbase split merged.xml -o layers
    """
    from factbase.unification.splitting import file_names, split

    names = file_names(list(split(file, output, force=force)))
    show_note(f"Wrote {', '.join(names)} to {output}.")

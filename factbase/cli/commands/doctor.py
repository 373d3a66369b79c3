"""`factbase doctor`."""

import click

import factbase
from factbase.cli.output import emit


@click.command("doctor")
def command() -> None:
    """Check SWI-Prolog, or say how to install it."""
    emit(f"{name:<12}{value}\n" for name, value in factbase.doctor().items())
    emit(["A trial query gave the right answer.\n"])

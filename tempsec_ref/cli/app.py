"""The `tempsec` program."""

import io
import sys
from importlib.metadata import version
from typing import Annotated

import typer

from tempsec_ref.cli.commands import Commands
from tempsec_ref.cli.interrupts import Watch
from tempsec_ref.cli.output import say

app = typer.Typer(
    cls=Commands, add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False
)


def _print_version(wanted: bool) -> None:
    if wanted:
        say(f"tempsec-ref {version('tempsec-ref')}")
        raise typer.Exit


@app.callback()
def _options(
    _version: Annotated[
        bool,
        typer.Option(
            "--version", callback=_print_version, is_eager=True, help="Print the version."
        ),
    ] = False,
) -> None:
    """Run and check the algorithms of "Think Eternally", in exact arithmetic.

    Exit codes: 0 all holds, 1 a check failed, 2 bad input, 3 could not finish.
    """


def main() -> None:
    """Run the command line."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # for terminals that lack γ
    Watch().start()
    app(prog_name="tempsec")

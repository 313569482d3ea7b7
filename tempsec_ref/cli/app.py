"""The `tempsec` program."""

import atexit
import gc
from typing import Annotated

import typer

from tempsec_ref.cli.commands import Commands
from tempsec_ref.cli.exits import guarded
from tempsec_ref.cli.interrupts import SignalWatcher
from tempsec_ref.cli.output import say
from tempsec_ref.cli.streams import prepare_streams
from tempsec_ref.formats.shipped import distribution

app = typer.Typer(
    cls=Commands, add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False
)


def _print_version(wanted: bool) -> None:
    if wanted:
        say(f"{distribution().name} {distribution().version}")
        raise typer.Exit


_VERSION = typer.Option(
    "--version", callback=_print_version, is_eager=True, help="Print the version."
)


@app.callback()
def _options(_version: Annotated[bool, _VERSION] = False) -> None:
    """Run and check the algorithms of "Think Eternally", in exact arithmetic.

    Items arrive one by one, and each is accepted or refused at once. Start with `tempsec demo`.

    Exit codes: 0 all holds, 1 a check failed, 2 bad input, 3 could not finish.
    """


def main() -> None:
    """Run the command line."""
    # A run makes many objects and almost no cycles, so collect seldom, and not at all on exit.
    gc.set_threshold(50_000)
    atexit.register(gc.freeze)
    prepare_streams()
    SignalWatcher().start()
    guarded(app)(prog_name="tempsec")  # the help and the version are printed outside any command

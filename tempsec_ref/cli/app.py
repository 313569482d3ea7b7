"""The list of commands."""

import io
import signal
import sys
from importlib.metadata import version
from typing import Annotated

import typer

from tempsec_ref.cli.bounds import bounds_command
from tempsec_ref.cli.conform import conform_command, vectors_command
from tempsec_ref.cli.demo import demo_command
from tempsec_ref.cli.exits import guarded
from tempsec_ref.cli.import_log import import_command
from tempsec_ref.cli.optimum import optimum_command
from tempsec_ref.cli.output import say
from tempsec_ref.cli.report import report_command
from tempsec_ref.cli.run import run_command
from tempsec_ref.cli.simulate import simulate_command
from tempsec_ref.cli.verify import verify_command

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False)

app.command("demo")(guarded(demo_command))
app.command("run")(guarded(run_command))
app.command("optimum")(guarded(optimum_command))
app.command("import")(guarded(import_command))
app.command("verify")(guarded(verify_command))
# Everything from the candidate's first word on is the candidate's, with or without "--".
app.command("conform", context_settings={"allow_interspersed_args": False})(
    guarded(conform_command)
)
app.command("vectors")(guarded(vectors_command))
app.command("bounds")(guarded(bounds_command))
app.command("simulate")(guarded(simulate_command))
app.command("report")(guarded(report_command))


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
    # A polite kill then cleans up as Ctrl-C does: no draft file, no child process.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    app(prog_name="tempsec")

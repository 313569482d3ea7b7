"""A user's policy in `simulate` and `run`. The oracle is imported late, for a plain run's sake."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, Literal

from typer import Argument, Exit, Option

from tempsec_ref.cli.exits import CHECK_FAILED
from tempsec_ref.cli.output import emit, progress
from tempsec_ref.formats.json_text import to_plain
from tempsec_ref.model.instances import Instance
from tempsec_ref.model.results import Schedule

_PANEL = "A policy of your own"

PolicyCommand = Annotated[
    list[str] | None,
    Argument(metavar="[-- COMMAND...]", help="A policy that speaks the protocol, to compare."),
]
# The oracle's `Profile`, which a plain run should not have to import.
ProfileName = Literal["exact", "float", "int64"]
PolicyProfile = Annotated[
    ProfileName,
    Option(
        help="float: for a program in doubles. int64: for one in 64-bit integers.",
        rich_help_panel=_PANEL,
    ),
]
Timeout = Annotated[
    float | None,
    Option(metavar="SECONDS", help="The time allowed for each answer.", rich_help_panel=_PANEL),
]
PolicyVersion = Annotated[
    str | None,
    Option(
        metavar="TEXT",
        help="Let -o resume the policy's cells. Change the text whenever the policy changes.",
        rich_help_panel=_PANEL,
    ),
]
Failures = Annotated[
    Path | None,
    Option(metavar="DIR", help="Where a shrunk failure is saved.", rich_help_panel=_PANEL),
]


@contextmanager
def failing(*, as_json: bool) -> Iterator[None]:
    """End the command as `conform` does if the policy overloads a resource or breaks down."""
    from tempsec_ref.cli.failures import say_counterexample
    from tempsec_ref.experiments.policies.interface import PolicyError

    try:
        yield
    except PolicyError as error:
        if as_json:
            emit({"passed": False, "counterexamples": [to_plain(error.counterexample)]})
        else:
            say_counterexample(error.counterexample)
        raise Exit(CHECK_FAILED) from None


def schedule_of(
    command: Sequence[str],
    instance: Instance,
    profile: ProfileName,
    timeout: float | None,
    failures: Path | None,
    *,
    as_json: bool,
) -> Schedule:
    """Play a command on the instance of a `run`."""
    from tempsec_ref.experiments.policies.runner import run_policy
    from tempsec_ref.oracle.conform.run import DEFAULT_FOLDER

    with failing(as_json=as_json), progress("Playing the policy"):
        folder = failures or DEFAULT_FOLDER
        return run_policy(instance, command, profile=profile, timeout=timeout, folder=folder)

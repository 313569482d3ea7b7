"""A user's policy in `simulate` and `run`. The oracle is imported late, for a plain run's sake."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Annotated

from typer import Argument, Exit

from tempsec_ref.cli.arguments import PROFILE, Repeated, flag
from tempsec_ref.cli.exits import CHECK_FAILED
from tempsec_ref.cli.output import emit, progress
from tempsec_ref.formats.json_text import to_plain
from tempsec_ref.model.instances import Instance
from tempsec_ref.model.results import Schedule
from tempsec_ref.oracle.protocol import Profile

_flag = partial(flag, panel="A policy of your own")

PolicyCommand = Annotated[
    Repeated,
    Argument(metavar="[-- COMMAND...]", help="A program of yours to compare with the algorithm."),
]
PolicyProfile = Annotated[Profile, _flag(PROFILE)]
Timeout = Annotated[float | None, _flag("The time allowed for each answer.", "SECONDS")]
PolicyVersion = Annotated[
    str | None, _flag("Let -o resume the policy's results. Change it with the policy.", "TEXT")
]
Failures = Annotated[Path, _flag("Where a shrunk failure is saved.", "DIR")]


@contextmanager
def reporting_failure(*, as_json: bool) -> Iterator[None]:
    """End the command as `conform` does if the policy overloads a resource or breaks down."""
    from tempsec_ref.cli.counterexamples import say_counterexample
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
    profile: Profile,
    timeout: float | None,
    failures: Path,
    *,
    as_json: bool,
) -> Schedule:
    """Play a command on the instance of a `run`."""
    from tempsec_ref.experiments.policies.runner import run_policy

    with reporting_failure(as_json=as_json), progress("Playing the policy"):
        return run_policy(instance, command, profile=profile, timeout=timeout, folder=failures)

"""`tempsec verify`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from tempsec_ref import InputError, Verdict, load, load_result, verify
from tempsec_ref.cli.arguments import (
    Alpha,
    AsJson,
    Epsilon,
    TimeLimit,
    blaming,
    protect,
    with_parameters,
)
from tempsec_ref.cli.output import note, progress
from tempsec_ref.cli.verdicts import end_verify
from tempsec_ref.formats.files import name_of
from tempsec_ref.model.epsilon import epsilon_of
from tempsec_ref.model.instances import PackingInstance
from tempsec_ref.offline.optimum import DEFAULT_TIME_LIMIT
from tempsec_ref.offline.results import Hindsight
from tempsec_ref.oracle.conform.protocol import Profile
from tempsec_ref.oracle.conform.run import DEFAULT_FOLDER
from tempsec_ref.oracle.verify.traces import verify_trace

_TRACE = "A trace, in place of INSTANCE and RESULT"


def verify_command(
    source: Annotated[
        str | None, Argument(metavar="INSTANCE", help="An instance file, or - for stdin.")
    ] = None,
    recorded: Annotated[
        str | None,
        Argument(
            metavar="RESULT",
            help='One id a line, JSON with "accepted", or from `optimum --certificates`.',
        ),
    ] = None,
    *,
    feasible_only: Annotated[
        bool,
        Option(
            "--feasible-only",
            help="Pass any feasible schedule. A result's value is also set against OPT.",
        ),
    ] = False,
    alpha: Alpha = None,
    epsilon: Epsilon = None,
    time_limit: TimeLimit = DEFAULT_TIME_LIMIT,
    trace: Annotated[
        str | None,
        Option(
            metavar="FILE",
            help="The protocol's lines, each arrival followed by its answer; - for stdin.",
            rich_help_panel=_TRACE,
        ),
    ] = None,
    profile: Annotated[
        Profile | None,
        Option(help="By default, each start line shows its own.", rich_help_panel=_TRACE),
    ] = None,
    folder: Annotated[
        Path,
        Option(
            "--output",
            "-o",
            metavar="DIR",
            help="Where the case of a wrong decision is saved.",
            rich_help_panel=_TRACE,
        ),
    ] = Path(DEFAULT_FOLDER),
    as_json: AsJson = False,
) -> None:
    """Check a recorded result or trace, and explain the first thing that is wrong."""
    protect([source, recorded, trace], "-")
    verdict: Verdict
    if trace is not None:
        if source or alpha or epsilon:
            raise InputError(
                "a trace holds its own items and parameters. With --trace, leave out INSTANCE, "
                "RESULT, --alpha and --epsilon."
            )
        with progress("Decisions checked") as step:
            verdict = verify_trace(
                trace, folder, profile, feasible_only=feasible_only, progress=step
            )
    elif source is None or recorded is None or profile:
        raise InputError("give INSTANCE and RESULT, or else --trace FILE and any --profile.")
    elif source == recorded == "-":
        raise InputError("INSTANCE and RESULT cannot both be standard input. Put one in a file.")
    else:
        with progress("Verifying"):
            instance = with_parameters(load(source), alpha=alpha, epsilon=epsilon)
            result = load_result(recorded, {item.id for item in instance.items})
            if not isinstance(result, Hindsight) and not result.accepted:
                note(f"{name_of(recorded)} lists no accepted item.")
            if isinstance(instance, PackingInstance) and not (
                feasible_only or isinstance(result, Hindsight)
            ):
                with blaming(source):
                    epsilon_of(instance)  # so that the lack of a default names the right file
            with blaming(recorded):
                verdict = verify(
                    instance, result, feasible_only=feasible_only, time_limit=time_limit
                )
    end_verify(verdict, as_json=as_json)

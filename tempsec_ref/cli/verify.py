"""`tempsec verify`."""

from functools import partial
from pathlib import Path
from typing import Annotated

from typer import Argument

from tempsec_ref import InputError, Verdict, load, load_result, verify
from tempsec_ref.cli.arguments import (
    FAILURES,
    INSTANCE,
    OUTPUT,
    Alpha,
    AsJson,
    Epsilon,
    TimeLimit,
    flag,
    naming_in_errors,
    switch,
    with_parameters,
)
from tempsec_ref.cli.output import note, progress
from tempsec_ref.cli.overwriting import refuse_overwriting
from tempsec_ref.cli.verdicts import end_verify
from tempsec_ref.formats.files import name_of
from tempsec_ref.model.epsilon import epsilon_of
from tempsec_ref.model.instances import PackingInstance
from tempsec_ref.offline.optimum import DEFAULT_TIME_LIMIT
from tempsec_ref.offline.results import Hindsight
from tempsec_ref.oracle.protocol import Profile
from tempsec_ref.oracle.verify.traces import verify_trace

_RESULT = 'One accepted id a line, JSON with "accepted", or what `optimum --certificates` wrote.'
_TRACE = "A log of the protocol's lines, each arrival followed by its answer; - for stdin."
_trace = partial(flag, panel="A trace, in place of INSTANCE and RESULT")


def verify_command(
    source: Annotated[str | None, INSTANCE] = None,
    recorded: Annotated[str | None, Argument(metavar="RESULT", help=_RESULT)] = None,
    *,
    feasible_only: Annotated[
        bool, switch("--feasible-only", "Pass any schedule that never overloads a resource.")
    ] = False,
    alpha: Alpha = None,
    epsilon: Epsilon = None,
    time_limit: TimeLimit = DEFAULT_TIME_LIMIT,
    trace: Annotated[str | None, _trace(_TRACE, "FILE")] = None,
    profile: Annotated[Profile | None, _trace("By default, each start line shows its own.")] = None,
    folder: Annotated[
        Path, _trace("Where the case of a wrong decision is saved.", "DIR", *OUTPUT)
    ] = FAILURES,
    as_json: AsJson = False,
) -> None:
    """Check a recorded result or trace, and explain the first thing that is wrong."""
    refuse_overwriting([source, recorded, trace], "-")
    verdict: Verdict
    if trace is not None:
        if source or alpha or epsilon:
            raise InputError(
                "a trace holds its own items and parameters. With --trace, leave out INSTANCE, "
                "RESULT, --alpha and --epsilon."
            )
        with progress("Checking decisions") as step:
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
                with naming_in_errors(source):
                    epsilon_of(instance)  # so that the lack of a default names the right file
            with naming_in_errors(recorded):
                verdict = verify(
                    instance, result, feasible_only=feasible_only, time_limit=time_limit
                )
    end_verify(verdict, as_json=as_json)

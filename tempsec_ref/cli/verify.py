"""`tempsec verify`."""

from collections.abc import Mapping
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
    Repeated,
    flag,
    in_vain,
    naming_in_errors,
    switch,
    with_parameters,
)
from tempsec_ref.cli.output import progress
from tempsec_ref.cli.overwriting import refuse_overwriting
from tempsec_ref.cli.verdicts import end_verify, say_verdict
from tempsec_ref.formats.files import name_of
from tempsec_ref.model.epsilon import epsilon_of
from tempsec_ref.model.instances import PackingInstance
from tempsec_ref.offline.optimum import DEFAULT_TIME_LIMIT
from tempsec_ref.offline.results import Hindsight
from tempsec_ref.oracle.protocol import Profile
from tempsec_ref.oracle.verify.traces import TraceCheck

_RESULT = 'One accepted id a line, JSON with "accepted", or what `optimum --certificates` wrote.'
_TRACE = "A log of the protocol's lines; - for stdin. Repeat it for a rotated log, oldest first."
_TIME_LIMIT = f"For a search for OPT or OPT*. Default: {DEFAULT_TIME_LIMIT:g}."
_FOLDER = f"Where the case of a wrong decision is saved. Default: {FAILURES}."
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
    time_limit: Annotated[float | None, flag(_TIME_LIMIT, "SECONDS", least=0)] = None,
    trace: Annotated[Repeated, _trace(_TRACE, "FILE")] = None,
    profile: Annotated[Profile | None, _trace("By default, each start line shows its own.")] = None,
    folder: Annotated[Path | None, _trace(_FOLDER, "DIR", *OUTPUT)] = None,
    as_json: AsJson = False,
) -> None:
    """Check a recorded result or trace, and explain the first thing that is wrong.

    Exits with 0 if it is confirmed, 1 if it is refuted, and 3 if time ran out.
    """
    sources = [source, recorded, *(trace or ())]
    refuse_overwriting(sources, "-")
    if sources.count("-") > 1:
        raise InputError("standard input can be read only once. Put the rest in files.")
    parameters = {"alpha": alpha, "epsilon": epsilon}
    verdict: Verdict
    if trace:
        if any(each is not None for each in (source, alpha, epsilon)):
            raise InputError(
                "a trace holds its own items and parameters. With --trace, leave out INSTANCE, "
                "RESULT, --alpha and --epsilon."
            )
        notes = in_vain({"--time-limit": time_limit}, "a trace needs no search")
        check = TraceCheck(trace, profile, feasible_only=feasible_only)
        verdict = _on_trace(check, folder or FAILURES, as_json=as_json)
    elif source is None or recorded is None or profile:
        raise InputError("give INSTANCE and RESULT, or else --trace FILE and any --profile.")
    else:
        with progress("Verifying"):
            verdict, notes = _on_result(
                source, recorded, parameters, time_limit, feasible_only=feasible_only
            )
        notes += in_vain({"--output": folder}, "only the case of a trace is saved")
    end_verify(verdict.model_copy(update={"notes": (*verdict.notes, *notes)}), as_json=as_json)


def _on_trace(check: TraceCheck, folder: Path, *, as_json: bool) -> Verdict:
    try:
        with progress("Checking decisions") as step:
            return check.run(folder, step)
    except KeyboardInterrupt:
        say_verdict(check.so_far(), as_json=as_json)
        raise


def _on_result(
    source: str,
    recorded: str,
    parameters: Mapping[str, str | None],
    time_limit: float | None,
    *,
    feasible_only: bool,
) -> tuple[Verdict, list[str]]:
    """Return the verdict, and notes on the flags that it had no use for."""
    instance = with_parameters(load(source), **parameters)
    if not instance.items:
        raise InputError(
            f"{name_of(source)}: the instance has no items, so there is nothing to check. "
            "Check the file, or the command before the pipe."
        )
    result = load_result(recorded, {item.id for item in instance.items})
    if feasible_only or isinstance(result, Hindsight):
        flags = {f"--{name}": value for name, value in parameters.items()}
        notes = in_vain(flags, "no decision is compared with the algorithm's")
    else:
        notes = in_vain({"--time-limit": time_limit}, "decisions are checked with no search")
        if isinstance(instance, PackingInstance):
            with naming_in_errors(source):
                epsilon_of(instance)  # so that the lack of a default names the right file
    if not isinstance(result, Hindsight) and not result.accepted:
        notes.append(f"{name_of(recorded)} lists no accepted item.")
    seconds = DEFAULT_TIME_LIMIT if time_limit is None else time_limit
    with naming_in_errors(recorded):
        return verify(instance, result, feasible_only=feasible_only, time_limit=seconds), notes

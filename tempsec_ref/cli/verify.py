"""`tempsec verify`."""

from typing import Annotated

from typer import Argument, Exit, Option

from tempsec_ref import InputError, load, load_result, verify
from tempsec_ref.cli.arguments import (
    Alpha,
    AsJson,
    Epsilon,
    InstanceFile,
    TimeLimit,
    blaming,
    protect,
    with_parameters,
)
from tempsec_ref.cli.exits import CHECK_FAILED
from tempsec_ref.cli.output import emit, note, progress, say
from tempsec_ref.cli.summaries import show_bounds, show_share
from tempsec_ref.formats.files import name_of
from tempsec_ref.formats.json_text import to_plain
from tempsec_ref.formats.wording import show
from tempsec_ref.model.epsilon import epsilon_of
from tempsec_ref.model.instances import PackingInstance
from tempsec_ref.offline.optimum import DEFAULT_TIME_LIMIT
from tempsec_ref.offline.results import Hindsight


def verify_command(
    source: InstanceFile,
    recorded: Annotated[
        str,
        Argument(
            metavar="RESULT",
            help='One id a line, JSON with "accepted", or from `optimum --certificates`.',
        ),
    ],
    *,
    feasible_only: Annotated[
        bool,
        Option(
            "--feasible-only", help="Pass any feasible schedule, and set its value against OPT."
        ),
    ] = False,
    alpha: Alpha = None,
    epsilon: Epsilon = None,
    time_limit: TimeLimit = DEFAULT_TIME_LIMIT,
    as_json: AsJson = False,
) -> None:
    """Check a recorded result, and explain the first thing that is wrong."""
    if source == recorded == "-":
        raise InputError("INSTANCE and RESULT cannot both be standard input. Put one in a file.")
    protect([source, recorded], "-")
    with progress("Verifying"):
        instance = with_parameters(load(source), alpha=alpha, epsilon=epsilon)
        result = load_result(recorded, {item.id for item in instance.items})
        if not isinstance(result, Hindsight) and not result.accepted:
            note(f"{name_of(recorded)} lists no accepted item.")
        if isinstance(instance, PackingInstance) and not (
            feasible_only or isinstance(result, Hindsight)
        ):
            with blaming(source):
                epsilon_of(instance)
        with blaming(recorded):
            verdict = verify(instance, result, feasible_only=feasible_only, time_limit=time_limit)
    if as_json:
        emit(to_plain(verdict))
    else:
        say("\n".join(("PASS" if verdict.passed else "FAIL", *verdict.findings)))
        if verdict.value is not None and verdict.optimum is not None:
            share = show_share(verdict.value, verdict.optimum)
            say(
                f"Value: {show(verdict.value)}. OPT: {show_bounds(verdict.optimum)}. "
                f"Share of OPT: {share}."
            )
    if not verdict.passed:
        raise Exit(CHECK_FAILED)

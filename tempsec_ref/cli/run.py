"""`tempsec run`."""

from pathlib import Path
from typing import Annotated

from tempsec_ref import (
    Comparison,
    InputError,
    Instance,
    Result,
    Schedule,
    compare,
    explain,
    load,
    run,
)
from tempsec_ref.cli.arguments import (
    FAILURES,
    INSTANCE,
    Alpha,
    AsJson,
    Certificates,
    Epsilon,
    JsonFile,
    TimeLimit,
    flag,
    naming_in_errors,
    switch,
    with_parameters,
)
from tempsec_ref.cli.output import emit, note, progress, say
from tempsec_ref.cli.overwriting import refuse_overwriting
from tempsec_ref.cli.policies import Failures, PolicyCommand, PolicyProfile, Timeout, schedule_of
from tempsec_ref.display.summaries import (
    ALGORITHMS,
    OUR_THEOREMS,
    heading,
    show_bounds,
    show_proved,
    show_share,
)
from tempsec_ref.display.tables import table_text
from tempsec_ref.formats.json_text import to_plain
from tempsec_ref.formats.wording import show, show_ids, show_trust
from tempsec_ref.model.errors import excerpt
from tempsec_ref.offline.optimum import DEFAULT_TIME_LIMIT
from tempsec_ref.runs.bulk.run import BulkRun
from tempsec_ref.runs.bulk.table import ItemTable, load_table
from tempsec_ref.runs.engines import Engine
from tempsec_ref.runs.export import result_document, write_decisions


def run_command(
    source: Annotated[str, INSTANCE],
    command: PolicyCommand = None,
    *,
    engine: Annotated[Engine, flag("The fast engine, or the paper's pseudocode.")] = "online",
    alpha: Alpha = None,
    epsilon: Epsilon = None,
    compared: Annotated[
        bool, switch("--compare", "Add the best schedule in hindsight, and taking whatever fits.")
    ] = False,
    time_limit: TimeLimit = DEFAULT_TIME_LIMIT,
    explained: Annotated[
        str | None, flag("Say why an item was accepted or refused.", "ID", "--explain")
    ] = None,
    csv: Annotated[Path | None, flag("Write the decisions as CSV.", "FILE")] = None,
    plot: Annotated[Path | None, flag("Draw the schedule: svg, png or pdf.", "FILE")] = None,
    certificates: Certificates = False,
    as_json: AsJson = False,
    output: JsonFile = None,
    profile: PolicyProfile = "exact",
    timeout: Timeout = None,
    failures: Failures = FAILURES,
) -> None:
    """Decide every item with the paper's algorithm for the instance's problem."""
    if command and not compared:
        raise InputError(
            f"{excerpt(command[0])} follows the instance. If it is a policy to play, "
            "add --compare; or else leave it out."
        )
    if profile != "exact" and not command:
        raise InputError("--profile: there is no policy. Add one, or leave this out.")
    refuse_overwriting([source, *(command or ())], output or "-", csv, plot)
    wants_json = bool(as_json or certificates or output)
    is_plain = not (compared or certificates or csv or plot) and explained is None
    with progress("Reading"):
        loaded = load_table(source) if is_plain and engine == "online" else load(source)
    if isinstance(loaded, ItemTable):
        parameters = with_parameters(loaded.parameters, alpha=alpha, epsilon=epsilon)
        _run_table(ItemTable(parameters, loaded.rows), output, wants_json=wants_json)
        return
    instance = with_parameters(loaded, alpha=alpha, epsilon=epsilon)
    with naming_in_errors(source), progress("Deciding", len(instance.items)) as step:
        result = run(instance, engine=engine, certificates=certificates, progress=step)
        explanation = None if explained is None else explain(instance, result, explained)
    policy = (
        schedule_of(command, instance, profile, timeout, failures, as_json=as_json)
        if command
        else None
    )
    if plot is not None:
        from tempsec_ref.report import plot_schedule

        plot_schedule(instance, result, plot)
    if csv is not None:
        write_decisions(instance, result, csv)
    with progress("Finding OPT and OPT*"):
        comparison = compare(instance, time_limit=time_limit) if compared else None
    if wants_json:
        played = {"policy": to_plain(policy)} if policy else {}
        others = comparison and to_plain(comparison) | played
        extras = {"comparison": others, "explanation": explanation}
        emit(
            result_document(result) | {key: extra for key, extra in extras.items() if extra}, output
        )
    else:
        _summarise(instance, result, comparison, policy, explanation)
    _note_guarantees(result)


def _run_table(table: ItemTable, output: Path | None, *, wants_json: bool) -> None:
    count = len(table.rows)
    with progress("Deciding", count) as step:
        finished = BulkRun(table, step)
    if wants_json:
        emit(finished.document(), output)
    else:
        say(heading(table.parameters, count))
        _say_outcome(table.parameters, finished.result, finished.blocked)
    _note_guarantees(finished.result)


def _note_guarantees(result: Result) -> None:
    note(*result.notes)
    if result.notes and result.proved:
        note(OUR_THEOREMS)


def _say_outcome(instance: Instance, result: Result, blocked: int) -> None:
    say(
        f"{ALGORITHMS[instance.problem]} accepts {len(result.accepted):,}, "
        f"worth {show(result.value)}. Tentative, but did not fit: {blocked:,}."
    )
    if result.accepted:
        say(f"Accepted: {show_ids(result.accepted)}")
    say(show_trust(result.decided_by or "tested", "Decided"))
    say(show_proved(result.proved, instance))


def _summarise(
    instance: Instance,
    result: Result,
    comparison: Comparison | None,
    policy: Schedule | None,
    explanation: str | None,
) -> None:
    algorithm = ALGORITHMS[instance.problem]
    blocked = sum(decision.tentative and not decision.feasible for decision in result.decisions)
    say(heading(instance))
    _say_outcome(instance, result, blocked)
    if comparison is not None:
        say()
        values = {algorithm: result.value, "First come, first served": comparison.first_come.value}
        values |= {"The policy": policy.value} if policy else {}
        rows = [
            (
                name,
                show(value),
                show_share(value, comparison.optimum),
                show_share(value, comparison.relaxation),
            )
            for name, value in values.items()
        ]
        rows.append(("OPT (best in hindsight)", show_bounds(comparison.optimum), "", ""))
        rows.append(("OPT* (relaxation)", show_bounds(comparison.relaxation), "", ""))
        say(table_text(("", "value", "of OPT", "of OPT*"), rows))
    if explanation is not None:
        say(f"\n{explanation}")

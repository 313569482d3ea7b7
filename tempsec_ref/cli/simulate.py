"""`tempsec simulate`."""

from collections.abc import Mapping, Sequence
from functools import partial
from itertools import product
from pathlib import Path
from typing import Annotated, get_args

from typer import Option

from tempsec_ref import Experiment, InputError, Instance, Simulation, load, sweep
from tempsec_ref.cli.arguments import (
    ALPHA,
    EPSILON,
    FAILURES,
    GAMMA,
    INTERVAL,
    OUTPUT,
    AsJson,
    Cluster,
    CurveJson,
    Jobs,
    Repeated,
    Seed,
    check_flags_apply,
    flag,
    switch,
)
from tempsec_ref.cli.output import emit, note, progress, say
from tempsec_ref.cli.overwriting import refuse_overwriting
from tempsec_ref.cli.policies import (
    Failures,
    PolicyCommand,
    PolicyProfile,
    PolicyVersion,
    Timeout,
    reporting_failure,
)
from tempsec_ref.display.simulations import simulation_text
from tempsec_ref.display.summaries import OUR_THEOREMS
from tempsec_ref.experiments.experiment import Family
from tempsec_ref.experiments.sweeps import sweep_document
from tempsec_ref.experiments.table import write_table
from tempsec_ref.formats.json_text import parse_json
from tempsec_ref.model.frozen import Frozen
from tempsec_ref.model.instances import INSTANCE_TYPES, Interval, PackingInstance, Problem
from tempsec_ref.model.number_fields import Positive

_MAX_RESOURCES = 1_000
_FAMILIES = f"The kind of made-up items: {', '.join(get_args(Family))}."
_swept = partial(flag, panel="The model. Repeat a flag to try several values")


class _Capacity(Frozen):
    """Validated by itself, so that an error names the flag."""

    capacity: Positive


def simulate_command(
    command: PolicyCommand = None,
    *,
    problem: Annotated[Problem | None, flag("Which algorithm runs.")] = None,
    source: Annotated[
        str | None, flag("Take the parameters and the items from here.", "FILE", "--instance")
    ] = None,
    family: Annotated[Repeated, _swept(_FAMILIES, "F")] = None,
    items: Annotated[Repeated, _swept("How many items of the family, such as 1e6.", "N")] = None,
    gamma: Annotated[Repeated, _swept(GAMMA, "G")] = None,
    capacity: Annotated[Repeated, _swept("The slots, or each resource's capacity.", "B")] = None,
    alpha: Annotated[Repeated, _swept(ALPHA, "A")] = None,
    epsilon: Annotated[Repeated, _swept(EPSILON, "E")] = None,
    resources: Annotated[
        int | None,
        Option(metavar="M", min=1, max=_MAX_RESOURCES, help="How many packing has. Default: 1."),
    ] = None,
    interval: Annotated[Interval | None, flag(INTERVAL)] = None,
    arrival_cdf: CurveJson = None,
    ignore_cdf: Annotated[
        bool, switch("--ignore-cdf", "Draw from the curve, but do not tell the algorithm.")
    ] = False,
    trials: Annotated[int, flag("Trials for each combination of values.", "K", least=1)] = 20,
    seed: Seed = 0,
    optimum: Annotated[bool, switch("--optimum", "Also find each trial's OPT. Slow.")] = False,
    jobs: Jobs = 1,
    scheduler: Cluster = None,
    keep: Annotated[Path | None, flag("Keep results here, and resume.", "FILE", *OUTPUT)] = None,
    csv: Annotated[Path | None, flag("Write a row for each combination.", "FILE")] = None,
    policy_version: PolicyVersion = None,
    profile: PolicyProfile = "exact",
    timeout: Timeout = None,
    failures: Failures = FAILURES,
    as_json: AsJson = False,
) -> None:
    """Measure what an algorithm earns on average when the items arrive at random times."""
    kept = None if str(keep) == "-" else keep
    refuse_overwriting([source, *(command or ())], kept, csv, "-")
    wants_json = as_json or keep != kept
    base = None if source is None else load(source)
    curve = None if arrival_cdf is None else parse_json(arrival_cdf, "--arrival-cdf")
    swept = {"gamma": gamma, "capacity": capacity, "alpha": alpha, "epsilon": epsilon}
    fixed = {"interval": interval, "arrival_cdf": curve, "resources": resources}
    instances = [
        _instance(base, problem, {**fixed, **dict(zip(swept, values, strict=True))})
        for values in product(*map(_or_unset, swept.values()))
    ]
    common = {"trials": trials, "seed": seed, "optimum": optimum, "ignore_cdf": ignore_cdf}
    experiments = [
        Experiment.model_validate({"instance": instance, "family": name, "items": count, **common})
        for name, count, instance in product(_or_unset(family), _or_unset(items), instances)
    ]
    cells: list[Simulation] = []
    with (
        reporting_failure(as_json=wants_json),
        progress("Running trials", trials * len(experiments)) as step,
    ):
        for cell in sweep(
            experiments,
            kept,
            policy=command or None,
            policy_version=policy_version,
            profile=profile,
            timeout=timeout,
            folder=failures,
            jobs=jobs,
            scheduler=scheduler,
            progress=step,
        ):
            cells.append(cell)
            if csv is not None:
                write_table(cells, csv)
    if wants_json:
        only = cells[0].model_dump(mode="json") if len(cells) == 1 else {}
        emit({**only, **sweep_document(cells)})
    else:
        for cell in cells:
            say(f"{simulation_text(cell)}\n")
    note(*dict.fromkeys(text for cell in cells for text in cell.notes))
    if any(cell.proved and not cell.guarantee for cell in cells):
        note(OUR_THEOREMS)
    if command and kept and policy_version is None:
        note("Without --policy-version, a policy's cells are kept but always measured again.")
    if profile == "exact" and any(map(_is_far_behind, cells)):
        note(
            "The policy earns less than half of what either other rule does. It was sent fractions "
            "in strings; if it expects plain numbers, give --profile int64 or --profile float."
        )
    if command and scheduler:
        note("On Dask, the command runs in each worker's environment and folder, on its files.")


def _is_far_behind(cell: Simulation) -> bool:
    """Spot a program that misreads its numbers, but keeps to the protocol and so gets a figure."""
    rivals = (cell.ratio_to_relaxation.estimate, cell.first_come_to_relaxation.estimate)
    played = cell.policy_to_relaxation
    return played is not None and played.estimate < min(rivals) / 2


def _or_unset(words: Repeated) -> Sequence[str | None]:
    return words or (None,)


def _instance(
    base: Instance | None, problem: Problem | None, flags: Mapping[str, object]
) -> Instance:
    if base is not None and problem not in (None, base.problem):
        raise InputError(f'--problem: the instance\'s problem is "{base.problem}". Leave it out.')
    problem = problem if base is None else base.problem
    if problem is None:
        raise InputError("there is no problem to simulate. Give --problem, or --instance.")
    fields = {name: value for name, value in flags.items() if value is not None}
    if problem == "packing" and ("capacity" in fields or base is None):
        if "capacity" not in fields:
            raise InputError("--capacity: it is missing. Add it.")
        count = int(str(fields.pop("resources", 1))) if base is None else 0
        numbered = [f"r{number + 1}" for number in range(count)]
        names = base.capacities if isinstance(base, PackingInstance) else numbered
        fields["capacities"] = dict.fromkeys(
            names, _Capacity(capacity=fields.pop("capacity")).capacity
        )
    if "resources" in fields and problem == "packing":
        raise InputError("--resources: the instance names its own. Leave it out.")
    check_flags_apply(fields, problem)
    if base is None:
        return INSTANCE_TYPES[problem].model_validate(fields)
    return base.model_copy(update=fields)

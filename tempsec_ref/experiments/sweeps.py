"""Many simulations, kept in a file as they finish, and written as a table."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Literal

from tempsec_ref.experiments.experiment import Experiment, Simulation, expect_experiment
from tempsec_ref.experiments.locks import locked
from tempsec_ref.experiments.policies.interface import PolicyLike
from tempsec_ref.experiments.policies.runner import PolicyRunner, runner_for
from tempsec_ref.experiments.simulate import measure
from tempsec_ref.formats.files import Source, name_of, write_text
from tempsec_ref.formats.json_text import json_lines, read_json
from tempsec_ref.formats.validation import check_format, validate
from tempsec_ref.model.errors import unexpected
from tempsec_ref.model.frozen import Frozen
from tempsec_ref.model.numbers import NumberLike
from tempsec_ref.oracle.protocol import Profile
from tempsec_ref.oracle.saved_failures import DEFAULT_FOLDER

_FORMAT = "tempsec-sweep/1"
_NOT_RESUMED = (
    "This policy is always measured again, as its name does not tell it from others. Define it at "
    "the top of a module, and bind numbers or texts to it with functools.partial."
)
_NOT_LOCKED = (
    "The file of results cannot be locked, so sweeps that write to it at once may lose each "
    "other's cells. Give each its own file, or keep it in another folder."
)


class _SweepFile(Frozen):
    format: Literal["tempsec-sweep/1"]
    cells: tuple[Simulation, ...]


def sweep(
    experiments: Iterable[Experiment],
    keep: Source | None = None,
    *,
    policy: PolicyLike | None = None,
    policy_version: str | None = None,
    profile: Profile = "exact",
    timeout: NumberLike | None = None,
    folder: Source = DEFAULT_FOLDER,
    jobs: NumberLike = 1,
    scheduler: str | None = None,
    progress: Callable[[], None] = lambda: None,
) -> Iterator[Simulation]:
    """Yield each experiment's simulation.

    Each is added to the file `keep` as it finishes, and one that is already there is not run again.
    A policy's cell is resumed only under the same `policy_version`, so change that whenever the
    policy changes. A closure, a lambda or an object is never resumed, as its name may be another's.
    Several sweeps may share the file at once. See `simulate` for the rest.
    """
    if issubclass(type(experiments), Frozen) or not isinstance(experiments, Iterable):
        raise unexpected("experiments", experiments, "Pass a list, even of one Experiment")
    runner = runner_for(policy, profile, timeout, folder, policy_version)
    kept, _ = _merged(keep, {})  # a path that cannot be written fails before any work
    for experiment in experiments:
        expect_experiment(experiment)
        if (cell := _finished(experiment, runner, kept)) is not None:
            for _ in range(experiment.trials):
                progress()
        else:
            cell = measure(experiment, runner, jobs, scheduler, progress)
            kept, notes = _merged(keep, {**kept, cell.digest: cell})
            if runner and policy_version and not runner.can_resume:
                notes.append(_NOT_RESUMED)
            cell = cell.model_copy(update={"notes": (*cell.notes, *notes)})
        yield cell


def _finished(
    experiment: Experiment, policy: PolicyRunner | None, kept: Mapping[str, Simulation]
) -> Simulation | None:
    from tempsec_ref.experiments.summary import brought_up_to_date  # loads NumPy and SciPy

    if policy and not policy.can_resume:
        return None
    digests = experiment.digests(policy.record() if policy else None)
    cell = next((kept[digest] for digest in digests if digest in kept), None)
    return None if cell is None else brought_up_to_date(cell, experiment)


def _merged(
    keep: Source | None, ours: Mapping[str, Simulation]
) -> tuple[Mapping[str, Simulation], list[str]]:
    """Add cells to those that the file has by now. Return them all, and any warning."""
    if keep is None:
        return ours, []
    with locked(keep) as is_locked:
        cells = {**{cell.digest: cell for cell in read_cells(keep)}, **ours}
        write_text(keep, json_lines(sweep_document(cells.values())))
    return cells, [] if is_locked else [_NOT_LOCKED]


def read_cells(source: Source) -> Sequence[Simulation]:
    """Return the cells that a file keeps. One that is missing or empty keeps none."""
    try:
        if not (Path(source).is_file() and Path(source).stat().st_size):
            return ()
    except OSError:  # writing will explain a bad path
        return ()
    document = check_format(read_json(source), name_of(source), [_FORMAT])
    return validate(_SweepFile, document, name_of(source)).cells


def sweep_document(cells: Iterable[Simulation]) -> dict[str, object]:
    """Return simulations as JSON values."""
    return {"format": _FORMAT, "cells": map(_as_given, cells)}


def _as_given(cell: Simulation) -> dict[str, object]:
    """Add no field to the cell of an earlier release."""
    return cell.model_dump(mode="json", include=set(cell.model_fields_set))

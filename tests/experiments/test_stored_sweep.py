"""A sweep that a release wrote resumes, and gives the same figures anew. Never regenerate it."""

import json
import shutil
from pathlib import Path

import pytest

from tempsec_ref import (
    Experiment,
    IdenticalInstance,
    LengthsInstance,
    Scheduler,
    examples,
    simulate,
    sweep,
)

STORED = Path(__file__).with_name("stored_sweep.json")
LARGE = {"items": 200_000, "trials": 3, "seed": 5}
EXPERIMENTS = [
    Experiment(instance=IdenticalInstance(gamma="1/100", capacity=3), family="uniform", **LARGE),
    Experiment(instance=LengthsInstance(gamma="1/100", capacity=3), family="pareto", **LARGE),
    *(Experiment(instance=each, trials=3, optimum=True) for each in examples().values()),
]
CELLS = json.loads(STORED.read_text("utf-8"))["cells"]


@pytest.fixture
def installed(monkeypatch):
    """A later release of the package, with the NumPy of the stored cells."""
    versions = {**CELLS[0]["versions"], "tempsec-ref": "7.0.0"}
    monkeypatch.setattr("tempsec_ref.experiments.experiment.versions", lambda: versions)
    return versions


@pytest.mark.usefixtures("installed")
def test_it_resumes_with_the_guarantees_of_today_and_stays_as_it_is(monkeypatch):
    path = Path(shutil.copy(STORED, "."))
    monkeypatch.delattr("tempsec_ref.experiments.sweeps.measure")
    monkeypatch.setattr("tempsec_ref.experiments.summary.proved_for", lambda given: given.gamma)
    found = [(cell.digest, str(cell.proved)) for cell in sweep(EXPERIMENTS, path)]
    assert found == [(cell["digest"], cell["gamma"]) for cell in CELLS]
    assert json.loads(path.read_text("utf-8"))["cells"] == CELLS


@pytest.mark.usefixtures("installed")
def test_a_cell_under_a_later_mark_resumes_under_the_digest_of_today():
    _, later = EXPERIMENTS[0].digests()
    stored = {"format": "tempsec-sweep/1", "cells": [{**CELLS[0], "digest": later, "trials": 77}]}
    Path("kept.json").write_text(json.dumps(stored))
    (cell,) = sweep(EXPERIMENTS[:1], "kept.json")
    assert (cell.trials, cell.digest) == (77, CELLS[0]["digest"])


def test_another_numpy_may_draw_other_trials(installed):
    installed["numpy"] = "9.0.0"
    assert CELLS[0]["digest"] not in EXPERIMENTS[0].digests()


@pytest.mark.usefixtures("installed")
@pytest.mark.parametrize("version", [None, "1"])
def test_the_cells_of_policies_stay_whole_and_are_not_resumed(version):
    path = Path(shutil.copy(STORED.with_name("stored_policy_sweep.json"), "."))
    before = json.loads(path.read_text("utf-8"))["cells"]
    plan = Experiment(instance=examples()["studio"], trials=2)
    (cell,) = sweep([plan], path, policy=Scheduler, policy_version=version)
    assert json.loads(path.read_text("utf-8"))["cells"] == [*before, cell.model_dump(mode="json")]
    assert cell.policy_to_relaxation.estimate == before[1]["policy_to_relaxation"]["estimate"]


@pytest.mark.parametrize(("experiment", "cell"), list(zip(EXPERIMENTS, CELLS, strict=True)))
def test_its_seeds_give_the_same_estimates(experiment, cell):
    found = simulate(experiment).model_dump()
    for name in ("ratio_to_relaxation", "first_come_to_relaxation", "ratio_to_optimum"):
        assert found[name] == (cell[name] and pytest.approx(cell[name], rel=1e-12))


@pytest.mark.usefixtures("installed")
@pytest.mark.parametrize(
    "stored",
    [
        {"notes": ["OPT or OPT* is only bounded. Estimates use the upper bound, intervals both."]},
        {"notes": ["Said otherwise."], "caveats": ["bounded"]},
    ],
    ids=["without tags", "with tags"],
)
def test_a_stored_caveat_is_given_in_the_words_of_today(monkeypatch, stored):
    monkeypatch.setattr("tempsec_ref.experiments.summary._NOTES", {"bounded": "Reworded."})
    document = {"format": "tempsec-sweep/1", "cells": [{**CELLS[0], **stored}]}
    Path("kept.json").write_text(json.dumps(document))
    (cell,) = sweep(EXPERIMENTS[:1], "kept.json")
    assert (cell.caveats, cell.notes[-1]) == (("bounded",), "Reworded.")

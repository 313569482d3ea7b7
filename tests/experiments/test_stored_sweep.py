"""A sweep that a release wrote resumes, and gives the same figures anew. Never regenerate it."""

import json
import shutil
from pathlib import Path

import pytest

from tempsec_ref import Experiment, IdenticalInstance, LengthsInstance, examples, simulate, sweep

STORED = Path(__file__).with_name("stored_sweep.json")
LARGE = {"items": 200_000, "trials": 3, "seed": 5}
EXPERIMENTS = [
    Experiment(instance=IdenticalInstance(gamma="1/100", capacity=3), family="uniform", **LARGE),
    Experiment(instance=LengthsInstance(gamma="1/100", capacity=3), family="pareto", **LARGE),
    *(Experiment(instance=each, trials=3, optimum=True) for each in examples().values()),
]
CELLS = json.loads(STORED.read_text("utf-8"))["cells"]


def test_it_resumes_with_the_guarantees_of_today_and_stays_as_it_is(tmp_path, monkeypatch):
    path = Path(shutil.copy(STORED, tmp_path))
    monkeypatch.setattr("tempsec_ref.experiments.experiment.versions", lambda: CELLS[0]["versions"])
    monkeypatch.delattr("tempsec_ref.experiments.workers.gather_trials")
    monkeypatch.setattr("tempsec_ref.experiments.summary.proved_for", lambda given: given.gamma)
    found = [(cell.digest, str(cell.proved)) for cell in sweep(EXPERIMENTS, path)]
    assert found == [(cell["digest"], cell["gamma"]) for cell in CELLS]
    assert json.loads(path.read_text("utf-8"))["cells"] == CELLS


@pytest.mark.parametrize(("experiment", "cell"), list(zip(EXPERIMENTS, CELLS, strict=True)))
def test_its_seeds_give_the_same_estimates(experiment, cell):
    found = simulate(experiment).model_dump()
    for name in ("ratio_to_relaxation", "first_come_to_relaxation", "ratio_to_optimum"):
        assert found[name] == (cell[name] and pytest.approx(cell[name], rel=1e-12))

from math import inf

import pytest


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(autouse=True)
def _with_no_time_limit(monkeypatch):
    """On a busy machine, a search that is cut short would give other figures."""
    monkeypatch.setattr("tempsec_ref.experiments.relaxed._SECONDS", inf)
    monkeypatch.setattr("tempsec_ref.experiments.trials._OPTIMUM_SECONDS", inf)

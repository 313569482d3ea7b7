from pathlib import Path

import pytest

from tempsec_ref.oracle.conform.process import Process

CONFORM = "tempsec_ref.oracle.conform"


@pytest.fixture(autouse=True)
def _with_time_to_spare(monkeypatch):
    """No verdict, and nothing that is shrunk or named, may depend on the machine's load."""
    for limit in (
        f"{CONFORM}.run.SHRINK_SECONDS",
        f"{CONFORM}.diagnose._FURTHER_SECONDS",
        f"{CONFORM}.program.DEFAULT_TIMEOUT",
        f"{CONFORM}.process._GRACE_SECONDS",
    ):
        monkeypatch.setattr(limit, 600)


@pytest.fixture
def timing_out_once_stalled(monkeypatch):
    """Time runs out when the program has written the file `stalled`, and not by the clock."""

    def wait_for(_process, event):
        while (outcome := event(0.05)) is None:
            if Path("stalled").exists():
                Path("stalled").unlink()
                return None
        return outcome

    monkeypatch.setattr(Process, "_wait_for", wait_for)


@pytest.fixture
def in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("PYTHONUNBUFFERED", raising=False)


@pytest.fixture
def without_diagnosis(monkeypatch):
    monkeypatch.setattr(f"{CONFORM}.diagnose._FURTHER_SECONDS", 0)


@pytest.fixture
def without_shrinking(monkeypatch, without_diagnosis):  # noqa: ARG001 - a fixture
    monkeypatch.setattr(f"{CONFORM}.run.SHRINK_SECONDS", 0)

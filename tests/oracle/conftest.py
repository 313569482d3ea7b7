import pytest


@pytest.fixture
def in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("PYTHONUNBUFFERED", raising=False)


@pytest.fixture
def without_shrinking(monkeypatch):
    monkeypatch.setattr("tempsec_ref.oracle.conform.run.SHRINK_SECONDS", 0)
    monkeypatch.setattr("tempsec_ref.oracle.conform.diagnose._FURTHER_SECONDS", 0)

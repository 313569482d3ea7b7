import pytest

from tempsec_ref import examples, save


@pytest.fixture(autouse=True)
def _among_the_examples(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, instance in examples().items():
        save(instance, f"{name}.json")

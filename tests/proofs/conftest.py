import pytest

from spec.prove.build import Build


@pytest.fixture(scope="session")
def build(tmp_path_factory):
    """One folder for all tests, so that Coq builds what they share only once."""
    shared = Build.within(tmp_path_factory.mktemp("coq"))
    if not shared.has_tools():
        pytest.skip("Coq is not installed; `python -m spec.prove` says how to")
    return shared

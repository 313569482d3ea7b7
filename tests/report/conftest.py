from dataclasses import replace

import pytest

from tempsec_ref.report.studies import make_studies
from tests.support import tempsec


def cut(study):
    """Keep a study's two cheapest points, with two trials."""
    first = next(iter(study.runs.values()))
    cheapest = sorted(study.points, key=lambda x: first(x).items)[:2]
    runs = {
        label: lambda x, run=run: run(x).model_copy(update={"trials": 2})
        for label, run in study.runs.items()
    }
    return replace(study, points=[x for x in study.points if x in cheapest], runs=runs)


@pytest.fixture(scope="session")
def studies():
    return [*map(cut, make_studies(7, quick=True))]


@pytest.fixture(scope="session")
def report(tmp_path_factory, studies):
    """The folder of the real report, made from the studies as cut."""
    folder = tmp_path_factory.mktemp("report")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("tempsec_ref.report.make_studies", lambda *_, **__: studies)
        outcome = tempsec("report", "--quick", "--seed", 7, "-o", folder)
    assert outcome.exit_code == 0, outcome.output
    return folder

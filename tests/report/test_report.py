import csv
import re
from dataclasses import replace
from xml.etree import ElementTree

import pytest

from tempsec_ref.report.studies import make_studies
from tests.support import tempsec


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    """The real report, with each study cut to its two cheapest points and two trials."""

    def cut(study):
        first = next(iter(study.runs.values()))
        points = sorted(study.points, key=lambda x: first(x).items)[:2]
        runs = {
            label: lambda x, run=run: run(x).model_copy(update={"trials": 2})
            for label, run in study.runs.items()
        }
        return replace(study, points=points, runs=runs)

    folder = tmp_path_factory.mktemp("report")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(
            "tempsec_ref.report.make_studies",
            lambda seed, quick: [*map(cut, make_studies(seed, quick=quick))],
        )
        assert tempsec("report", "--quick", "--seed", 7, "-o", folder).exit_code == 0
    return folder


def test_the_page_is_self_contained_and_complete(report):
    page = (report / "index.html").read_text("utf-8")
    assert not re.search(r'<(script|link|img)|href="(?!#)|url\((?!#)', page)
    ids = re.findall(r' id="([^"]+)"', page)
    assert len(ids) == len(set(ids))
    assert set(re.findall(r'href="#([^"]+)"', page)) <= set(ids)
    for part in ("--seed 7", "numba ", "scale_packing", "Lemma 12.", "4.90√B", "Erlang", "F(t)"):
        assert part in page


def test_every_figure_has_its_file_and_its_data(report):
    studies = make_studies(0, quick=True)
    assert (report / "index.html").read_text("utf-8").count("<svg") == len(studies) + 1
    for study in studies:
        texts = {each.text for each in ElementTree.parse(report / f"{study.name}.svg").iter()}
        assert {study.title, *study.runs} <= texts
        with (report / f"{study.name}.csv").open(encoding="utf-8-sig") as file:
            rows = [row for row in csv.DictReader(file) if row["kind"] == "measured"]
        assert len(rows) == 2 * len(study.runs)
        assert all(
            float(row["lower"]) <= float(row["ratio"]) <= float(row["upper"]) for row in rows
        )

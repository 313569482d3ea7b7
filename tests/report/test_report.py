import csv
import html
import re
from fractions import Fraction
from xml.etree import ElementTree

import pytest

from tempsec_ref import bounds
from tempsec_ref.experiments.experiment import Estimate
from tempsec_ref.experiments.sweeps import sweep
from tempsec_ref.report.charts import chart_of
from tempsec_ref.report.findings import caption, decimals, findings, headlines
from tempsec_ref.report.studies import experiments_of, make_studies


@pytest.fixture
def page(report):
    return (report / "index.html").read_text("utf-8")


@pytest.fixture
def cells(report, studies):
    kept = sweep(experiments_of(studies), report / "simulations.json")
    return {cell.digest: cell for cell in kept}


def prose(page):
    text = re.sub(r"(?s)<(style|svg).*?</\1>|<[^>]*>", "", page)
    return " ".join(html.unescape(text).split())


def test_the_page_loads_nothing_and_each_link_leads_somewhere(report, page):
    assert not re.search(r"<(script|link|img)|url\((?!#)", page)
    ids, links = re.findall(r' id="([^"]+)"', page), set(re.findall(r'href="([^"]+)"', page))
    assert len(ids) == len(set(ids))
    files = {each.name for each in report.iterdir()} - {"index.html"}
    assert {link for link in links if not link.startswith(("#", "https:"))} == files
    assert {link[1:] for link in links if link.startswith("#")} <= set(ids)
    assert "https://arxiv.org/abs/1606.06926" in links
    assert "links to" not in prose(page)


def test_findings_come_first_and_source_late(page):
    parts = (
        '"findings"',
        '"summary"',
        '"timeline"',
        '"alpha"',
        "scale_packing",
        "Lemma 12",
        "--seed 7",
    )
    places = [page.index(part, page.index("<body>")) for part in parts]
    assert places == sorted(places)


def test_each_family_is_explained_once_and_no_later_than_its_first_figure(page, cells):
    for family in {cell.family for cell in cells.values()}:
        assert prose(page).count(f"In the family {family},") == 1
        explained = page.index(f"In the family <b>{family}</b>")
        assert "</figure>" not in page[page.index(f">{family}<") : explained]


def test_every_figure_has_its_file_formulas_engine_and_data(report, page, studies):
    assert page.count("<svg") == len(studies) + 1
    for study in studies:
        texts = {each.text for each in ElementTree.parse(report / f"{study.name}.svg").iter()}
        with (report / f"{study.name}.csv").open(encoding="utf-8-sig") as file:
            rows = list(csv.DictReader(file))
        figure = re.search(rf'(?s)<figure id="{study.name}">.*?</figure>', page)[0]
        defined = "; ".join(re.findall(r"<dt>([^<]+)</dt><dd>[^<]+</dd>", figure)).split("; ")
        assert {row["line"] for row in rows} == set(defined) <= texts
        measured = [row for row in rows if row["kind"] == "measured"]
        assert len(measured) == 2 * len(study.runs)
        for row in measured:
            assert float(row["lower"]) <= float(row["ratio"]) <= float(row["upper"])
            assert f"on the {row['engine']} engine" in figure


def test_the_table_has_each_theorems_bounds_at_the_parameters_measured(page, studies, cells):
    rows = list(headlines(chart_of(study, cells) for study in studies))
    table = prose(re.search(r'(?s)<table id="summary">.*?</table>', page)[0])
    assert [row.theorem for row in rows] == [2, 4, 6, 8]
    for row in rows:
        cell = row.measured.cell
        known = bounds(cell.gamma, cell.capacity)
        (paper,) = (each.value for each in known.guarantees if each.theorem == row.theorem)
        proved = getattr(known.proved, cell.problem)
        shown = [decimals(float(each)) if each else "none" for each in (paper, proved)]
        assert f"{cell.family} {' '.join(shown)} {row.measured.y:.3f}" in table.replace("†", "")


def test_a_bound_is_that_of_its_own_parameters(studies, cells):
    def drawn(name, kind="proved"):
        (line,) = chart_of(next(each for each in studies if each.name == name), cells).of(kind)
        return {point.x: point.y for point in line.points}

    for alpha, ratio in drawn("alpha").items():
        assert ratio == float(bounds("1/1000", 1, alpha=alpha).proved.lengths)
    for slots, ratio in drawn("identical-over-capacity", "ceiling").items():
        assert ratio == pytest.approx(float(bounds("1/1000", slots).ceiling.identical), abs=1e-9)
    uniform, rushed = drawn("rush-last").values()
    curve = [(0, 0), ("0.9", "0.8"), (1, 1)]
    assert uniform > rushed == float(bounds("1/1000", 10, arrival_cdf=curve).proved.identical)


def test_no_measurement_contradicts_a_bound(page):
    assert "No measurement contradicts" in page


def test_the_words_follow_the_numbers(studies, cells):
    def said(ratio):
        found = Estimate(estimate=ratio, lower=ratio - 0.001, upper=ratio + 0.001)
        half = Estimate(estimate=0.5, lower=0.49, upper=0.51)
        update = {"ratio_to_relaxation": found, "first_come_to_relaxation": half}
        changed = {key: cell.model_copy(update=update) for key, cell in cells.items()}
        charts = [chart_of(study, changed) for study in studies]
        return " ".join([*findings(charts), *map(caption, charts)])

    high, level, low = said(0.99), said(0.5), said(0.01)
    assert re.search(r"A measurement contradicts[^%]*all have.* a ceiling, \d+ lie above", high)
    assert re.search(r"A measurement contradicts.* have it below.* none lie above", low)
    assert "the algorithm leads most at a load of 1/4, with 99.0% against 50.0%" in high
    assert "first come, first served leads most" in low
    assert "leads most" not in level


def test_the_worst_family_against_the_true_optimum_is_named(studies, cells):
    def said(family):
        low = {"ratio_to_optimum": Estimate(estimate=0.07, lower=0.06, upper=0.08)}
        changed = {
            key: cell.model_copy(update=low) if cell.family == family else cell
            for key, cell in cells.items()
        }
        return " ".join(findings([chart_of(study, changed) for study in studies]))

    for family in ("equal", "top"):
        assert f"true OPT, {family} items, Algorithm 1 earns as little as 7%" in said(family)


def test_a_bound_is_rounded_down():
    assert [decimals(x) for x in (0.1239, -0.0001, 0.29)] == ["0.123", "-0.001", "0.290"]


def test_the_studies_reach_what_the_page_says_they_do():
    studies = make_studies(0, quick=True)
    experiments = experiments_of(studies)
    packing = [each for each in experiments if each.instance.problem == "packing"]
    assert min(each.trials for each in packing) >= 20
    assert max(len(each.instance.capacities) for each in packing) > 1
    assert max(getattr(each.instance, "alpha", Fraction()) for each in experiments) > 1
    assert all(x in study.points for study in studies for x in study.headlines.values())

"""The figures in docs/guarantees.md are those that `bounds` gives."""

import re
from fractions import Fraction

import pytest

from tests.support import ROOT, tempsec_json

PAGE = (ROOT / "docs" / "guarantees.md").read_text("utf-8")
ROWS = re.findall(r"(?m)^\| `(\w+)` \| `(--[^`]*)`(, the curve)? \| (\S+) \| (\S+) \|$", PAGE)


@pytest.mark.parametrize(("problem", "flags", "has_curve", "paper", "proved"), ROWS)
def test_each_row_has_its_figures_rounded_down(problem, flags, has_curve, paper, proved):
    curve = ["--arrival-cdf", re.search(r"The curve is `(.*?)`", PAGE)[1]] if has_curve else []
    found = tempsec_json("bounds", *flags.split(), *curve)
    assert 0 <= Fraction(found["proved"][problem]) - Fraction(proved) < Fraction(1, 1000)
    if paper != "none":
        stated = (each["value"] for each in found["guarantees"] if each["problem"] == problem)
        gap = max(map(Fraction, stated)) - Fraction(paper.replace("−", "-"))
        assert 0 <= gap < Fraction(1, 100)


def test_the_table_is_found():
    assert len(ROWS) == PAGE.count("` | `--gamma") > 0

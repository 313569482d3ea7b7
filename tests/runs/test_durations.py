"""Packing items that differ in length, worked by hand."""

from fractions import Fraction

import pytest

from tempsec_ref import InputError, PackingInstance, optimum, run


def jobs(*rows, **rest):
    """Rows are (value, arrival, duration, demand). Every coin is 1/2."""
    items = [
        {"id": chr(97 + n), "value": value, "arrival": arrival, "duration": duration}
        | {"demand": demand, "coin": "1/2"}
        for n, (value, arrival, duration, demand) in enumerate(rows)
    ]
    return PackingInstance(gamma="1/2", capacities={"cpu": 4}, epsilon=0, items=items, **rest)


@pytest.mark.parametrize("engine", ["online", "literal"])
def test_a_short_job_counts_for_less_in_the_lp_and_ends_sooner(engine):
    """The limit is 8t. At t = 1/4 it is 2, of which a takes 4·(1/8)/γ = 1."""
    short, long = (9, "1/16", "1/8", {"cpu": 4}), (9, "1/4", None, {"cpu": 4})
    shares = [each.reason.shares for each in run(jobs(short, long), engine=engine).decisions]
    assert shares == [(Fraction(1, 2),), (Fraction(1, 4),)]
    early, late = (9, "1/4", "1/8", {"cpu": 4}), (9, "1/2", None, {"cpu": 4})
    assert run(jobs(early, late), engine=engine).accepted == ("a", "b")


@pytest.mark.parametrize("engine", ["online", "literal"])
def test_a_budget_counts_in_full(engine):
    instance = jobs((9, "1/2", "1/100", {"cash": 4}), budgets={"cash": 6})
    assert run(instance, engine=engine).decisions[0].reason.shares == (Fraction(3, 4),)


def test_durations_of_gamma_change_nothing():
    given, default = (jobs(*[(3, 1, duration, {"cpu": 4})] * 4) for duration in ("1/2", None))
    assert (run(given), optimum(given)) == (run(default), optimum(default))
    assert optimum(given).relaxation.upper == 6


def test_with_a_short_job_the_relaxation_has_the_whole_horizon():
    """Its limit is (1 + γ)·4/γ = 12: the short job takes 2 of that, and each other 4."""
    instance = jobs((3, 0, "1/4", {"cpu": 4}), *[(3, 1, None, {"cpu": 4})] * 4)
    best = optimum(instance)
    assert (best.optimum.upper, best.relaxation.upper) == (6, Fraction(21, 2))
    assert run(instance).proved is None


def test_a_duration_above_gamma_is_refused():
    with pytest.raises((InputError, ValueError), match="longer than gamma"):
        jobs((1, 0, "3/4", {}))

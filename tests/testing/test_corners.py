"""Sampling is only as good as the corners that it reaches."""

from collections import Counter
from fractions import Fraction

import pytest
from hypothesis import given, settings

from tempsec_ref import run
from tempsec_ref.model.reasons import Prefix, Rank
from tempsec_ref.runs.engines import accepted_contracts
from tempsec_ref.testing import instances
from tests.support import PROBLEMS, fits_by_definition


def has_repeats(values):
    return max(Counter(values).values(), default=0) > 1


def is_on_the_edge(reason):
    if isinstance(reason, Rank):
        return reason.rank == reason.cutoff
    if isinstance(reason, Prefix):
        return reason.length == reason.budget
    return sum(reason.shares) == reason.coin


def corners_of(instance):
    decisions, contracts = run(instance).decisions, [offer[0] for offer in instance.offers()]
    accepted, setting = accepted_contracts(instance, decisions), instance.setting
    tighter = {name: size - Fraction(1, 10**30) for name, size in setting.capacities.items()}
    corners = {
        "a tie": has_repeats(each.value / each.duration for each in contracts),
        "a shared instant": has_repeats(each.arrival for each in contracts),
        "an arrival at an accepted item's end": any(
            held.arrival + held.duration == each.arrival for held in accepted for each in contracts
        ),
        "a selection on the edge": any(is_on_the_edge(each.reason) for each in decisions),
        "an exactly full resource": not fits_by_definition(accepted, type(setting)(1, tighter)),
        "a blocked tentative item": any(each.tentative and not each.feasible for each in decisions),
    }
    if instance.problem == "packing":
        corners["a fractional x"] = any(0 < each.reason.shares[0] < 1 for each in decisions)
    return corners


@pytest.mark.parametrize("problem", PROBLEMS)
def test_each_corner_is_in_at_least_one_instance_of_eight(problem):
    found = []

    @settings(max_examples=300, derandomize=True)
    @given(instances(problem))
    def collect(instance):
        found.append(corners_of(instance))

    collect()
    shares = {name: sum(each[name] for each in found) / len(found) for name in found[0]}
    assert min(shares.values()) >= 1 / 8, shares

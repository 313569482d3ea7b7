"""The cases reach what they are built for, and keep each profile's promises."""

import json
from functools import cache
from itertools import pairwise

import pytest

from tempsec_ref import Selection
from tempsec_ref.model.reasons import Prefix, Rank
from tempsec_ref.oracle.conform.case_runner import most_held
from tempsec_ref.oracle.conform.cases.kinds import KINDS, plan_lengths
from tempsec_ref.oracle.conform.cases.sequence import select_cases
from tempsec_ref.oracle.protocol.messages import whole_instance
from tempsec_ref.runs.engines import decide


@cache
def cases(**flags):
    return list(select_cases(Selection(**flags)))


def is_at_the_cutoff(reason, gamma):
    if isinstance(reason, Rank):
        return reason.rank - reason.cutoff in (-1, 0, 1)
    if isinstance(reason, Prefix):
        return abs(reason.length - reason.budget) <= gamma
    return 0 < reason.shares[0] < 1


@pytest.mark.parametrize("profile", ["int64", "float"])
def test_each_history_fills_every_slot_and_ends_at_the_last_cutoff(profile):
    histories = cases(
        profile=profile, problem=("identical", "lengths"), name=("*-200",), max_items=200
    )
    histories = [case for case in histories if case.stage == "scale"]
    assert len(histories) == 2 * len(KINDS)
    without_a_cutoff = []
    for case in histories:
        instance, decisions = case.instance, list(decide(case.instance))
        assert (len(decisions), instance.items[-1].arrival) == (200, 1), case.name
        assert most_held(instance, (each.accepted for each in decisions)) == instance.capacity
        last = [
            each for item, each in zip(instance.items, decisions, strict=True) if item.arrival == 1
        ]
        if all(each.tentative for each in last):
            without_a_cutoff.append(case.name)
        else:
            edges = [each for each in last if is_at_the_cutoff(each.reason, instance.gamma)]
            assert {each.accepted for each in edges if each.feasible} == {True, False}, case.name
    assert len(without_a_cutoff) <= len(histories) / 4  # such as a crowd, where all are tentative


@pytest.mark.slow
@pytest.mark.parametrize("profile", ["exact", "float"])
def test_packing_histories_are_long_and_have_fractional_shares(profile):
    histories = cases(profile=profile, problem=("packing",), name=("*-150",), tag=("scale",))
    whole = [case.instance for case in histories if len(case.instance.items) == 150]
    assert len(whole) >= 3
    for instance in whole:
        late = list(decide(instance))[100:]
        assert any(each.tentative and not each.feasible for each in late)
        assert any(is_at_the_cutoff(each.reason, instance.gamma) for each in late)


def test_lengths_double_up_to_the_longest():
    lengths = list(plan_lengths(100_000, 5_000, 6, KINDS))
    assert lengths[-1] == 100_000
    assert all(1 < longer / shorter <= 2.5 for shorter, longer in pairwise(lengths))
    assert set(plan_lengths(5_000, 5_000, 6, KINDS)[293]) == set(KINDS)


def sides(sent):
    """Yield the largest that each side of the specification's comparisons can be."""
    items, gamma = sent["items"], sent["gamma"]
    p, q = map(int, sent.get("alpha", "1/1").split("/"))
    yield sent["horizon"] + gamma
    yield p * sent["horizon"] * sent["capacity"]
    yield q * sum(item.get("duration", gamma) for item in items)
    yield from (item["value"] * gamma for item in items)


def test_int64_cases_are_whole_and_wide_and_fit():
    played = cases(profile="int64", extension=("alpha",), max_items=100)
    largest = []
    for case in played:
        sent = json.loads(whole_instance(case.instance, "int64"), parse_float=pytest.fail)
        for item, given in zip(sent["items"], case.instance.items, strict=True):
            assert item["arrival"] == given.arrival * sent["horizon"]
            assert item["value"] == given.value
            assert abs(item["tiebreak"]) < 2**53
            assert len(item["id"].encode()) <= 64
        largest.append(max(sides(sent)))
    assert max(largest) == 2**63 - 1
    assert sum(each > 2**53 for each in largest) > len(played) / 3
    assert sum(case.name.count("generated") for case in played) == 600


@pytest.mark.parametrize("profile", ["exact", "float"])
def test_json_integers_stay_below_53_bits_in_the_other_profiles(profile):
    played = cases(profile=profile, problem=("identical",), tag=("scale",), max_items=20)
    assert 2**32 < max(case.instance.capacity for case in played) < 2**53


def test_alpha_is_above_one_only_on_request():
    def stages_above_one(**flags):
        played = cases(problem=("lengths",), cases=20, max_items=20, **flags)
        return {case.stage for case in played if case.instance.alpha > 1}

    assert stages_above_one() == set()
    assert stages_above_one(extension=("alpha",)) == {"short vector", "small", "scale"}


@pytest.mark.parametrize("longest", [0, 1, 2, 7])
def test_max_items_bounds_every_case(longest):
    played = cases(cases=10, max_items=longest)
    assert max(len(case.instance.items) for case in played) == longest


def test_a_length_for_the_other_problems_reaches_packing_only_if_it_is_named():
    assert Selection(max_items=5_000).longest("packing") == 300
    assert Selection(max_items=5_000, problem=["packing"]).longest("packing") == 5_000


def test_a_kind_that_a_default_run_leaves_out_is_still_selected_by_its_name():
    flags = {"problem": ("identical",), "max_items": 600}
    usual = {case.name for case in cases(**flags, tag=("scale",), cases=0)}
    named = {f"identical/{kind.name}-600" for kind in KINDS}
    (left_out, *_) = sorted(named - usual)
    assert [case.name for case in cases(**flags, name=(left_out,))] == [left_out]


def test_a_relative_changes_one_thing_at_most():
    played = cases(max_items=20, extension=("budgets",), name=("moves-*",))
    changes = {
        frozenset(name for name, value in case.instance if value != getattr(before.instance, name))
        for before, case in pairwise(played)
        if case.name == f"{before.name}-again"
    }
    roles = frozenset({"capacities", "budgets"})
    assert {roles, frozenset(), frozenset({"items"}), frozenset({"alpha"})} <= changes
    assert all(len(each) <= 1 for each in changes - {roles})

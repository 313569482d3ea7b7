import json
import traceback
from functools import partial

import pytest

from tempsec_ref import Scheduler, run
from tempsec_ref.testing import assert_keeps_invariants, assert_matches_reference
from tests.support import EXTENSIONS, PROBLEMS

BOTH = [assert_matches_reference, assert_keeps_invariants]


@pytest.fixture(autouse=True)
def _with_time_to_spare(monkeypatch):
    monkeypatch.setattr("tempsec_ref.testing.assertions._SHRINK_SECONDS", 600)
    monkeypatch.setattr("tempsec_ref.oracle.conform.diagnose._FURTHER_SECONDS", 600)


def changed(**changes):
    def implementation(instance):
        update = {name: change(instance) for name, change in changes.items()}
        return run(instance.model_copy(update=update)).accepted

    return implementation


def failure_of(check, implementation, **options):
    with pytest.raises(AssertionError) as caught:
        check(implementation, "identical", examples=5, **options)
    reason, _, instance = str(caught.value).partition("\n\n")
    return reason, json.loads(instance)


@pytest.mark.parametrize("problem", PROBLEMS)
def test_the_reference_passes(problem):
    """The literal reference, that is. The assertion judges by the fast engine."""
    longest = 2 if problem == "packing" else 8  # each of its LPs goes to cvxpy
    assert_matches_reference(
        partial(run, engine="literal"),
        problem,
        examples=10,
        max_items=longest,
        extensions=[*EXTENSIONS, "alpha"],
    )


@pytest.mark.parametrize("problem", PROBLEMS)
def test_the_algorithms_keep_the_invariants(problem):
    assert_keeps_invariants(run, problem, examples=10, max_items=3)


@pytest.mark.parametrize("check", BOTH)
def test_a_wrong_callable_fails_on_a_shrunk_instance(check):
    reason, instance = failure_of(check, changed(interval=lambda _: "half_open"))
    assert "would hold" in reason
    assert len(instance["items"]) == 2


@pytest.mark.parametrize("check", BOTH)
@pytest.mark.slow
def test_an_overload_of_capacities_above_four_is_found(check):
    def roomy(instance):
        if instance.capacity <= 4:
            return run(instance)
        return [each.id for each in run(instance).decisions if each.tentative]

    reason, instance = failure_of(check, roomy, max_items=8)
    assert "would hold" in reason
    assert instance["capacity"] > 4


def test_look_ahead_is_found_in_long_instances():
    def peeking(instance):
        return run(instance).accepted[len(instance.items) >= 14 :]

    reason, instance = failure_of(assert_keeps_invariants, peeking, max_items=14)
    assert "changes when the input ends after" in reason
    assert "may not look ahead" in reason
    assert len(instance["items"]) == 14


@pytest.mark.parametrize(
    ("problem", "given", "longest"), [("lengths", None, 300), ("packing", 5, 5)]
)
def test_the_longest_case_is_as_asked(problem, given, longest):
    seen = []

    def refuse(instance):
        seen.append(instance)
        return []

    assert_keeps_invariants(refuse, problem, examples=5, max_items=given)
    assert max(len(each.items) for each in seen) == longest
    assert all(getattr(each, "alpha", 1) <= 1 for each in seen)


def test_an_exception_keeps_its_own_frames_and_gains_the_instance():
    def fragile(instance):
        assert len(instance.items) < 3, "too long"
        return run(instance)

    with pytest.raises(AssertionError, match="too long") as caught:
        assert_matches_reference(fragile, "identical")
    assert len(json.loads(caught.value.__notes__[0].partition("\n\n")[2])["items"]) == 3
    frames = [frame for frame, _ in traceback.walk_tb(caught.tb)]
    shown = [each.f_code.co_filename for each in frames if "__tracebackhide__" not in each.f_locals]
    assert shown == [__file__] * 2


def test_a_minimum_price_is_told_what_was_changed():
    def with_minimum_price(instance):
        return [item.id for item in instance.items[:1] if item.value >= 5]

    told = r"replaced by .* Only the order of the values may matter.*\nIf your policy"
    with pytest.raises(AssertionError, match=told):
        assert_keeps_invariants(with_minimum_price, "identical", examples=5, max_items=2)


def test_a_failure_names_its_case_and_a_long_one_goes_to_a_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("tempsec_ref.testing.assertions._SHRINK_SECONDS", 0)

    def forgetful(instance):
        return run(instance).accepted if len(instance.items) < 70 else []

    with pytest.raises(AssertionError, match=r"from the case identical/\S+") as failure:
        assert_matches_reference(forgetful, "identical", examples=0, max_items=74)
    (saved,) = tmp_path.glob("*/*.json")
    assert (saved.name in str(failure.value), len(str(failure.value)) < 1_500) == (True, True)


@pytest.mark.parametrize("assertion", [assert_matches_reference, assert_keeps_invariants])
def test_another_seed_gives_other_cases(assertion):
    def given(seed):
        seen = set()
        assertion(lambda it: seen.add(it) or run(it), "lengths", examples=3, max_items=2, seed=seed)
        return seen

    assert given(1) == given(1) != given(2)


@pytest.mark.parametrize("check", BOTH)
@pytest.mark.parametrize("problem", PROBLEMS)
def test_what_makes_a_policy_passes_too_and_is_made_without_items(check, problem):
    sizes = []

    def make(parameters):
        sizes.append(len(parameters.items))
        return Scheduler(parameters)

    for maker in (Scheduler, make):
        check(maker, problem, examples=5, max_items=3, extensions=["options"])
    assert (len(sizes) > 10, any(sizes)) == (True, False)


@pytest.mark.parametrize("check", BOTH)
@pytest.mark.parametrize(
    ("answer", "told"), [(True, "would hold|not tentative"), ("yes", "Return True")]
)
def test_a_wrong_class_fails(check, answer, told):
    class Eager:
        def __init__(self, parameters):
            pass

        def offer(self, _item):
            return answer

    with pytest.raises(AssertionError, match=told):
        check(Eager, "identical", examples=5, max_items=3)

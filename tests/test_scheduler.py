import copy
import doctest
import io
import json
import pickle
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from tempsec_ref import (
    IdenticalItem,
    InputError,
    LengthsItem,
    PackingItem,
    Scheduler,
    examples,
    run,
)
from tests.support import ROOT, lengths, packing, tempsec_json


def bad_offers(item):
    """Items that must be refused after `item`, each valuable enough to disturb later ranks."""
    rich = item.model_copy(update={"value": 10**6})
    yield rich, "offered before"
    yield rich.model_copy(update={"id": "early", "arrival": 0}), "in order of arrival"
    late = {"id": "new", "arrival": 1}
    if isinstance(item, LengthsItem):
        yield rich.model_copy(update={**late, "duration": 1}), "longer than gamma"
    if isinstance(item, PackingItem):
        yield rich.model_copy(update={**late, "demand": {"gpu": 1}}), 'no resource "gpu"'
    if not isinstance(item, IdenticalItem):
        yield IdenticalItem(value=1, **late), "no place for this IdenticalItem"


@pytest.mark.parametrize("instance", examples().values(), ids=examples())
def test_a_refused_offer_leaves_the_state_as_it_was(instance):
    scheduler, decisions = Scheduler(instance), []
    for item in instance.arrivals():
        decisions.append(scheduler.offer(item))
        for bad, message in bad_offers(item):
            with pytest.raises(InputError, match=message):
                scheduler.offer(bad)
    assert tuple(decisions) == run(instance, engine="literal").decisions


@pytest.mark.parametrize("instance", examples().values(), ids=examples())
def test_a_scheduler_can_be_saved_and_taken_up_again(instance):
    scheduler, decisions = Scheduler(instance), []
    for item in instance.arrivals():
        scheduler = pickle.loads(pickle.dumps(scheduler))
        decisions.append(scheduler.offer(item))
    assert tuple(decisions) == run(instance).decisions


def test_streaming_packing_needs_its_epsilon_in_advance():
    with pytest.raises(InputError, match="default_epsilon"):
        Scheduler(packing())


def offered_by_threads(scheduler, items):
    with ThreadPoolExecutor(8) as pool:
        return {decision.id: decision for decision in pool.map(scheduler.offer, items)}


@pytest.mark.parametrize("problem", ["lengths", "packing"])
def test_threads_get_the_decisions_of_some_order_which_the_trace_records(problem, tmp_path):
    rows = [(1 + n * 7 % 11, 1, "1/4" if problem == "lengths" else {"cpu": 1}) for n in range(200)]
    instance = (
        lengths(*rows, capacity=40)
        if problem == "lengths"
        else packing(*rows, capacities={"cpu": 40}, epsilon=0)
    )
    usual = sys.getswitchinterval()
    sys.setswitchinterval(1e-6)
    try:
        with (tmp_path / "trace").open("w") as trace:
            decisions = offered_by_threads(Scheduler(instance, trace=trace), instance.items)
    finally:
        sys.setswitchinterval(usual)
    assert sum(each.accepted for each in decisions.values()) == 40
    assert tempsec_json("verify", "--trace", tmp_path / "trace")["decisions"] == 200


@pytest.mark.parametrize(
    "duplicate", [copy.copy, copy.deepcopy, lambda it: pickle.loads(pickle.dumps(it))]
)
@pytest.mark.parametrize("name", examples())
def test_a_copy_goes_on_by_itself_and_leaves_the_trace_alone(name, duplicate, tmp_path):
    instance = examples()[name]
    items, expected = instance.arrivals(), list(run(instance).decisions)
    with (tmp_path / "trace").open("w") as trace:
        original = Scheduler(instance, trace=trace)
        assert [original.offer(item) for item in items[:5]] == expected[:5]
        for scheduler in (duplicate(original), original):
            assert [scheduler.offer(item) for item in items[5:]] == expected[5:]
    assert tempsec_json("verify", "--trace", tmp_path / "trace")["decisions"] == len(items)


def test_the_fields_of_a_trace_come_in_one_order():
    instance, trace = examples()["studio"], io.StringIO()
    scheduler = Scheduler(instance, trace=trace)
    for item in instance.arrivals():
        scheduler.offer(item)
    orders = {tuple(json.loads(line)) for line in trace.getvalue().splitlines()[1::2]}
    assert orders == {("type", "id", "arrival", "tiebreak", "value", "duration")}


class Unreliable(io.StringIO):
    is_full = False

    def write(self, text):
        if self.is_full:
            raise OSError("the disk is full")
        return super().write(text)


@pytest.mark.parametrize("name", examples())
def test_an_item_whose_lines_cannot_be_written_was_never_offered(name):
    instance, trace = examples()[name], Unreliable()
    scheduler, items, decisions = Scheduler(instance, trace=trace), instance.arrivals(), []
    for item in items:
        trace.is_full = True
        with pytest.raises(OSError, match="full"):
            scheduler.offer(items[-1])
        trace.is_full = False
        decisions.append(scheduler.offer(item))
    assert tuple(decisions) == run(instance).decisions
    assert tempsec_json("verify", "--trace", "-", stdin=trace.getvalue())["decisions"] == len(items)


def test_the_traces_of_the_manuals_service_pass(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert not doctest.testfile(
        str(ROOT / "docs" / "python.md"), module_relative=False, encoding="utf-8"
    ).failed
    assert [
        tempsec_json("verify", "--trace", f"{it}.jsonl")["decisions"] for it in ("first", "second")
    ] == [3, 4]

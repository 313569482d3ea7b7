import pickle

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
from tempsec_ref.online.first_come import serve_in_order
from tests.support import identical, lengths, packing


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


@pytest.mark.parametrize(
    ("instance", "served"),
    [
        (identical((0, 0), (9, "1/4"), (1, "0.26")), "ac"),
        (lengths((1, 0, "1/10"), (9, "1/10", "1/4"), (1, "1/5", "1/4")), "ac"),
        (packing((1, 0, {"cpu": 1}), (9, 0, {"cpu": 2}), (1, 0, {"cpu": 1})), "ac"),
    ],
)
def test_first_come_takes_all_that_fits_even_at_time_zero(instance, served):
    assert (
        "".join(each.id for each in serve_in_order(instance.offers(), instance.setting)) == served
    )

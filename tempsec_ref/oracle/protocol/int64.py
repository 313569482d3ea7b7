"""The `int64` profile: times as whole ticks, and the promise that no product overflows."""

from tempsec_ref.model.clock import Clock
from tempsec_ref.model.copies import with_fields, with_items
from tempsec_ref.model.instances import Instance, LengthsInstance, SlotInstance, SomeInstance
from tempsec_ref.model.scaling import common_denominator, scaled

INT64_MAX = 2**63 - 1
JSON_MAX = 2**53 - 1
"""The largest integer that every JSON reader keeps."""


def horizon_of(instance: Instance) -> int:
    """Return the ticks from 0 to 1: those of its clock if it `has_ticks`, or else the fewest."""
    fewest = _fewest_ticks(instance)
    return _ticks_of_clock(instance, fewest) or fewest


def has_ticks(instance: Instance) -> bool:
    """Tell whether an instance's clock counts from 0 in ticks, in which all its times are whole."""
    is_carried = instance.problem != "packing" and instance.arrival_cdf is None
    return is_carried and _ticks_of_clock(instance, _fewest_ticks(instance)) is not None


def _fewest_ticks(instance: Instance) -> int:
    times = [instance.gamma, *(item.arrival for item in instance.items)]
    if isinstance(instance, LengthsInstance):
        times += (item.duration for item in instance.items)
    return common_denominator(times)


def _ticks_of_clock(instance: Instance, fewest: int) -> int | None:
    if (clock := instance.clock) is None or clock.epoch or clock.start or clock.span % fewest:
        return None
    return int(clock.span)


def with_horizon(instance: SomeInstance, horizon: int) -> SomeInstance:
    """Give an instance the clock of its ticks, so that it is sent in them wherever it is kept."""
    return with_fields(instance, clock=Clock(start=0, span=horizon))


def with_whole_values(instance: Instance) -> Instance:
    """Count the values in a unit that makes them whole, which changes no decision."""
    if not isinstance(instance, SlotInstance):
        return instance
    unit = common_denominator(item.value for item in instance.items)
    if unit == 1:
        return instance
    items = ({**dict(item), "value": item.value * unit} for item in instance.items)
    return with_items(instance, items)


def fits_int64(instance: Instance) -> bool:
    """Tell whether an instance keeps all that the specification promises of the profile."""
    if not isinstance(instance, SlotInstance) or instance.arrival_cdf:
        return False
    horizon, items = horizon_of(instance), instance.items
    gamma = scaled(instance.gamma, horizon)
    alpha = instance.alpha if isinstance(instance, LengthsInstance) else 1
    largest = (
        horizon + gamma,
        alpha.numerator * horizon * instance.capacity,
        alpha.denominator * max(len(items), 1) * gamma,
        max((item.value.numerator for item in items), default=0) * gamma,
    )
    return max(largest) <= INT64_MAX and all(
        item.value.denominator == 1 and abs(item.tiebreak or 0) <= JSON_MAX for item in items
    )

"""Runs and benchmarks in words."""

from decimal import Decimal
from fractions import Fraction
from math import ceil, floor

from tempsec_ref.formats.wording import counted, show
from tempsec_ref.guarantees.bounds import Guarantee
from tempsec_ref.model.instances import Instance, LengthsInstance, PackingInstance
from tempsec_ref.offline.results import Bounds

ALGORITHMS = {"identical": "Algorithm 1", "packing": "Algorithm 2", "lengths": "Algorithm 3"}
SMALL_EPSILON = "With ε below 1/B, many tiny items can shut out a valuable large one."
OUR_THEOREMS = "The proved figure is from this project's own theorems, which go beyond the paper."


def heading(instance: Instance, count: int | None = None) -> str:
    """Describe an instance in one line. `count` stands in for items that it does not hold."""
    count = len(instance.items) if count is None else count
    parts = [f"{instance.problem}: {counted(count, 'item')}", f"γ = {show(instance.gamma)}"]
    if isinstance(instance, PackingInstance):
        parts.append(counted(len(instance.capacities) + len(instance.budgets), "resource"))
        parts.append("default ε" if instance.epsilon is None else f"ε = {show(instance.epsilon)}")
    else:
        parts.append(f"B = {instance.capacity:,}")
    if isinstance(instance, LengthsInstance):
        parts.append(f"α = {show(instance.alpha)}")
    return ", ".join(parts)


def show_bounds(bounds: Bounds) -> str:
    """Write a value, or the range in which it lies."""
    if bounds.certified:
        return show(bounds.lower)
    return f"{show(bounds.lower)} to {show(bounds.upper)} (not certified)"


def show_share(value: Fraction, whole: Bounds) -> str:
    """Write a value as a share of a benchmark."""
    if whole.lower == 0:
        return "-"
    low, high = (f"{float(value / max(value, end)):.1%}" for end in (whole.upper, whole.lower))
    return low if low == high else f"{low} to {high}"


def show_ratio(ratio: Fraction, *, up: bool = False) -> str:
    """Write a bound, rounded so that it claims no more than it has."""
    return f"{Decimal((ceil if up else floor)(ratio * 10**4)).scaleb(-4):f}"


def premise(*, has_curve: bool, has_coins: bool) -> str:
    """Say what a proved ratio is a mean over."""
    source = "from the arrival curve" if has_curve else "uniformly"
    coins = ", and over fresh coins" if has_coins else ""
    return f"over arrival times drawn afresh, independently and {source}{coins}"


def show_proved(ratio: Fraction | None, instance: Instance) -> str:
    """Quote a proved ratio as the mean that it is, in words that are true beside any one run."""
    if ratio is None:
        return "No guarantee above 0 is proved here."
    has_curve = instance.arrival_cdf is not None
    has_coins = isinstance(instance, PackingInstance)
    mean = (
        f"{premise(has_curve=has_curve, has_coins=has_coins)}, the algorithm earns on average "
        f"at least {show_ratio(ratio)} of OPT*."
    )
    if instance.clock is None:
        return f"Proved: {mean} A single run can earn less."
    fitted = " A curve that was fitted to a log hides its bursts." if has_curve else ""
    return (
        f"Nothing is promised for this log, as its times were not drawn at random.{fitted} "
        f"What is proved is that {mean}"
    )


def show_guarantee(guarantee: Guarantee) -> str:
    """Write a theorem's bound, rounded down, with what it is worth."""
    if guarantee.value is None:
        return "premises fail"
    value = show_ratio(guarantee.value)
    if guarantee.vacuous:
        return f"vacuous ({value})"
    return value if guarantee.status == "holds" else f"{value}, less an O(1/B) of unknown size"

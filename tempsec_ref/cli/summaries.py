"""Runs and benchmarks in words."""

from fractions import Fraction

from tempsec_ref.model.instances import Instance, LengthsInstance, PackingInstance
from tempsec_ref.offline.results import Bounds
from tempsec_ref.runs.wording import show

ALGORITHMS = {"identical": "Algorithm 1", "packing": "Algorithm 2", "lengths": "Algorithm 3"}


def heading(instance: Instance) -> str:
    """Describe an instance in one line."""
    parts = [f"{instance.problem}: {len(instance.items):,} items", f"γ = {show(instance.gamma)}"]
    if isinstance(instance, PackingInstance):
        parts.append(f"{len(instance.capacities) + len(instance.budgets)} resources")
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

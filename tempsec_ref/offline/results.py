"""What is known about OPT and OPT*, and the evidence for it."""

from typing import Literal

from pydantic import StrictBool, StrictInt

from tempsec_ref.model.frozen import Entries, Frozen, Name
from tempsec_ref.model.number_fields import Computed
from tempsec_ref.model.results import Schedule


class Bounds(Frozen):
    """The true value lies from `lower` to `upper`. It is `certified` when the two meet."""

    lower: Computed
    upper: Computed
    certified: StrictBool

    @staticmethod
    def between(lower: Computed, upper: Computed) -> "Bounds":
        """Make bounds from two values that were both established exactly."""
        return Bounds(lower=lower, upper=upper, certified=lower == upper)


class Share(Frozen):
    """How much of an item, or of one of its options, a solution takes."""

    id: Name
    option: StrictInt | None = None
    share: Computed


class Price(Frozen):
    """The price of a unit of a resource: at one instant, or with none, in the relaxation."""

    resource: Name
    instant: Computed | None = None
    price: Computed


class Evidence(Frozen):
    """A feasible `solution`, and `prices` which show that nothing is worth more than `bound`."""

    solution: Entries[Share]
    prices: Entries[Price]
    bound: Computed


class HindsightEvidence(Frozen):
    """The evidence for both benchmarks."""

    optimum: Evidence
    relaxation: Evidence


class Hindsight(Frozen):
    """OPT with the best schedule found, and OPT*."""

    format: Literal["tempsec-optimum/1"] = "tempsec-optimum/1"
    optimum: Bounds
    relaxation: Bounds
    schedule: Schedule
    certificates: HindsightEvidence | None = None

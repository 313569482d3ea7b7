"""Admission keeps every schedule feasible, whichever items are tentative.

The induction is over arrivals, for one resource. What the other resources say is part of `wanted`,
which is arbitrary. So this covers all three algorithms, both readings of intervals, and budgets.
"""

from collections.abc import Callable
from dataclasses import dataclass

import z3

from spec.proofs.obligations import Obligation

Load = Callable[[z3.ArithRef], z3.ArithRef]
"""How much of the resource the accepted items hold at an instant."""


@dataclass(frozen=True, slots=True)
class Resource:
    """A limit, and for how long the resource is held."""

    limit: z3.ArithRef
    half_open: z3.BoolRef
    is_budget: z3.BoolRef


@dataclass(frozen=True, slots=True)
class Arrival:
    """An item, and the amount that it needs."""

    start: z3.ArithRef
    duration: z3.ArithRef
    amount: z3.ArithRef


Fits = Callable[[Load, Arrival, Resource], z3.BoolRef]


def holds(item: Arrival, resource: Resource, instant: z3.ArithRef) -> z3.BoolRef:
    """Model whether an accepted item holds the resource at an instant."""
    end = item.start + item.duration
    is_covered = z3.If(resource.half_open, instant < end, instant <= end)
    return z3.And(item.start <= instant, z3.Or(resource.is_budget, is_covered))


def fits(load: Load, item: Arrival, resource: Resource) -> z3.BoolRef:
    """Model the test of line 5."""
    return load(item.start) + item.amount <= resource.limit


def fits_if_not_full(load: Load, item: Arrival, resource: Resource) -> z3.BoolRef:
    """Model a broken test, which forgets the item's own demand."""
    return load(item.start) < resource.limit


def with_item(load: Load, item: Arrival, resource: Resource, accepted: z3.BoolRef) -> Load:
    """Model line 6."""
    return lambda t: load(t) + z3.If(z3.And(accepted, holds(item, resource, t)), item.amount, 0)


def _invariant(load: Load, now: z3.ArithRef, resource: Resource) -> z3.BoolRef:
    """Say that the load is never over the limit, and from now on never above what it is now."""
    instant, later = z3.Reals("instant later")
    is_falling = z3.Implies(z3.And(now <= instant, instant <= later), load(later) <= load(instant))
    return z3.ForAll([instant, later], z3.And(load(instant) <= resource.limit, is_falling))


def obligations(test: Fits = fits) -> list[Obligation]:
    """Return the base and the step."""
    resource = Resource(z3.Real("limit"), *z3.Bools("half_open is_budget"))
    item, now = Arrival(*z3.Reals("start duration amount")), z3.Real("now")
    load = z3.Function("load", z3.RealSort(), z3.RealSort())
    accepted = z3.And(z3.Bool("wanted"), test(load, item, resource))
    return [
        Obligation(
            "base", [resource.limit > 0], _invariant(lambda _: z3.RealVal(0), now, resource)
        ),
        Obligation(
            "step",
            [
                _invariant(load, now, resource),
                now <= item.start,
                item.duration > 0,
                item.amount >= 0,
            ],
            _invariant(with_item(load, item, resource, accepted), item.start, resource),
        ),
    ]

"""OPT*: the best items, the LP, or the knapsack."""

from fractions import Fraction

from tempsec_ref.model.instances import Instance
from tempsec_ref.model.scaling import common_denominator, common_divisor, scaled
from tempsec_ref.offline.deadline import Deadline
from tempsec_ref.offline.duality import Relaxation, Shares, relax, relaxation_range, value_of
from tempsec_ref.offline.greedy import quick_shares
from tempsec_ref.offline.knapsack import pack
from tempsec_ref.offline.results import Bounds, Evidence, Price, Share
from tempsec_ref.proved.checkers.program import packing_program
from tempsec_ref.proved.contracts import SLOTS, Setting

_GRACE_SECONDS = 2
"""An ordinary LP is solved in this time, and so is never cut short."""

_Relaxed = tuple[Shares, list[Price], Fraction | None]
"""A solution, prices, and an upper bound if a search found one beyond the prices."""


def solve_relaxation(instance: Instance, deadline: Deadline) -> tuple[Bounds, Evidence]:
    """Compute OPT*, or bounds on it if time runs out."""
    relaxation = relax(instance)
    if instance.problem == "packing":
        solution, prices, searched = _solve_program(relaxation, instance.setting, deadline)
    elif instance.problem == "lengths":
        solution, prices, searched = _solve_knapsack(relaxation, deadline)
    else:
        solution, prices, searched = _take_best(relaxation)
    found = relaxation_range(relaxation, solution, prices)
    upper = found.upper if searched is None else min(found.upper, searched)
    if found.lower < upper and value_of(greedy := quick_shares(relaxation)) > found.lower:
        solution, found = greedy, relaxation_range(relaxation, greedy, prices)
    shares = [Share(id=each.id, option=each.option, share=x) for each, x in solution.items() if x]
    evidence = Evidence(solution=tuple(shares), prices=tuple(prices), bound=found.upper)
    return Bounds.between(found.lower, upper), evidence


def _take_best(relaxation: Relaxation) -> _Relaxed:
    ranked = sorted((offer[0] for offer in relaxation.offers), key=lambda each: -each.value)
    count = int(relaxation.limits[SLOTS])
    price = ranked[count].value if count < len(ranked) else 0
    return dict.fromkeys(ranked[:count], 1), [Price(resource=SLOTS, price=price)], None


def _solve_program(relaxation: Relaxation, setting: Setting, deadline: Deadline) -> _Relaxed:
    from tempsec_ref.lp.solve import solve_for_value  # loads NumPy

    grace = Deadline.after(_GRACE_SECONDS)
    program = packing_program(relaxation.offers, relaxation.limits, setting)
    solution, rates = solve_for_value(program, lambda: deadline.has_passed and grace.has_passed)
    contracts = (contract for offer in relaxation.offers for contract in offer)
    priced = zip(sorted(relaxation.limits), rates, strict=False)
    prices = [Price(resource=resource, price=rate) for resource, rate in priced]
    return dict(zip(contracts, solution, strict=True)), prices, None


def _solve_knapsack(relaxation: Relaxation, deadline: Deadline) -> _Relaxed:
    contracts, capacity = [offer[0] for offer in relaxation.offers], relaxation.limits[SLOTS]
    unit = common_divisor([contract.value for contract in contracts]) or Fraction(1)
    time_scale = common_denominator([capacity, *(contract.duration for contract in contracts)])
    values = [contract.value // unit for contract in contracts]
    weights = [scaled(contract.duration, time_scale) for contract in contracts]
    packed = pack(values, weights, scaled(capacity, time_scale), deadline)
    price = Price(resource=SLOTS, price=packed.price * unit * time_scale)
    return {contracts[item]: 1 for item in sorted(packed.items)}, [price], packed.upper * unit

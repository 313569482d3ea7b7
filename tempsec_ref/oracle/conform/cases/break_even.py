"""Put items on the boundary of an LP in which more than one resource is scarce.

The writer finds the boundary from one resource alone, which is then only roughly right. The LP's
own prices give it exactly.
"""

from fractions import Fraction
from math import ceil, floor

from tempsec_ref.lp.simplex import Hint, optimise
from tempsec_ref.model.copies import with_items
from tempsec_ref.model.instances import PackingInstance
from tempsec_ref.model.reasons import Rounding
from tempsec_ref.proved.checkers.program import counted_demand, packing_program
from tempsec_ref.proved.reference.packing import scaled_limits
from tempsec_ref.runs.engines import decide

_LONGEST = 300
"""Each aim takes an LP from scratch."""

_AIMS = 10
_COINS = 10**6
_FLOAT_MARGIN = Fraction(1, 200)


def with_break_even_items(instance: PackingInstance, *, is_float: bool) -> PackingInstance:
    """Give some late items a value just above or just below what their demand costs in the LP."""
    items, setting, count = list(instance.items), instance.setting, len(instance.items)
    if count > _LONGEST:
        return instance
    # In doubles, such an item would soon make a later LP unclear, and so end the case.
    spread = () if is_float else range(count // 2, count - 3, count // (2 * _AIMS) + 1)
    margin = _FLOAT_MARGIN * is_float
    for turn, place in enumerate([*spread, *range(max(count - 3, 0), count)]):
        item = items[place]
        limits = scaled_limits(setting, setting.elapsed(item.arrival), instance.epsilon or 0)
        earlier = [instance.contracts(each) for each in items[:place]]
        program = packing_program(earlier, limits, setting)
        prices = dict(zip(sorted(limits), optimise(program, Hint()).prices, strict=False))
        demand = counted_demand(instance.contracts(item)[0], setting)
        if item.options is None and (cost := sum(prices[name] * amount for name, amount in demand)):
            value = floor(cost * (1 + margin)) + 1 if turn % 2 else ceil(cost * (1 - margin)) - 1
            items[place] = item.model_copy(update={"value": value, "coin": margin})
    aimed = with_items(instance, items)
    if is_float:
        return aimed
    # A coin changes no LP. Beside its x, it gives away the least error in what the others take.
    for place, decision in enumerate(decide(aimed, checked_items=0)):
        if isinstance(decision.reason, Rounding) and 0 < (x := decision.reason.shares[0]) < 1:
            coin = Fraction(min(ceil(x * _COINS), _COINS - 1) - place % 2, _COINS)
            items[place] = items[place].model_copy(update={"coin": coin})
    return with_items(instance, items)

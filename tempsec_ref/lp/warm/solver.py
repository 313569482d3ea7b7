"""The LPs of one run, each solved from what is kept of the one before."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial

from tempsec_ref.lp.certificate import checked, solve_by
from tempsec_ref.lp.rows import prorated
from tempsec_ref.lp.simplex import Hint, optimise
from tempsec_ref.lp.warm.simplex import Simplex
from tempsec_ref.proved.contracts import Contract, Number, Request, Setting
from tempsec_ref.proved.engine.tally import empty_tally, highest_first, weight_before, with_entry

_MOST_AXES = 2_000
"""The table of signs grows with the square of these. Beyond them, the sparse method takes over."""


class WarmSolver:
    """A `Solver` for items that are seen one by one, and for rows that may grow with them.

    While at most `checked_items` are seen, each answer passes the proved checker. After that it
    passes the simplex method's own check, and has x only for the newest item.
    """

    def __init__(self, setting: Setting, checked_items: int) -> None:
        self._setting, self._checked_items = setting, checked_items
        self._prorated: list[Request] = []
        self._resources = len(setting.capacities) + len(setting.budgets)
        self._simplex, self._axes = Simplex([]), 0
        self._is_knapsack = self._resources == 1
        self._by_density = empty_tally()

    def __call__(
        self, seen: Sequence[Request], limits: Mapping[str, Number]
    ) -> Mapping[Contract, Number]:
        """Add the newest item to the LP, and return x in the one optimum."""
        newest = seen[-1]
        contracts = tuple(prorated(each, self._setting) for each in newest.contracts)
        self._prorated.append(replace(newest, contracts=contracts))
        self._is_knapsack &= len(contracts) == 1
        is_checked = len(seen) <= self._checked_items
        if self._is_knapsack:
            share = self._knapsack_share(contracts[0], *limits.values())
            if not is_checked:
                return {newest.contracts[0]: share}
        if len(limits) > _MOST_AXES:
            return solve_by(partial(optimise, hint=Hint()), self._setting, seen, limits)
        if len(limits) > self._axes:  # doubling makes it rare to start afresh
            self._axes = min(2 * len(limits), self._resources, _MOST_AXES)
            self._simplex = Simplex(sorted(limits), self._axes - len(limits))
        answer = self._simplex.solve(self._prorated, limits)
        if is_checked:
            prove = partial(checked, certificate=answer.certificate())
            return solve_by(prove, self._setting, seen, limits)
        return dict(zip(newest.contracts, answer.shares(answer.moves.items[-1]), strict=True))

    def _knapsack_share(self, contract: Contract, limit: Number) -> Number:
        """Add an item to a fractional knapsack, and return what the denser ones leave for it."""
        if not contract.demand:
            return 1
        ((_, amount),) = contract.demand
        key = highest_first(Fraction(contract.value, amount), contract.tiebreak, contract.id)
        room = limit - weight_before(self._by_density, key)
        self._by_density = with_entry(self._by_density, key, amount)
        return 0 if room <= 0 else 1 if room >= amount else Fraction(room, amount)

"""Run the reference, and work out the reason for each of its decisions. Nothing here decides."""

from collections.abc import Iterator, Mapping, Sequence

from tempsec_ref.model.numbers import Number
from tempsec_ref.model.steps import Prefix, Rank, Reason, Rounding, Step, blocker_of
from tempsec_ref.model.violations import find_violation
from tempsec_ref.proved.contracts import SLOTS, Contract, Request, Setting
from tempsec_ref.proved.reference.identical import scale_identical
from tempsec_ref.proved.reference.lengths import scale_lengths
from tempsec_ref.proved.reference.packing import Solver, scale_packing
from tempsec_ref.proved.reference.ranking import is_denser, is_more_valuable
from tempsec_ref.proved.reference.state import State


def identical_steps(arrivals: Sequence[Contract], setting: Setting) -> Iterator[Step]:
    """Follow Algorithm 1."""
    for place, state in enumerate(scale_identical(arrivals, setting)):
        item = arrivals[place]
        rank = 1 + sum(is_more_valuable(other, item) for other in arrivals[:place])
        cutoff = setting.elapsed(item.arrival) * setting.capacities[SLOTS] // setting.gamma
        yield _step((item,), state, Rank(rank, cutoff), setting)


def lengths_steps(arrivals: Sequence[Contract], setting: Setting, alpha: Number) -> Iterator[Step]:
    """Follow Algorithm 3."""
    for place, state in enumerate(scale_lengths(arrivals, setting, alpha)):
        item = arrivals[place]
        length = sum(other.duration for other in arrivals[:place] if is_denser(other, item))
        budget = alpha * setting.elapsed(item.arrival) * setting.capacities[SLOTS]
        yield _step((item,), state, Prefix(length, budget), setting)


def packing_steps(
    arrivals: Sequence[Request], setting: Setting, epsilon: Number, solve: Solver
) -> Iterator[Step]:
    """Follow Algorithm 2."""
    solution: Mapping[Contract, Number] = {}

    def solve_and_keep(
        seen: Sequence[Request], limits: Mapping[str, Number]
    ) -> Mapping[Contract, Number]:
        nonlocal solution
        solution = solve(seen, limits)
        return solution

    states = scale_packing(arrivals, setting, epsilon, solve_and_keep)
    for item, state in zip(arrivals, states, strict=True):
        shares = tuple(solution[contract] for contract in item.contracts)
        yield _step(item.contracts, state, Rounding(shares, item.coin), setting)


def _step(offer: Sequence[Contract], state: State, reason: Reason, setting: Setting) -> Step:
    chosen = [contract for contract in offer if contract in state.tentative]
    option = chosen[0].option if chosen else None
    if chosen and chosen[0] in state.schedule:
        return Step(offer[0].id, True, True, reason, None, option)
    # An item that is not tentative counts as feasible if any of its options is.
    violations = [find_violation((*state.schedule, each), setting) for each in chosen or offer]
    blocker = blocker_of(violations[0]) if all(violations) else None
    return Step(offer[0].id, bool(chosen), False, reason, blocker, option)

"""Algorithm 2: packing constraints."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from fractions import Fraction

from tempsec_ref.proved.contracts import Contract, Number, Request, Setting
from tempsec_ref.proved.feasibility import is_feasible
from tempsec_ref.proved.reference.state import State

Solver = Callable[[Sequence[Request], Mapping[str, Number]], Mapping[Contract, Number]]
"""Gives x for every contract in the one optimum of the LP over these requests and limits."""


def scale_packing(
    arrivals: Sequence[Request], setting: Setting, epsilon: Number, solve: Solver
) -> Iterator[State]:
    """Accept an item that fits, with the probability that the scaled LP gives it."""
    seen: tuple[Request, ...] = ()
    schedule: tuple[Contract, ...] = ()
    # fmt: off
    for item in arrivals:                                                # 1
        now, seen = setting.elapsed(item.arrival), (*seen, item)         # 2
        solution = solve(seen, scaled_limits(setting, now, epsilon))     # 3
        rounded = round_randomly(item, solution)                         # 4
        if is_feasible((*schedule, *rounded), setting):                  # 5
            schedule = (*schedule, *rounded)                             # 6
        yield State(rounded, schedule)
    # fmt: on


def scaled_limits(setting: Setting, now: Number, epsilon: Number) -> Mapping[str, Number]:
    """Return the LP's right-hand side: t(1 - ε)b/γ for a capacity, t(1 - ε)b for a budget."""
    scale, gamma = now * (1 - epsilon), setting.gamma
    capacities = {name: Fraction(scale * size, gamma) for name, size in setting.capacities.items()}
    budgets = {name: scale * size for name, size in setting.budgets.items()}
    return {**capacities, **budgets}


def round_randomly(item: Request, solution: Mapping[Contract, Number]) -> tuple[Contract, ...]:
    """Return the first contract at which the running sum of x passes the coin, or nothing."""
    total: Number = 0
    for contract in item.contracts:
        total += solution[contract]
        if item.coin < total:
            return (contract,)
    return ()

"""Algorithm 2: packing constraints."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction

from tempsec_ref.model.contracts import Contract, Request, Setting
from tempsec_ref.model.numbers import Number
from tempsec_ref.model.steps import Rounding, Step, blocker_of
from tempsec_ref.model.violations import Violation, find_violation

Solver = Callable[[Sequence[Request], Mapping[str, Number]], Mapping[Contract, Number]]
"""Gives x for every contract in the one optimum of the LP over these requests and limits."""


def scale_packing(
    arrivals: Iterable[Request], setting: Setting, epsilon: Number, solve: Solver
) -> Iterator[Step]:
    """Accept an item that fits, with the probability that the scaled LP gives it."""
    seen: tuple[Request, ...] = ()
    schedule: tuple[Contract, ...] = ()
    # fmt: off
    for item in arrivals:                                                # 1
        now, seen = setting.elapsed(item.arrival), (*seen, item)         # 2
        solution = solve(seen, scaled_limits(setting, now, epsilon))     # 3
        shares = tuple(solution[contract] for contract in item.contracts)
        rounded = round_randomly(item, shares)                           # 4
        if find_violation((*schedule, *rounded), setting) is None:       # 5
            schedule = (*schedule, *rounded)                             # 6
        yield _record(item, shares, rounded, schedule, setting)
    # fmt: on


def scaled_limits(setting: Setting, now: Number, epsilon: Number) -> dict[str, Number]:
    """Return the LP's right-hand side: t(1 - ε)b/γ for a capacity, t(1 - ε)b for a budget."""
    scale = now * (1 - epsilon)
    return {
        **{
            name: Fraction(scale * size, setting.gamma) for name, size in setting.capacities.items()
        },
        **{name: scale * size for name, size in setting.budgets.items()},
    }


def round_randomly(item: Request, shares: Sequence[Number]) -> tuple[Contract, ...]:
    """Return the first contract at which the running sum of x passes the coin, or nothing."""
    total: Number = 0
    for contract, share in zip(item.contracts, shares, strict=True):
        total += share
        if item.coin < total:
            return (contract,)
    return ()


def _record(
    item: Request,
    shares: tuple[Number, ...],
    rounded: tuple[Contract, ...],
    schedule: tuple[Contract, ...],
    setting: Setting,
) -> Step:
    accepted = any(contract in schedule for contract in rounded)
    # Where the coin picked nothing, the item counts as feasible if any of its options is.
    violation = None if accepted else _obstacle(rounded or item.contracts, schedule, setting)
    option = rounded[0].option if rounded else None
    reason = Rounding(shares, item.coin)
    return Step(item.id, bool(rounded), accepted, reason, blocker_of(violation), option)


def _obstacle(
    contracts: Sequence[Contract], schedule: Sequence[Contract], setting: Setting
) -> Violation | None:
    violations = [find_violation((*schedule, contract), setting) for contract in contracts]
    return violations[0] if all(violations) else None

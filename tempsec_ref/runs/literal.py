"""Run the reference, and work out the reason for each of its decisions. Nothing here decides."""

from collections.abc import Iterator, Mapping, Sequence

from tempsec_ref.model.loads import load_of_best_fit
from tempsec_ref.model.reasons import NAMED_HOLDERS, Blocker, Prefix, Rank, Reason, Rounding
from tempsec_ref.model.results import Decision, decision
from tempsec_ref.proved.contracts import SLOTS, Contract, Number, Request, Setting
from tempsec_ref.proved.reference.identical import scale_identical
from tempsec_ref.proved.reference.lengths import scale_lengths
from tempsec_ref.proved.reference.packing import Solver, scale_packing
from tempsec_ref.proved.reference.ranking import is_denser, is_more_valuable
from tempsec_ref.proved.reference.state import State


def identical_decisions(arrivals: Sequence[Contract], setting: Setting) -> Iterator[Decision]:
    """Follow Algorithm 1."""
    for place, state in enumerate(scale_identical(arrivals, setting)):
        item = arrivals[place]
        rank = 1 + sum(is_more_valuable(other, item) for other in arrivals[:place])
        cutoff = setting.elapsed(item.arrival) * setting.capacities[SLOTS] // setting.gamma
        yield _decision((item,), state, Rank(rank, cutoff), setting)


def lengths_decisions(
    arrivals: Sequence[Contract], setting: Setting, alpha: Number
) -> Iterator[Decision]:
    """Follow Algorithm 3."""
    for place, state in enumerate(scale_lengths(arrivals, setting, alpha)):
        item = arrivals[place]
        length = sum(other.duration for other in arrivals[:place] if is_denser(other, item))
        budget = alpha * setting.elapsed(item.arrival) * setting.capacities[SLOTS]
        yield _decision((item,), state, Prefix(length, budget), setting)


def packing_decisions(
    arrivals: Sequence[Request], setting: Setting, epsilon: Number, solve: Solver
) -> Iterator[Decision]:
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
        yield _decision(item.contracts, state, Rounding(shares, item.coin), setting)


def _decision(
    offer: Sequence[Contract], state: State, reason: Reason, setting: Setting
) -> Decision:
    chosen = [contract for contract in offer if contract in state.tentative]
    accepted = any(contract in state.schedule for contract in chosen)
    blocker = None if accepted else _blocker(chosen or offer, state.schedule, setting)
    return decision(
        offer[0].id,
        tentative=bool(chosen),
        accepted=accepted,
        option=chosen[0].option if chosen else None,
        reason=reason,
        blocker=blocker,
    )


def _blocker(
    choices: Sequence[Contract], schedule: Sequence[Contract], setting: Setting
) -> Blocker | None:
    """Return what keeps the first of some contracts from fitting, unless one of them fits."""
    load = load_of_best_fit(choices, schedule, setting)
    if load is None or not load.is_overload:
        return None
    return Blocker(load.resource, load.amount, load.limit, load.items[:-1][:NAMED_HOLDERS])

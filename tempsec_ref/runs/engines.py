"""Feed an instance's items to the reference or to the online engine."""

from collections.abc import Iterable, Iterator
from functools import partial
from typing import Literal, get_args

from tempsec_ref.lp.certificate import Prover, solve_by
from tempsec_ref.model.choices import contracts_of
from tempsec_ref.model.epsilon import epsilon_of
from tempsec_ref.model.errors import InputError, excerpt
from tempsec_ref.model.instances import Instance, LengthsInstance, PackingInstance
from tempsec_ref.model.results import DecidedBy, Decision
from tempsec_ref.online.packing import CHECKED_ITEMS, PackingEngine, warm_engine
from tempsec_ref.online.slots import SlotEngine
from tempsec_ref.proved.contracts import Contract
from tempsec_ref.runs.literal import identical_decisions, lengths_decisions, packing_decisions

Engine = Literal["online", "literal"]


def decide(
    instance: Instance,
    engine: Engine = "online",
    *,
    prove: Prover | None = None,
    checked_items: int = CHECKED_ITEMS,
) -> Iterator[Decision]:
    """Yield one decision for each item, in decision order.

    `prove` is given each of Algorithm 2's LPs, whole. Without it, the reference asks cvxpy, and the
    online engine has the proved checker pass its own answers if there are at most `checked_items`.
    """
    if engine not in get_args(Engine):
        raise InputError(f'there is no engine {excerpt(str(engine))}. Use "online" or "literal".')
    if isinstance(instance, PackingInstance):
        return _decide_packing(instance, engine, prove, checked_items)
    contracts = (contract for (contract,) in instance.each_offer())
    if engine == "online":
        return map(SlotEngine(instance).step, contracts)
    if isinstance(instance, LengthsInstance):
        return lengths_decisions(list(contracts), instance.setting, instance.alpha)
    return identical_decisions(list(contracts), instance.setting)


def decided_by(instance: Instance, *, solves_whole: bool = False) -> DecidedBy:
    """Tell whether `decide` runs only proved code. It does if it solves each LP whole."""
    is_long = instance.problem == "packing" and len(instance.items) > CHECKED_ITEMS
    return "tested" if is_long and not solves_whole else "proved"


def _decide_packing(
    instance: PackingInstance, engine: Engine, prove: Prover | None, checked_items: int
) -> Iterator[Decision]:
    setting, epsilon = instance.setting, epsilon_of(instance)
    requests = map(instance.request, instance.arrivals())
    if engine == "literal":
        from tempsec_ref.lp.solve import solve  # loads NumPy

        solver = partial(solve_by, prove or solve, setting)
        return packing_decisions(list(requests), setting, epsilon, solver)
    if prove is not None:
        solver = partial(solve_by, prove, setting)
        return map(PackingEngine(setting, epsilon, solver).step, requests)
    is_short = len(instance.items) <= checked_items
    return map(warm_engine(setting, epsilon, checked_items if is_short else 0).step, requests)


def accepted_contracts(instance: Instance, decisions: Iterable[Decision]) -> list[Contract]:
    """Collect what was accepted."""
    return contracts_of(instance, {each.id: each.option for each in decisions if each.accepted})

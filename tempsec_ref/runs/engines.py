"""Feed an instance's items to the reference or to the online engine."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import partial
from itertools import chain
from typing import Literal

from tempsec_ref.lp.certificate import Certificate
from tempsec_ref.lp.program import Program, packing_program, prorated, tie_order
from tempsec_ref.model.choices import contracts_of
from tempsec_ref.model.epsilon import epsilon_of
from tempsec_ref.model.errors import InputError, excerpt
from tempsec_ref.model.instances import Instance, LengthsInstance, PackingInstance
from tempsec_ref.model.numbers import Number
from tempsec_ref.model.results import Decision
from tempsec_ref.model.steps import Step
from tempsec_ref.online.scheduler import Scheduler
from tempsec_ref.proved.contracts import Contract, Request, Setting
from tempsec_ref.runs.literal import identical_steps, lengths_steps, packing_steps

Engine = Literal["online", "literal"]
Prover = Callable[[Program], Certificate]
"""Returns the one optimum of an LP, with a certificate that has passed the checker."""


def decide(instance: Instance, engine: Engine = "online") -> Iterator[Decision]:
    """Yield one decision for each item, in decision order."""
    if engine == "literal":
        return map(Decision.from_step, reference_steps(instance))
    if engine != "online":
        raise InputError(f'there is no engine {excerpt(engine)}. Use "online" or "literal".')
    return map(Scheduler(instance).offer, instance.arrivals()) if instance.items else iter(())


def reference_steps(instance: Instance, prove: Prover | None = None) -> Iterator[Step]:
    """Run the literal reference. Algorithm 2's LPs go to cvxpy unless `prove` is given."""
    if isinstance(instance, PackingInstance):
        requests = [instance.request(item) for item in instance.arrivals()]
        solver = partial(_solve_requests, instance.setting, prove or _prove_by_cvxpy)
        return packing_steps(requests, instance.setting, epsilon_of(instance), solver)
    contracts = [contract for (contract,) in instance.offers()]
    if isinstance(instance, LengthsInstance):
        return lengths_steps(contracts, instance.setting, instance.alpha)
    return identical_steps(contracts, instance.setting)


def decide_with(instance: PackingInstance, prove: Prover) -> Iterator[Decision]:
    """Decide every item, and take each of Algorithm 2's LPs, whole, to `prove`."""
    from tempsec_ref.online.packing import PackingEngine  # loads numpy

    engine = PackingEngine(
        instance, epsilon_of(instance), partial(_solve_requests, instance.setting, prove)
    )
    return map(Decision.from_step, map(engine.decide, instance.arrivals()))


def _solve_requests(
    setting: Setting, prove: Prover, requests: Sequence[Request], limits: Mapping[str, Number]
) -> dict[Contract, Number]:
    offers = [request.contracts for request in sorted(requests, key=tie_order)]
    counted = [[prorated(contract, setting) for contract in offer] for offer in offers]
    solution = prove(packing_program(counted, limits)).solution
    return dict(zip(chain.from_iterable(offers), solution, strict=True))


def _prove_by_cvxpy(program: Program) -> Certificate:
    from tempsec_ref.lp.solve import solve  # loads cvxpy

    return solve(program)


def accepted_contracts(instance: Instance, decisions: Iterable[Decision]) -> list[Contract]:
    """Collect what was accepted."""
    return contracts_of(instance, {each.id: each.option for each in decisions if each.accepted})

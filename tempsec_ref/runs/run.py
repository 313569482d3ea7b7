"""Run an algorithm, and set its value beside the benchmarks."""

from collections.abc import Callable, Iterator
from typing import SupportsFloat

from tempsec_ref.guarantees.promises import promise_for, proved_for
from tempsec_ref.lp.certificate import Certificate
from tempsec_ref.lp.program import Program
from tempsec_ref.model.frozen import Frozen
from tempsec_ref.model.instances import Instance, PackingInstance
from tempsec_ref.model.results import Decision, Result, Schedule
from tempsec_ref.offline.optimum import DEFAULT_TIME_LIMIT, optimum
from tempsec_ref.offline.results import Bounds
from tempsec_ref.online.first_come import serve_in_order
from tempsec_ref.runs.engines import Engine, accepted_contracts, decide, decide_with


class CertifiedResult(Result):
    """A run with the proof of each LP that it solved, in decision order."""

    certificates: tuple[Certificate, ...] = ()


def run(
    instance: Instance,
    *,
    engine: Engine = "online",
    certificates: bool = False,
    progress: Callable[[], None] = lambda: None,
) -> Result:
    """Decide every item with the paper's algorithm for the instance's problem.

    >>> from tempsec_ref import IdenticalInstance, IdenticalItem
    >>> item = IdenticalItem(id="a", value=7, arrival="0.3")
    >>> run(IdenticalInstance(gamma="0.1", capacity=1, items=[item])).accepted
    ('a',)

    Both engines give the same result. For Algorithms 1 and 3, "online" takes O(n log n) and
    "literal" up to O(n³). With `certificates`, Algorithm 2 solves each LP whole and keeps its
    proof for `verify`. `progress` is called after each decision.
    """
    proofs: list[Certificate] = []
    if certificates and isinstance(instance, PackingInstance):
        stream = _decide_with_proofs(instance, proofs)
    else:
        stream = decide(instance, engine)
    decisions = []
    for decision in stream:
        decisions.append(decision)
        progress()
    del stream  # and with it the engine, before more memory is needed
    schedule = Schedule.of(accepted_contracts(instance, decisions))
    result = Result(
        **dict(schedule),
        decisions=tuple(decisions),
        notes=promise_for(instance)[1],
        proved=proved_for(instance),
    )
    return CertifiedResult(**dict(result), certificates=tuple(proofs)) if certificates else result


def _decide_with_proofs(instance: PackingInstance, proofs: list[Certificate]) -> Iterator[Decision]:
    from tempsec_ref.lp.solve import solve  # loads cvxpy

    def solve_and_keep(program: Program) -> Certificate:
        proofs.append(solve(program))
        return proofs[-1]

    return decide_with(instance, solve_and_keep)


class Comparison(Frozen):
    """What a run's value is measured against."""

    optimum: Bounds
    relaxation: Bounds
    first_come: Schedule


def compare(instance: Instance, *, time_limit: SupportsFloat = DEFAULT_TIME_LIMIT) -> Comparison:
    """Compute OPT, OPT*, and the schedule of first come, first served.

    >>> from tempsec_ref import examples
    >>> benchmarks = compare(examples()["consultants"])
    >>> benchmarks.first_come.value < benchmarks.optimum.lower
    True
    """
    best = optimum(instance, time_limit=time_limit)
    first_come = Schedule.of(serve_in_order(instance.offers(), instance.setting))
    return Comparison(optimum=best.optimum, relaxation=best.relaxation, first_come=first_come)

"""Run an algorithm, and set its value beside the benchmarks."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import SupportsFloat

from tempsec_ref.guarantees.promises import promise_for, proved_for
from tempsec_ref.lp.certificate import StoredCertificate
from tempsec_ref.model.frozen import Frozen
from tempsec_ref.model.instances import Instance, expect_instance
from tempsec_ref.model.results import Decision, Result, Schedule
from tempsec_ref.offline.optimum import DEFAULT_TIME_LIMIT, optimum
from tempsec_ref.offline.results import Bounds
from tempsec_ref.online.first_come import serve_in_order
from tempsec_ref.proved.checkers.program import Program
from tempsec_ref.runs.engines import Engine, accepted_contracts, decide, decided_by


class CertifiedResult(Result):
    """A run with the proof of each LP that it solved, in decision order."""

    certificates: tuple[StoredCertificate, ...] = ()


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

    Both engines decide alike. "literal" is the paper's pseudocode, and takes up to O(n³).
    "online" is proved equal to it, and takes O(n log² n) for Algorithms 1 and 3. With
    `certificates`, Algorithm 2 solves each LP whole and keeps its proof for `verify`. `progress` is
    called after each decision.
    """
    expect_instance(instance)
    proofs: list[StoredCertificate] = []
    stream = decide(
        instance, engine, prove=partial(_solve_and_keep, proofs) if certificates else None
    )
    decisions = []
    for decision in stream:
        decisions.append(decision)
        progress()
    del stream  # and with it the engine, before more memory is needed
    schedule = Schedule.of(accepted_contracts(instance, decisions))
    result = result_of(
        instance, schedule, decisions, solves_whole=certificates or engine == "literal"
    )
    return CertifiedResult(**dict(result), certificates=tuple(proofs)) if certificates else result


def result_of(
    instance: Instance,
    schedule: Schedule,
    decisions: Sequence[Decision] = (),
    *,
    solves_whole: bool = False,
) -> Result:
    """Add to a run what is proved of it, and what the paper does not promise."""
    promise = promise_for(instance)
    return Result(
        **dict(schedule),
        decisions=tuple(decisions),
        notes=(promise,) if isinstance(promise, str) else (),
        proved=proved_for(instance),
        decided_by=decided_by(instance, solves_whole=solves_whole),
    )


def _solve_and_keep(proofs: list[StoredCertificate], program: Program) -> StoredCertificate:
    from tempsec_ref.lp.solve import solve  # loads NumPy

    proofs.append(solve(program))
    return proofs[-1]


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

"""What the translation is asked: to decide each vector, and to judge right and wrong proofs."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from fractions import Fraction

from spec.prove.replay import Question
from tempsec_ref.lp.simplex import Hint, optimise
from tempsec_ref.model.epsilon import epsilon_of
from tempsec_ref.model.instances import Instance, LengthsInstance, PackingInstance
from tempsec_ref.model.reasons import Rounding
from tempsec_ref.model.scaling import common_divisor
from tempsec_ref.online.slots import SlotEngine
from tempsec_ref.oracle.vectors import Vector
from tempsec_ref.proved.checkers.lp import Certificate, find_flaws
from tempsec_ref.proved.checkers.optimum import supported_range
from tempsec_ref.proved.checkers.program import (
    offers_in_tie_order,
    packing_program,
    shares_by_contract,
)
from tempsec_ref.proved.reference.packing import scaled_limits
from tempsec_ref.runs.engines import decide

_MOST_FOR_CHECKERS = 40


def questions_on(vectors: Iterable[Vector]) -> Iterator[Question]:
    """Ask for each vector's decisions, and if it is short, for the checkers' verdicts."""
    for vector in vectors:
        instance = vector.instance
        yield _run(vector)
        if 0 < len(instance.items) <= _MOST_FOR_CHECKERS:
            yield from _ranges(vector.name, instance)
            if isinstance(instance, PackingInstance):
                yield from _certificates(vector.name, instance)


def _setting(instance: Instance) -> tuple[object, ...]:
    setting = instance.setting
    shares = {item.arrival: setting.elapsed(item.arrival) for item in instance.items}
    return setting.gamma, setting.capacities, setting.budgets, setting.half_open, shares


def _run(vector: Vector) -> Question:
    """Expect the recorded flags of the reference, and then of the engine."""
    instance, setting, offers = vector.instance, vector.instance.setting, vector.instance.offers()
    flags = [
        (is_chosen, is_chosen and bool(decision.accepted))
        for decision, offer in zip(vector.decisions, offers, strict=True)
        for contract in offer
        for is_chosen in [bool(decision.tentative) and contract.option == decision.option]
    ]
    if isinstance(instance, PackingInstance):
        epsilon, requests = epsilon_of(instance), list(map(instance.request, instance.arrivals()))
        reasons = (each.reason for each in decide(instance) if isinstance(each.reason, Rounding))
        lps = [
            (scaled_limits(setting, setting.elapsed(request.arrival), epsilon), list(reason.shares))
            for request, reason in zip(requests, reasons, strict=True)
        ]
        given = (_setting(instance), epsilon, requests, lps)
        return Question(vector.name, instance.problem, given, (*flags, *flags))
    contracts = [contract for (contract,) in offers]
    weighings = [outcome[2:] for outcome in map(SlotEngine(instance).decide, contracts)]
    alpha = (instance.alpha,) if isinstance(instance, LengthsInstance) else ()
    answer = (*flags, *zip(flags, weighings, strict=True))
    return Question(vector.name, instance.problem, (_setting(instance), alpha, contracts), answer)


def _certificates(name: str, instance: PackingInstance) -> Iterator[Question]:
    """Check the last LP's certificate, and that certificate with each of several faults."""
    setting, seen = instance.setting, list(map(instance.request, instance.arrivals()))
    limits = scaled_limits(setting, setting.elapsed(seen[-1].arrival), epsilon_of(instance))
    offers = offers_in_tie_order(seen)
    program = packing_program(offers, limits, setting)
    for fault, certificate in _corrupted(optimise(program, Hint())).items():
        solution, prices = list(certificate.solution), list(certificate.prices)
        given = (
            _setting(instance),
            seen,
            limits,
            solution,
            prices,
            list(map(list, certificate.ties)),
        )
        flaws = list(find_flaws(program, certificate))
        shares = () if flaws else list(shares_by_contract(offers, solution).values())
        yield Question(f"{name} ({fault})", "certificate", given, (flaws, shares))


def _corrupted(true: Certificate) -> dict[str, Certificate]:
    first, *rest = true.solution
    return {
        "a true certificate": true,
        "a share too few": replace(true, solution=rest),
        "a price too many": replace(true, prices=[*true.prices, 0]),
        "a negative share": replace(true, solution=[first - 2, *rest]),
        "shares in reverse": replace(true, solution=true.solution[::-1]),
        "whole shares": replace(true, solution=[1 for _ in true.solution]),
        "half shares": replace(true, solution=[Fraction(each, 2) for each in true.solution]),
        "negative prices": replace(true, prices=[-each for each in true.prices]),
        "double prices": replace(true, prices=[2 * each for each in true.prices]),
        "no tie terms": replace(true, ties=[[] for _ in true.ties]),
        "repeated tie terms": replace(true, ties=[[*each, *each] for each in true.ties]),
        "an unknown tie term": replace(true, ties=[[*each, (-1, 1)] for each in true.ties]),
    }


def _ranges(name: str, instance: Instance) -> Iterator[Question]:
    """Price each contract's start and end, where a wrong boundary shows, and then add faults.

    The schedules take too much: all contracts, or every other one and out of order.
    """
    setting, offers = instance.setting, [list(offer) for offer in instance.offers()]
    contracts = [contract for offer in offers for contract in offer]
    step = common_divisor([contract.value for contract in contracts])
    quotes = [
        (resource, instant, Fraction(contract.value, 3 * amount))
        for contract in contracts
        for resource, amount in contract.demand
        for instant in (contract.arrival, contract.arrival + contract.duration)
    ]
    negative = [(resource, instant, -price) for resource, instant, price in quotes[::2]]
    faulty = [("no such resource", Fraction(1), Fraction(1)), *negative, *quotes[1::2]]
    for fault, schedule, listed, unit in (
        ("prices", contracts, quotes, step),
        ("faulty prices", contracts[::-2], faulty, 2 * step),
    ):
        given = (_setting(instance), offers, schedule, listed, unit)
        answer = supported_range(offers, setting, schedule, listed, unit)
        yield Question(f"{name} ({fault})", "range", given, answer)

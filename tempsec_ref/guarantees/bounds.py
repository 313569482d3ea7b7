"""What each theorem guarantees for given parameters.

Roots and logarithms are rounded in the direction that lowers the bound, so every figure is an
exact rational that the theorem implies.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Literal

from pydantic import StrictBool, StrictInt, StrictStr

from tempsec_ref.guarantees.packing import packing_ratio
from tempsec_ref.guarantees.parameters import Parameters
from tempsec_ref.guarantees.proved import Ceiling, Proved, ceiling_for, proved_ratio, rounded_down
from tempsec_ref.model.enclosures import log_between, sqrt_above
from tempsec_ref.model.epsilon import formula_epsilon
from tempsec_ref.model.frozen import Frozen
from tempsec_ref.model.instances import Interval, Problem
from tempsec_ref.model.number_fields import Computed
from tempsec_ref.model.numbers import NumberLike
from tempsec_ref.model.reprs import Printer
from tempsec_ref.proved.contracts import Number

_DIGITS = 30
_HIDING = {4}  # the theorems with a term whose constant is not given

TheoremStatus = Literal["holds", "vacuous", "premises fail", "hidden constant"]


class Guarantee(Frozen):
    """The paper's lower bound on E[ALG]/OPT*. It promises something only if it "holds"."""

    theorem: StrictInt
    problem: Problem
    formula: StrictStr
    premises: StrictStr
    value: Computed | None
    status: TheoremStatus
    vacuous: StrictBool


class BoundsTable(Parameters):
    """What is proved, and in `guarantees` what the paper states.

    For B = 1, `upper_bound` is the share of OPT that no online algorithm beats.
    """

    proved: Proved
    ceiling: Ceiling
    guarantees: tuple[Guarantee, ...]
    upper_bound: Computed | None

    def _repr_pretty_(self, printer: Printer, _cycle: bool) -> None:
        from tempsec_ref.display.bounds import bounds_text

        printer.text(bounds_text(self))


def bounds(
    gamma: NumberLike,
    capacity: NumberLike,
    sparsity: NumberLike = 1,
    *,
    alpha: NumberLike = "1/2",
    epsilon: NumberLike | None = None,
    budget: NumberLike | None = None,
    arrival_cdf: Iterable[Iterable[NumberLike]] | None = None,
    interval: Interval = "closed",
) -> BoundsTable:
    """Evaluate the proved ratios and ceiling, and the paper's Theorems 2, 4, 6 and 8.

    >>> float(bounds("1/10", 10).proved.identical) > 0.68
    True
    >>> [each.status for each in bounds("1/1000", 1).guarantees]
    ['holds', 'vacuous', 'premises fail', 'holds']

    Each bounds a mean over arrival times, and coins, drawn afresh: uniformly, or from
    `arrival_cdf`. A single run can earn less. For packing, `capacity` and `budget` are counted in
    the largest demand for them. The keyword arguments do not bear on the paper's theorems.
    """
    given = Parameters(
        gamma=gamma,
        capacity=capacity,
        sparsity=sparsity,
        alpha=alpha,
        epsilon=epsilon,
        budget=budget,
        arrival_cdf=arrival_cdf,
        interval=interval,
    )
    as_in_paper = given.model_copy(update={"budget": None, "arrival_cdf": None})
    return BoundsTable(
        **dict(given),
        proved={problem: proved_ratio(problem, given) for problem in THEOREMS},
        ceiling=(ceiling := ceiling_for(given)),
        guarantees=[theorem(as_in_paper) for each in THEOREMS.values() for theorem in each],
        upper_bound=(1 + given.gamma) / 2 if given.capacity == 1 and ceiling.identical else None,
    )


def _root(number: Number) -> Fraction:
    return sqrt_above(number, _DIGITS)


def _guarantee(
    theorem: int, problem: Problem, formula: str, premises: str, value: Fraction | None
) -> Guarantee:
    status: TheoremStatus = "premises fail"
    if value is not None:
        value = rounded_down(value)
        status = "vacuous" if value <= 0 else "hidden constant" if theorem in _HIDING else "holds"
    return Guarantee(
        theorem=theorem,
        problem=problem,
        formula=formula,
        premises=premises,
        value=value,
        status=status,
        vacuous=value is None or value <= 0,
    )


def _if_whole(given: Parameters, value: Fraction) -> Fraction | None:
    return value if given.capacity.denominator == 1 else None


def _theorem_2(given: Parameters) -> Guarantee:
    gamma, capacity = given.gamma, given.capacity
    value = (1 - 7 * _root(gamma) / 2 - 37 * _root(gamma / capacity) / 2 - gamma) / 2
    formula = "(1 - 7/2·√γ - 37/2·√(γ/B) - γ)/2"
    return _guarantee(2, "identical", formula, "B is whole", _if_whole(given, value))


def _theorem_4(given: Parameters) -> Guarantee:
    gamma, capacity = given.gamma, given.capacity
    value = 1 - _root(16 / capacity) - 41 * _root(gamma / capacity) / 2 - 3 * gamma
    formula = "1 - 4/√B - 41/2·√(γ/B) - 3γ - O(1/B)"
    premises = "B is whole; the value leaves out the O(1/B) term, whose constant is not given"
    return _guarantee(4, "identical", formula, premises, _if_whole(given, value))


def _theorem_6(given: Parameters) -> Guarantee:
    gamma, ratio, sparsity = given.gamma, given.capacity, given.sparsity
    formula = "(1-ε)(1-1/B)/(1+γ) · (1 - s - 18·√(γL/((1-ε)B))·(1-√s)), s = 2√(L/B), L = 1 + ln d"
    premises = (
        "the default ε, at most 1/2; the value is the sum in the proof, as N grows. For d > 1, "
        "where Lemma 12 is false as printed, its loss has a factor √L, and the value is at most "
        "the proved one"
    )
    epsilon = formula_epsilon(sparsity, ratio)
    if epsilon is None or epsilon > Fraction(1, 2):
        return _guarantee(6, "packing", formula, premises, None)
    # Starting the sum later only leaves out rounds, which earn nothing negative. For γ > 1 - ε it
    # must start later than printed; see spec/errata.md.
    smallest = ratio * min(Fraction(1), (1 - epsilon) / gamma)
    spread = 1 + log_between(sparsity, _DIGITS)[1]
    root_start = _root(_root(4 * spread / smallest))
    loss = 18 * _root(gamma * spread / ((1 - epsilon) * ratio))
    integral = 1 - root_start**2 - loss * (1 - root_start)
    value = (1 - epsilon) * (1 - 1 / ratio) / (1 + gamma) * integral
    if sparsity > 1:
        value = min(value, packing_ratio(given, epsilon))
    return _guarantee(6, "packing", formula, premises, value)


def _theorem_8(given: Parameters) -> Guarantee:
    gamma = given.gamma
    log = log_between(1 / gamma, _DIGITS)[1] / 2
    value = (Fraction(1, 4) - 5 * _root(gamma) - 3 * gamma * log / 2) / (1 + gamma)
    formula = "(1/4 - 5√γ - 3/2·γ·ln(1/√γ))/(1+γ)"
    premises = "α = 1/2 and B is whole; the value is the explicit form in the proof"
    return _guarantee(8, "lengths", formula, premises, _if_whole(given, value))


THEOREMS: Mapping[Problem, Sequence[Callable[[Parameters], Guarantee]]] = {
    "identical": (_theorem_2, _theorem_4),
    "packing": (_theorem_6,),
    "lengths": (_theorem_8,),
}
"""The first of each has no hidden constant."""

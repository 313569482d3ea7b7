"""Which theorems speak of an instance, and if none promises anything, why not."""

from fractions import Fraction

from tempsec_ref.formats.wording import show
from tempsec_ref.guarantees.bounds import THEOREMS, Guarantee
from tempsec_ref.guarantees.parameters import Parameters, parameters_of
from tempsec_ref.guarantees.proved import proved_ratio
from tempsec_ref.model.epsilon import formula_epsilon
from tempsec_ref.model.instances import Instance, LengthsInstance, PackingInstance, extensions_of

_PROVED_EXTENSIONS = {"budgets", "options", "arrival_cdf", "half_open"}


def proved_for(instance: Instance) -> Fraction | None:
    """Return the proved lower bound on E[ALG]/OPT* for an instance's parameters, if it has one.

    E is the mean over coins and arrival times drawn afresh, from the instance's curve if it has
    one. The instance's own times and coins play no part, so its run can earn less.
    """
    is_covered = _PROVED_EXTENSIONS.issuperset(extensions_of(instance))
    given = parameters_of(instance) if is_covered else None
    return None if given is None else proved_ratio(instance.problem, given)


def theorems_for(instance: Instance) -> list[Guarantee]:
    """Evaluate the theorems on the instance's problem, unless it departs from the paper."""
    given = parameters_of(instance)
    if given is None or _departure(instance, given):
        return []
    return [theorem(given) for theorem in THEOREMS[instance.problem]]


def promise_for(instance: Instance) -> Guarantee | str:
    """Return the paper's guarantee for an instance's parameters, or a note on why it has none."""
    if (given := parameters_of(instance)) is None:
        return "Theorem 6 does not apply, as no item demands anything."
    if departure := _departure(instance, given):
        return departure
    guarantee = THEOREMS[instance.problem][0](given)
    if guarantee.status == "premises fail":
        return (
            "The paper's Theorem 6 assumes a default ε of at most 1/2, which needs B ≥ 144, "
            f"and more for d > 1; here B = {show(given.capacity)} and d = {given.sparsity}."
        )
    if guarantee.vacuous:
        return f"The paper's Theorem {guarantee.theorem} is vacuous here."
    return guarantee


def _departure(instance: Instance, given: Parameters) -> str | None:
    extensions = extensions_of(instance)
    if "durations" in extensions:
        return "Durations in packing are our extension, not the paper's, and have no guarantee."
    if extensions:
        return f"The paper proves no guarantee for these extensions: {', '.join(extensions)}."
    if isinstance(instance, LengthsInstance) and instance.alpha != Fraction(1, 2):
        return f"The paper's Theorem 8 assumes α = 1/2, and α is {show(instance.alpha)}."
    if isinstance(instance, PackingInstance):
        default = formula_epsilon(given.sparsity, given.capacity)
        if default and default <= Fraction(1, 2) and instance.epsilon not in (None, default):
            return "The paper's Theorem 6 assumes the default ε, and another was set."
    return None

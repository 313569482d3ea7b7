"""Which theorems speak of an instance, and if none promises anything, why not."""

from fractions import Fraction

from tempsec_ref.formats.wording import show
from tempsec_ref.guarantees.bounds import THEOREMS, Guarantee, Parameters
from tempsec_ref.model.epsilon import formula_epsilon, sparsity_and_ratio
from tempsec_ref.model.instances import Instance, LengthsInstance, PackingInstance, extensions_of


def parameters_of(instance: Instance) -> Parameters | None:
    """Return γ, B and d, or None for a packing instance in which nothing is demanded."""
    if not isinstance(instance, PackingInstance):
        return Parameters(gamma=instance.gamma, capacity=instance.capacity)
    if (found := sparsity_and_ratio(instance)) is None:
        return None
    # A quotient of two valid numbers may be longer than a number that is given.
    return Parameters.model_construct(gamma=instance.gamma, sparsity=found[0], capacity=found[1])


def theorems_for(instance: Instance) -> list[Guarantee]:
    """Evaluate the theorems on the instance's problem, unless it departs from the paper."""
    given = parameters_of(instance)
    if given is None or _departure(instance, given):
        return []
    return [theorem(given) for theorem in THEOREMS[instance.problem]]


def promise_for(instance: Instance) -> tuple[Guarantee | None, tuple[str, ...]]:
    """Return the guarantee that holds for an instance's parameters, or a note on why none does."""
    if (given := parameters_of(instance)) is None:
        return None, ("Theorem 6 does not apply, as no item demands anything.",)
    if departure := _departure(instance, given):
        return None, (departure,)
    guarantee = THEOREMS[instance.problem][0](given)
    if guarantee.status == "premises fail":
        return None, (
            "Theorem 6 assumes a default ε of at most 1/2, which needs B ≥ 144, and more for "
            f"d > 1; here B = {show(given.capacity)} and d = {given.sparsity}.",
        )
    if guarantee.vacuous:
        return None, (f"Theorem {guarantee.theorem} is vacuous here: its bound is not above 0.",)
    return guarantee, ()


def _departure(instance: Instance, given: Parameters) -> str | None:
    if extensions := extensions_of(instance):
        return f"The paper proves no guarantee for these extensions: {', '.join(extensions)}."
    if isinstance(instance, LengthsInstance) and instance.alpha != Fraction(1, 2):
        return f"Theorem 8 assumes α = 1/2, and α is {show(instance.alpha)}."
    if isinstance(instance, PackingInstance):
        default = formula_epsilon(given.sparsity, given.capacity)
        if default and default <= Fraction(1, 2) and instance.epsilon not in (None, default):
            return "Theorem 6 assumes the default ε, and another was set."
    return None

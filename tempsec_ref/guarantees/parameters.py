"""All that a guarantee depends on."""

from fractions import Fraction

from tempsec_ref.model.epsilon import formula_epsilon, sparsity_and_ratio
from tempsec_ref.model.frozen import Frozen
from tempsec_ref.model.instances import Instance, LengthsInstance, PackingInstance
from tempsec_ref.model.numbers import BelowOne, Count, Positive, PositiveToOne


class Parameters(Frozen):
    """γ, the capacity or capacity ratio B, the sparsity d, α, and ε unless it is the default."""

    gamma: PositiveToOne
    capacity: Positive
    sparsity: Count = 1
    alpha: Positive = Fraction(1, 2)
    epsilon: BelowOne | None = None

    @property
    def epsilon_or_default(self) -> Fraction | None:
        """The ε that Algorithm 2 would use, if it has one."""
        return (
            formula_epsilon(self.sparsity, self.capacity) if self.epsilon is None else self.epsilon
        )


def parameters_of(instance: Instance) -> Parameters | None:
    """Return an instance's parameters, or None for a packing instance that demands nothing."""
    if isinstance(instance, LengthsInstance):
        return Parameters(gamma=instance.gamma, capacity=instance.capacity, alpha=instance.alpha)
    if not isinstance(instance, PackingInstance):
        return Parameters(gamma=instance.gamma, capacity=instance.capacity)
    if (found := sparsity_and_ratio(instance)) is None:
        return None
    # A quotient of two valid numbers may be longer than a number that is given.
    return Parameters.model_construct(
        gamma=instance.gamma, sparsity=found[0], capacity=found[1], epsilon=instance.epsilon
    )

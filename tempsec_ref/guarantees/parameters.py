"""All that a guarantee depends on."""

from fractions import Fraction

from tempsec_ref.model.arrival_curve import ArrivalCdf
from tempsec_ref.model.epsilon import formula_epsilon, sparsity_and_ratio
from tempsec_ref.model.frozen import Frozen
from tempsec_ref.model.instances import Instance, Interval, LengthsInstance, PackingInstance
from tempsec_ref.model.number_fields import BelowOne, Count, Positive, PositiveToOne


class Parameters(Frozen):
    """γ, the capacity B, the sparsity d, α, and ε unless it is the default.

    For packing, `capacity` and `budget` are counted in the largest demand for them.
    """

    gamma: PositiveToOne
    capacity: Positive
    sparsity: Count = 1
    alpha: Positive = Fraction(1, 2)
    epsilon: BelowOne | None = None
    budget: Positive | None = None
    arrival_cdf: ArrivalCdf | None = None
    interval: Interval = "closed"

    @property
    def capacity_ratio(self) -> Fraction:
        """Algorithm 2's B, towards which a budget counts too."""
        return min(self.capacity, self.budget or self.capacity)

    @property
    def supply(self) -> Fraction:
        """How many of the largest demands the scarcest resource can serve over all time."""
        in_turns = self.capacity / self.gamma
        return min(in_turns, self.budget or in_turns)

    @property
    def epsilon_or_default(self) -> Fraction | None:
        """The ε that Algorithm 2 would use, if it has one."""
        if self.epsilon is None:
            return formula_epsilon(self.sparsity, self.capacity_ratio)
        return self.epsilon


def parameters_of(instance: Instance) -> Parameters | None:
    """Return an instance's parameters, or None for a packing instance that demands nothing."""
    gamma, curve, ends = instance.gamma, instance.arrival_cdf, instance.interval
    if not isinstance(instance, PackingInstance):
        alpha = instance.alpha if isinstance(instance, LengthsInstance) else Fraction(1, 2)
        return Parameters(
            gamma=gamma, capacity=instance.capacity, alpha=alpha, arrival_cdf=curve, interval=ends
        )
    if (found := sparsity_and_ratio(instance)) is None:
        return None
    sparsity, ratio = found
    # A quotient of two valid numbers may be longer than a number that is given.
    return Parameters.model_construct(
        gamma=gamma,
        capacity=ratio,
        sparsity=sparsity,
        epsilon=instance.epsilon,
        budget=_least_budget(instance, unused=ratio / gamma) if instance.budgets else None,
        arrival_cdf=curve,
        interval=ends,
    )


def _least_budget(instance: PackingInstance, unused: Fraction) -> Fraction:
    quotients = (
        Fraction(instance.budgets[name], amount)
        for item in instance.items
        for option in item.alternatives
        for name, amount in option.demand.items()
        if amount and name in instance.budgets
    )
    return min(quotients, default=unused)

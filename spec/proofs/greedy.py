"""Both monotonicities of GreedyRoundUp, by induction over the items, densest first.

Two runs of the loop go through the sorted items side by side. That a subset is sorted as it stands
in the whole follows from the order being strict and total, which is proved of the shipped function.
"""

from collections.abc import Callable

import z3

from spec.proofs.obligations import Obligation
from tempsec_ref.algorithms.ranking import is_denser
from tempsec_ref.model.contracts import Contract

Takes = Callable[[z3.ArithRef, z3.ArithRef, z3.ArithRef], z3.BoolRef]
Order = Callable[[Contract, Contract], z3.BoolRef]

_DURATION = z3.Real("duration")


def takes(length: z3.ArithRef, _duration: z3.ArithRef, budget: z3.ArithRef) -> z3.BoolRef:
    """Model the loop's test. Once it fails the length stays, so like `break` it fails for good."""
    return length < budget


def takes_what_fits(length: z3.ArithRef, duration: z3.ArithRef, budget: z3.ArithRef) -> z3.BoolRef:
    """Model a broken loop, which skips an item that is too long and goes on."""
    return length + duration <= budget


def grown(length: z3.ArithRef, duration: z3.ArithRef, is_taken: z3.BoolRef) -> z3.ArithRef:
    """Model the loop's body."""
    return length + z3.If(is_taken, duration, 0)


def larger_budget(test: Takes = takes) -> list[Obligation]:
    """Λ ≤ Λ' gives G(U, Λ) ⊆ G(U, Λ'): while the first run goes on, the two have equal lengths."""
    length, other, budget, larger = z3.Reals("length other budget larger")
    first, second = test(length, _DURATION, budget), test(other, _DURATION, larger)

    def invariant(ours: z3.ArithRef, theirs: z3.ArithRef) -> z3.BoolRef:
        return z3.Implies(ours < budget, ours == theirs)

    known = [budget <= larger, _DURATION > 0, invariant(length, other)]
    after = invariant(grown(length, _DURATION, first), grown(other, _DURATION, second))
    return [
        Obligation("base", [length == 0, other == 0], invariant(length, other)),
        Obligation("step", known, z3.And(after, z3.Implies(first, second))),
    ]


def smaller_set(test: Takes = takes) -> list[Obligation]:
    """U' ⊆ U gives G(U, Λ) ∩ U' ⊆ G(U', Λ): while U's run goes on, the other is no longer."""
    length, other, budget = z3.Reals("length other budget")
    is_member = z3.Bool("is_in_subset")
    first, second = (
        test(length, _DURATION, budget),
        z3.And(is_member, test(other, _DURATION, budget)),
    )

    def invariant(ours: z3.ArithRef, theirs: z3.ArithRef) -> z3.BoolRef:
        return z3.Implies(ours < budget, theirs <= ours)

    after = invariant(grown(length, _DURATION, first), grown(other, _DURATION, second))
    return [
        Obligation("base", [length == 0, other == 0], invariant(length, other)),
        Obligation(
            "step",
            [_DURATION > 0, invariant(length, other)],
            z3.And(after, z3.Implies(z3.And(first, is_member), second)),
        ),
    ]


def strict_total_order(is_better: Order = is_denser) -> list[Obligation]:
    """Run a shipped comparison on Z3's terms. Reals stand for ids, which are only compared."""
    a, b, c = (
        Contract(*z3.Reals(f"id_{x} value_{x} arrival_{x} duration_{x} tiebreak_{x}"))
        for x in "abc"
    )
    valid = [a.duration > 0, b.duration > 0, c.duration > 0]
    return [
        Obligation("irreflexive", valid, z3.Not(is_better(a, a))),
        Obligation("transitive", [*valid, is_better(a, b), is_better(b, c)], is_better(a, c)),
        Obligation("total", [*valid, a.id != b.id], z3.Or(is_better(a, b), is_better(b, a))),
    ]

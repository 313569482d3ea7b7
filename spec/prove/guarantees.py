"""Hold what `tempsec bounds` calls proved to the Coq functions that the theorems speak of."""

from collections.abc import Iterator, Sequence
from itertools import product

from spec.prove.build import Build, FailedError, rational
from tempsec_ref.guarantees.bounds import BoundsTable, bounds


def _cases() -> Iterator[BoundsTable]:
    for gamma, capacity in product(("3/10", "1/10", "1/50", "1e-9"), (1, 10, 100, 2_000)):
        yield bounds(gamma, capacity)
    for gamma, alpha in product(("1/100", "7/99991"), ("1/10", "1/2", "1", "2", "50")):
        yield bounds(gamma, 1, alpha=alpha)
    for gamma, sparsity, epsilon in product(("1", "2/7"), (1, 2, 1_000), ("1/10", "1/4", "9/10")):
        yield bounds(gamma, "2001/2", sparsity, epsilon=epsilon)
    yield bounds("1/4", 144)
    yield bounds("1/50", 30, epsilon="2/5")


def check_guarantees(build: Build, cases: Sequence[BoundsTable] = ()) -> int:
    """Fail if the Python claims more than a theorem gives. Return how many values were compared."""
    tests = [test for case in cases or _cases() for test in _comparisons(case)]
    holds = build.evaluate(("Model", "FreeSlotBounds", "ErlangBounds", "PackingBounds"), tests)
    if wrong := [test for test, is_true in zip(tests, holds, strict=True) if not is_true]:
        raise FailedError("\n".join(("`tempsec bounds` claims more than Coq gives:", *wrong)))
    return len(tests)


def _comparisons(table: BoundsTable) -> Iterator[str]:
    gamma, proved = rational(table.gamma), table.proved
    if proved.identical is not None:
        slots = f"{gamma} {table.capacity}"
        best = f"Num.max (free_slot_ratio {slots}) (erlang_ratio {slots})"
        yield f"{rational(proved.identical)} <= {best}"
    if proved.lengths is not None:
        given = f"{gamma} {table.capacity} {rational(table.alpha)}"
        yield f"{rational(proved.lengths)} <= lengths_ratio {given} 1"
    if proved.packing is not None:
        epsilon = rational(table.epsilon_or_default or 0)
        sizes = f"{rational(table.capacity)} {rational(table.capacity / table.gamma)}"
        given = f"{gamma} {sizes} {table.sparsity} {epsilon} 1"
        yield f"{rational(proved.packing)} <= packing_ratio {given}"

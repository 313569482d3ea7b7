"""Hold what `tempsec bounds` calls proved to the Coq functions that the theorems speak of."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import product

from spec.prove.build import Build, FailedError, rational
from tempsec_ref.guarantees.bounds import BoundsTable, bounds
from tempsec_ref.model.arrival_curve import ArrivalCdf
from tempsec_ref.model.instances import IdenticalInstance

_MODULES = (
    "Model CurveModel HalfOpenBounds FreeSlotBounds ErlangBounds CellBounds QuantileBounds "
    "CeilingBounds PackingBounds"
)
_CURVES: Sequence[Sequence[tuple[int | str, int | str]]] = (
    [(0, 0), ("1/2", "2/5"), (1, 1)],
    [(0, 0), ("4/5", "1/5"), (1, 1)],
    [(0, 0), ("49/100", "1/20"), ("51/100", "19/20"), (1, 1)],
    [(0, 0), ("2/5", "1/2"), ("3/5", "1/2"), (1, 1)],
)


def _cases() -> Iterator[BoundsTable]:
    for gamma, capacity in product(("3/10", "1/10", "1/50", "1e-9"), (1, 10, 100, 2_000)):
        yield bounds(gamma, capacity)
    for gamma, alpha in product(("1/100", "7/99991"), ("1/10", "1/2", "1", "2", "50")):
        yield bounds(gamma, 1, alpha=alpha)
    for gamma, sparsity, epsilon in product(("1", "2/7"), (1, 2, 1_000), ("1/10", "1/4", "9/10")):
        yield bounds(gamma, "2001/2", sparsity, epsilon=epsilon)
    for alpha in ("1", "11/10"):
        yield bounds("1/1000", 100, alpha=alpha)
    for curve, (gamma, capacity) in product(_CURVES, (("1/1000", 10), ("1/10", 100))):
        yield bounds(gamma, capacity, alpha="1/4", epsilon="4/5", arrival_cdf=curve)
    for budget, arrivals in product((60, 400, 5_000), (None, _CURVES[-1])):
        yield bounds("3/5", "201/2", 2, epsilon="2/5", budget=budget, arrival_cdf=arrivals)
    yield bounds("1/4", 144)
    yield bounds("1/50", 10, alpha=1, epsilon="1/2")  # the manual's example
    yield bounds("1/50", 30, epsilon="2/5")
    for gamma, capacity in (("1/5", 1), ("1/4", 4), ("1", 3)):
        yield bounds(gamma, capacity, epsilon="3/5")
    yield bounds("1/50", 10, epsilon="2/5")
    yield bounds("1/10", 100, epsilon="1/10")
    for gamma in ("1/4", "3/10"):
        yield bounds(gamma, 4, epsilon="3/5", interval="half_open")


def check_guarantees(build: Build, cases: Sequence[BoundsTable] = ()) -> int:
    """Fail if the Python claims more than a theorem gives. Return how many values were compared."""
    tests = list(dict.fromkeys(test for case in cases or _cases() for test in _comparisons(case)))
    tests += () if cases else _curve_comparisons()
    holds = build.evaluate(_MODULES.split(), tests)
    if wrong := [test for test, is_true in zip(tests, holds, strict=True) if not is_true]:
        raise FailedError("\n".join(("`tempsec bounds` claims more than Coq gives:", *wrong)))
    return len(tests)


def _curve(points: ArrivalCdf) -> str:
    return f"[:: {'; '.join(f'({rational(t)}, {rational(share)})' for t, share in points)}]"


def _curve_comparisons() -> Iterator[str]:
    """Hold Coq's `cdf`, which is written by hand, to the F(t) that the algorithms are told."""
    for points, tenths in product(_CURVES, range(11)):
        instance = IdenticalInstance(gamma=1, capacity=1, arrival_cdf=points)
        curve, time = _curve(instance.arrival_cdf or ()), Fraction(tenths, 10)
        yield f"cdf {curve} {rational(time)} == {rational(instance.elapsed(time))}"


def _comparisons(table: BoundsTable) -> Iterator[str]:
    """Yield a test for each figure. Coq works out for itself all that follows from the curve."""
    gamma, proved = rational(table.gamma), table.proved
    slots = f"{gamma} {table.capacity}"
    identical = f"Num.max (free_slot_ratio {slots}) (erlang_ratio {slots})"
    identical, peak, rush = f"Num.max ({identical}) (cell_ratio {slots})", "1", "1"
    factor = f" * half_open_factor {gamma}" if table.interval == "half_open" else ""
    if table.arrival_cdf is not None:
        curve = _curve(table.arrival_cdf)
        identical, peak = f"quantile_ratio {curve} {slots}", f"(steepest_slope {curve})"
        rush = f"(window_mass {curve} {gamma} / {gamma})"
    if proved.identical is not None:
        yield f"{rational(proved.identical)} <= {identical}{factor}"
    if table.ceiling.identical is not None:
        ceiling = f"Num.min (erlang_ceiling {slots}) (counted_ceiling {slots})"
        yield f"{ceiling} <= {rational(table.ceiling.identical)}"
    if proved.lengths is not None:
        yield f"{rational(proved.lengths)} <= lengths_ratio {slots} {rational(table.alpha)} {peak}"
    if proved.packing is not None:
        yield f"{rational(proved.packing)} <= {_packing_ratio(table, rush)}{factor}"


def _packing_ratio(table: BoundsTable, rush: str) -> str:
    gamma, ratio = rational(table.gamma), rational(table.capacity)
    supply = f"({ratio} / {gamma})"
    if table.budget is not None:
        ratio, supply = (f"(Num.min {each} {rational(table.budget)})" for each in (ratio, supply))
        rush = f"(Num.max 1 {rush})"
    epsilon = rational(table.epsilon_or_default or 0)
    return f"packing_ratio {gamma} {ratio} {supply} {table.sparsity} {epsilon} {rush}"

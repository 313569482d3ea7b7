"""Hypothesis strategies for instances.

Times and durations lie on one coarse grid, and values and demands come from a few small numbers.
Ties, shared instants, touching intervals and exactly full resources are therefore common.
"""

from collections.abc import Collection
from fractions import Fraction

from hypothesis import strategies as st

from tempsec_ref.model.copies import made_explicit
from tempsec_ref.model.errors import InputError
from tempsec_ref.model.instances import INSTANCE_TYPES, Instance, Problem
from tempsec_ref.model.numbers import NumberLike, parse_argument, parse_integer
from tempsec_ref.oracle.conform.cases.selection import OptIn
from tempsec_ref.proved.contracts import Number

_TINY = Fraction(1, 10**20)
_PROBLEMS: tuple[Problem, ...] = ("identical", "packing", "lengths")
_IDS = st.text("abBé9\uff5e\U0001f600", min_size=1, max_size=3)
_VALUES = st.sampled_from(
    [1, 2, 3, 0, 4, 6, Fraction(1, 2), 1 + _TINY, Fraction(1, 10**12), 10**22]
)
_AMOUNTS = st.sampled_from([1, 2, Fraction(1, 2), 0, 3, Fraction(1, 3), 1 + _TINY])
_LIMITS = [Fraction(halves, 2) for halves in (4, 2, 6, 8, 3)]
_SMALL_CAPACITY = 3


def _steps(grid: int, low: int, high: int) -> st.SearchStrategy[Fraction]:
    return st.sampled_from([Fraction(step, grid) for step in range(low, high + 1)])


def _capacities(small: st.SearchStrategy[Number], most: int) -> st.SearchStrategy[Number]:
    return small if most <= _SMALL_CAPACITY else small | st.integers(1, most) | st.just(most)


@st.composite
def instances(
    draw: st.DrawFn,
    problem: Problem | None = None,
    *,
    max_items: NumberLike = 8,
    max_capacity: NumberLike | None = None,
    extensions: Collection[OptIn] = (),
    filled_in: bool = False,
) -> Instance:
    """Draw an instance of one problem, or of any. It may use the `extensions` that are named.

    Without `max_capacity`, a capacity is at most a third of `max_items`, or 3 (4 for `packing`).
    With `filled_in`, the items are in decision order and each has its tiebreak and coin.
    """
    max_items = parse_argument("max_items", max_items, parse_integer)
    most, limits = max(_SMALL_CAPACITY, max_items // 3), _LIMITS
    if max_capacity is not None:
        most = parse_argument("max_capacity", max_capacity, parse_integer)
        limits = [each for each in limits if each <= most]
    if max_items < 0 or most < 1:
        raise InputError("max_items must be 0 or more, and max_capacity 1 or more.")
    if problem is None:
        problem = draw(st.sampled_from(_PROBLEMS))
    grid = draw(st.sampled_from([4, 6, 10, 12]))
    longest = draw(st.integers(1, grid // 2) | st.integers(1, grid))
    settings: dict[str, object] = {
        "gamma": Fraction(longest, grid),
        "seed": draw(st.integers(0, 3)),
    }
    on_grid = _steps(grid, 0, grid)
    just_off = _steps(grid, 1, grid - 1).flatmap(lambda t: st.sampled_from([t + _TINY, t - _TINY]))
    fields: dict[str, st.SearchStrategy[object]] = {
        "id": _IDS,
        "arrival": st.one_of(
            on_grid, _steps(grid, 1, grid), _steps(grid, grid // 2, grid), just_off
        ),
        "tiebreak": st.none() | st.integers(-1, 2),
    }
    if problem == "packing":
        if "durations" in extensions:
            fields["duration"] = st.none() | _steps(grid, 1, longest)
        sizes = _capacities(st.sampled_from(limits), most)
        items = _packing_items(draw, settings, fields, sizes, extensions)
    else:
        settings["capacity"] = draw(_capacities(st.integers(1, min(most, _SMALL_CAPACITY)), most))
        if problem == "lengths":
            above_one = ["3/2", "4"] if "alpha" in extensions else []
            settings["alpha"] = draw(st.sampled_from(["1/2", "1", "1/3", *above_one]))
            fields["duration"] = _steps(grid, 1, longest)
        items = st.fixed_dictionaries({**fields, "value": _VALUES})
    if "half_open" in extensions:
        settings["interval"] = draw(st.sampled_from(["closed", "half_open"]))
    if "arrival_cdf" in extensions and draw(st.booleans()):
        settings["arrival_cdf"] = [(0, 0), (draw(_steps(grid, 1, grid - 1)), draw(on_grid)), (1, 1)]
    # Hypothesis favours short lists, in which little can go wrong.
    fewest = draw(st.sampled_from([0, max_items // 2, 3 * max_items // 4]))
    listed = st.lists(items, min_size=fewest, max_size=max_items, unique_by=lambda item: item["id"])
    instance = INSTANCE_TYPES[problem].model_validate({**settings, "items": draw(listed)})
    return made_explicit(instance) if filled_in else instance


def _packing_items(
    draw: st.DrawFn,
    settings: dict[str, object],
    fields: dict[str, st.SearchStrategy[object]],
    sizes: st.SearchStrategy[Number],
    extensions: Collection[OptIn],
) -> st.SearchStrategy[dict[str, object]]:
    resources = ["cpu", "ram", "disk"][: draw(st.integers(1, 3))]
    settings["capacities"] = {name: draw(sizes) for name in resources}
    settings["epsilon"] = draw(st.sampled_from(["0", "1/4", "1/2"]))
    if "budgets" in extensions and draw(st.booleans()):
        settings["budgets"] = {"cash": draw(sizes) * 2}
        resources.append("cash")
    demands = st.fixed_dictionaries(dict.fromkeys(resources, _AMOUNTS))
    option: dict[str, st.SearchStrategy[object]] = {
        "value": _VALUES,
        "demand": demands | st.dictionaries(st.sampled_from(resources), _AMOUNTS),
    }
    fields["coin"] = st.sampled_from([0, "1/2", None, 0, "1/4", "3/4", None])
    plain = st.fixed_dictionaries(fields | option)
    if "options" not in extensions:
        return plain
    options = st.lists(st.fixed_dictionaries(option), min_size=1, max_size=3)
    return plain | st.fixed_dictionaries({**fields, "options": options})

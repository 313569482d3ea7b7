"""Long numbers in every field, and more of everything than a fixed array expects."""

from collections.abc import Iterator

from spec.catalogue.entry import HAIR, Entry, build

_JUST_BELOW = "99999999999999999999"
_TWELVE = [f"r{number}" for number in range(1, 13)]
_STAIRS = [(0, 0), *((f"{step}/12", 0) for step in range(1, 10)), ("10/12", 1), (1, 1)]
_USUAL: dict[str, dict[str, object]] = {
    "identical": {"gamma": 1, "capacity": 1},
    "lengths": {"gamma": 1, "capacity": 1},
    "packing": {"gamma": 1, "capacities": {"cpu": 1}, "epsilon": 0},
}

# fmt: off
_SCENARIOS: tuple[tuple[str, str, dict[str, object], str, str, str], ...] = (
    # name, tag, other settings, items, accepted, the bug that it catches
    ("identical/cutoff-beyond-128-bits", "precision", {"gamma": "0.5707163598260794807712345", "capacity": 3}, "a 9 0; b 8 0; c 7 0.6363187880795402630854321; d 1 0.6363187880795402630854321", "c",
     "Products of numerators and denominators that overflow 128 bits."),
    ("identical/capacity-beyond-16-bits", "parameter", {"capacity": 2**16}, "a 1 1", "a",
     "A narrow integer for the capacity."),
    ("identical/values-beyond-53-bits", "precision", {}, f"a {2**53} 0 #0; b {2**53 + 1} 1 #1", "b",
     "Whole values that pass through a double, as in many JSON readers."),
    ("identical/times-beyond-53-bits", "precision", {"gamma": "1/4"}, f"a 1 1/2; b 2 {3 * 2**53 + 1}/{2**55}", "a b",
     "Adding ticks in doubles."),
    ("identical/cutoff-beyond-53-bits", "precision", {}, f"a 1 {2**55 - 1}/{2**55}", "",
     "Dividing ticks in doubles."),
    ("lengths/densities-beyond-53-bits", "precision", {}, f"a {2**30 + 2} 0 {2**30 + 1}/{2**31} #0; b {2**30 + 1} 1/2 1/2 #1", "b",
     "Densities, or their cross products, in doubles."),
    ("lengths/prefix-beyond-53-bits", "precision", {}, f"a 9 0 {2**54 - 1}/{2**55}; b 1 1 1", "b",
     "Summing ticks in doubles."),
    ("identical/cdf-a-hair-short", "precision", {"capacity": 2, "arrival_cdf": [(0, 0), ("1/4", "1/2"), (1, 1)]}, f"a 1 0.24{_JUST_BELOW}", "",
     "Rounding F(τ)."),
    ("identical/cdf-of-many-points", "ranking", {"arrival_cdf": _STAIRS}, "a 1 10/12", "a",
     "Reading only the first few points of the curve, or sorting them as text."),
    ("lengths/prefix-beyond-128-bits", "precision", {"capacity": 3}, "a 99 0 0.8177011958397078798112347; b 1 0.1415156055944493709354321 1; c 1 0.9415156055944493709354321 0.5", "c",
     "Products of numerators and denominators that overflow 128 bits."),
    ("lengths/capacity-beyond-16-bits", "parameter", {"capacity": 2**16}, "a 1 1 1", "a",
     "A narrow integer for the capacity."),
    ("lengths/duration-a-hair-short", "precision", {}, f"a 1 0.5 0.0{_JUST_BELOW}; b 5 0.6 0.1", "a b",
     "Rounding a duration."),
    ("lengths/alpha-a-hair-above", "precision", {"alpha": f"0.5{HAIR}"}, "a 9 0 0.5; b 1 1 1", "b",
     "Rounding α."),
    ("packing/epsilon-in-tenths", "precision", {"epsilon": "0.7"}, "a 1 1 0.3 cpu=1", "",
     "Doubles, in which 1 - 0.7 is above 0.3."),
    ("packing/epsilon-a-hair-short", "precision", {"epsilon": f"0.4{_JUST_BELOW}"}, "a 1 1 1/2 cpu=1", "a",
     "Rounding ε."),
    ("packing/gamma-a-hair-short", "precision", {"gamma": f"0.0{_JUST_BELOW}"}, "a 1 0.5 1/2 cpu=1; b 1 0.6 1/2 cpu=1", "a b",
     "Rounding γ."),
    ("packing/capacity-a-hair-short", "precision", {"capacities": {"cpu": f"0.{_JUST_BELOW}"}}, "a 1 1 1/2 cpu=1", "",
     "Rounding a capacity."),
    ("packing/tie-across-magnitudes", "degenerate", {"capacities": {"cpu": "1e30"}}, "a 1e30 0 1/2 cpu=1e30 #0; b 1 1 1/2 cpu=1 #1", "",
     "Breaking ties by a perturbation of fixed size, however small."),
    ("packing/chain-of-resources", "lp", {"capacities": dict.fromkeys(_TWELVE[:3], 1)}, "a 9 0 1/2 r3=1; b 5 0 1/2 r2=1 r3=1; c 3 0 1/2 r1=1 r2=1; d 2 1 1/2 r1=1", "",
     "An LP over only the new item's resources, or those and their neighbours."),
    ("packing/last-of-many-rows", "lp", {"capacities": dict.fromkeys(_TWELVE, 1)}, "a 1 1/4 1/2 r9=1; b 1 1/4 1/2 r12=1", "",
     "An LP with room for only a few resources."),
    ("packing/last-of-many-resources", "feasibility", {"capacities": dict.fromkeys(_TWELVE, 1)}, "a 1 1 0 r9=2; b 1 1 0 r12=2", "",
     "A feasibility test with room for only a few resources."),
    ("packing/equal-items-each-count", "lp", {"capacities": {"cpu": 3}}, "a 9 0.7 1/2 cpu=1; b 9 0.72 1/2 cpu=1; c 1 0.75 1/2 cpu=1", "a b",
     "Merging equal items into one variable of the LP."),
    ("packing/cdf-in-sixths", "precision", {"arrival_cdf": [(0, 0), ("3/4", 1), (1, 1)]}, "a 1 5/8 5/6 cpu=1", "",
     "F(τ) in doubles."),
    ("packing/budgets-are-apart", "feasibility", {"budgets": {"cash": 1, "fuel": 1}}, "a 1 1 1/2 cash=1 fuel=1", "a",
     "One account for all budgets."),
    ("packing/second-budget-blocks", "feasibility", {"budgets": {"cash": 1, "fuel": 1}}, "a 1 1 0 fuel=2", "",
     "Testing only the first budget."),
    ("packing/second-budget-sets-the-share", "lp", {"budgets": {"cash": 1, "fuel": 1}}, "a 1 1/4 1/2 fuel=1", "",
     "An LP with only the first budget."),
    ("packing/last-of-many-options", "lp", {}, f"a - 1 1/2 {' '.join(f'| {value} cpu=1' for value in range(9))}", "a:8",
     "Room for only a few options."),
)
# fmt: on


def entries() -> Iterator[Entry]:
    """Yield the scenarios."""
    for path, tag, settings, rows, accepts, catches in _SCENARIOS:
        problem, name = path.split("/")
        yield Entry(name, tag, catches, build(problem, rows, _USUAL[problem] | settings), accepts)

"""Scenarios for all three problems.

With α = 1, ε = 0, unit demands and durations of γ, the algorithms agree wherever tB/γ is whole, and
on an item that is the best so far once tB/γ is 1 or more.
"""

from collections.abc import Iterator

from spec.catalogue.entry import HAIR, Entry, build

# fmt: off
_SCENARIOS = (
    # name, tag, γ, B, items, accepted, the bug that it catches
    ("no-items", "empty", "1/4", 1, "", "",
     "State that is set up by the first arrival, or an answer to the start message."),
    ("one-item", "basic", "1/4", 1, "a 1 0.6", "a",
     "Needing more than one item before any is accepted."),
    ("arrival-at-zero", "boundary", "1/4", 2, "a 5 0", "",
     "Selecting something although the scaled budget is 0."),
    ("arrival-at-one", "boundary", "1/4", 1, "a 5 1", "a",
     "Refusing an item because it would end after the horizon."),
    ("gamma-is-one", "boundary", "1", 1, "a 1 0; b 2 1; c 3 1", "b",
     "Assuming that γ is below 1."),
    ("overlap-blocks", "feasibility", "1/4", 1, "a 1 0.3; b 2 0.4", "a",
     "No feasibility test, or evicting an item for a better one."),
    ("capacity-returns", "feasibility", "1/4", 1, "a 1 0.3; b 2 0.6", "a b",
     "Capacity that is never given back."),
    ("touching-conflicts", "boundary", "1/4", 1, "a 1 1/4; b 2 1/2", "a",
     "Half-open intervals: an item still holds its slot at the instant that it ends."),
    ("touching-in-tenths", "precision", "0.1", 1, "a 1 0.7; b 2 0.8", "a",
     "Times in doubles, where 0.7 + 0.1 is less than 0.8."),
    ("touching-by-difference", "precision", "0.1", 1, "a 1 0.3; b 2 0.4", "a",
     "Times in doubles, where 0.4 - 0.3 is more than 0.1."),
    ("touching-in-thirds", "precision", "1/3", 1, "a 1 1/3; b 2 2/3; c 3 1", "a c",
     "Decimal or fixed-point times, which cannot hold a third."),
    ("a-hair-after-the-end", "precision", "0.25", 1, f"a 1 0.25; b 2 0.5{HAIR}", "a b",
     "A tolerance, or doubles, in the test for overlap."),
    ("fills-every-slot", "feasibility", "1/4", 3, "a 1 0.4; b 2 0.45; c 3 0.5", "a b c",
     "Refusing the item that makes the load equal to the capacity."),
    ("one-more-than-fits", "feasibility", "1/4", 2, "a 1 0.4; b 2 0.45; c 3 0.5", "a b",
     "Comparing the load with the capacity before the new item is added."),
    ("blocked-item-holds-nothing", "feasibility", "1/4", 1, "a 1 0.3; b 2 0.5; c 3 0.6", "a c",
     "Counting tentative items, rather than accepted ones, as holding capacity."),
    ("refused-item-holds-nothing", "feasibility", "1/2", 2, "a 1 0; b 2 0; c 3 1/4", "c",
     "Counting every item seen as holding capacity."),
    ("more-accepted-than-the-last-budget", "feasibility", "0.6", 2, "a 1 0.3; b 2 0.35; c 3 0.96; d 4 0.97", "a b c d",
     "A cap of B/γ on the number of items accepted."),
    ("oldest-slot-frees-first", "feasibility", "1/4", 2, "a 1 0.3; b 2 0.5; c 3 0.6; d 4 0.7", "a b c",
     "Freeing all slots together, or looking only at the newest item."),
    ("several-end-between-arrivals", "feasibility", "1/4", 2, "a 1 0.3; b 2 0.35; c 3 0.8; d 4 0.85", "a b c d",
     "Freeing at most one slot for each arrival."),
    ("window-slides", "feasibility", "1/4", 1, "a 1 0.45; b 2 0.55", "a",
     "Counting load in fixed blocks of length γ."),
    ("same-instant-listed-order", "shared-instant", "1/4", 1, "b 1 1/2; a 2 1/2", "b",
     "Deciding items of one instant by value or id, rather than as listed."),
    ("same-instant-shares-capacity", "shared-instant", "1/4", 2, "a 1 1/2; b 2 1/2; c 3 1/2", "a b",
     "Overlooking items that were accepted at this very instant."),
    ("same-instant-sees-earlier", "shared-instant", "1/2", 2, "a 9 0; b 5 1/2; c 4 1/2", "b",
     "Ranking only against items that arrived strictly earlier."),
    ("listed-out-of-order", "basic", "1/4", 1, "b 2 0.4; a 1 0.3", "a",
     "Taking a file's items as listed, rather than by arrival."),
    ("best-is-selected", "ranking", "1/2", 1, "a 1 0; b 2 1/2", "b",
     "Sorting the wrong way, or leaving the new item out of the ranking."),
    ("refused-items-still-rank", "ranking", "1/2", 1, "a 2 0; b 1 1/2", "",
     "Ranking only against accepted or tentative items."),
    ("departed-items-still-rank", "ranking", "1/4", 1, "a 9 0; b 8 0; c 7 0; d 6 1/4; e 1 1", "",
     "Ranking only against the items of the last γ."),
    ("last-place-is-selected", "boundary", "1/4", 1, "a 9 0; b 8 0; c 7 3/4", "c",
     "A selection that is one item too short."),
    ("dropped-item-returns", "ranking", "1/4", 1, "a 9 0; b 8 0; c 7 1/4; d 1 3/4", "",
     "Discarding items that fall outside the selection, although it grows."),
    ("capacity-scales-selection", "ranking", "1/2", 3, "a 9 0; b 8 0; c 7 1/2", "c",
     "Leaving the capacity out of the scaled budget."),
    ("values-compare-as-numbers", "ranking", "1/2", 1, "a 9 0; b 10 1/2", "b",
     "Comparing the numbers' text."),
    ("fractional-values", "ranking", "1/2", 1, "a 5/12 0 #0; b 3/7 1/2 #1", "b",
     "Truncating values, or comparing their numerators."),
    ("zero-value-is-accepted", "zero", "1/2", 1, "a 0 0.7", "a",
     "Skipping items that are worth nothing."),
    ("zero-values-take-places", "zero", "1/2", 1, "a 0 0 #0; b 0 1/2 #1", "",
     "Leaving items that are worth nothing out of the ranking."),
    ("tie-won-by-tiebreak", "ties", "1/2", 1, "a 5 0 #2; b 5 1/2 #1", "b",
     "Giving ties to the older item, the smaller id or the larger tiebreak."),
    ("tie-lost-by-tiebreak", "ties", "1/2", 1, "b 5 0 #1; a 5 1/2 #2", "",
     "Giving ties to the newer item, or counting only strictly better items."),
    ("tiebreaks-compare-as-numbers", "ties", "1/2", 1, "a 5 0 #10; b 5 1/2 #9", "b",
     "Comparing the tiebreaks' text."),
    ("negative-tiebreak", "ties", "1/2", 1, "a 5 0 #0; b 5 1/2 #-1", "b",
     "Unsigned tiebreaks."),
    ("tiebreak-of-48-bits", "ties", "1/2", 1, f"a 5 0 #{2**47}; b 5 1/2 #{2**47 - 1}", "b",
     "Tiebreaks in 32 bits."),
    ("value-outranks-tiebreak", "ties", "1/2", 1, "a 4 0 #0; b 5 1/2 #9", "b",
     "Sorting by tiebreak first."),
    ("tie-won-by-id", "ties", "1/2", 1, "b 5 0 #0; a 5 1/2 #0", "a",
     "Falling back on arrival order when tiebreaks are equal."),
    ("tie-lost-by-id", "ties", "1/2", 1, "a 5 0 #0; b 5 1/2 #0", "",
     "Giving ties to the larger id."),
    ("ids-compare-as-text", "ties", "1/2", 1, "9 5 0 #0; 10 5 1/2 #0", "10",
     "Comparing ids as numbers, or by length first."),
    ("ids-keep-their-case", "ties", "1/2", 1, "a 5 0 #0; B 5 1/2 #0", "B",
     "Comparing ids by locale, or without regard to case."),
    ("ids-compare-by-code-point", "ties", "1/2", 1, "\U0001f600 5 0 #0; \uff5e 5 1/2 #0", "\uff5e",
     "Comparing UTF-16 units, as Java and JavaScript do."),
    ("ids-need-escaping", "protocol", "1/4", 1, 'a"b\\ 1 0.3; __proto__ 2 0.6', 'a"b\\ __proto__',
     "Writing JSON by hand, or keeping ids as keys of a plain object."),
    ("value-a-hair-higher", "precision", "1/2", 1, f"a 1 0 #0; b 1.{HAIR} 1/2 #1", "b",
     "Values in doubles, or a tolerance, which make a tie of this."),
    ("value-a-hair-lower", "precision", "1/2", 1, f"a 1.{HAIR} 0 #1; b 1 1/2 #0", "",
     "Values in doubles, or a tolerance, which make a tie of this."),
    ("values-beyond-64-bits", "precision", "1/2", 1, f"a {2**64 - 1} 0 #0; b {2**64} 1/2 #1", "b",
     "Integers of a fixed width."),
    ("tiny-values", "precision", "1/2", 1, "a 1e-12 0 #0; b 2e-12 1/2 #1", "b",
     "An absolute tolerance on values."),
    ("tiebreaks-from-seed", "defaults", "1/2", 1, "a 5 0; b 5 1/2", None,
     "In a file reader: another hash for a missing tiebreak."),
)

_HALF_OPEN = (
    ("touching-is-allowed", "boundary", "1/4", 1, "a 1 1/4; b 2 1/2", "a b",
     "Closed intervals, although half-open ones are asked for."),
    ("a-hair-before-the-end", "precision", "0.25", 1, f"a 1 0.25{HAIR}; b 2 0.5", "a",
     "A tolerance, or doubles, in the test for overlap."),
    ("same-instant-still-conflicts", "shared-instant", "1/4", 1, "a 1 1/2; b 2 1/2", "a",
     "Intervals that are open at both ends."),
)

_RUSH_HOUR = (("0", "0"), ("1/10", "1/2"), ("1", "1"))
_WITH_CURVE = (
    ("budget-follows-the-curve", "ranking", "1/4", 1, "a 9 0; b 8 1/10", "b",
     "Scaling by τ rather than by F(τ)."),
    ("curve-is-interpolated", "boundary", "1/4", 1, "a 9 0; b 8 0; c 7 11/20", "c",
     "Reading the curve as steps at its left points."),
    ("curve-is-not-rounded-up", "ranking", "1/4", 1, "a 9 0; b 8 1/20", "",
     "Reading the curve as steps at its right points."),
    ("feasibility-stays-in-real-time", "feasibility", "1/4", 1, "a 1 1/20; b 2 1/4", "a",
     "Measuring durations on the scale of F."),
)
# fmt: on

_Scenario = tuple[str, str, str, int, str, str | None, str]


def entries() -> Iterator[Entry]:
    """Yield each scenario in the form of each problem."""
    for problem in ("identical", "packing", "lengths"):
        yield from (_entry(problem, "", each, {}) for each in _SCENARIOS)
        yield from (
            _entry(problem, "half-open-", each, {"interval": "half_open"}) for each in _HALF_OPEN
        )
        yield from (
            _entry(problem, "cdf-", each, {"arrival_cdf": _RUSH_HOUR}) for each in _WITH_CURVE
        )


def _entry(problem: str, prefix: str, scenario: _Scenario, extension: dict[str, object]) -> Entry:
    name, tag, gamma, capacity, rows, accepts, catches = scenario
    own_settings: dict[str, dict[str, object]] = {
        "identical": {"capacity": capacity},
        "packing": {"capacities": {"cpu": capacity}, "epsilon": 0},
        "lengths": {"capacity": capacity, "alpha": 1},
    }
    own_words = {"identical": [], "packing": ["1/3", "cpu=1"], "lengths": [gamma]}[problem]
    split = (row.split() for row in rows.split(";") if row)
    rows = ";".join(" ".join([*words[:3], *own_words, *words[3:]]) for words in split)
    instance = build(problem, rows, {"gamma": gamma, **own_settings[problem], **extension})
    return Entry(prefix + name, tag, catches, instance, accepts)

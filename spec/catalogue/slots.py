"""Scenarios that belong to Algorithm 1 or to Algorithm 3 alone."""

from collections.abc import Iterator

from spec.catalogue.entry import HAIR, Entry, build

# fmt: off
_IDENTICAL = (
    # name, tag, γ, B, items, accepted, the bug that it catches
    ("cutoff-rounds-down", "boundary", "1/4", 1, "a 5 0.24", "",
     "Rounding tB/γ up or to the nearest, or selecting at least one item."),
    ("cutoff-rounds-down-later", "boundary", "1/4", 1, "a 9 0.01; b 8 0.02; c 7 0.74", "",
     "Rounding tB/γ up, or counting ranks from 0 against an unrounded cut-off."),
    ("cutoff-is-reached-exactly", "boundary", "1/4", 1, "a 5 1/4", "a",
     "Requiring tB/γ to be strictly above the rank."),
    ("cutoff-in-tenths", "precision", "0.1", 1, "a 9 0; b 8 0; c 7 0.3", "c",
     "Doubles, in which 0.3/0.1 is just below 3."),
    ("cutoff-by-rate", "precision", "1/49", 1, "a 5 1/49", "a",
     "Doubles, in which 1/49 times 49 is just below 1."),
    ("cutoff-a-hair-short", "precision", f"0.25{HAIR}", 1, "a 5 0.25", "",
     "Adding a tolerance before rounding down."),
    ("capacity-inside-the-floor", "boundary", "1/2", 3, "a 5 0.2", "a",
     "Computing B⌊t/γ⌋ rather than ⌊tB/γ⌋."),
    ("rate-is-not-rounded-up", "boundary", "2/5", 1, "a 5 0.35", "",
     "Computing ⌊tB⌈1/γ⌉⌋, with the bound on OPT for the rate."),
    ("rate-is-not-rounded-down", "boundary", "2/5", 1, "a 5 0.45", "a",
     "Computing ⌊t⌊B/γ⌋⌋."),
    ("cutoff-beyond-items-seen", "ranking", "1/10", 2, "a 9 0.5; b 1 0.55", "a b",
     "Looking up a threshold value at a place past the end of the list."),
    ("cutoff-beyond-64-bits", "precision", "1e-20", 1, "a 9 0.5; b 1 0.6", "a b",
     "A cut-off that overflows, or a list of that length."),
    ("tie-straddles-the-cutoff", "ties", "1/4", 1, "a 5 0 #1; b 5 0 #3; c 5 0.6 #4; d 5 0.7 #2", "d",
     "Accepting every item that equals the threshold value, or none."),
    ("no-limit-on-total-accepted", "ranking", "1/2", 2, "a 1 0.3; b 2 0.4", "a b",
     "Stopping once ⌊tB/γ⌋ items have been accepted."),
)

_LENGTHS = (
    # name, tag, B, α, items, accepted, the bug that it catches; γ is 1/2
    ("alpha-defaults-to-half", "defaults", 1, None, "a 9 0 0.3; b 1 0.5 0.1; c 2 0.7 0.1", "c",
     "Leaving α out of the budget."),
    ("alpha-of-one", "parameter", 1, "1", "a 9 0 0.3; b 1 0.5 0.1", "b",
     "An α that is fixed at 1/2."),
    ("alpha-of-a-tenth", "parameter", 1, "1/10", "a 9 0 0.2; b 1 0.9 0.1", "",
     "An α that is fixed, or 1 - α in its place."),
    ("alpha-of-two", "alpha", 1, "2", "a 9 0 0.5; b 8 0 0.3; c 1 0.5 0.1", "c",
     "An α that is capped at 1, or refused above it."),
    ("alpha-above-one-met-exactly", "alpha", 1, "3/2", "a 9 0 0.5; b 8 0 0.25; c 1 0.5 0.1", "",
     "Taking every item that fits once α is above 1, or rounding α up."),
    ("budget-beyond-the-capacity", "alpha", 1, "3", "a 9 0 0.5; b 8 0 0.5; c 7 0 0.5; d 1 0.9 0.1", "d",
     "A budget αtB that is capped at B, or at the B(1 + γ) that a schedule can use."),
    ("alpha-spares-real-capacity", "alpha", 1, "2", "a 1 0.3 0.5; b 9 0.4 0.1", "a",
     "Applying α to the feasibility test."),
    ("crossing-item-is-kept", "greedy", 1, "1/2", "a 1 0.1 0.5", "a",
     "Rounding down: dropping the item that crosses the budget."),
    ("crossing-item-is-kept-later", "greedy", 1, "1/2", "a 9 0 0.2; b 1 0.5 0.3", "b",
     "Counting the item's own duration in the prefix."),
    ("budget-is-met-exactly", "boundary", 1, "1/2", "a 9 0 0.25; b 1 0.5 0.1", "",
     "Going on after the prefix has reached the budget exactly."),
    ("budget-a-hair-above", "precision", 1, "1/2", f"a 9 0 0.25; b 1 0.5{HAIR} 0.1", "b",
     "A tolerance, or doubles, in the test against the budget."),
    ("prefix-in-tenths", "precision", 1, "1", "a 9 0 0.1; b 9 0 0.35; c 9 0 0.35; d 1 0.8 0.1", "",
     "Doubles, in which these durations sum to just below 0.8."),
    ("budget-in-tenths", "precision", 3, "1", "a 9 0 0.3; b 1 0.1 0.1", "",
     "Doubles, in which 0.1 times 3 is just above 0.3."),
    ("no-skipping-ahead", "greedy", 1, "1/2", "a 90 0 0.5; b 1 0.5 0.1", "",
     "Skipping an item that is too long and filling up with later ones."),
    ("density-beats-value", "greedy", 1, "1/2", "a 9 0 0.5; b 2 0.5 0.1", "b",
     "Ranking by value."),
    ("density-beats-shortness", "greedy", 1, "1/2", "a 1 0 0.3; b 9 0.5 0.4", "b",
     "Ranking by duration, or by duration/value in falling order."),
    ("equal-density-won-by-tiebreak", "ties", 1, "1/2", "a 4 0 0.4 #1; b 2 0.5 0.2 #0", "b",
     "Giving equal densities to the more valuable or longer item."),
    ("equal-density-lost-by-tiebreak", "ties", 1, "1/2", "a 4 0 0.4 #0; b 2 0.5 0.2 #1", "",
     "Giving equal densities to the shorter item."),
    ("equal-density-in-tenths", "precision", 1, "1/2", "a 0.3 0 0.1 #0; b 0.75 0.1 0.25 #1", "",
     "Densities in doubles, where 0.3/0.1 is just below 3."),
    ("budget-is-not-divided-by-gamma", "greedy", 1, "1/2", "a 9 0 0.3; b 1 0.4 0.1", "",
     "Using Algorithm 1's budget, tB/γ."),
    ("own-duration-is-held", "feasibility", 1, "1/2", "a 1 0.2 0.1; b 9 0.4 0.1", "a b",
     "Holding every item for γ."),
    ("holder-decides-the-overlap", "feasibility", 1, "1/2", "a 1 0.2 0.4; b 9 0.4 0.1", "a",
     "Looking back by the new item's duration rather than the holder's."),
    ("short-item-ends-first", "feasibility", 2, "1/2", "a 1 0.1 0.5; b 2 0.2 0.1; c 9 0.4 0.1", "a b c",
     "Freeing slots in order of arrival."),
    ("long-item-outlasts-later-ones", "feasibility", 2, "1/2", "a 1 0.1 0.5; b 2 0.2 0.1; c 3 0.35 0.1; d 9 0.4 0.1", "a b c",
     "Looking only at the last B items accepted."),
    ("short-item-touches", "boundary", 1, "1/2", "a 1 0.25 0.125; b 9 0.375 0.5", "a",
     "Half-open intervals for items shorter than γ."),
)
# fmt: on


def entries() -> Iterator[Entry]:
    """Yield the scenarios."""
    for name, tag, gamma, capacity, rows, accepts, catches in _IDENTICAL:
        instance = build("identical", rows, {"gamma": gamma, "capacity": capacity})
        yield Entry(name, tag, catches, instance, accepts)
    for name, tag, capacity, alpha, rows, accepts, catches in _LENGTHS:
        settings = {"gamma": "1/2", "capacity": capacity} | ({"alpha": alpha} if alpha else {})
        yield Entry(name, tag, catches, build("lengths", rows, settings), accepts)

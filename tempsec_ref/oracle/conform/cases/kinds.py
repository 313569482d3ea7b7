"""The shapes of histories, fixed or drawn, and the lengths at which each is played."""

# ruff: noqa: E501 - a line for each kind

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate, count, cycle, islice, takewhile
from random import Random
from typing import Literal, get_args

from tempsec_ref.oracle.conform.cases.draws import of_any_size
from tempsec_ref.oracle.conform.cases.selection import OptIn

Curve = Callable[[float], float]
"""From the share of a history's items that have arrived to a number from 0 to 1."""

_FEW = 4
_LULLS = (0.5, 0.9, 0.97, 1.1, 1.5)  # in γ
_BURSTS_SPAN = 5.25
_MANY_VALUES = 2**13
_LOOK_ALIKES = (
    *("Ab", "BA"),  # djb2
    *("costarring", "liquid"),  # FNV-1a in 32 bits
    *("plumless", "buckeroo"),  # CRC-32
    *("ab", "ba"),  # a sum or XOR of bytes
    *("\xe9", "e\u0301"),  # Unicode normalisation
    *("", "0"),  # reading as a number
    *("0" * 36 + "a", "0" * 36 + "b"),  # keeping or hashing only the start
    *('"', "\\", "\U0001f600"),  # JSON's escapes
)


def _steadily(_rng: Random) -> Curve:
    return lambda share: share


def _falling(_rng: Random) -> Curve:
    return lambda share: 1 - share


def _at_random(rng: Random) -> Curve:
    return lambda _: rng.random()


def _climbing(rng: Random) -> Curve:
    """Most items are about the best so far, and the rest fall anywhere below."""
    return lambda share: share * (1 - rng.random() ** 6)


def _closing_in(rng: Random) -> Curve:
    return lambda share: rng.choice([share, 2 - share]) / 2


def _after_a_rush(_rng: Random) -> Curve:
    """Set off slowly, so that for a while the cut-off is a tiny share of the items seen."""
    return lambda share: max(0, 5 * share - 4) ** 2


def _in_bursts(rng: Random) -> Curve:
    """Leave lulls in which some, most or all of the slots come free."""
    starts = list(accumulate(rng.sample(_LULLS, len(_LULLS))))
    return lambda share: (starts[int(share * (len(starts) - 0.5))] + share / 4) / _BURSTS_SPAN


MERITS = (_steadily, _falling, _at_random, _climbing, _closing_in)


@dataclass(frozen=True, slots=True)
class HistoryKind:
    """The shape of a history. Unless it `is_drawn`, its one move follows `merit` and `time`."""

    name: str
    merit: Callable[[Random], Curve]
    capacity: float
    """About how many items fit at once, as a share of all the items."""
    cutoff: float
    """About how many are tentative at time 1, as the same share."""
    gamma: float | None = None
    """Roughly. By default it follows from the capacity and the cut-off."""
    start: float = 0
    """When the first item arrives."""
    time: Callable[[Random], Curve] = _steadily
    span: float | None = None
    """The time over which items arrive, in γ, if it is not the whole horizon."""
    shortest: float = 0
    """The shortest usual duration, as a share of γ, or demand, as a share of the largest."""
    durations: int = 16
    """How many different ones there can be. With fewer, they can be more ticks long."""
    lead_in: float = 0
    """The share of the items that arrive before the first one is aimed at a boundary."""
    values: int = _MANY_VALUES
    """How many different values or densities there can be."""
    letters: tuple[str, str] | None = None
    """Ids are spelt with these, and alone decide the ranking."""
    prefixes: Sequence[str] = ("i",)
    resources: int = 2
    """How many there are in `packing`."""
    is_coupled: bool = False
    """Whether more than one of them binds in Algorithm 2's LP."""
    has_odd_demands: bool = False
    """Whether some items need nothing, or more than there is. That blurs the aim."""
    is_drawn: bool = False

    @property
    def has_ties(self) -> bool:
        """Whether the kind is about equal values."""
        return self.values < _MANY_VALUES


# fmt: off
CROWD = HistoryKind(
    "crowd", _steadily, 7 / 8, 7 / 4,
    span=1.04, shortest=15 / 16, durations=2**12, lead_in=0.88, resources=9,
)
TURNOVER = HistoryKind("turnover", _climbing, 1 / 16, 0.7, is_coupled=True)
KINDS = (
    CROWD,
    HistoryKind("early-rush", _at_random, 1 / 500, 0.85, time=_after_a_rush, lead_in=0.8, resources=1),
    TURNOVER,
    HistoryKind("falling", _falling, 1 / 50, 0.5),
    HistoryKind("equal-values", _at_random, 1 / 30, 0.4, values=1),
    HistoryKind("bursts", _climbing, 1 / 8, 0.8, time=_in_bursts, span=_BURSTS_SPAN, durations=2**8),
    HistoryKind("random", _at_random, 1 / 20, 0.25, start=0.6, resources=3, is_coupled=True, has_odd_demands=True),
    HistoryKind("never-full", _at_random, 1 / 3, 1 / 3, gamma=1, shortest=1, resources=17),
    HistoryKind("closing-in", _closing_in, 1 / 100, 0.6, prefixes=_LOOK_ALIKES),
    HistoryKind("few-values", _climbing, 1 / 10, 0.4, values=4, prefixes=_LOOK_ALIKES),
    HistoryKind("long-holds", _climbing, 1 / 4, 0.35, gamma=0.7),
    HistoryKind("one-slot", _at_random, 0, 0.4, resources=1),
    HistoryKind("ids-of-one-hash", _climbing, 1 / 10, 0.5, values=1, letters=("Aa", "BB")),  # Java's
    HistoryKind("ids-in-two-cases", _climbing, 1 / 10, 0.5, values=1, letters=("A", "a")),
)
# fmt: on
"""The earlier kinds are played at the greater lengths."""


def drawn_kind(length: int, rng: Random) -> HistoryKind:
    """Draw the shape of a history whose moves are drawn too."""
    many = rng.randint(length // 7, length * 2 // 7)
    slots = rng.choice([many, many, many, many // 4, many // 8, of_any_size(many or 1, rng)])
    cutoff = rng.choice([rng.uniform(0.2, 1), rng.uniform(0.6, 2.5)])
    return HistoryKind(
        "moves", _at_random, (slots + 1 / 2) / length * (slots > 1), cutoff,
        gamma=rng.choice([None] * 11 + [rng.uniform(0.3, 1)]),
        start=rng.choice([0, 0, rng.random() ** 4 / 2]),
        shortest=rng.choice([0, 0, 1 / 2, 15 / 16]),
        durations=of_any_size(2**12, rng),
        values=rng.choice([1, 16, _MANY_VALUES]),
        letters=rng.choice([None, None, None, ("a", "b")]),
        prefixes=rng.choice([("i",), _LOOK_ALIKES]),
        resources=rng.choice([1, 2, 2, 3, 5]),
        is_coupled=rng.random() < 1 / 4,
        has_odd_demands=rng.random() < 1 / 4,
        is_drawn=True,
    )  # fmt: skip


Trait = Literal["whole 1/γ", "wide times", "large values", "fractions", "usual α or ε", OptIn]
"""What a history of any kind either has or lacks."""


def traits_of(key: str, place: int, extensions: Collection[OptIn]) -> set[Trait]:
    """Draw the traits of one of several histories that share a key.

    Those at places 0 and 1 have opposite traits, as do 2 and 3, and so on. So every seed plays both
    sides of each trait, and seeds differ in the combinations.
    """
    rng = Random(f"{key}:{place // 2}")
    drawn: list[Trait] = [trait for trait in get_args(Trait) if rng.randrange(2) == place % 2]
    drawn.append("half_open")  # a program that is tested on those need not know closed intervals
    return {trait for trait in drawn if trait in extensions or trait not in get_args(OptIn)}


def plan_lengths(
    longest: int, budget: int, times_at_longest: int, kinds: Sequence[HistoryKind]
) -> dict[int, list[HistoryKind]]:
    """Choose the kinds for each length. The lengths double, and are listed shortest first.

    Each length gets about `budget` items in all, and the longest `times_at_longest` times that.
    """
    turns = cycle(kinds)
    at_longest = min(max(_FEW, times_at_longest * budget // longest), len(kinds))
    plan = {longest: list(islice(turns, 2 if longest > 4 * budget else at_longest))}
    for size in reversed(list(takewhile(lambda size: 5 * size <= 4 * longest, _doubling()))):
        # A crowd of 2⁸ or 2¹⁶ fills a narrow counter exactly.
        fixed = [CROWD] if int(size * CROWD.capacity) in (2**8, 2**16) else []
        more = min(max(budget // size, 1 - len(fixed)), len(kinds) if size > 2**8 else _FEW)
        plan[size] = list(dict.fromkeys([*fixed, *islice(turns, more)]))
    return dict(reversed(plan.items()))


def _doubling() -> Iterator[int]:
    """Yield the lengths at which a crowd's capacity is a power of two."""
    return (-(-(2**power) * 8 // 7) for power in count(4))

"""The kinds of long history, and the lengths at which each is played."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate, count, cycle, islice, takewhile
from random import Random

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
    return lambda share: max(0, 5 * share - 4)


def _in_bursts(rng: Random) -> Curve:
    """Leave lulls in which some, most or all of the house empties."""
    starts = list(accumulate(rng.sample(_LULLS, len(_LULLS))))
    return lambda share: (starts[int(share * (len(starts) - 0.5))] + share / 4) / _BURSTS_SPAN


@dataclass(frozen=True, slots=True)
class Kind:
    """The shape of a history. Sizes are shares of its number of items."""

    name: str
    merit: Callable[[Random], Curve]
    capacity: float
    cutoff: float
    """At time 1."""
    time: Callable[[Random], Curve] = _steadily
    span: float | None = None
    """The time over which items arrive, in γ, if it is not the whole horizon."""
    shortest: float = 0
    """The shortest usual duration, as a share of γ, or demand, as a share of the largest."""
    durations: int = 16
    """How many different ones there can be. With fewer, they can be more ticks long."""
    lead_in: float = 0
    """How many items arrive before the first one is aimed at a boundary."""
    values: int = _MANY_VALUES
    """How many different values or densities there can be."""
    letters: tuple[str, str] | None = None
    """Ids are spelt with these, and alone decide the ranking."""
    prefixes: Sequence[str] = ("i",)
    is_coupled: bool = False
    """Whether a second resource binds in Algorithm 2's LP."""

    @property
    def has_ties(self) -> bool:
        """Whether the kind is about equal values."""
        return self.values < _MANY_VALUES


CROWD = Kind(
    "crowd", _steadily, 7 / 8, 7 / 4, span=1.04, shortest=15 / 16, durations=2**12, lead_in=0.88
)
KINDS = (
    CROWD,
    Kind("early-rush", _at_random, 1 / 500, 0.9, time=_after_a_rush, lead_in=0.8),
    Kind("turnover", _climbing, 1 / 16, 0.7, is_coupled=True),
    Kind("falling", _falling, 1 / 50, 0.5),
    Kind("equal-values", _at_random, 1 / 30, 0.4, values=1),
    Kind("bursts", _climbing, 1 / 8, 0.8, time=_in_bursts, span=_BURSTS_SPAN, durations=2**8),
    Kind("random", _at_random, 1 / 20, 0.25, is_coupled=True),
    Kind("closing-in", _closing_in, 1 / 100, 0.6, prefixes=_LOOK_ALIKES),
    Kind("few-values", _climbing, 1 / 10, 0.4, values=4, prefixes=_LOOK_ALIKES),
    Kind("ids-of-one-hash", _climbing, 1 / 10, 0.5, values=1, letters=("Aa", "BB")),  # Java's
    Kind("ids-in-two-cases", _climbing, 1 / 10, 0.5, values=1, letters=("A", "a")),
)


def schedule(
    longest: int, usual: int, at_usual: int, kinds: Sequence[Kind]
) -> list[tuple[Kind, int]]:
    """Pair kinds with lengths that double up to the longest, and list them shortest first.

    A length gets up to the `usual` number of items in all, and the longest `at_usual` times that.
    """
    turns = cycle(kinds)
    at_the_top = (
        2 if longest > 4 * usual else min(max(_FEW, at_usual * usual // longest), len(kinds))
    )
    pairs = [(kind, longest) for kind in islice(turns, at_the_top)]
    for size in reversed(list(takewhile(lambda size: 5 * size <= 4 * longest, _doubling()))):
        # A crowd of 2⁸ or 2¹⁶ fills a narrow counter exactly.
        fixed = [CROWD] if int(size * CROWD.capacity) in (2**8, 2**16) else []
        more = min(max(usual // size, 1 - len(fixed)), len(kinds) if size > 2**8 else _FEW)
        pairs += [(kind, size) for kind in dict.fromkeys([*fixed, *islice(turns, more)])]
    return sorted(pairs, key=lambda pair: pair[1])


def _doubling() -> Iterator[int]:
    """Yield the lengths at which a crowd's capacity is a power of two."""
    return (-(-(2**power) * 8 // 7) for power in count(4))

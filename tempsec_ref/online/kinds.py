"""Packing items that are alike in every value and demand, and so differ only in tie order.

Along that order, the advantage of one choice over another moves one way only. So if two members
make the same whole choice in the LP's optimum, so do all the members between them.
"""

from bisect import bisect_left
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import accumulate, pairwise

from tempsec_ref.lp.program import tie_order
from tempsec_ref.model.contracts import Request
from tempsec_ref.model.numbers import Number

Shares = tuple[Number, ...]


@dataclass(slots=True)
class Kind:
    """The members in tie order, and the LP columns that stand for their options."""

    columns: range
    members: list[Request] = field(default_factory=list)

    def add(self, request: Request) -> int:
        """Add a member, and return its place."""
        place = bisect_left(self.members, tie_order(request), key=tie_order)
        self.members.insert(place, request)
        return place


class Sample:
    """Some members of a kind, to be solved for, and a guess at the choice of those between.

    `levels` guesses how many members take each option; the first members take the first option.
    The sample is the members within `radius` of where the guess changes, and the two outermost.
    """

    def __init__(self, kind: Kind, levels: Sequence[int], radius: int) -> None:
        size, ends = len(kind.members), list(accumulate(levels))
        near = (range(max(0, end - radius), min(size, end + radius)) for end in ends)
        self.kind = kind
        self.places = sorted({0, size - 1}.union(*near))
        starts = [0, *ends]
        self._gaps = {
            (left, right): tuple(
                int(starts[option] <= left + 1 < end) for option, end in enumerate(ends)
            )
            for left, right in pairwise(self.places)
            if right > left + 1
        }

    def requests(self) -> list[Request]:
        """Return the sampled members."""
        return [self.kind.members[place] for place in self.places]

    def guessed(self) -> list[int]:
        """Return how many members outside the sample are guessed to take each option."""
        return [
            sum(
                (right - left - 1) * int(guess[option])
                for (left, right), guess in self._gaps.items()
            )
            for option in range(len(self.kind.columns))
        ]

    def is_confirmed(self, solved: Mapping[Request, Shares]) -> bool:
        """Tell whether the members on both sides of each gap make the choice guessed for it."""
        members = self.kind.members
        return all(
            solved[members[left]] == guess == solved[members[right]]
            for (left, right), guess in self._gaps.items()
        )

    def levels(self, solved: Mapping[Request, Shares]) -> list[int]:
        """Return how many members take each option, rounded down."""
        sampled = zip(*(solved[request] for request in self.requests()), strict=True)
        return [
            int(sum(shares)) + rest for shares, rest in zip(sampled, self.guessed(), strict=True)
        ]

    def shares_at(self, place: int, solved: Mapping[Request, Shares]) -> Shares:
        """Return a member's x, once the sample is confirmed."""
        return solved[self.kind.members[self.places[bisect_left(self.places, place)]]]

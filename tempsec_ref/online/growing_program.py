"""Algorithm 2's LP, solved exactly over only the few items near the margin.

HiGHS guesses the prices. Kinds of item that are clearly in or out at those prices are set aside,
and so are most members of the other kinds. What remains, the core, is solved exactly and checked.
The core's certificate extends to the whole LP if everything set aside is best where it was put:
`Screen` decides that for whole kinds, at the core's exact prices, and `Sample` for members.
If it is not so, the core is widened, in the end to every item.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from tempsec_ref.model.contracts import Demand, Request
from tempsec_ref.model.numbers import Number
from tempsec_ref.online.core_solver import CoreSolver
from tempsec_ref.online.kinds import Kind, Sample, Shares
from tempsec_ref.online.screen import Screen, Verdicts
from tempsec_ref.online.warm_solver import WarmSolver

_FIRST_MARGIN = Fraction(1, 2**22)
_FIRST_RADIUS = 2
_MARGIN_GROWTH = 32
_RADIUS_GROWTH = 4


class GrowingProgram:
    """The LP over all items so far. Its columns are the options of each kind."""

    def __init__(self, resources: Sequence[str]) -> None:
        self._solver, self._screen = WarmSolver(resources), Screen(resources)
        self._core = CoreSolver()
        self._kinds: list[Kind] = []
        self._kind_of: dict[tuple[tuple[Number, Demand], ...], int] = {}
        self._demands: list[Demand] = []
        self._sizes = np.zeros(0, dtype=np.int64)  # the members behind each column
        self._levels = self._sizes.copy()  # how many of them took it in the last optimum
        self._counted = self._sizes.copy()  # how many of them `_usage` counts
        self._usage: defaultdict[str, Number] = defaultdict(int)

    def add_and_solve(self, request: Request, limits: Mapping[str, Number]) -> Shares:
        """Add an item, and return its x in the one optimum under these limits."""
        kind, place = self._add(request)
        guess = self._solver.prices(limits)
        margin, radius = _FIRST_MARGIN, _FIRST_RADIUS
        while True:
            verdicts = self._screen.judge(guess, margin)
            aside, samples = self._set_aside(verdicts, radius)
            room = self._room(limits, aside)
            if min(room.values(), default=0) < 0:
                margin, radius = margin * _MARGIN_GROWTH, radius * _RADIUS_GROWTH
                continue
            solved, prices = self._core.solve(samples, room, guess)
            if verdicts.settled.any() and not self._screen.judge(prices, 0).includes(verdicts):
                margin *= _MARGIN_GROWTH
            elif not all(sample.is_confirmed(solved) for sample in samples):
                radius *= _RADIUS_GROWTH
            else:
                break
        self._levels = aside.copy()
        shares: Shares = tuple(verdicts.taken[kind.columns].astype(int).tolist())
        for sample in samples:
            self._levels[sample.kind.columns] = sample.levels(solved)
            if sample.kind is kind:
                shares = sample.shares_at(place, solved)
        return shares

    def _add(self, request: Request) -> tuple[Kind, int]:
        contracts = request.contracts
        likeness = tuple((contract.value, contract.demand) for contract in contracts)
        number = self._kind_of.setdefault(likeness, len(self._kinds))
        if number == len(self._kinds):
            self._kinds.append(Kind(range(len(self._demands), len(self._demands) + len(contracts))))
            self._demands += (contract.demand for contract in contracts)
            self._sizes, self._levels, self._counted = (
                np.append(counts, [0] * len(contracts))
                for counts in (self._sizes, self._levels, self._counted)
            )
            self._screen.add(contracts)
        kind = self._kinds[number]
        self._sizes[kind.columns] += 1
        self._solver.add(number, contracts)
        return kind, kind.add(request)

    def _set_aside(self, verdicts: Verdicts, radius: int) -> tuple[NDArray[np.int64], list[Sample]]:
        """Return how many items outside the core take each column, and the core."""
        aside, samples = self._sizes * verdicts.taken, []
        for number in np.flatnonzero(~verdicts.settled).tolist():
            kind = self._kinds[number]
            columns = slice(kind.columns.start, kind.columns.stop)
            samples.append(Sample(kind, self._levels[columns].tolist(), radius))
            aside[columns] = samples[-1].guessed()
        return aside, samples

    def _room(self, limits: Mapping[str, Number], aside: NDArray[np.int64]) -> dict[str, Number]:
        """Return what the items set aside leave of each limit."""
        changes = aside - self._counted
        for column in np.flatnonzero(changes).tolist():
            for resource, amount in self._demands[column]:
                self._usage[resource] += amount * int(changes[column])
        self._counted = aside
        return {resource: limit - self._usage[resource] for resource, limit in limits.items()}

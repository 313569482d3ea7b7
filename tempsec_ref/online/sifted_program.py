"""A growing LP in floats, of which HiGHS holds only the columns near the margin.

Even from a warm basis, a solve takes time in proportion to the columns. So those that are far in or
far out are parked at their bound, and return if the prices come to favour the other one.
"""

from collections.abc import Sequence

import highspy
import numpy as np
from numpy.typing import NDArray

from tempsec_ref.lp.highs import quiet_highs

Floats = NDArray[np.float64]

_KEPT = 100
"""How many columns stay when twice as many have gathered."""

_NOISE = 1e-9


class SiftedProgram:
    """Each kind of item has a column for each option. Together they are at most its size."""

    def __init__(self, resources: int) -> None:
        self._highs = quiet_highs(presolve="off", simplex_scale_strategy=0)
        for _ in range(resources):
            self._highs.addRow(-highspy.kHighsInf, 0, 0, np.zeros(0, np.int32), np.zeros(0))
        self._values, self._sizes = np.zeros(0), np.zeros(0)
        self._demands = np.zeros((0, resources))
        self._parked = np.zeros(0)  # 1 at the upper bound, -1 at the lower, 0 if HiGHS holds it
        self._has_rivals = np.zeros(0, np.bool_)  # these share a row, and are never parked
        self._held: list[int] = []
        self._crowd = 2 * _KEPT
        self._kinds: list[tuple[range, int]] = []  # the columns, and the row that they share

    def add(self, values: Sequence[float], demands: Sequence[Sequence[float]], size: int) -> None:
        """Add a kind."""
        count, start = len(values), len(self._values)
        self._kinds.append((range(start, start + count), self._highs.getNumRow()))
        self._values = np.append(self._values, values)
        self._sizes = np.append(self._sizes, [size] * count)
        self._demands = np.vstack((self._demands, demands))
        self._parked = np.append(self._parked, [0] * count)
        self._has_rivals = np.append(self._has_rivals, [count > 1] * count)
        for column in range(start, start + count):
            self._hold(column)
        if count > 1:
            places = np.arange(len(self._held) - count, len(self._held), dtype=np.int32)
            self._highs.addRow(-highspy.kHighsInf, size, count, places, np.ones(count))

    def resize(self, kind: int, size: int) -> None:
        """Set how many items a kind has."""
        columns, row = self._kinds[kind]
        for column in columns:
            self._sizes[column] = size
            if self._parked[column] > 0:  # there may be no room for the newcomer
                self._hold(column)
            elif not self._parked[column]:
                self._highs.changeColBounds(self._held.index(column), 0, size)
        if len(columns) > 1:
            self._highs.changeRowBounds(row, -highspy.kHighsInf, size)

    def prices(self, limits: Floats) -> Floats:
        """Solve under these limits, and return each resource's price."""
        while True:
            prices = self._solve(limits - (self._sizes * (self._parked > 0)) @ self._demands)
            gains = self._values - self._demands @ prices
            misplaced = np.flatnonzero(self._parked * gains < -_NOISE)
            if not misplaced.size:
                break
            for column in misplaced.tolist():
                self._hold(column)
        if len(self._held) > self._crowd:
            self._park(gains)
        return prices

    def _solve(self, room: Floats) -> Floats:
        for row, limit in enumerate(room.tolist()):
            self._highs.changeRowBounds(row, -highspy.kHighsInf, max(limit, 0))
        self._highs.run()
        duals = np.array(self._highs.getSolution().row_dual[: len(room)] or np.zeros(len(room)))
        return np.where(np.isfinite(duals) & (duals < 0), -duals, 0)

    def _hold(self, column: int) -> None:
        rows = np.flatnonzero(self._demands[column]).astype(np.int32)
        cost, amounts = -self._values[column], self._demands[column, rows]
        self._highs.addCol(cost, 0, self._sizes[column], len(rows), rows, amounts)
        self._held.append(column)
        self._parked[column] = 0

    def _park(self, gains: Floats) -> None:
        held = np.array(self._held)
        clarity = np.where(self._has_rivals[held], 0, np.abs(gains[held]))
        is_far = clarity > max(np.partition(clarity, _KEPT)[_KEPT], _NOISE)
        self._highs.deleteCols(int(is_far.sum()), np.flatnonzero(is_far).astype(np.int32))
        self._parked[held[is_far]] = np.sign(gains[held[is_far]])
        self._held = held[~is_far].tolist()
        self._crowd = len(self._held) + _KEPT

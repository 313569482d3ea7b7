"""HiGHS's untrusted advice on a timeline: fractional solutions, rates and schedules."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from fractions import Fraction

import highspy
import numpy as np

from tempsec_ref.offline.deadline import Deadline
from tempsec_ref.offline.timeline import Timeline


@dataclass(frozen=True, slots=True)
class Advice:
    """A share for each column, and a rate of 0 or more for each checkpoint, times `precision`."""

    shares: Sequence[float]
    rates: Sequence[int]


class Adviser:
    """Row k is checkpoint k minus checkpoint k - 1, so that a span has two entries, not many."""

    def __init__(self, timeline: Timeline, precision: int) -> None:
        self._width, self._depth = len(timeline.columns), len(timeline.checkpoints)
        self._highs = highspy.Highs()  # type: ignore[no-untyped-call]  # untyped in highspy
        for name, setting in (("output_flag", False), ("mip_rel_gap", 0.0), ("mip_abs_gap", 0.0)):
            self._highs.setOptionValue(name, setting)
        units = {checkpoint.resource: 1 for checkpoint in timeline.checkpoints}
        for column in timeline.columns:
            for span, amount in column.spans:
                resource = timeline.checkpoints[span.start].resource
                units[resource] = max(units[resource], amount)
        top = max(1, *(column.value for column in timeline.columns))
        # Values near 1 would make HiGHS's absolute tolerances coarser than they need be.
        value_unit = Fraction(top, min(top, 10**6))
        self._rate_units = [
            precision * value_unit / units[c.resource] for c in timeline.checkpoints
        ]
        self._add_checkpoints(timeline, units)
        self._add_columns(timeline, units, value_unit)

    def relax(self, taken: Collection[int], free: Collection[int], deadline: Deadline) -> Advice:
        """Solve the LP in which `taken` columns are 1, and only `free` ones may vary."""
        lower, upper = np.zeros(self._width), np.zeros(self._width)
        lower[list(taken)] = upper[[*taken, *free]] = 1
        self._highs.changeColsBounds(self._width, self._indices(), lower, upper)
        solution = self._solve(deadline)
        duals = solution.col_dual[: self._depth] if solution.dual_valid else [0.0] * self._depth
        rates = []
        for dual, unit in zip(np.nan_to_num(duals).tolist(), self._rate_units, strict=True):
            top, bottom = max(dual, 0.0).as_integer_ratio()
            bottom *= unit.denominator
            rates.append((top * unit.numerator + bottom // 2) // bottom)
        return Advice(self._shares(solution), rates)

    def schedule(self, deadline: Deadline, *, branches: bool) -> Sequence[float]:
        """Solve the integer program, or only its root. No further advice can follow this."""
        if not branches:
            self._highs.setOptionValue("mip_max_nodes", 1)
        whole = np.full(self._width, int(highspy.HighsVarType.kInteger), dtype=np.uint8)
        self._highs.changeColsIntegrality(self._width, self._indices(), whole)
        return self._shares(self._solve(deadline))

    def _solve(self, deadline: Deadline) -> highspy.HighsSolution:
        self._highs.setOptionValue("time_limit", self._highs.getRunTime() + deadline.remaining)
        self._highs.run()
        return self._highs.getSolution()

    def _shares(self, solution: highspy.HighsSolution) -> Sequence[float]:
        return solution.col_value[self._depth :] if solution.value_valid else [0.0] * self._width

    def _indices(self) -> "np.typing.NDArray[np.int32]":
        return np.arange(self._depth, self._depth + self._width, dtype=np.int32)

    def _add_checkpoints(self, timeline: Timeline, units: dict[str, int]) -> None:
        for place, checkpoint in enumerate(timeline.checkpoints):
            is_first = not _continues(timeline, place)
            rise = checkpoint.limit / units[checkpoint.resource] if is_first else 0.0
            self._highs.addRow(rise, rise, 0, np.zeros(0, np.int32), np.zeros(0))
        for place in range(self._depth):
            self._add_column(timeline, 0.0, highspy.kHighsInf, [(range(place, place + 1), 1.0)])

    def _add_columns(self, timeline: Timeline, units: dict[str, int], value_unit: Fraction) -> None:
        for column in timeline.columns:
            spans = [
                (span, amount / units[timeline.checkpoints[span.start].resource])
                for span, amount in column.spans
            ]
            self._add_column(timeline, -float(column.value / value_unit), 1.0, spans)
        for group in timeline.groups:
            if len(group) > 1:
                members = np.array(group, np.int32) + self._depth
                self._highs.addRow(-highspy.kHighsInf, 1, len(group), members, np.ones(len(group)))

    def _add_column(
        self, timeline: Timeline, cost: float, upper: float, spans: Sequence[tuple[range, float]]
    ) -> None:
        entries = [(span.start, size) for span, size in spans]
        entries += [(span.stop, -size) for span, size in spans if _continues(timeline, span.stop)]
        rows = np.array([row for row, _ in entries], np.int32)
        self._highs.addCol(cost, 0, upper, len(rows), rows, np.array([size for _, size in entries]))


def _continues(timeline: Timeline, place: int) -> bool:
    """Tell whether there is a checkpoint here that follows one of the same resource."""
    points = timeline.checkpoints
    return 0 < place < len(points) and points[place].resource == points[place - 1].resource

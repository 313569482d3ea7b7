"""Packing OPT by dynamic programming along the timeline, where few items overlap at once.

On a long chain of small conflicts, branch and bound takes exponential time, and this takes linear.
A state is the load at each checkpoint that is still open, packed into the fields of one integer.
Each field starts so that its top bit is set just when its load is over the limit.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count
from math import inf

from tempsec_ref.offline.deadline import Deadline
from tempsec_ref.offline.timeline import Timeline

STATES_OF_A_BRIEF_TRY = 1_000_000

_MAX_BYTES = 100 * 2**20
_BYTES_FOR_A_STATE = 250
_MAX_SPAN = 200

_Chosen = tuple[int, "_Chosen"] | None


@dataclass(frozen=True, slots=True)
class _Transition:
    """For one item: what opens its new fields, what each column adds, and which bits count."""

    opening: int
    loads: dict[int, int]
    overloaded: int
    closing: int


def solve_dynamically(
    timeline: Timeline, deadline: Deadline, most_states: float = inf
) -> list[int] | None:
    """Return the columns of a best schedule, or None if that takes too much memory or time."""
    if any(len(span) > _MAX_SPAN for column in timeline.columns for span, _ in column.spans):
        return None
    states: dict[int, tuple[int, _Chosen]] = {0: (0, None)}
    visited = 0
    for stage in _stages(timeline):
        state_bytes = _BYTES_FOR_A_STATE + stage.overloaded.bit_length() // 8
        size = len(states) * len(stage.loads) * state_bytes
        visited += len(states)
        if size > _MAX_BYTES or visited > most_states or deadline.has_passed:
            return None
        moves = [(load, timeline.columns[each].value, each) for each, load in stage.loads.items()]
        kept, earlier, states = ~stage.closing, states, {}
        for before, (value, chosen) in earlier.items():
            for load, gain, column in ((0, 0, None), *moves):
                state = before + stage.opening + load
                if state & stage.overloaded:
                    continue
                state, total = state & kept, value + gain
                if states.get(state, (-1,))[0] < total:
                    states[state] = total, chosen if column is None else (column, chosen)
    columns, (_, chosen) = [], states[0]
    while chosen is not None:
        columns.append(chosen[0])
        chosen = chosen[1]
    return columns


def _stages(timeline: Timeline) -> Iterator[_Transition]:
    def uses(column: int) -> Iterator[tuple[int, int]]:
        return ((point, size) for span, size in timeline.columns[column].spans for point in span)

    sizes = (size for column in timeline.columns for _, size in column.spans)
    top = 1 << max([0, *sizes, *(point.limit for point in timeline.checkpoints)]).bit_length()
    last_group = {point: group for group in timeline.groups for c in group for point, _ in uses(c)}
    shifts: dict[int, int] = {}
    spare: list[int] = []
    fresh = count(0, top.bit_length())
    for group in timeline.groups:
        touched, opening = {point for column in group for point, _ in uses(column)}, 0
        for point in touched - shifts.keys():
            shifts[point] = spare.pop() if spare else next(fresh)
            opening += (top - 1 - timeline.checkpoints[point].limit) << shifts[point]
        loads = {each: sum(size << shifts[point] for point, size in uses(each)) for each in group}
        overloaded = sum(top << shifts[point] for point in touched)
        closed = [shifts.pop(point) for point in touched if last_group[point] == group]
        spare += closed
        closing = sum((2 * top - 1) << shift for shift in closed)
        yield _Transition(opening, loads, overloaded, closing)

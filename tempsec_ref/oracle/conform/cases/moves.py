"""A history is a sequence of moves, which may corrupt a program's state, and then an audit.

The audit makes a decision depend on each part of that state. Each history uses only some of the
moves, so that one can dominate: this is swarm testing (Groce et al., ISSTA 2012).
"""

from collections.abc import Iterator
from heapq import nsmallest
from random import Random

from tempsec_ref.oracle.conform.cases.draws import of_any_size
from tempsec_ref.oracle.conform.cases.history_numbers import HistoryNumbers
from tempsec_ref.oracle.conform.cases.kinds import MERITS
from tempsec_ref.oracle.conform.cases.merits import PlannedItem
from tempsec_ref.oracle.conform.cases.writer import Writer

_MOST_MOVES = 200
_LAST_ITEMS = 10
_ITEMS_AT_THE_END = 4
_NEARBY_PLACES = 8
_OUTSIDE, _INSIDE = 1, -1


def history(numbers: HistoryNumbers, length: int, rng: Random) -> list[PlannedItem]:
    """Write a history that runs to time 1."""
    writer, kind = Writer(numbers, rng), numbers.kind
    at_the_end = min(_ITEMS_AT_THE_END, -(-length // 10))
    writer.move_to(int(numbers.horizon * kind.start))
    if kind.is_drawn:
        for_audit = min(2 * numbers.slots + _LAST_ITEMS, length * 2 // 5)
        writer.items_left = length - for_audit
        _make_moves(writer)
        writer.items_left = max(for_audit - at_the_end, 0)
        _audit(writer)
        length = min(length, len(writer.items) + at_the_end + rng.choice([0, numbers.slots]))
    else:
        writer.items_left = length - at_the_end
        _stream(writer)
    writer.items_left = length - len(writer.items)
    _probe_at_time_1(writer)
    return writer.items


def _make_moves(writer: Writer) -> None:
    rng, numbers, last_tick = writer.rng, writer.numbers, writer.latest
    late = max(numbers.horizon - 3 * numbers.gamma // 2, numbers.horizon // 2)
    moves = [*rng.sample(_MOVES, rng.randint(1, len(_MOVES))), rng.choice(_FEEDING)]
    # If it ends early, a long pause then brings many items in at once. That is hardest on an LP.
    if rng.random() < (1 / 2 if numbers.problem == "packing" else 1 / 6):
        late, moves = writer.now + late // rng.randint(4, 16), [*moves, _flood]
    writer.latest = late // 2 * 2
    numbers.draw_anew(is_first=True)
    turning_point = rng.randint(0, writer.items_left)
    for _ in range(_MOST_MOVES):
        if writer.items_left <= turning_point:
            turning_point = -1
            _widen(writer, 1)
        if writer.items_left:
            most = rng.choice([writer.items_left, min(numbers.slots, writer.items_left)])
            rng.choice(moves)(writer, max(of_any_size(most, rng), rng.choice([0, 0, most // 2])))
        # What a move has broken may heal once its items end, so look while looking is cheap.
        if 2 * writer.free <= numbers.capacity and rng.random() < 1 / 2:
            _turn_over(writer, rng.randint(1, _NEARBY_PLACES))
    writer.latest = last_tick


def _audit(writer: Writer) -> None:
    """Pass through each release that is due with every slot held, and then probe the cut-off."""
    kept = min(writer.items_left // 2, _LAST_ITEMS // 2)
    writer.items_left -= kept
    if writer.rng.random() < 1 / 2:
        _swell(writer, 0)
    _overfill(writer)
    _turn_over(writer, len(writer.releases))
    writer.items_left += kept
    _probe(writer, 1)


def _paced(writer: Writer, count: int) -> Iterator[float]:
    """Let time pass for some items: none, a step each, or more. Yield the share that have come."""
    rng, numbers = writer.rng, writer.numbers
    in_turns = numbers.gamma * rng.choice([1, 8, 16, 24]) // 16
    span = rng.choice([0, count * numbers.step, in_turns, in_turns * count // numbers.slots])
    start, span = writer.now, min(span, max((writer.latest - writer.now) // 2, 0))
    for place in range(min(count, writer.items_left)):
        if span:
            writer.move_to(start + span * place // count)
        yield place / count


def _fill(writer: Writer, count: int) -> None:
    if not writer.inside:
        writer.move_to(writer.next_growth() or writer.now + writer.numbers.gamma, or_later=True)
    for _ in _paced(writer, count):
        writer.offer_tentative()


def _drain(writer: Writer, count: int) -> None:
    """Let so many items end, or all but so many. Then perhaps show how many slots are free."""
    count = writer.rng.choice([count, len(writer.releases) - count // 4])
    if writer.releases:
        writer.move_to(nsmallest(max(count, 1), writer.releases)[-1][0], or_later=True)
    if writer.rng.random() < 2 / 3:
        _overfill(writer)


def _swell(writer: Writer, count: int) -> None:
    """Hold more and more, while items end all the time."""
    start, numbers, count = writer.now, writer.numbers, max(count, writer.numbers.slots)
    span = numbers.gamma * writer.rng.randint(4, 12) // 4
    for place in range(min(count, writer.items_left)):
        writer.move_to(start + int(span * (place / count) ** 0.3))
        writer.offer_tentative()


def _turn_over(writer: Writer, count: int) -> None:
    """Step through releases, and offer one item too many just before each."""
    for _ in range(count):
        if not (writer.items_left and writer.releases and writer.releases[0][0] <= writer.latest):
            return
        release = writer.releases[0][0]
        writer.move_to(release - 1)
        _overfill(writer)
        writer.move_to(release, or_later=True)
        _overfill(writer, is_refused_too=False)


def _flood(writer: Writer, count: int) -> None:
    rng = writer.rng
    curve = rng.choice(MERITS)(rng)
    low, high = rng.choice([(0, 0), (0, 1), (0, 1), (0.5, 0.5), (1, 1)])
    for share in _paced(writer, count):
        if not writer.offer_any(low + (high - low) * curve(share)):
            writer.offer_any(rng.random())


def _probe(writer: Writer, count: int) -> None:
    for _ in range(min(count, _NEARBY_PLACES)):
        _probe_cutoff(writer, writer.now + writer.numbers.gamma)


def _jump(writer: Writer, _count: int) -> None:
    gap = max(writer.latest - writer.now, 2)
    writer.move_to(writer.now + writer.rng.choice([of_any_size(gap, writer.rng), gap // 2]))
    _probe_cutoff(writer, writer.now)


def _strain(writer: Writer, count: int) -> None:
    writer.strains = True
    _fill(writer, count)
    writer.strains = False


def _widen(writer: Writer, _count: int) -> None:
    """Change the widths, and make the first item that has them count."""
    writer.numbers.draw_anew()
    writer.offer_tentative()
    _probe(writer, 1)


_FEEDING = (_fill, _swell, _flood)
_MOVES = (*_FEEDING, _drain, _turn_over, _probe, _jump, _strain, _widen)


def _stream(writer: Writer) -> None:
    """Follow a kind's curves of merit and time, and now and then aim at a boundary."""
    numbers, rng, kind, length = writer.numbers, writer.rng, writer.numbers.kind, writer.items_left
    merit, time, start, has_filled = kind.merit(rng), kind.time(rng), writer.now, False
    span = numbers.horizon - start if kind.span is None else numbers.gamma * kind.span
    for _ in range(4 * length):
        if not writer.items_left:
            break
        share = len(writer.items) / length
        # A little ahead, as nothing is tentative at time 0.
        until = int(start + time(min(share + 2 / length, 1)) * span)
        vacancies = writer.free * numbers.slots // numbers.capacity
        if share >= kind.lead_in:
            if not has_filled and writer.items_left <= vacancies + _LAST_ITEMS:
                has_filled = True
                _probe_cutoff(writer, until if writer.free else numbers.horizon)
                _probe_capacity(writer, numbers.horizon)
                _probe_cutoff(writer, until if writer.free else numbers.horizon)
            elif rng.random() < 0.3:
                _probe_cutoff(writer, until)
            elif rng.random() * max(vacancies, 4) < 0.6:
                _probe_capacity(writer, until)
        writer.move_to(until)
        # The highest merits are kept for the items that are aimed.
        if not writer.offer_any(merit(share) * 7 / 8 + rng.random() / (length + 8)):
            writer.move_to(writer.now + numbers.step)
            writer.offer_within(writer.outside, len(writer.items), rng.random())


def _overfill(writer: Writer, *, is_refused_too: bool = True) -> None:
    """Fill every slot, and offer one more item. A brief item at the end tests a heap."""
    numbers, misses = writer.numbers, 0
    while writer.items_left and misses < _ITEMS_AT_THE_END and (writer.free or is_refused_too):
        was_full = not writer.free
        is_brief = writer.free <= 2 and numbers.kind.shortest < 1 and writer.rng.random() < 0.3
        if not writer.offer_tentative(numbers.briefest if is_brief else 0):
            misses += 1
        elif was_full:
            return


def _probe_capacity(writer: Writer, until: int) -> None:
    _overfill(writer)
    if writer.releases and writer.releases[0][0] <= until:
        _turn_over(writer, 1)
        _overfill(writer)


def _probe_cutoff(writer: Writer, until: int) -> None:
    """Offer the best item that is not tentative and the worst that is, while there is room."""
    if not writer.free:
        if writer.releases[0][0] > until:
            return
        writer.move_to(writer.releases[0][0], or_later=True)
    if writer.free > 1 and writer.numbers.kind.shortest < 1 and writer.rng.random() < 1 / 4:
        writer.offer_to_the_tick()
        until = writer.now
    growth = writer.next_growth()
    is_exact = writer.now < growth <= until
    writer.move_to(growth - 1 if is_exact else writer.now)
    _offer_beside(writer, _OUTSIDE)
    writer.move_to(growth if is_exact else writer.now)
    _offer_beside(writer, _INSIDE)


def _probe_at_time_1(writer: Writer) -> None:
    """End where a program that has discarded one item too many accepts wrongly."""
    if writer.items_left > 2 and not writer.numbers.kind.is_drawn:
        writer.move_to(writer.latest)
        _offer_beside(writer, _OUTSIDE)
    writer.end()
    sides = [_OUTSIDE, _INSIDE]
    if writer.free > 1:  # one item may bring the cut-off to a pair that has room for the other
        writer.rng.shuffle(sides)
        sides = [side for side in sides if not _offer_beside(writer, side, places=1)]
    for side in sides:
        _offer_beside(writer, side)
    for _ in range(10 * writer.items_left):
        if writer.items_left:
            writer.offer_tentative()


def _offer_beside(writer: Writer, side: int, places: int = _NEARBY_PLACES) -> bool:
    """Offer an item on one side of the cut-off. Half of them nearly tie with one across it."""
    place = writer.outside if side == _OUTSIDE else writer.inside - 1
    lean = writer.rng.uniform(1 / 4, 1 / 2) / (1 if place else 8)
    # A near tie shortly before time 1 could leave no merit for the last probe.
    numbers = writer.numbers
    is_late = writer.items_left <= _LAST_ITEMS and writer.now < numbers.horizon
    if writer.rng.random() < 1 / 2 and (numbers.kind.is_drawn or not is_late):
        lean = float(side == _OUTSIDE)
    # Two neighbours may leave no merit between them.
    nearby = range(place, place + side * places, side)
    return not writer.items_left or any(writer.offer_within(each, each, lean) for each in nearby)

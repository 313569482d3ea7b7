"""The cases of a selection, in the order in which they are played."""

from collections.abc import Iterator
from dataclasses import dataclass
from heapq import merge
from itertools import count, islice
from random import Random
from typing import Literal

from tempsec_ref.model.copies import made_explicit, with_items
from tempsec_ref.model.instances import Instance, Interval, PackingInstance, Problem
from tempsec_ref.oracle.conform.cases.break_even import with_break_even_items
from tempsec_ref.oracle.conform.cases.draws import of_any_size
from tempsec_ref.oracle.conform.cases.history_numbers import HistoryNumbers
from tempsec_ref.oracle.conform.cases.kinds import (
    KINDS,
    TURNOVER,
    HistoryKind,
    drawn_kind,
    plan_lengths,
    traits_of,
)
from tempsec_ref.oracle.conform.cases.merits import PlannedItem
from tempsec_ref.oracle.conform.cases.moves import history
from tempsec_ref.oracle.conform.cases.relatives import relative_of
from tempsec_ref.oracle.conform.cases.selection import Selection, opt_ins_of
from tempsec_ref.oracle.conform.cases.small import small_case
from tempsec_ref.oracle.conform.cases.widths import around_powers_of_two, widened
from tempsec_ref.oracle.protocol.int64 import fits_int64, with_whole_values
from tempsec_ref.oracle.protocol.margins import safe_length
from tempsec_ref.oracle.vectors import Vector, vectors
from tempsec_ref.runs.engines import decide

Stage = Literal["short vector", "small", "scale"]

FLOAT_SAFE = "float-safe"
GENERATED = "generated"
SCALE = "scale"
SLOW = "slow"
"""Vectors with this tag are played only when asked for."""

_SHORT = 6
_SHORT_HISTORY = 19
_DRAWS = 4
_AGAIN = "-again"
_LONGEST_WITH_A_RELATIVE = {"identical": 100, "lengths": 100, "packing": 30}

_BUDGETS = {"identical": (5_000, 6), "lengths": (5_000, 6), "packing": (300, 2)}
"""The items for each length of history, and how many times as many the longest gets."""

_ALL_KINDS_UP_TO = {"identical": 300, "lengths": 300, "packing": 75}
"""At greater lengths, half of the kinds make room for drawn moves, and are played only by name."""


@dataclass(frozen=True, slots=True)
class Case:
    """An instance with its defaults filled in. `catches` is a vector's note on its purpose."""

    name: str
    instance: Instance
    stage: Stage = "small"
    catches: str = ""
    tags: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class PlannedHistory:
    """A history that is yet to be written. Without a `kind`, its shape and its moves are drawn."""

    name: str
    problem: Problem
    kind: HistoryKind | None
    length: int
    place: int
    """Among those of its problem and length."""

    def drafts(self, selection: Selection) -> Iterator[tuple[HistoryNumbers, list[PlannedItem]]]:
        """Write it again and again, in whole numbers."""
        problem, length, rng = self.problem, self.length, Random(f"{selection.seed}:{self.name}")
        key = f"{selection.seed}:{problem}:{length}"
        traits = traits_of(key, self.place, selection.requested_extensions)
        while True:
            kind = self.kind or drawn_kind(length, rng)
            numbers = HistoryNumbers(problem, selection.profile, kind, length, traits, rng)
            yield numbers, history(numbers, length, rng)

    def cases(self, selection: Selection) -> Iterator[Case]:
        """Yield it, and perhaps a relative. In `float`, one that ends early is drawn again."""
        drawn = list[Case]()
        for numbers, items in islice(self.drafts(selection), _DRAWS):
            instance = numbers.instance(items)
            if isinstance(instance, PackingInstance) and numbers.is_blurred:
                instance = with_break_even_items(instance, is_float=numbers.is_float)
            drawn += _fitted(self.name, instance, "scale", selection)
            if drawn and len(drawn[-1].instance.items) == len(items):
                break
        for case in sorted(drawn, key=lambda case: len(case.instance.items))[-1:]:
            yield case
            if self.kind is None:
                rng, like = Random(f"{selection.seed}:{self.name}{_AGAIN}"), case.instance
                if not self.has_whole_relative:
                    like = with_items(like, like.items[-_SHORT_HISTORY:])
                relative = relative_of(like, selection.requested_extensions, rng)
                yield from _fitted(self.name + _AGAIN, relative, "scale", selection)

    @property
    def has_whole_relative(self) -> bool:
        """Whether the relative that follows it may repeat all of it, and not only its end."""
        is_short = self.length <= _LONGEST_WITH_A_RELATIVE[self.problem]
        return self.kind is None and (is_short or self.place % 4 == 3)


def select_cases(selection: Selection) -> Iterator[Case]:
    """Yield the vectors, the small cases and the cases at scale."""
    shortest_first = sorted(vectors(), key=lambda vector: len(vector.decisions))
    yield from filter(None, (_vector_case(vector, selection) for vector in shortest_first))
    for number in range(selection.cases):
        for problem in selection.problems:
            yield from _small_case(f"{problem}/generated-{number}", problem, selection)
    if selection.cases or selection.max_items is not None or SCALE in selection.tag:
        yield from _cases_at_scale(selection)


def _vector_case(vector: Vector, selection: Selection) -> Case | None:
    instance, length = vector.instance, len(vector.decisions)
    is_wanted_outright = any(
        name in (vector.name, vector.name.partition("/")[2]) for name in selection.name
    )
    is_allowed = opt_ins_of(instance) <= selection.requested_extensions and (
        SLOW not in vector.tags or SLOW in selection.tag
    )
    if not (
        instance.problem in selection.problems
        and selection.matches(instance.problem, vector.name, vector.tags)
        and (is_wanted_outright or is_allowed)
        and (selection.profile != "float" or FLOAT_SAFE in vector.tags)
        and (selection.max_items is None or length <= selection.max_items)
    ):
        return None
    instance = made_explicit(instance)
    if selection.profile == "int64" and not fits_int64(instance := with_whole_values(instance)):
        return None
    if selection.interval == "half_open" and instance.interval == "closed":
        instance = instance.model_copy(update={"interval": "half_open"})
        accepted = [each.accepted for each in decide(instance, checked_items=0)]
        if accepted != [each.accepted for each in vector.decisions]:
            return None  # this vector is about closed intervals
    stage: Stage = "short vector" if length <= _SHORT else "small"
    return Case(vector.name, instance, stage, vector.catches, vector.tags)


def _small_case(name: str, problem: Problem, selection: Selection) -> Iterator[Case]:
    if selection.matches(problem, name, (GENERATED,)):
        rng = Random(f"{selection.seed}:{name}")
        instance = small_case(problem, rng, selection.requested_extensions, selection.profile)
        if selection.profile == "int64" and not isinstance(instance, PackingInstance):
            instance = widened(instance, rng)
        yield from _fitted(name, made_explicit(instance), "small", selection)


def _cases_at_scale(selection: Selection) -> Iterator[Case]:
    interval: Interval = "half_open" if "half_open" in selection.requested_extensions else "closed"
    for problem in selection.problems:
        for name, instance in around_powers_of_two(problem, selection.profile, interval):
            if selection.matches(problem, f"{problem}/{name}", (SCALE,)):
                yield from _fitted(f"{problem}/{name}", instance, "scale", selection)
    plans = (_plan(problem, selection) for problem in selection.problems)
    # Last of all a short one, which meets whatever the longest have left behind.
    last = [
        PlannedHistory(f"{problem}/short-after-long", problem, TURNOVER, _SHORT_HISTORY, 0)
        for problem in selection.problems
        if selection.longest(problem) > _SHORT_HISTORY
    ]
    for planned in (*merge(*plans, key=lambda each: each.length), *last):
        names = (planned.name, planned.name + _AGAIN)
        if any(selection.matches(planned.problem, name, (SCALE,)) for name in names):
            cases = planned.cases(selection)
            yield from (it for it in cases if selection.matches(planned.problem, it.name, it.tags))


def searched_histories(selection: Selection) -> Iterator[PlannedHistory]:
    """Yield new histories without end, of each problem in turn and of any length."""
    rng, problems = Random(f"{selection.seed}:search"), selection.problems
    for number in count():
        problem = problems[number % len(problems)]
        longest = max(selection.longest(problem), 1)
        length = max(of_any_size(longest, rng), of_any_size(longest, rng))
        place = rng.randrange(2**30)
        yield PlannedHistory(f"{problem}/search-{number}", problem, None, length, place)


def _plan(problem: Problem, selection: Selection) -> Iterator[PlannedHistory]:
    # Equal densities give an LP several optima, which doubles cannot choose among.
    allows_ties = (problem, selection.profile) != ("packing", "float")
    kinds = [kind for kind in KINDS if allows_ties or not kind.has_ties]
    longest, for_moves = selection.longest(problem), _BUDGETS[problem][0]
    if selection.profile == "int64":  # whose items are the quickest to play
        for_moves += for_moves // 2
    plan = plan_lengths(longest, *_BUDGETS[problem], kinds) if longest else {}
    for length, dealt in plan.items():
        # A batch starts a process for each, so few small cases mean few of these too.
        for place in range(min(for_moves // length + 1, selection.cases // 12 + 2)):
            yield PlannedHistory(f"{problem}/moves-{length}-{place}", problem, None, length, place)
        is_whole = selection.name or length <= _ALL_KINDS_UP_TO[problem]
        for place, kind in enumerate(dealt if is_whole else dealt[: -(-len(dealt) // 2)]):
            yield PlannedHistory(f"{problem}/{kind.name}-{length}", problem, kind, length, place)


def _fitted(name: str, instance: Instance, stage: Stage, selection: Selection) -> Iterator[Case]:
    """Yield as much of a generated case as the selection and its profile allow."""
    length = safe_length(instance) if selection.profile == "float" else len(instance.items)
    if selection.max_items is not None:
        length = min(length, selection.max_items)
    if length < len(instance.items):
        instance = with_items(instance, instance.items[:length])
    if instance.items and (selection.profile != "int64" or fits_int64(instance)):
        yield Case(name, instance, stage, tags=(SCALE if stage == "scale" else GENERATED,))

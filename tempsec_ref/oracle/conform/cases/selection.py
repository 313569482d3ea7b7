"""Which cases a run plays, and in what order."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from fnmatch import fnmatchcase
from heapq import merge
from random import Random
from typing import TYPE_CHECKING, Literal, Self, get_args

from pydantic import model_validator

from tempsec_ref.formats.files import name_of
from tempsec_ref.formats.instances import load
from tempsec_ref.formats.limits import MAX_ITEMS
from tempsec_ref.model.errors import InputError
from tempsec_ref.model.frozen import Frozen, Name
from tempsec_ref.model.instances import (
    Extension,
    Instance,
    Interval,
    LengthsInstance,
    PackingInstance,
    Problem,
    extensions_of,
)
from tempsec_ref.model.numbers import Integer, Natural, NumberLike
from tempsec_ref.oracle.conform.cases.histories import history
from tempsec_ref.oracle.conform.cases.kinds import KINDS, Kind, schedule
from tempsec_ref.oracle.conform.cases.layout import Layout
from tempsec_ref.oracle.conform.cases.small import small_case
from tempsec_ref.oracle.conform.cases.widths import around_powers_of_two, widened
from tempsec_ref.oracle.conform.margins import safe_replies
from tempsec_ref.oracle.conform.protocol import Profile, Reply, reply_of
from tempsec_ref.oracle.conform.ticks import fits_int64, with_whole_values
from tempsec_ref.oracle.vectors import Vector, vectors
from tempsec_ref.runs.engines import decide
from tempsec_ref.runs.explicit import made_explicit, with_items

OptIn = Literal[Extension, "alpha"]
"""What is played only on request: the model's extensions, and α above 1."""

Stage = Literal["short vector", "small", "scale"]

FLOAT_SAFE = "float-safe"
GENERATED = "generated"
SCALE = "scale"
SLOW = "slow"
"""Vectors with this tag are played only when asked for."""

_SHORT = 6
_USUAL_LONGEST = {"identical": 5_000, "lengths": 5_000, "packing": 150}
_KINDS_AT_LONGEST = {"identical": 6, "lengths": 6, "packing": 4}
_LONGEST_UNASKED_PACKING = 300
"""An LP for each arrival would make a length that is meant for the other problems endless."""


class Selection(Frozen):
    """The flags of `tempsec conform` that choose cases. A case must match each list given."""

    problem: tuple[Problem, ...] = ()
    name: tuple[Name, ...] = ()
    tag: tuple[Name, ...] = ()
    extension: tuple[OptIn, ...] = ()
    interval: Interval = "closed"
    profile: Profile = "exact"
    cases: Natural = 300
    max_items: Natural | None = None
    seed: Integer = 0
    replay: tuple[Name, ...] = ()

    if TYPE_CHECKING:

        def __init__(
            self,
            *,
            problem: Iterable[str] = ...,
            name: Iterable[str] = ...,
            tag: Iterable[str] = ...,
            extension: Iterable[str] = ...,
            interval: Interval = ...,
            profile: Profile = ...,
            cases: NumberLike = ...,
            max_items: NumberLike | None = ...,
            seed: NumberLike = ...,
            replay: Iterable[str] = ...,
        ) -> None: ...

    @model_validator(mode="after")
    def _can_be_played(self) -> Self:
        if (self.max_items or 0) > MAX_ITEMS:
            raise ValueError(f"a case has at most {MAX_ITEMS:,} items. Lower --max-items")
        asked = {*self.problem, *self.requested_extensions}
        for name in sorted(asked & {"packing", "budgets", "options", "arrival_cdf"}):
            if self.profile == "int64":
                raise ValueError(
                    f'the profile int64 has no "{name}". Leave that out, or use another profile'
                )
        return self

    @property
    def problems(self) -> list[Problem]:
        """Those named, or else all that the profile has."""
        return [
            problem
            for problem in get_args(Problem)
            if (not self.problem or problem in self.problem)
            and (problem, self.profile) != ("packing", "int64")
        ]

    @property
    def requested_extensions(self) -> set[OptIn]:
        """Those asked for outright, or by their tag or interval."""
        asked = (*self.extension, *self.tag, self.interval)
        return {extension for extension in get_args(OptIn) if extension in asked}

    def wants(self, problem: Problem, name: str, tags: tuple[str, ...]) -> bool:
        """Tell whether a case matches. A name may be a glob, with or without the problem."""
        spellings = (name, name.partition("/")[2])
        return (
            problem in self.problems
            and (not self.tag or not set(self.tag).isdisjoint(tags))
            and (
                not self.name
                or any(fnmatchcase(each, glob) for each in spellings for glob in self.name)
            )
        )

    def longest(self, problem: Problem) -> int:
        """Return the length of a problem's longest history."""
        if self.max_items is None:
            return _USUAL_LONGEST[problem]
        if problem == "packing" and not self.problem:
            return min(self.max_items, _LONGEST_UNASKED_PACKING)
        return self.max_items


@dataclass(frozen=True, slots=True)
class Case:
    """An instance with its defaults filled in, and the right replies if they are known already."""

    name: str
    instance: Instance
    stage: Stage = "small"
    expected: tuple[Reply, ...] | None = None
    catches: str = ""


def select_cases(selection: Selection) -> Iterator[Case]:
    """Yield the files to replay, or else the vectors, the small cases and the cases at scale."""
    if selection.replay:
        yield from (_replayed(path, selection.profile) for path in selection.replay)
        return
    shortest_first = sorted(vectors(), key=lambda vector: len(vector.decisions))
    yield from filter(None, (_vector_case(vector, selection) for vector in shortest_first))
    for number in range(selection.cases):
        for problem in selection.problems:
            yield from _small_case(f"{problem}/generated-{number}", problem, selection)
    if selection.cases or selection.max_items is not None or SCALE in selection.tag:
        yield from _cases_at_scale(selection)


def _replayed(path: str, profile: Profile) -> Case:
    instance = made_explicit(load(path))
    if profile == "int64" and not fits_int64(instance := with_whole_values(instance)):
        raise InputError(
            f"{name_of(path)}: the profile int64 cannot carry this instance, which is packing, "
            "has an arrival_cdf, or has products beyond 64 bits. Use another profile."
        )
    return Case(path, instance)


def _vector_case(vector: Vector, selection: Selection) -> Case | None:
    instance, length = vector.instance, len(vector.decisions)
    is_wanted_outright = any(
        name in (vector.name, vector.name.partition("/")[2]) for name in selection.name
    )
    needs: set[OptIn] = set(extensions_of(instance))
    if isinstance(instance, LengthsInstance) and instance.alpha > 1:
        needs.add("alpha")
    is_allowed = needs <= selection.requested_extensions and (
        SLOW not in vector.tags or SLOW in selection.tag
    )
    if not (
        selection.wants(instance.problem, vector.name, vector.tags)
        and (is_wanted_outright or is_allowed)
        and (selection.profile != "float" or FLOAT_SAFE in vector.tags)
        and (selection.max_items is None or length <= selection.max_items)
    ):
        return None
    instance = made_explicit(instance)
    if selection.profile == "int64" and not fits_int64(instance := with_whole_values(instance)):
        return None
    expected = tuple(
        Reply(bool(each.accepted), vector.options.get(each.id)) for each in vector.decisions
    )
    if selection.interval == "half_open" and instance.interval == "closed":
        instance = instance.model_copy(update={"interval": "half_open"})
        if tuple(map(reply_of, decide(instance))) != expected:
            return None  # this vector is about closed intervals
    stage: Stage = "short vector" if length <= _SHORT else "small"
    return Case(vector.name, instance, stage, expected, vector.catches)


def _small_case(name: str, problem: Problem, selection: Selection) -> Iterator[Case]:
    if selection.wants(problem, name, (GENERATED,)):
        rng = Random(f"{selection.seed}:{name}")
        instance = small_case(problem, rng, selection.requested_extensions, selection.profile)
        if selection.profile == "int64" and not isinstance(instance, PackingInstance):
            instance = widened(instance, rng)
        yield from _fitted(name, made_explicit(instance), "small", selection)


def _cases_at_scale(selection: Selection) -> Iterator[Case]:
    extensions = selection.requested_extensions
    interval: Interval = "half_open" if "half_open" in extensions else "closed"
    for problem in selection.problems:
        for name, instance in around_powers_of_two(problem, selection.profile, interval):
            if selection.wants(problem, f"{problem}/{name}", (SCALE,)):
                yield from _fitted(f"{problem}/{name}", instance, "scale", selection)
    plans = (_histories(problem, selection) for problem in selection.problems)
    for length, problem, kind in merge(*plans, key=lambda plan: plan[0]):
        name = f"{problem}/{kind.name}-{length}"
        if selection.wants(problem, name, (SCALE,)):
            rng = Random(f"{selection.seed}:{name}")
            is_float = selection.profile == "float"
            layout = Layout(problem, kind, length, rng, extensions, is_float=is_float)
            yield from _fitted(name, history(layout, length, rng), "scale", selection)


def _histories(problem: Problem, selection: Selection) -> list[tuple[int, Problem, Kind]]:
    # Equal densities give an LP several optima, which doubles cannot choose among.
    allows_ties = (problem, selection.profile) != ("packing", "float")
    kinds = [kind for kind in KINDS if allows_ties or not kind.has_ties]
    longest = selection.longest(problem)
    pairs = (
        schedule(longest, _USUAL_LONGEST[problem], _KINDS_AT_LONGEST[problem], kinds)
        if longest
        else []
    )
    return [(length, problem, kind) for kind, length in pairs]


def _fitted(name: str, instance: Instance, stage: Stage, selection: Selection) -> Iterator[Case]:
    """Yield as much of a generated case as the selection and its profile allow."""
    length, expected = selection.max_items, None
    if selection.profile == "float":
        expected = tuple(safe_replies(instance)[:length])
        length = len(expected)
    if length is not None and length < len(instance.items):
        instance = with_items(instance, instance.items[:length])
    if instance.items and (selection.profile != "int64" or fits_int64(instance)):
        yield Case(name, instance, stage, expected)

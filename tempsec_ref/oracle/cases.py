"""Which cases a conformance run plays."""

from collections.abc import Iterator
from dataclasses import dataclass
from fnmatch import fnmatchcase
from typing import Annotated, get_args

from pydantic import Field, StrictInt

from tempsec_ref.formats.instances import load
from tempsec_ref.model.frozen import Frozen, Name
from tempsec_ref.model.instances import Extension, Instance, Interval, Problem, extensions_of
from tempsec_ref.oracle.diagnosis import Reply, reply_of
from tempsec_ref.oracle.generator import generate
from tempsec_ref.oracle.margins import safe_length
from tempsec_ref.oracle.protocol import Profile
from tempsec_ref.oracle.vectors import Vector, vectors
from tempsec_ref.runs.engines import decide
from tempsec_ref.runs.explicit import made_explicit, with_items

_SHORT = 6

FLOAT_SAFE = "float-safe"
GENERATED = "generated"
SLOW = "slow"
"""Vectors with this tag are played only when asked for."""


class Selection(Frozen):
    """The flags of `tempsec conform` that choose cases. A case must match each list given."""

    problem: tuple[Problem, ...] = ()
    name: tuple[Name, ...] = ()
    tag: tuple[Name, ...] = ()
    extension: tuple[Extension, ...] = ()
    interval: Interval = "closed"
    profile: Profile = "exact"
    cases: Annotated[StrictInt, Field(ge=0)] = 300
    seed: StrictInt = 0
    replay: tuple[Name, ...] = ()

    def wants(self, problem: Problem, name: str, tags: tuple[str, ...]) -> bool:
        """Tell whether a case matches. A name may be a glob, with or without the problem."""
        spellings = (name, name.partition("/")[2])
        return (
            (not self.problem or problem in self.problem)
            and (not self.tag or not set(self.tag).isdisjoint(tags))
            and (
                not self.name
                or any(fnmatchcase(each, glob) for each in spellings for glob in self.name)
            )
        )

    @property
    def requested_extensions(self) -> set[Extension]:
        """Those asked for outright, or by their tag or interval."""
        asked = (*self.extension, *self.tag, self.interval)
        return {extension for extension in get_args(Extension) if extension in asked}


@dataclass(frozen=True, slots=True)
class Case:
    """An instance with its defaults filled in. A vector also has its replies, and a note."""

    name: str
    instance: Instance
    expected: tuple[Reply, ...] | None = None
    catches: str = ""

    @property
    def is_short_vector(self) -> bool:
        """Whether it is a vector that tests one thing; these are played first."""
        return self.expected is not None and len(self.expected) <= _SHORT


def select_cases(selection: Selection) -> Iterator[Case]:
    """Yield the files to replay, or else the vectors and then the generated cases."""
    if selection.replay:
        yield from (Case(path, made_explicit(load(path))) for path in selection.replay)
        return
    shortest_first = sorted(vectors(), key=lambda vector: len(vector.decisions))
    yield from filter(None, (_vector_case(vector, selection) for vector in shortest_first))
    for number in range(selection.cases):
        for problem in get_args(Problem):
            name = f"{problem}/generated-{number}"
            if selection.wants(problem, name, (GENERATED,)):
                yield from _generated_case(name, problem, selection)


def _vector_case(vector: Vector, selection: Selection) -> Case | None:
    is_wanted_outright = any(
        name in (vector.name, vector.name.partition("/")[2]) for name in selection.name
    )
    is_allowed = selection.requested_extensions.issuperset(extensions_of(vector.instance)) and (
        SLOW not in vector.tags or SLOW in selection.tag
    )
    if not (
        selection.wants(vector.instance.problem, vector.name, vector.tags)
        and (is_wanted_outright or is_allowed)
        and (selection.profile == "exact" or FLOAT_SAFE in vector.tags)
    ):
        return None
    instance = made_explicit(vector.instance)
    expected = tuple(
        Reply(bool(each.accepted), vector.options.get(each.id)) for each in vector.decisions
    )
    if selection.interval == "half_open" and instance.interval == "closed":
        instance = instance.model_copy(update={"interval": "half_open"})
        if tuple(map(reply_of, decide(instance))) != expected:
            return None  # this vector is about closed intervals
    return Case(vector.name, instance, expected, vector.catches)


def _generated_case(name: str, problem: Problem, selection: Selection) -> Iterator[Case]:
    is_float = selection.profile == "float"
    drawn = generate(
        problem, f"{selection.seed}:{name}", selection.requested_extensions, is_smooth=is_float
    )
    instance = made_explicit(drawn)
    if is_float:
        instance = with_items(instance, instance.items[: safe_length(instance)])
    if instance.items:
        yield Case(name, instance)

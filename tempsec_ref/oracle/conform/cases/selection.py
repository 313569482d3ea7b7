"""The flags that choose cases."""

from collections.abc import Collection, Iterable
from fnmatch import fnmatchcase
from typing import TYPE_CHECKING, Literal, Self, get_args

from pydantic import model_validator

from tempsec_ref.formats.limits import MAX_ITEMS
from tempsec_ref.model.frozen import Frozen, Name
from tempsec_ref.model.instances import (
    Extension,
    Instance,
    Interval,
    LengthsInstance,
    Problem,
    extensions_of,
)
from tempsec_ref.model.number_fields import Integer, Natural
from tempsec_ref.model.numbers import NumberLike
from tempsec_ref.oracle.protocol import Profile

OptIn = Literal[Extension, "alpha"]
"""What is played only on request: the model's extensions, and α above 1."""

_USUAL_LONGEST = {"identical": 5_000, "lengths": 5_000, "packing": 150}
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
        lacking = asked & {"packing", "budgets", "options", "durations", "arrival_cdf"}
        if self.profile == "int64" and lacking:
            raise ValueError(
                f'the profile int64 has no "{min(lacking)}". Leave that out, or use another profile'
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

    def matches(self, problem: Problem, name: str, tags: Collection[str]) -> bool:
        """Tell whether a case is among those named by problem, tag and name."""
        return (
            (not self.problem or problem in self.problem)
            and (not self.tag or not set(self.tag).isdisjoint(tags))
            and (not self.name or any(is_named(name, glob) for glob in self.name))
        )

    def longest(self, problem: Problem) -> int:
        """Return the length of a problem's longest history."""
        if self.max_items is None:
            return _USUAL_LONGEST[problem]
        if problem == "packing" and not self.problem:
            return min(self.max_items, _LONGEST_UNASKED_PACKING)
        return self.max_items


def is_named(name: str, glob: str) -> bool:
    """Tell whether a glob matches a case's name, with or without the problem before it."""
    return fnmatchcase(name, glob) or fnmatchcase(name.partition("/")[2], glob)


def opt_ins_of(instance: Instance) -> set[OptIn]:
    """Return what an instance uses of all that is played only on request."""
    has_large_alpha = isinstance(instance, LengthsInstance) and instance.alpha > 1
    return {*extensions_of(instance), *(("alpha",) if has_large_alpha else ())}

"""What the predicates judge, and what they return."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Protocol, TypeVar

from tempsec_ref.model.choices import Choices, choices_from, ids_in
from tempsec_ref.model.errors import unexpected
from tempsec_ref.model.instances import Instance, LengthsInstance, SomeInstance
from tempsec_ref.model.numbers import parse_argument, parse_integer
from tempsec_ref.model.results import Schedule

Answer = Schedule | Mapping[str, int | None] | Iterable[str]
"""The accepted ids. Where items have options, a mapping from each id to its option."""

Implementation = Callable[[SomeInstance], Answer]
Greedy = Callable[[LengthsInstance, Fraction], Iterable[str]]
"""GreedyRoundUp: from an instance's items and a budget Λ to the ids chosen."""

_Returned = TypeVar("_Returned")


class DecisionLike(Protocol):
    """A `Decision`, or anything with these of its fields."""

    @property
    def id(self) -> str:
        """The item."""

    @property
    def tentative(self) -> bool:
        """Whether the scaled relaxation selects it."""

    @property
    def feasible(self) -> bool:
        """Whether it fits beside those accepted before."""

    @property
    def accepted(self) -> bool:
        """The outcome."""

    @property
    def option(self) -> int | None:
        """The tentative option, if the item has options."""


@dataclass(frozen=True, slots=True)
class Witness:
    """Why an invariant fails: the items involved, and any changed instance that shows it."""

    message: str
    items: tuple[str, ...] = ()
    variant: Instance | None = None


def choices_in(answer: Answer) -> Choices:
    """Put an answer in one form."""
    if isinstance(answer, Schedule):
        return choices_from(answer.accepted, answer.options)
    if not isinstance(answer, Mapping):
        return choices_from(ids_in("answer", answer), {})
    return {
        item: None if option is None else parse_argument("option", option, parse_integer)
        for item, option in answer.items()
    }


def called(function: Callable[[SomeInstance], _Returned], instance: SomeInstance) -> _Returned:
    """Call a user's function, unless something else was passed in its place."""
    if not callable(function):
        raise unexpected("implementation", function, "Pass a function of an instance, uncalled")
    return function(instance)


def answer_of(implementation: Implementation[SomeInstance], instance: SomeInstance) -> Choices:
    """Return what an implementation accepts."""
    return choices_in(called(implementation, instance))


def decisions_in(given: Iterable[DecisionLike]) -> list[DecisionLike]:
    """Return some decisions as a list, unless they are something else."""
    decisions = list(given) if isinstance(given, Iterable) else [given]
    if not all(hasattr(each, "tentative") for each in decisions):
        raise unexpected("decisions", given, "Pass a decision for each item, as run(...).decisions")
    return decisions

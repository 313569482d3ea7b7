"""Decisions and schedules, as users receive them."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict
from fractions import Fraction
from typing import TYPE_CHECKING, Literal, Self

from immutabledict import immutabledict
from pydantic import Field, StrictStr, model_validator

from tempsec_ref.model.frozen import Flag, Frozen, FrozenMap, Name
from tempsec_ref.model.number_fields import Computed, Integer
from tempsec_ref.model.numbers import NumberLike, to_float
from tempsec_ref.model.reasons import Blocker, Reason, Rounding
from tempsec_ref.proved.contracts import Contract

DecidedBy = Literal["proved", "tested"]
"""Whether all the code that decided is proved in Coq, or some of it is only tested."""


def total_value(contracts: Iterable[Contract]) -> Fraction:
    """Return what the contracts earn together."""
    return Fraction(sum(contract.value for contract in contracts))


class Decision(Frozen):
    """The answer to one arrival, with its reason. `option` counts from 0."""

    id: Name
    tentative: Flag
    feasible: Flag
    accepted: Flag
    option: Integer | None = None
    reason: Reason
    blocker: Blocker | None = None

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        if self.accepted != (self.tentative and self.feasible):
            raise ValueError('"accepted" must be true exactly when "tentative" and "feasible" are')
        return self


def decision(
    item_id: str,
    *,
    tentative: bool,
    accepted: bool,
    reason: Reason,
    blocker: Blocker | None,
    option: int | None = None,
) -> Decision:
    """Return an algorithm's decision. An item is feasible exactly when nothing blocks it."""
    return Decision(
        id=item_id,
        tentative=tentative,
        feasible=blocker is None,
        accepted=accepted,
        option=option,
        reason=reason,
        blocker=blocker,
    )


class Schedule(Frozen):
    """Accepted ids in decision order, the option taken where there was a choice, and the value."""

    accepted: tuple[Name, ...]
    options: FrozenMap[Integer] = Field(default_factory=immutabledict)
    value: Computed

    if TYPE_CHECKING:

        def __init__(
            self,
            *,
            accepted: Iterable[str],
            options: Mapping[str, NumberLike] = ...,
            value: NumberLike,
        ) -> None: ...

    @staticmethod
    def of(contracts: Sequence[Contract]) -> "Schedule":
        """Describe the contracts that were taken."""
        return Schedule(
            accepted=tuple(contract.id for contract in contracts),
            options={each.id: each.option for each in contracts if each.option is not None},
            value=total_value(contracts),
        )


class Result(Schedule):
    """A whole run. `notes` say where the paper's theorems promise nothing for it.

    `proved` is the share of OPT* that the algorithm is proved to earn on average, over arrival
    times and coins drawn afresh. It is no promise for this run. `decided_by` is "proved" if proved
    code took every decision, and "tested" for a long `packing` run, whose LPs pass a tested check.
    """

    format: Literal["tempsec-result/1"] = "tempsec-result/1"
    decisions: tuple[Decision, ...]
    notes: tuple[StrictStr, ...] = ()
    proved: Computed | None = None
    decided_by: DecidedBy | None = None

    def rows(self) -> list[dict[str, str | bool | float]]:
        """Return a flat record of each decision, with floats, for `pandas` or `polars.DataFrame`.

        `share` is the x of an item's options together. What is missing is NaN, or the empty text.
        """
        return [_row(each) for each in self.decisions]


def _row(decision: Decision) -> dict[str, str | bool | float]:
    reason, blocker = decision.reason, decision.blocker
    numbers = asdict(reason)
    if isinstance(reason, Rounding):
        numbers = {"option": decision.option, "share": sum(reason.shares), "coin": reason.coin}
    numbers |= {"load": blocker and blocker.load, "limit": blocker and blocker.limit}
    return {
        **{name: getattr(decision, name) for name in ("id", "tentative", "feasible", "accepted")},
        **{name: to_float(number) for name, number in numbers.items()},
        "blocked_by": blocker.resource if blocker else "",
    }

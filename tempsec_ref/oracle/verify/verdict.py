"""What `verify` finds."""

from typing import Literal, Self

from pydantic import Field, StrictBool, StrictStr, model_validator

from tempsec_ref.model.frozen import Frozen
from tempsec_ref.model.number_fields import Computed
from tempsec_ref.model.results import DecidedBy
from tempsec_ref.offline.results import Bounds

VerdictOutcome = Literal["confirmed", "refuted", "unfinished"]


class Verdict(Frozen):
    """A claim is confirmed, refuted, or `unfinished` if time ran out. Only the first has `passed`.

    `findings` say what was checked, or what is wrong. `notes` say what was given and not judged.
    `decided_by` is "proved" only if proved code gave every figure.
    """

    passed: StrictBool
    outcome: VerdictOutcome = Field(
        default_factory=lambda given: "confirmed" if given.get("passed") else "refuted"
    )
    findings: tuple[StrictStr, ...]
    notes: tuple[StrictStr, ...] = ()
    value: Computed | None = None
    optimum: Bounds | None = None
    decided_by: DecidedBy = "tested"

    @model_validator(mode="after")
    def _only_what_is_confirmed_passes(self) -> Self:
        if self.passed != (self.outcome == "confirmed"):
            raise ValueError('"passed" must be true exactly when "outcome" is "confirmed"')
        return self

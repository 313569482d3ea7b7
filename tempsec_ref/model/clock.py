"""The link from the horizon [0, 1] back to a log's own times. No decision reads it."""

from datetime import datetime, timedelta
from typing import Annotated

from pydantic import AfterValidator, StrictStr

from tempsec_ref.model.errors import excerpt
from tempsec_ref.model.frozen import Frozen
from tempsec_ref.model.numbers import Number, Positive, Rational


def _is_iso_time(text: str) -> str:
    try:
        datetime.fromisoformat(text)
    except ValueError:
        raise ValueError(
            f"{excerpt(text)} is not an ISO 8601 time. Write it as 2024-03-01T09:30:00"
        ) from None
    return text


class Clock(Frozen):
    """Instant t is `start + t * span` in the log: seconds after `epoch` if that is given."""

    epoch: Annotated[StrictStr, AfterValidator(_is_iso_time)] | None = None
    start: Rational
    span: Positive

    def reading(self, instant: Number) -> datetime | Number:
        """Return the log's own time: a date to the microsecond where it has one, else a number."""
        offset = self.start + instant * self.span
        if self.epoch is None:
            return offset
        try:
            elapsed = timedelta(microseconds=round(offset * 10**6))
            return datetime.fromisoformat(self.epoch) + elapsed
        except OverflowError:
            return offset

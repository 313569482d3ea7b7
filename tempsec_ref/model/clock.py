"""The link from the horizon [0, 1] back to a log's own times. No decision reads it."""

from datetime import datetime, time, timedelta
from typing import Annotated
from zoneinfo import ZoneInfo

from pydantic import AfterValidator, StrictStr

from tempsec_ref.model.errors import excerpt
from tempsec_ref.model.frozen import Frozen
from tempsec_ref.model.number_fields import Positive, Rational
from tempsec_ref.proved.contracts import Number

_MIDNIGHT = time().isoformat()


def _is_iso_time(text: str) -> str:
    try:
        if text != _MIDNIGHT:
            datetime.fromisoformat(text)
    except ValueError:
        raise ValueError(
            f"{excerpt(text)} is not an ISO 8601 time. Write it as 2024-03-01T09:30:00"
        ) from None
    return text


def _is_zone(name: str) -> str:
    try:
        ZoneInfo(name)
    except (KeyError, ValueError, OSError):
        raise ValueError(f"{excerpt(name)} is not known. Use one such as Europe/Berlin") from None
    return name


class Clock(Frozen):
    """Instant t is `start + t * span` in the log: seconds after `epoch` if that is given.

    The epoch "00:00:00" stands for times of day. With a `zone`, dates are shown in that zone.
    """

    epoch: Annotated[StrictStr, AfterValidator(_is_iso_time)] | None = None
    zone: Annotated[StrictStr, AfterValidator(_is_zone)] | None = None
    start: Rational
    span: Positive

    def reading(self, instant: Number) -> str | Number:
        """Return the log's own time: a date or time to the microsecond, or else a number."""
        offset = self.start + instant * self.span
        if self.epoch is None:
            return offset
        try:
            elapsed = timedelta(microseconds=round(offset * 10**6))
            if self.epoch == _MIDNIGHT:
                return str(elapsed)
            moment = datetime.fromisoformat(self.epoch) + elapsed
            return str(
                moment.astimezone(ZoneInfo(self.zone)) if self.zone and moment.tzinfo else moment
            )
        except OverflowError:
            return offset

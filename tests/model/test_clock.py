import pytest
from pydantic import ValidationError

from tempsec_ref.formats.wording import show_reading
from tempsec_ref.model.clock import Clock


@pytest.mark.parametrize(
    ("fields", "cause"),
    [({"epoch": "noon"}, "not an ISO 8601 time"), ({"zone": "Europe/Atlantis"}, "not known")],
)
def test_a_clock_that_could_not_be_read_is_refused(fields, cause):
    with pytest.raises(ValidationError, match=cause):
        Clock(start=0, span=1, **fields)


def test_a_time_beyond_the_calendar_is_shown_as_a_number():
    clock = Clock(epoch="1970-01-01T00:00:00", start=60, span=10**15)
    assert show_reading(clock, 0) == "1970-01-01 00:01:00"
    assert show_reading(clock, 1) == "1000000000000060"

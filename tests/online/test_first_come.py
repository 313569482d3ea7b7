import pytest

from tempsec_ref.online.first_come import serve_in_order
from tests.support import identical, lengths, packing


@pytest.mark.parametrize(
    "instance",
    [
        identical((0, 0), (9, "1/4"), (1, "0.26")),
        lengths((1, 0, "1/10"), (9, "1/10", "1/4"), (1, "1/5", "1/4")),
        packing((1, 0, {"cpu": 1}), (9, 0, {"cpu": 2}), (1, 0, {"cpu": 1})),
    ],
)
def test_it_takes_all_that_fits_even_at_time_zero(instance):
    assert [each.id for each in serve_in_order(instance.offers(), instance.setting)] == ["a", "c"]

"""The quick way of reading an item gives what the models give, and passes nothing they refuse."""

from decimal import Decimal
from itertools import product

import pytest

from tempsec_ref import InputError
from tempsec_ref.oracle.protocol.recorded_case import RecordedCase
from tempsec_ref.oracle.protocol.trace_lines import TraceLines

ODD = [0, 1, 2, -1, 8, 9, "1/4", "1/3", "-1/8", "5/4", "1/0", "0.25", "1e-1", "", "x", "\ud800"]
ODD += [Decimal("0.125"), Decimal("NaN"), True, None, [], 10**1000]
USUAL = {"type": "arrival", "id": "a", "arrival": 1, "tiebreak": 0, "value": 1}
CASES = [
    ({"problem": problem, "capacity": 1, "alpha": 1, **times}, USUAL | {"duration": duration})
    for problem in ("identical", "lengths")
    for times, duration in (({"gamma": "1/4"}, "1/8"), ({"gamma": 2, "horizon": 8}, 1))
]


@pytest.mark.parametrize(("start", "usual"), CASES)
def test_it_agrees_with_the_models_on_each_odd_field(start, usual):
    case = RecordedCase(start, TraceLines(["-"]), None, allows_defaults=False)
    assert case._plain_contract(usual) is not None
    for field, odd in product(usual, ODD):
        try:
            validated = case._validated(usual | {field: odd})
        except InputError:
            validated = None
        assert case._plain_contract(usual | {field: odd}) in (None, validated), (field, odd)
